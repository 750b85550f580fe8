from calculations.models.calculation import Calculation
from calculations.models.comment import Comment
from calculations.models.curve_set import ProjectCurveSet
from calculations.models.job import Job
from calculations.models.report import Report
from calculations.models.revision import Revision
from calculations.models.site import SiteRun
from calculations.models.submission import Approval, Submission, SubmittedRevision

__all__ = [
    "Approval",
    "Calculation",
    "Comment",
    "Job",
    "ProjectCurveSet",
    "Report",
    "Revision",
    "SiteRun",
    "Submission",
    "SubmittedRevision",
]
