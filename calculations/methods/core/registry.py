"""Finds the methods, and runs a case."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from calculations.methods.core.method import FAMILY_LABELS, Case, Method
from calculations.methods.core.result import Result
from calculations.methods.core.working import Working
from foundations.domain.errors import InputError
from foundations.domain.text import _

PACKAGE = "calculations.methods"


@cache
def all_methods() -> Mapping[str, Method[Any]]:
    """By name, in the order of their families."""
    names = [module.name for module in pkgutil.walk_packages(importlib.import_module(PACKAGE).__path__, f"{PACKAGE}.")]
    found = [module.METHOD for module in map(importlib.import_module, names) if hasattr(module, "METHOD")]
    found.sort(key=lambda method: (list(FAMILY_LABELS).index(method.family), method.name))
    return {method.name: method for method in found}


def get_method(name: object) -> Method[Any]:
    if not isinstance(name, str) or name not in all_methods():
        raise InputError.at("method", _("Must be one of: {expected}.", expected=list(all_methods())))
    return all_methods()[name]


def parse_case(case: object) -> Case[Any]:
    if not isinstance(case, Mapping):
        raise InputError.at("", _("A case is an object with the keys method, boring, pile and options."))
    return get_method(case.get("method")).parse(case)


def evaluate(case: Mapping[str, Any] | Case[Any]) -> Result:
    """Compute a case. Raises `InputError`, which names the field and the cause, if it cannot be computed."""
    parsed = case if isinstance(case, Case) else parse_case(case)
    method = get_method(parsed.method)
    if parsed.boring and parsed.pile and method.boring == method.pile == "required" and parsed.boring.layers:
        parsed.pile.require_within(parsed.boring.depth_m)
    work = Working(method.name, method.sources)
    try:
        with np.errstate(all="ignore"):  # the working refuses whatever is not finite
            method.compute(parsed, work)
    except (ZeroDivisionError, OverflowError) as error:
        raise InputError.at("", _("These inputs lead to a division by zero or an overflow.")) from error
    return work.result
