"""The published methods. Pure: a case goes in, a result comes out, and no Django is needed."""

from calculations.methods.core.registry import all_methods, evaluate, get_method
from calculations.methods.core.result import Result
from foundations.domain.errors import InputError

__all__ = ["InputError", "Result", "all_methods", "evaluate", "get_method"]
