"""The report's first chapters: every verdict, and what a reader should look at."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from calculations.attention import KINDS
from calculations.presentation.reader import NOTHING
from calculations.presentation.rows import Comparison
from calculations.report import selection as limits
from calculations.report.blocks import Cell, Composer, cell, heading, notice, page_of, paragraph, ratio_text, table
from calculations.report.selection import Selection
from calculations.report.survey import Coefficient, Entry, Survey
from foundations.domain.text import Text, _
from foundations.plots.style import titled

VALUES_LISTED = 3
CHECK_HEADS = (_("Demand"), _("Limit"), _("Unit"), _("Ratio"))
CHECK_COLUMNS = "r17 r17 l12 r11"


def check_cells(check: Comparison) -> list[Cell]:
    return [check.value, check.other, check.unit, ratio_text(check.ratio)]


def type_name(number: int | None) -> str:
    """A revision holds a pile's make, not the name of its type."""
    return f"T{number}" if number else ""


def overall(survey: Survey) -> Text:
    counts = [sum(entry.passed is verdict for entry in survey.entries) for verdict in (True, False, None)]
    return _(
        "Calculations: {count}. Passing: {passing}. Failing: {failing}. With nothing checked: {unchecked}.",
        count=len(survey.entries),
        **dict(zip(("passing", "failing", "unchecked"), counts, strict=True)),
    )


def add_summary(page: Composer, survey: Survey, selection: Selection) -> None:
    page.add(heading(page.say(_("Summary of checks")), 1, new_page=True), paragraph(page.say(overall(survey))))
    if selection.is_abridged:
        page.add(notice(page.say(_("This report is abridged")), _abridgement(page, survey, selection), "plain"))
    if survey.checks:
        _add_governing(page, survey)
    if failing := [entry for entry in survey.entries if entry.passed is False]:
        _add_failures(page, survey, failing)
    page.add(heading(page.say(_("Every calculation")), 2))
    groups: dict[tuple[str, tuple[str, ...]], list[Entry]] = defaultdict(list)
    for entry in survey.entries:
        groups[entry.method, tuple(value.label for value in entry.headline)].append(entry)
    for (method, _labels), entries in groups.items():
        title = heading(survey.method_title(method), 4, anchor=f"results-{entries[0].position}")
        page.add(title, _results_table(page, survey, selection, entries))


def add_attention(page: Composer, survey: Survey, groups: Sequence[Mapping[str, Any]]) -> None:
    """`groups` are the submission's, as `calculations.attention.gather` gave them."""
    say = page.say
    rows: list[list[Cell]] = [
        [
            cell(say(KINDS[group["kind"]]), tone="warn"),
            cell(
                say(Text.from_data(group["text"])),
                note=say(_("The figures differ from case to case. These are the first.")) if group["varies"] else "",
            ),
            "" if group.get("value") is None else f"{page.reader.show(group['value'])} {group['unit']}",
            page.some(survey.entries[position - 1].name for position in group["positions"]),
        ]
        for group in groups
        if group["kind"] not in ("failed", "confirm")
    ]
    page.add(heading(say(_("Points to note")), 1), heading(say(_("Warnings, overridden and assumed values")), 2))
    heads = [say(_("Kind")), say(_("Point")), say(_("Value")), say(_("Applies to"))]
    page.add(table(heads, rows, "l19 l* r24 l40") if rows else paragraph(say(_("There are none."))))
    page.add(heading(say(_("Coefficients to confirm")), 2))
    if not survey.coefficients:
        page.add(paragraph(say(_("There are none."))))
        return
    rows = [
        [label, _values(page, coefficient), unit, source, page.some(coefficient.names)]
        for (label, unit, source), coefficient in survey.coefficients.items()
    ]
    heads = [say(head) for head in (_("Coefficient"), _("Value"), _("Unit"), _("Source"), _("Applies to"))]
    page.add(
        paragraph(say(_("Check these against the standard or the approval that governs the project.")), quiet=True),
        table(heads, rows, "l* r22 l12 l* l44"),
    )


