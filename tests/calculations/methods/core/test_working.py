import json
import math

import pytest

from calculations.methods.core.working import Column, Working
from calculations.presentation.reader import Reader
from foundations.domain.errors import InputError
from foundations.domain.text import _

LABEL = _("Force")


@pytest.fixture
def work():
    return Working("test")


@pytest.mark.parametrize("override", [5, 0])
def test_an_override_is_used_and_keeps_what_it_replaced(work, override):
    assert work.step("F", LABEL, 2, "kN", "2 * a", {"a": 1}, override=override) == override
    [step] = work.result["steps"]
    assert (step["value"], step["replaced"], step["origin"]) == (override, 2, "overridden")


@pytest.mark.parametrize(
    ("demand", "limit", "ratio", "passes"),
    [(1, 2, 0.5, True), (2, 2, 1, True), (3, 2, 1.5, False), (1, 0, None, False), (None, None, None, False)],
)
def test_a_check_passes_up_to_its_limit(work, demand, limit, ratio, passes):
    work.check("force", LABEL, demand, limit)
    [check] = work.result["checks"]
    assert (check["ratio"], check["pass"]) == (ratio, passes)


@pytest.mark.parametrize(
    "write",
    [
        lambda work: work.step("F", LABEL, math.nan),
        lambda work: work.step("F", LABEL, 1, "", "sum(a)", {"a": [math.inf]}),
        lambda work: work.report("force", LABEL, math.inf),
        lambda work: work.check("force", LABEL, math.nan, 1),
        lambda work: work.second_opinion(LABEL, 1, math.nan),
        lambda work: work.profile("pile", LABEL, Column("force", LABEL, "", [1, math.nan])),
        lambda work: work.profile("pile", LABEL, Column("force", LABEL, "", [None, math.nan])),
        lambda work: work.plot(LABEL, marks=[{"label": LABEL, "x": math.nan}]),
    ],
)
def test_what_is_not_finite_is_refused_by_name(work, write):
    with pytest.raises(InputError, match="no finite value for: Force"):
        write(work)


def test_a_profile_keeps_nine_digits_and_its_gaps(work):
    work.profile("pile", LABEL, Column("a", LABEL, "", [1 / 3, 0]), Column("b", LABEL, "", [None, 2]))
    assert work.result["profiles"]["pile"] == {"a": [0.333333333, 0], "b": [None, 2]}


def test_a_warning_is_kept_once_and_can_be_translated_after_storage(work):
    for _time in range(2):
        work.warn(_("{what} is {value}.", what=LABEL, value=1.5))
    stored = json.loads(json.dumps(work.result))
    german = {"{what} is {value}.": "{what} ist {value}.", "Force": "Kraft"}
    assert [Reader(german.get).of(stored).say(warning) for warning in stored["warnings"]] == ["Kraft ist 1.5."]
