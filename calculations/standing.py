"""Where submissions and calculations stand. These questions change nothing, and none takes a query a row."""

from collections.abc import Collection

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, When

from calculations.cases import Cases, with_inputs
from calculations.models import Calculation, Comment, Revision, Submission, SubmittedRevision
from foundations.access import Right
from foundations.models import Project, User

State = Submission.State


def later_approvals() -> QuerySet[SubmittedRevision]:
    """For use inside a query on items: the items that replace the outer one, the first to do so first.

    A calculation waits in one submission at a time, so the order of submissions is also that of their approvals.
    """
    return SubmittedRevision.objects.filter(
        calculation=OuterRef("calculation"),
        submission_id__gt=OuterRef("submission_id"),
        submission__state__in=Submission.SIGNED_STATES,
    )


def items_of(submission: Submission) -> QuerySet[SubmittedRevision]:
    """Each with the revision to compare it with, and the submission whose approval has replaced it.

    The comparison is with what a checker last decided on, so that no change hides in a withdrawn submission.
    """
    earlier = SubmittedRevision.objects.filter(
        calculation=OuterRef("calculation"), submission_id__lt=OuterRef("submission_id")
    ).order_by(Case(When(submission__state=State.WITHDRAWN, then=1), default=0), "-submission_id")
    return (
        submission.items.select_related("revision")
        .defer("revision__document")
        .annotate(
            earlier_revision_id=Subquery(earlier.values("revision")[:1]),
            earlier_number=Subquery(earlier.values("submission__number")[:1]),
            replaced_by_number=Subquery(later_approvals().values("submission__number")[:1]),
        )
    )


def approved_items() -> QuerySet[SubmittedRevision]:
    """The approvals in force: for each calculation, its item in the last approved submission that holds it."""
    return SubmittedRevision.objects.filter(~Exists(later_approvals()), submission__state=State.APPROVED)


def approved_revisions() -> QuerySet[Revision]:
    """The approved revision of each calculation that has one. Narrow it by `visible_to` or by project."""
    revisions: QuerySet[Revision] = Revision.objects.filter(Exists(approved_items().filter(revision=OuterRef("pk"))))
    return revisions


def waiting_items() -> QuerySet[SubmittedRevision]:
    return SubmittedRevision.objects.filter(submission__state=State.SUBMITTED)


def out_of_date(submission: Submission) -> list[Calculation]:
    """Those of its calculations whose inputs have changed since, or that another engine has computed again."""
    columns = submission.items.values_list("calculation_id", "revision__inputs_sha256", "revision__engine_version")
    submitted = {calculation_id: (sha256, engine) for calculation_id, sha256, engine in columns}
    calculations = with_inputs(Calculation.objects.filter(submitted_items__submission=submission))
    cases = Cases()
    return [
        calculation
        for calculation in calculations.defer("latest__summary", "latest__headline")
        if submitted[calculation.pk]
        != (cases.inputs_sha256(calculation), calculation.latest and calculation.latest.engine_version)
    ]


def threads(submission: Submission) -> QuerySet[Comment]:
    """Its own comments, and those left open on an earlier attempt: sending it in again does not shake them off."""
    calculations = submission.items.values("calculation")
    attempts = SubmittedRevision.objects.filter(
        calculation__in=calculations,
        submission_id__lt=submission.pk,
        submission__state__in=(State.RETURNED, State.WITHDRAWN),
    ).values("submission")
    carried = (
        Q(submission__in=attempts)
        & (Q(revision=None) | Q(revision__calculation__in=calculations))
        & (Q(resolved_at=None) | Q(resolved_at__gte=submission.created_at))
    )
    if submission.decided_at:
        carried &= Q(created_at__lte=submission.decided_at)
    comments: QuerySet[Comment] = Comment.objects.filter(Q(submission=submission) | carried, parent=None)
    return comments


def open_threads(submission: Submission) -> QuerySet[Comment]:
    return threads(submission).filter(resolved_at=None)


def ids_to_check(user: User) -> list[int]:
    """The waiting submissions that this person could sign."""
    projects = user.memberships.filter(role__in=Right.CHECK.value).values("project")
    waiting = Submission.objects.filter(state=State.SUBMITTED, project__in=projects)
    unsigned = waiting.exclude(approvals__approver_id=user.pk).values_list("pk", "author_ids")
    return [pk for pk, author_ids in unsigned if user.pk not in author_ids]


def authors_of(project: Project, revisions: Collection[Revision]) -> set[int]:
    """Whoever ran one of these revisions, and whoever has ever set the options of its calculation."""
    calculation_ids = {revision.calculation_id for revision in revisions}
    edits = project.events.filter(verb__startswith="calculation").exclude(actor_id=None).values_list("actor_id", "data")
    editors = {
        actor_id
        for actor_id, data in edits.iterator()
        if actor_id and not calculation_ids.isdisjoint(data.get("ids") or [data.get("id")])
    }
    return editors | {revision.author_id for revision in revisions}
