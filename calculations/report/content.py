"""Everything that a submission's report says. It reads sealed records only: no pile, boring or account of today."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from calculations import standing
from calculations.models import Comment, Submission
from calculations.presentation.reader import Reader
from calculations.report.blocks import Cell, Composer, cell, heading, paragraph, table
from calculations.report.calculation import add_calculation
from calculations.report.ground import add_borings, add_pile_types
from calculations.report.selection import Selection, select
from calculations.report.summary import add_attention, add_summary, overall
from calculations.report.survey import Entry, Survey
from foundations.domain.text import Gettext, Text, _

State = Submission.State
DOCUMENTS_IN_MEMORY = 100
# One PDF serves every reader, so the zone goes with the language. Each time is printed with its zone.
TIME_ZONES = {"ja": "Asia/Tokyo"}

# The mark on every page, and the sentence on the cover.
APPROVED = (_("Approved"), _("Approved as signed below. A later submission may supersede this one."))
STANDINGS: dict[str, tuple[Text, Text]] = {
    State.SUBMITTED: (_("DRAFT"), _("This submission awaits a check. It is not approved, and not for construction.")),
    State.RETURNED: (_("DRAFT: RETURNED"), _("The checker returned this submission. It is not for construction.")),
    State.WITHDRAWN: (_("DRAFT: WITHDRAWN"), _("This submission was withdrawn. It is not for construction.")),
    State.APPROVED: APPROVED,
    State.SUPERSEDED: APPROVED,  # the report tells of the approval, whenever it is first asked for
}


def report_content(submission: Submission, language: str, gettext: Gettext) -> dict[str, Any]:
    """The JSON that `typst/report.typ` sets."""
    page = Composer(Reader(gettext))
    documents = submission.items.values_list("revision__document", flat=True)
    survey = Survey(documents.iterator(DOCUMENTS_IN_MEMORY), page.reader)
    selection = select(survey.entries)
    add_summary(page, survey, selection)
    add_attention(page, survey, submission.content["attention"])
    add_borings(page, survey)
    add_pile_types(page, survey)
    _add_calculations(page, submission, survey, selection)
    _add_comments(page, submission, survey, language)
    if survey.sources:
        page.add(heading(page.say(_("Sources")), 1), *map(paragraph, sorted(survey.sources)))
    return {
        "language": language,
        "timestamp": int((submission.decided_at or submission.created_at).timestamp()),
        "cover": _cover(page, submission, survey, language),
        "blocks": page.blocks,
        "figures": page.figures,
    }


def _cover(page: Composer, submission: Submission, survey: Survey, language: str) -> dict[str, Any]:
    say = page.say
    mark, sentence = STANDINGS[submission.state]
    about = [
        (_("Results"), say(overall(survey))),
        (_("Methods"), ", ".join(map(survey.method_title, dict.fromkeys(entry.method for entry in survey.entries)))),
        (_("Engine"), "Foundations " + ", ".join(sorted(survey.engine_versions))),
    ]
    signatures, remarks = _signatures(page, submission, language)
    return {
        "name": say(_("Pile foundation calculation report")),
        "project": submission.project_name,
        "title": submission.title,
        "submission": say(_("Submission {number}", number=submission.number)),
        "sha256": submission.sha256,
        "is_draft": not submission.is_signed,
        "mark": say(mark),
        "standing": say(sentence),
        "about": [(say(label), text) for label, text in about],
        "signatures": signatures,
        "remarks": remarks,
        "hash_note": say(
            _("The signatures stand for this hash, which covers the inputs and results of every calculation.")
        ),
        "contents": say(_("Contents")),
    }


def _signatures(
    page: Composer, submission: Submission, language: str
) -> tuple[list[dict[str, str]], list[tuple[str, str]]]:
    """The boxes of the sign-off block, and what those who signed wrote."""
    approvals = list(submission.approvals.all())
    acts: list[tuple[Text, str, datetime | None, str]] = [
        (_("Submitted by"), submission.submitter_name, submission.created_at, submission.note)
    ]
    role = _("Approved by") if submission.is_signed else _("Signed by")
    acts += [(role, each.approver_name, each.created_at, each.note) for each in approvals]
    if submission.is_waiting:
        acts += [(_("Approver"), "", None, "")] * max(1, submission.signatures_needed - len(approvals))
    elif not submission.is_signed:
        role = _("Returned by") if submission.state == State.RETURNED else _("Withdrawn by")
        acts.append((role, submission.decider_name, submission.decided_at, submission.reason))
    unsigned = page.say(_("Not yet signed"))
    boxes = [
        {"role": page.say(role), "name": name, "time": _time(moment, language) if moment else unsigned}
        for role, name, moment, _remark in acts
    ]
    return boxes, [(name, remark) for _role, name, _moment, remark in acts if remark]


def _add_calculations(page: Composer, submission: Submission, survey: Survey, selection: Selection) -> None:
    twins: dict[int, list[Entry]] = defaultdict(list)
    for position, shown in selection.shown_by.items():
        if position != shown.position:
            twins[shown.position].append(survey.entries[position - 1])
    page.add(heading(page.say(_("Calculations")), 1, new_page=True))
    items = submission.items.filter(position__in=[entry.position for entry in selection.printed])
    for entry, item in zip(selection.printed, items.select_related("revision").iterator(1), strict=True):
        add_calculation(page, survey, entry, item.revision.content, twins[entry.position])


def _add_comments(page: Composer, submission: Submission, survey: Survey, language: str) -> None:
    """As they stood at the decision."""
    until = submission.decided_at

    def written(comments: Sequence[Comment]) -> list[Comment]:
        return [comment for comment in comments if until is None or comment.created_at <= until]

    threads = written(list(standing.threads(submission).prefetch_related("replies")))
    if not threads:
        return
    positions = dict(submission.items.values_list("calculation_id", "position"))
    calculations = dict(standing.threads(submission).values_list("pk", "revision__calculation_id"))
    rows: list[list[Cell]] = []
    for thread in threads:
        position = positions.get(calculations.get(thread.pk) or 0)
        about = f"#{position} {survey.entries[position - 1].name}" if position else page.say(_("The submission"))
        is_resolved = thread.resolved_at is not None and (until is None or thread.resolved_at <= until)
        first = [
            cell(about, note=page.say(thread.step_text or "")),
            cell(page.say(_("Resolved")), note=thread.resolver_name)
            if is_resolved
            else cell(page.say(_("Unresolved")), tone="warn"),
        ]
        for each in (thread, *written(list(thread.replies.all()))):
            where, state = first if each is thread else ("", "")
            rows.append([where, cell(each.author_name, note=_time(each.created_at, language)), each.text, state])
    heads = [page.say(head) for head in (_("On"), _("Author"), _("Comment"), _("State"))]
    page.add(heading(page.say(_("Comments from the check")), 1), table(heads, rows, "l30 l32 l* l24"))


def _time(moment: datetime, language: str) -> str:
    return f"{moment.astimezone(ZoneInfo(TIME_ZONES.get(language, 'UTC'))):%Y-%m-%d %H:%M %Z}"
