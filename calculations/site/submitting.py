"""The whole site as one submission."""

from django.db import transaction

from calculations import review
from calculations.models import Submission
from calculations.site.table import SiteTable
from foundations.access import Right, require
from foundations.domain.errors import ConflictError, InputError
from foundations.domain.text import _
from foundations.models import Project, User


@transaction.atomic
def submit_site(project: Project, actor: User, *, title: str = "", note: str = "") -> Submission:
    """Refused while any pile lacks a result, since the checker would take the site for complete."""
    require(actor, project, Right.EDIT)
    project.lock()
    table = SiteTable(project)
    if not (table.methods and table.rows):
        raise InputError.at("", _("Run the site first."))
    if marks := [row.pile.mark for row in table.rows if not row.is_complete]:
        message = _(
            "{count} pile(s) have no load, or no result for their present inputs, such as: {marks}.",
            count=len(marks),
            marks=marks[: review.NAMES_IN_A_MESSAGE],
        )
        raise ConflictError.at("", message)
    ids = [cell.calculation_id for row in table.rows for cell in row.cells.values() if cell.calculation_id]
    return review.submit(project, actor, ids, title=title, note=note)
