"""The worked cases in `tests/cases`, and what must hold of any result."""

import copy
import json
from pathlib import Path

import pytest
from pydantic import TypeAdapter

from calculations.methods import InputError, Result, evaluate
from calculations.methods.core.formula import compute

ENTRIES = [
    entry
    for path in sorted(Path(__file__).with_name("cases").glob("*.json"))
    for entry in json.loads(path.read_text("utf-8"))
]
RESULT = TypeAdapter(Result)


def worked_case(method, index=0, **options):
    """A copy of a worked case, with options changed."""
    case = copy.deepcopy([entry["case"] for entry in ENTRIES if entry["case"]["method"] == method][index])
    case["options"] |= options
    return case


def sound(case):
    """Evaluate a case, and prove that the result is plain finite JSON whose working a calculator reproduces."""
    result = evaluate(case)
    RESULT.validate_json(json.dumps(result, allow_nan=False), strict=True)
    for step in result["steps"]:
        if step["formula"]:
            by_hand = compute(step["formula"], step["inputs"])
            assert by_hand == pytest.approx(step.get("replaced", step["value"]), rel=1e-6, abs=1e-9), step
    for name, columns in result["profiles"].items():
        assert len({len(values) for values in columns.values()}) == 1, name
    for plot in result["layout"]["plots"]:
        for series in plot["series"]:
            assert all(
                series[axis] in result["profiles"][series["profile"]]
                for axis in ("x", "y", "x2", "y2")
                if axis in series
            )
    return result


def refusal(case):
    """The problems of a case that must be refused, as {path: message}."""
    with pytest.raises(InputError) as caught:
        evaluate(case)
    return {problem.path: problem.message for problem in caught.value.problems}
