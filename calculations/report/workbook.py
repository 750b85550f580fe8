"""A project's results as one workbook: every calculation's latest revision, its checks, and a sheet for each method."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from calculations.api.revision_states import with_states
from calculations.cases import Cases, with_inputs
from calculations.methods.core.result import Result, Scalar
from calculations.models import Calculation, Revision, Submission
from calculations.presentation.reader import Reader
from calculations.report.survey import method_title
from foundations.domain.text import Text, _
from foundations.exporters.spreadsheet import xlsx_bytes
from foundations.models import Project
from foundations.plots.style import titled

Row = list[Any]

DOCUMENTS_IN_MEMORY = 100
NAME_HEADS = (_("Calculation"), _("Subject"), _("Method"), _("Label"))
STANDING_HEADS = (_("Review state"), _("Out of date"), _("SHA-256"))
RESULT_HEADS = (_("Verdict"), _("Highest ratio"), _("Warnings"))
RECORD_HEADS = (_("Revision"), _("Author"), _("Computed (UTC)"), _("Engine"), _("Submission"), _("Approved (UTC)"))
CHECK_HEADS = (_("Check"), _("Demand"), _("Limit"), _("Unit"), _("Ratio"), _("Verdict"))


def project_workbook(project: Project, reader: Reader) -> bytes:
    """Each row of each sheet says whether it is approved and whether it is out of date, since rows get copied."""
    say, cases = reader.say, Cases()
    numbers = dict(project.submissions.values_list("pk", "number"))
    results: list[Row] = [list(map(say, (*NAME_HEADS, *RESULT_HEADS, *STANDING_HEADS, *RECORD_HEADS)))]
    checks: list[Row] = [list(map(say, (*NAME_HEADS, *CHECK_HEADS, *STANDING_HEADS)))]
    methods: dict[str, list[tuple[Row, dict[tuple[str, str], Scalar], Row]]] = {}
    for calculation, revision in _with_revisions(project):
        title = method_title((revision or calculation).method, reader)
        if revision is None:
            results.append([calculation.pk, calculation.subject_name, title, calculation.label, say(_("No result"))])
            continue
        result, its_reader = revision.result, reader.of(revision.result)
        name = [calculation.pk, revision.subject, title, revision.label]
        standing = [_state(revision.state, reader), reader.show(not cases.is_current(calculation)), revision.sha256]
        record = [revision.number, revision.author_name, _time(revision.created_at), revision.engine_version]
        review = [numbers.get(revision.submission_id), _time(revision.approved_at)]
        outcome = [say(_verdict(revision.passed)), revision.ratio, revision.warning_count]
        results.append([*name, *outcome, *standing, *record, *review])
        checks += [[*name, *row, *standing] for row in _checks(result, its_reader)]
        methods.setdefault(title, []).append((name, _summary(result, its_reader), standing))
    sheets = {say(_("Results")): results, say(_("Checks")): checks}
    for title, rows in methods.items():
        columns = list(dict.fromkeys(column for _name, values, _standing in rows for column in values))
        sheets[title] = [
            [*map(say, NAME_HEADS), *(head for _key, head in columns), *map(say, STANDING_HEADS)],
            *([*name, *map(values.get, columns), *standing] for name, values, standing in rows),
        ]
    return xlsx_bytes(sheets)


def _with_revisions(project: Project) -> Iterator[tuple[Calculation, Any]]:
    """Each calculation with its latest revision, if it has one, as `with_states` gives it."""
    calculations = list(with_inputs(project.calculations.all()))
    for start in range(0, len(calculations), DOCUMENTS_IN_MEMORY):
        batch = calculations[start : start + DOCUMENTS_IN_MEMORY]
        revisions = with_states(Revision.objects.all()).in_bulk([each.latest_id for each in batch if each.latest_id])
        yield from ((each, revisions.get(each.latest_id)) for each in batch)


def _checks(result: Result, reader: Reader) -> Iterator[Row]:
    for check in result["checks"]:
        sides = [_cell(side, check["unit"], reader) for side in (check["demand"], check["limit"])]
        verdict = reader.say(_verdict(check["pass"]))
        yield [reader.say(check["label"]), *sides, reader.unit(check["unit"]), check["ratio"], verdict]


def _summary(result: Result, reader: Reader) -> dict[tuple[str, str], Scalar]:
    """By key and heading, so that no value can land under another's label or unit."""
    return {
        (each["key"], titled(reader.say(each["label"]), reader.unit(each["unit"]))): _cell(
            result["summary"][each["key"]], each["unit"], reader
        )
        for each in result["layout"]["summary"]
    }


def _cell(value: Scalar, unit: str, reader: Reader) -> Scalar:
    if value is None:
        return None
    return reader.show(value) if isinstance(value, str | bool) else reader.convert(value, unit)


def _verdict(passed: bool | None) -> Text:
    return {True: _("Passes"), False: _("Fails"), None: _("Nothing checked")}[passed]


def _state(state: str, reader: Reader) -> str:
    return reader.say(_("Not submitted")) if state == "draft" else str(Submission.State(state).label)


def _time(moment: datetime | None) -> str | None:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S}" if moment else None
