"""Typeset boxes as MathML."""

from html import escape

from calculations.presentation.typeset import Box, pieces

_TAGS = {"row": "mrow", "frac": "mfrac", "sup": "msup", "sub": "msub", "sqrt": "msqrt"}
_TIGHT = '<mo stretchy="false" lspace="0" rspace="0">{}</mo>'


def mathml(box: Box) -> str:
    """Several `math` elements, since browsers break no line inside one."""
    return "".join(f'<math displaystyle="true">{_element(piece)}</math>' for piece in pieces(box))


def _element(box: Box) -> str:
    match box:
        case ["var", text]:
            return f"<mi>{escape(text)}</mi>"
        case ["word", text]:
            return f'<mi mathvariant="normal">{escape(text)}</mi>'
        case ["num", text]:
            return f"<mn>{escape(text)}</mn>"
        case ["op", " "]:
            return '<mspace width="0.17em"></mspace>'
        case ["op", "(" | ")" | "′" | "°" | "Σ" as sign]:
            return _TIGHT.format(sign)
        case ["op", "+" | "×" | "/" as sign]:
            return f'<mo form="infix">{sign}</mo>'  # a piece may end with it
        case ["op", "−"]:
            return '<mo lspace="0.18em" rspace="0.18em">−</mo>'
        case ["op", sign]:
            return f"<mo>{escape(sign)}</mo>"
        case ["fence", opening, inside, closing]:
            return f"<mrow><mo>{opening}</mo>{_element(inside)}<mo>{closing}</mo></mrow>"
        case ["bar", inside]:
            return f'<mover accent="true">{_element(inside)}<mo>‾</mo></mover>'
    return f"<{_TAGS[box[0]]}>{''.join(map(_element, box[1:]))}</{_TAGS[box[0]]}>"
