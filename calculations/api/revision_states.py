"""Where each revision stands in review, and when that last changed, as columns of one query."""

from typing import Literal

from django.db.models import Case, CharField, Exists, OuterRef, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Greatest

from calculations import standing
from calculations.models import Revision, Submission, SubmittedRevision

RevisionState = Literal["draft", "submitted", "approved", "returned", "withdrawn", "superseded"]


def with_states(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    """Adds `state`, `submission_id`, `approved_at` and `changed_at`."""
    own = SubmittedRevision.objects.filter(revision=OuterRef("pk")).order_by("-submission_id")
    signed = own.filter(submission__state__in=Submission.SIGNED_STATES)
    in_force = standing.approved_items().filter(revision=OuterRef("pk"))
    replacement = standing.later_approvals().order_by("submission_id").values("submission__decided_at")[:1]
    replaced_at = signed.annotate(replaced_at=Subquery(replacement)).values("replaced_at")[:1]
    return revisions.annotate(
        state=Case(
            When(Exists(in_force), then=Value("approved")),
            When(Exists(signed), then=Value("superseded")),
            default=Coalesce(Subquery(own.values("submission__state")[:1]), Value("draft")),
            output_field=CharField(),
        ),
        submission_id=Coalesce(Subquery(signed.values("submission_id")[:1]), Subquery(own.values("submission_id")[:1])),
        approved_at=Subquery(signed.values("submission__decided_at")[:1]),
        changed_at=Greatest(
            Coalesce(Subquery(own.values("submission__updated_at")[:1]), "created_at"),
            Coalesce(Subquery(replaced_at), "created_at"),
        ),
    )
