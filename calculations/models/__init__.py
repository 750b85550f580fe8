from calculations.models.calculation import Calculation
from calculations.models.job import Job
from calculations.models.revision import Revision

__all__ = [
    "Calculation",
    "Job",
    "Revision",
]
