"""The site's results and head springs as tables for other programs. Always in kN and metres, with every digit."""

from typing import Any

from calculations.site.table import STATE_LABELS, Row, SiteTable
from calculations.standing import approved_items
from foundations.domain.errors import InputError
from foundations.domain.text import Gettext, Text, _

# The vertical springs in each method's summary, kN/m.
SPRINGS: dict[str, dict[str, Text]] = {
    "head-spring-long-term": {
        "spring_kn_m": _("Head spring under long-term load Kao"),
        "spring_80_low_kn_m": _("80% range, lower end"),
        "spring_80_high_kn_m": _("80% range, upper end"),
    },
    "load-transfer": {
        "spring_at_load_kn_m": _("Secant spring under the head load"),
        "spring_at_10mm_kn_m": _("Secant spring at 10 mm"),
    },
    "head-spring-simple": {
        "k_th_mod_kn_m": _("Corrected spring KTHmod"),
        "k_fem_kn_m": _("Numerical spring KFEM"),
    },
}
_PLACE = (_("Mark"), _("X (east), m"), _("Y (north), m"), _("Pile type"), _("Boring"))


def spring_methods(table: SiteTable) -> list[str]:
    return [name for name in SPRINGS if name in table.choice.methods]


def spring_rows(table: SiteTable, gettext: Gettext) -> list[list[Any]]:
    """A pile without a current result keeps its row, with the reason in place of the springs."""
    names = spring_methods(table)
    if not names:
        raise InputError.at("", _("The site run has no method that gives a head spring."))
    approved = set(approved_items().filter(submission__project=table.project).values_list("revision_id", flat=True))
    header = list(_PLACE)
    for name in names:
        header += [_("{method}: {name} (kN/m)", method=name, name=label) for label in SPRINGS[name].values()]
        header += [_("{method}: {name}", method=name, name=label) for label in (_("Revision id"), _("Standing"))]
    lines: list[list[Any]] = [list(header)]
    for row in table.rows:
        line = _place(row)
        for name in names:
            cell = row.cells[name]
            sign_off = _("Approved") if cell.revision_id in approved else _("Not approved")
            standing = sign_off if cell.revision_id else STATE_LABELS[cell.state]
            line += [*map(cell.summary.get, SPRINGS[name]), cell.revision_id, standing]
        lines.append(line)
    return _translated(lines, gettext)


def result_rows(table: SiteTable, gettext: Gettext) -> list[list[Any]]:
    settlement = _("Settlement by {method} (mm)", method=table.settlement_method or "–")
    header = [*_PLACE, _("Long-term load (kN)"), _("Result"), _("Governing ratio"), _("Governing method"), settlement]
    header += [
        _("Differential settlement (mm)"),
        _("Angular distortion (rad)"),
        _("Against pile"),
        _("Span (m)"),
        _("Note"),
    ]
    lines: list[list[Any]] = [list(header)]
    for row in table.rows:
        verdict = [STATE_LABELS[row.state], row.ratio, row.governing and row.governing.method.name]
        spread = [row.differential_mm, row.distortion, row.neighbour and row.neighbour.mark, row.span_m]
        is_partial = row.lacks_a_neighbour or (row.ratio is not None and not row.is_complete)
        note = _("A result of this pile or a neighbour is missing, so values may be greater.") if is_partial else None
        lines.append([*_place(row), row.pile.head_load_kn, *verdict, row.settlement_mm, *spread, note])
    return _translated(lines, gettext)


def _place(row: Row) -> list[Any]:
    pile = row.pile
    return [pile.mark, pile.x_m, pile.y_m, pile.pile_type.name, pile.boring and pile.boring.name]


def _translated(lines: list[list[Any]], gettext: Gettext) -> list[list[Any]]:
    return [[cell.translated(gettext) if isinstance(cell, Text) else cell for cell in line] for line in lines]


SHEETS = {"springs": spring_rows, "results": result_rows}
