"""One calculation in full: the verdict, the inputs, the plots and the working."""

from collections.abc import Mapping, Sequence
from typing import Any

from calculations.presentation.figures import drawings
from calculations.presentation.inputs import input_sheets
from calculations.presentation.rows import Comparison, Line, ResultRows
from calculations.presentation.typeset import pieces
from calculations.report.blocks import (
    PAGE_MM,
    Cell,
    Composer,
    beside,
    cell,
    facts,
    heading,
    notice,
    paragraph,
    sheet_blocks,
    table,
)
from calculations.report.summary import CHECK_COLUMNS, CHECK_HEADS, check_cells, type_name
from calculations.report.survey import Entry, Survey
from foundations.domain.pile import Placement
from foundations.domain.text import _

DEPTH_HEIGHT_MM, FLAT_HEIGHT_MM = 72.0, 56.0
HALF_MM = PAGE_MM / 2 - 2
NAMES_LISTED = 40


def add_calculation(
    page: Composer, survey: Survey, entry: Entry, content: Mapping[str, Any], twins: Sequence[Entry]
) -> None:
    """`content` is the revision's document. `twins` are the other calculations that this print stands for."""
    say, rows = page.say, ResultRows(content["result"], page.reader)
    title = " · ".join(part for part in (entry.subject, survey.method_title(entry.method), entry.label) if part)
    stamp = _(
        "Calculation {position}, revision {number}, by {author} with engine {version}. SHA-256 {hash}",
        position=entry.position,
        number=content["number"],
        author=content["author"]["name"],
        version=content["engine_version"],
        hash=entry.sha256,
    )
    page.add(heading(title, 2, anchor=entry.anchor), {"kind": "stamp", "text": say(stamp)})
    if twins:
        names = page.some((twin.name for twin in twins), NAMES_LISTED)
        page.add(paragraph(say(_("The same inputs and results hold for: {names}", names=names)), quiet=True))
    _add_verdict(page, entry, rows)
    _add_inputs(page, survey, entry, content["case"])
    _add_plots(page, content)
    if rows.working:
        sections = [{"title": title, "lines": list(map(_line, lines))} for title, lines in rows.working]
        page.add(heading(say(_("Working")), 3), {"kind": "working", "sections": sections})
    page.add(heading(say(_("Results")), 3), facts((value.label, value.value, value.unit) for value in rows.summary))
    if rows.second_opinions:
        heads = (_("Second opinion"), _("This result"), _("Independent value"), _("Unit"), _("Quotient"))
        opinions = [
            [_labelled(each), each.value, each.other, each.unit, page.reader.show(each.ratio, digits=3)]
            for each in rows.second_opinions
        ]
        page.add(table(list(map(say, heads)), opinions, "l* r22 r28 l14 r14"))


def _add_verdict(page: Composer, entry: Entry, rows: ResultRows) -> None:
    verdict = page.say(_("Nothing checked")) if entry.passed is None else page.verdict(entry.passed)
    tiles = [(page.say(_("Checks")), verdict, ""), *((each.label, each.value, each.unit) for each in rows.headline)]
    page.add({"kind": "tiles", "tiles": tiles})
    if rows.checks:
        heads = [page.say(head) for head in (_("Check"), *CHECK_HEADS, _("Verdict"))]
        checks = [[_labelled(check), *check_cells(check), page.verdict(check.passes)] for check in rows.checks]
        page.add(table(heads, checks, f"l* {CHECK_COLUMNS} l15"))
    if rows.warnings:
        page.add(notice(page.say(_("Warnings")), rows.warnings, "warn"))


def _add_inputs(page: Composer, survey: Survey, entry: Entry, case: Mapping[str, Any]) -> None:
    """The boring and the pile's make have chapters of their own."""
    shared: list[tuple[str, Any, str]] = []
    if entry.boring:
        link = {"text": survey.boring_name(entry.boring), "see": f"boring-{entry.boring}"}
        shared.append((page.say(_("Boring")), link, ""))
    if entry.pile_type:
        link = {"text": type_name(entry.pile_type), "see": f"type-{entry.pile_type}"}
        shared.append((page.say(_("Pile type")), link, ""))
    placement = {key: value for key, value in (case.get("pile") or {}).items() if key in Placement.model_fields}
    sheets = input_sheets({**case, "boring": None, "pile": placement}, page.reader.gettext)[::-1]
    entries = [*shared, *((each.label, each.value, each.unit) for sheet in sheets for each in sheet.entries)]
    page.add(heading(page.say(_("Inputs")), 3), facts(entries))
    for sheet in sheets:
        sheet.entries = []
        page.add(*sheet_blocks(sheet))


def _add_plots(page: Composer, content: Mapping[str, Any]) -> None:
    found = drawings(content["case"], content["result"], page.reader, abreast=2)
    if found:
        page.add(heading(page.say(_("Plots")), 3))
    flat = [page.figure(each.figure, HALF_MM, FLAT_HEIGHT_MM, each.title) for each in found if not each.is_by_depth]
    pairs = [beside(*((HALF_MM, [each]) for each in flat[start : start + 2])) for start in range(0, len(flat), 2)]
    deep = [page.figure(each.figure, PAGE_MM, DEPTH_HEIGHT_MM, each.title) for each in found if each.is_by_depth]
    page.add(*(deep + pairs if found and found[0].is_by_depth else pairs + deep))


def _labelled(row: Comparison) -> Cell:
    return cell(row.label, note=" ".join(part for part in (row.note, row.source) if part))


def _line(line: Line) -> dict[str, Any]:
    return {
        "number": str(line.index + 1),
        "label": cell(line.label, note=line.note),
        "sides": [pieces(box) for box in (line.symbol, line.formula, line.numbers) if box],
        "replaced": line.replaced,
        "value": line.value,
        "unit": line.unit,
        "origin": "" if line.origin == "derived" else line.origin_label,
        "needs_a_look": line.needs_a_look,
        "source": line.source,
    }
