"""Hands out a submission's report: a draft is made anew each time, an approved one once for each language."""

import hashlib

from django.conf import settings
from django.db import transaction
from django.utils import translation

from calculations.integrity.documents import submission_faults
from calculations.models import Report, Submission
from calculations.report.content import report_content
from calculations.report.printing import print_pdf
from foundations.domain.errors import ConflictError, InputError, Problem
from foundations.domain.text import _
from foundations.models import Event

PDF_TYPE = "application/pdf"


def chosen_language(asked: str | None) -> str:
    """The one asked for, or else the request's."""
    known = [code for code, _name in settings.LANGUAGES]
    if asked and asked not in known:
        raise InputError.at("language", _("Must be one of: {expected}.", expected=known))
    return asked or translation.get_supported_language_variant(translation.get_language() or settings.LANGUAGE_CODE)


def report_pdf(submission: Submission, language: str) -> bytes:
    if not submission.is_signed:
        return _print(submission, language)
    report = _stored(submission, language) or _store(submission, language, _print(submission, language))
    if not report.is_intact:
        raise ConflictError.at("", _("The stored report does not match its hash. Restore it from a backup."))
    return bytes(report.pdf)


def file_name(submission: Submission, language: str) -> str:
    draft = "" if submission.is_signed else "-draft"
    return f"{submission.project_name[:60]}-{submission.number}-{language}{draft}.pdf"


def _print(submission: Submission, language: str) -> bytes:
    # The hash stands on every page, so it must still be the hash of what is printed.
    if faults := submission_faults(submission):
        raise ConflictError(Problem("", fault) for fault in faults)
    with translation.override(language):
        return print_pdf(lambda: report_content(submission, language, translation.gettext))


def _stored(submission: Submission, language: str) -> Report | None:
    return submission.reports.filter(language=language).first()


@transaction.atomic
def _store(submission: Submission, language: str, pdf: bytes) -> Report:
    """Printing takes no lock. Of two requests that print at once, the second finds the first one's bytes here."""
    submission.project.lock()
    if report := _stored(submission, language):
        return report
    sha256 = hashlib.sha256(pdf).hexdigest()
    report = Report(project=submission.project, submission=submission, language=language, pdf=pdf, sha256=sha256)
    report.save()
    message = _("Stored the report of submission {number} ({language}).", number=submission.number, language=language)
    logged = {"id": report.pk, "submission": submission.pk, "language": language, "sha256": sha256}
    Event.append(submission.project, None, "report.stored", message, **logged)
    return report
