"""What is printed must be what was computed: the typeset numbers are read back as a checker would key them in."""

import math
from xml.etree import ElementTree

import pytest

from calculations.methods import evaluate
from calculations.presentation.mathml import mathml
from calculations.presentation.typeset import in_numbers, in_symbols, symbol
from tests.worked_cases import ENTRIES

KEYS = {"×": "*", "−": "-", "°": "*π/180"}
CALCULATOR = {**vars(math), "π": math.pi, "ln": math.log, "abs": abs, "min": min, "max": max, "__builtins__": {}}


def keyed_in(box):
    match box:
        case ["row", *parts]:
            return "".join(map(keyed_in, parts))
        case ["frac", top, bottom]:
            return f"(({keyed_in(top)})/({keyed_in(bottom)}))"
        case ["sup", base, power]:
            return f"{keyed_in(base)}**({keyed_in(power)})"
        case ["sqrt", inside]:
            return f"sqrt({keyed_in(inside)})"
        case ["fence", opening, inside, _]:
            return f"{'abs' if opening == '|' else ''}({keyed_in(inside)})"
        case ["sub", base, index]:
            return keyed_in(base) + keyed_in(index)
        case [_, text]:
            return KEYS.get(text, text).replace("−", "-")


@pytest.mark.parametrize(
    ("formula", "inputs", "value"),
    [
        ("a - (b - c)", {"a": 5, "b": 3, "c": -1}, 1),
        ("a ** 2", {"a": -3}, 9),
        ("-a ** 2", {"a": 3}, -9),
        ("a / (b * c)", {"a": 12, "b": 2, "c": 3}, 2),
        ("a ** 2", {"a": 2e10}, 4e20),
        ("(a ** b) ** c", {"a": 2, "b": 3, "c": 2}, 64),
        ("2 * sum(l * f)", {"l": [1, 2], "f": [3, -4]}, -10),
        ("6 / mean(N)", {"N": list(range(1, 24))}, 0.5),
        ("sin(deg(θ))", {"θ": 30}, 0.5),
    ],
)
def test_brackets_keep_the_meaning(formula, inputs, value):
    assert eval(keyed_in(in_numbers(formula, inputs)), CALCULATOR) == pytest.approx(value)


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["name"])
def test_the_printed_numbers_give_the_printed_result(entry):
    for step in evaluate(entry["case"])["steps"]:
        if step["formula"]:
            box = in_numbers(step["formula"], step["inputs"])
            expected = step.get("replaced", step["value"])
            assert eval(keyed_in(box), CALCULATOR) == pytest.approx(expected, rel=2e-3, abs=1e-3), step
            ElementTree.fromstring(f"<p>{mathml(box)}{mathml(in_symbols(step['formula']))}</p>")


def test_a_name_is_set_with_its_bar_subscript_and_prime():
    assert symbol("N_bar_a") == ["sub", ["bar", ["var", "N"]], ["word", "a"]]
    assert symbol("σ_v_prime") == ["row", ["sub", ["var", "σ"], ["word", "v"]], ["op", "′"]]
