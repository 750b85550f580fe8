import pytest

from calculations.methods.core.formula import compute


@pytest.mark.parametrize(
    ("formula", "inputs", "value"),
    [
        ("-a**2 + 6 / (1 + b)", {"a": 3, "b": 2}, -7),
        ("sin(deg(θ)) + cos(π)", {"θ": 30}, -0.5),
        ("min(sqrt(x), ln(exp(5)))", {"x": 16}, 4),
        ("sum(k * N_i * h_i) / sum(h_i)", {"k": 2, "N_i": [10, 30], "h_i": [3, 1]}, 30),
        ("mean(N_i)", {"N_i": [1, 2, 6], "other": [0]}, 3),
    ],
)
def test_a_formula_gives_what_a_calculator_does(formula, inputs, value):
    assert compute(formula, inputs) == pytest.approx(value)


@pytest.mark.parametrize("formula", ["missing + 1", "N_i + 1", "a.real", "print(a)", "'text'", "a % 2"])
def test_only_arithmetic_on_the_inputs_is_computed(formula):
    with pytest.raises(ValueError, match="cannot compute"):
        compute(formula, {"a": 1, "N_i": [1]})