def _abridgement(page: Composer, survey: Survey, selection: Selection) -> list[str]:
    lines = [
        _(
            "The summary lists all {count} calculations. As there are more than {limit}, inputs, plots and working are "
            "printed for {printed} of them: the governing one of each method, pile type and boring, and those that "
            "fail a check.",
            count=len(survey.entries),
            limit=limits.ALL_IN_FULL_UP_TO,
            printed=len(selection.printed),
        ),
        _("The governing calculation has the highest ratio. Where a method gives no ratio, the first is printed."),
        _("Calculations with identical inputs share one print. The hash on each page covers all, printed or not."),
    ]
    if selection.cut:
        message = _(
            "A report holds the working of at most {most} calculations, so that of {count} more, which govern or fail, "
            "is left out. Every failed check is listed below.",
            most=limits.MOST_IN_FULL,
            count=selection.cut,
        )
        lines.insert(1, message)
    return [page.say(line) for line in lines]


def _add_governing(page: Composer, survey: Survey) -> None:
    heads = (_("Check"), _("Governed by"), *CHECK_HEADS, _("Failing"), _("Verdict"))
    rows: list[list[Cell]] = []
    for method, tallies in survey.checks.items():
        rows.append([survey.method_title(method)])
        for tally in tallies.values():
            counts, verdict = f"{tally.failures} / {tally.count}", page.verdict(not tally.failures)
            rows.append([tally.worst.label, tally.worst_at.name, *check_cells(tally.worst), counts, verdict])
    page.add(
        heading(page.say(_("The governing case of each check")), 2),
        table([page.say(head) for head in heads], rows, f"l* l24 {CHECK_COLUMNS} r19 l15"),
    )


def _add_failures(page: Composer, survey: Survey, failing: Sequence[Entry]) -> None:
    heads = ["#", *map(page.say, (_("Subject"), _("Method"), _("Check"), *CHECK_HEADS))]
    rows = [
        [str(entry.position), entry.name, survey.method_title(entry.method), check.label, *check_cells(check)]
        for entry in failing
        for check in entry.failed_checks
    ]
    page.add(heading(page.say(_("Failed checks")), 2), table(heads, rows, f"r11 l20 l* l* {CHECK_COLUMNS}"))


def _results_table(page: Composer, survey: Survey, selection: Selection, entries: Sequence[Entry]) -> dict[str, Any]:
    values = [
        titled(value.label, next((each.headline[index].unit for each in entries if each.headline[index].unit), ""))
        for index, value in enumerate(entries[0].headline)
    ]
    before, after = (_("Subject"), _("Boring"), _("Type")), (_("Ratio"), _("Verdict"), _("Page"))
    borings = {number: survey.boring_name(number) for number in {entry.boring for entry in entries}}
    rows = [
        [
            str(entry.position),
            cell(entry.name, note=entry.label if entry.subject else ""),
            borings[entry.boring],
            type_name(entry.pile_type),
            *(value.value for value in entry.headline),
            ratio_text(entry.ratio),
            page.verdict(entry.passed),
            page_of(shown.anchor) if (shown := selection.shown_by.get(entry.position)) else NOTHING,
        ]
        for entry in entries
    ]
    heads = ["#", *map(page.say, before), *values, *map(page.say, after)]
    return table(heads, rows, f"r11 l* l19 l10 {'r25 ' * len(values)} r11 l15 r11")


def _values(page: Composer, coefficient: Coefficient) -> str:
    numbers = sorted(value for value in coefficient.values if isinstance(value, int | float))
    words = [value for value in coefficient.values if isinstance(value, str)]
    shown = list(dict.fromkeys(map(page.reader.show, numbers)))
    return ", ".join([*([f"{shown[0]} – {shown[-1]}"] if len(shown) > VALUES_LISTED else shown), *words])
