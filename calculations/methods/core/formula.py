"""The formulas of the working: arithmetic in Python's notation, which can be both typeset and computed.

Names are symbols: `k_s`, `ζ_0`, `d_prime` (d′), `N_bar` (N̄), `K_3_mod` (subscript 3,mod). `π` is known.
Angles are radians, and `deg(θ)` takes degrees. An input may be a list inside `sum(...)` and `mean(...)`.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from statistics import fmean

Inputs = Mapping[str, float | Sequence[float]]

OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "abs": abs,
    "atan": math.atan,
    "cos": math.cos,
    "deg": math.radians,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "max": max,
    "min": min,
    "sin": math.sin,
    "sqrt": math.sqrt,
    "tan": math.tan,
    "tanh": math.tanh,
}
AGGREGATES: dict[str, Callable[[Sequence[float]], float]] = {"sum": math.fsum, "mean": fmean}


@lru_cache(maxsize=2048)
def parse(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


def terms_of(node: ast.expr, inputs: Inputs) -> list[Inputs]:
    """The inputs of each term of a sum or mean over `node`."""
    used = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}
    lists = {name: value for name, value in inputs.items() if name in used and isinstance(value, Sequence)}
    return [{**inputs, **dict(zip(lists, row, strict=True))} for row in zip(*lists.values(), strict=True)]


def compute(formula: str, inputs: Inputs) -> float:
    """What a checker gets with a calculator."""
    return _value(parse(formula), inputs)


def _value(node: ast.expr, inputs: Inputs) -> float:
    match node:
        case ast.Constant(value=int() | float() as constant):
            return constant
        case ast.Name(id="π"):
            return math.pi
        case ast.Name(id=name) if isinstance(given := inputs.get(name), int | float):
            return given
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand, inputs)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in OPERATORS:
            return OPERATORS[type(op)](_value(left, inputs), _value(right, inputs))
        case ast.Call(func=ast.Name(id=name), args=[term]) if name in AGGREGATES:
            return AGGREGATES[name]([_value(term, row) for row in terms_of(term, inputs)])
        case ast.Call(func=ast.Name(id=name), args=arguments) if name in FUNCTIONS:
            return FUNCTIONS[name](*(_value(argument, inputs) for argument in arguments))
    raise ValueError(f"cannot compute {ast.unparse(node)}")
