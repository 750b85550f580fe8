"""Reading reports in tests, and submissions of any case."""

import io

from pypdf import PdfReader

from calculations import sealing
from calculations.methods import evaluate
from calculations.methods.core.registry import parse_case
from calculations.models import Calculation, Revision


def squeezed(text):
    """Line breaks and the spaces that a PDF's reader guesses at say nothing."""
    return "".join(text.split())


def pages_of(pdf):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(pdf)).pages]


def submission_of(project, actor, cases, title="", note=""):
    """Seals each case as the revision of a pile P-1, P-2 and so on, which need not exist."""
    revisions = []
    for number, case in enumerate(cases, 1):
        parsed = parse_case(case)
        calculation = Calculation.objects.create(project=project, method=parsed.method, subject=f"P-{number}")
        revisions.append(Revision.seal(calculation, 1, parsed.to_json(), evaluate(parsed), (actor.pk, actor.signature)))
    return sealing.seal(project, actor, Revision.objects.bulk_create(revisions), title, note)
