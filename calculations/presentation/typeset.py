"""A formula as a tree of boxes, for MathML and for the report.

A box is a list that starts with its kind: `var`, `word`, `num` and `op` hold text; `row`, `frac`, `sup`, `sub`, `sqrt`
and `bar` hold boxes; `fence` holds the opening sign, a box and the closing sign.
"""

import ast
from collections.abc import Iterable, Sequence
from typing import Any

from calculations.methods.core.formula import AGGREGATES, Inputs, parse, terms_of
from foundations.domain.units import format_number

Box = list[Any]

INPUT_DIGITS = 5  # one more than a result shows, so that a calculator agrees with it
LONG_BOX = 16  # leaves; anything longer is set on the line, where it can wrap
SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly a box holds together


def symbol(name: str) -> Box:
    """`k_s` is k with subscript s, `d_prime` is d′ and `N_bar` is N̄."""
    base, *parts = name.split("_")
    box: Box = ["var" if len(base) == 1 else "word", base]
    if "bar" in parts:
        box = ["bar", box]
    if subscript := ",".join(part for part in parts if part not in ("bar", "prime")):
        box = ["sub", box, ["word", subscript]]
    return _row([box, ["op", "′"]]) if "prime" in parts else box


def in_symbols(formula: str) -> Box:
    return _set(parse(formula), None)[0]


def in_numbers(formula: str, inputs: Inputs) -> Box:
    return _set(parse(formula), inputs)[0]


def pieces(box: Box) -> list[Box]:
    """The box cut where a line may break."""
    found: list[list[Box]] = [[]]
    for part in box[1:] if box[0] == "row" else [box]:
        found[-1].append(part)
        if len(found[-1]) > 1 and part in (["op", "+"], ["op", "−"], ["op", ","], ["op", "/"], ["op", "×"]):
            found.append([])
    return [["row", *parts] for parts in found if parts]


def _set(node: ast.expr, inputs: Inputs | None) -> tuple[Box, int]:
    match node:
        case ast.Constant(value=int() | float() as constant):
            return _number(constant, 10)
        case ast.Name(id=name):
            value = None if inputs is None else inputs.get(name)
            return _number(value, INPUT_DIGITS) if isinstance(value, int | float) else (symbol(name), ATOM)
        case ast.UnaryOp(operand=operand):
            return _row([["op", "−"], _held(_set(operand, inputs), PRODUCT)]), SUM
        case ast.BinOp(left=left, op=op, right=right):
            return _binary(op, _set(left, inputs), _set(right, inputs), with_numbers=inputs is not None)
        case ast.Call(func=ast.Name(id=name), args=[term]) if name in AGGREGATES:
            return _aggregate(name, term, inputs)
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _call(name, [_set(argument, inputs) for argument in arguments], with_numbers=inputs is not None)
    raise ValueError(f"cannot typeset {ast.unparse(node)}")


def _number(value: float, digits: int) -> tuple[Box, int]:
    mantissa, _e, exponent = format_number(abs(value), digits).partition("e")
    box: Box = ["num", mantissa]
    if exponent:
        box = _row([box, ["op", "×"], ["sup", ["num", "10"], ["num", str(int(exponent)).replace("-", "−")]]])
    if value < 0:
        return _row([["op", "−"], box]), SUM
    return box, PRODUCT if exponent else ATOM


def _binary(op: ast.operator, left: tuple[Box, int], right: tuple[Box, int], *, with_numbers: bool) -> tuple[Box, int]:
    match op:
        case ast.Add():
            return _row([left[0], ["op", "+"], _fenced(right[0]) if _is_negative(right[0]) else right[0]]), SUM
        case ast.Sub():
            return _row([left[0], ["op", "−"], _held(right, PRODUCT)]), SUM
        case ast.Mult():
            first, second = _held(left, PRODUCT), _held(right, PRODUCT)
            needs_sign = with_numbers or _first_leaf(second)[0] == "num" or second[0] == "frac"
            return _row([first, ["op", "×" if needs_sign else " "], second]), PRODUCT
        case ast.Div() if max(_size(left[0]), _size(right[0])) > LONG_BOX:
            return _row([_held(left, PRODUCT), ["op", "/"], _held(right, POWER)]), PRODUCT
        case ast.Div():
            return ["frac", left[0], right[0]], POWER
    return ["sup", left[0] if left[1] == ATOM else ["fence", "(", left[0], ")"], right[0]], POWER


def _aggregate(name: str, term: ast.expr, inputs: Inputs | None) -> tuple[Box, int]:
    if inputs is None:
        sign: Box = ["op", "Σ"] if name == "sum" else ["word", "mean"]
        return _row([sign, _fenced(_set(term, None)[0])]), POWER
    terms = [_set(term, row) for row in terms_of(term, inputs)] or [_number(0, 1)]
    total = terms[0] if len(terms) == 1 else (_joined((_held(each, PRODUCT) for each in terms), "+"), SUM)
    return total if name == "sum" else _binary(ast.Div(), total, _number(len(terms), 10), with_numbers=True)


def _call(name: str, arguments: Sequence[tuple[Box, int]], *, with_numbers: bool) -> tuple[Box, int]:
    inside = _joined((box for box, _hold in arguments), ",")
    if name == "sqrt":
        return (["sqrt", inside] if _size(inside) <= 2 * LONG_BOX else _row([["op", "√"], _fenced(inside)])), POWER
    if name == "abs":
        return ["fence", "|", inside, "|"], ATOM
    if name == "deg":
        return (_row([_held(arguments[0], ATOM), ["op", "°"]]), POWER) if with_numbers else arguments[0]
    word: Box = ["sub", ["word", "log"], ["num", "10"]] if name == "log10" else ["word", name]
    return _row([word, _fenced(inside)]), POWER


def _held(part: tuple[Box, int], least: int) -> Box:
    return part[0] if part[1] >= least else _fenced(part[0])


def _fenced(box: Box) -> Box:
    return _row([["op", "("], box, ["op", ")"]]) if _size(box) > LONG_BOX else ["fence", "(", box, ")"]


def _joined(boxes: Iterable[Box], sign: str) -> Box:
    return _row([part for box in boxes for part in (["op", sign], box)][1:])


def _row(boxes: Iterable[Box]) -> Box:
    return ["row", *(part for box in boxes for part in (box[1:] if box[0] == "row" else [box]))]


def _is_negative(box: Box) -> bool:
    return box[0] == "row" and bool(box[1] == ["op", "−"])


def _first_leaf(box: Box) -> Box:
    return _first_leaf(box[1]) if isinstance(box[1], list) else box


def _size(box: Box) -> int:
    return sum(_size(part) for part in box[1:] if isinstance(part, list)) or 1
