"""The site run: give every pile a calculation of each chosen method, and compute them all in one job."""

from django.db import transaction
from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from calculations.jobs import queue
from calculations.models import Calculation, Job, SiteRun
from calculations.site.choice import SiteChoice, site_methods
from foundations.access import Right, require
from foundations.domain.errors import InputError
from foundations.domain.schedule import MAX_PILES
from foundations.domain.text import _
from foundations.models import Event, Pile, Project, User

Origin = Calculation.Origin


@transaction.atomic
def run_site(project: Project, actor: User, data: object = None) -> Job:
    """`data` is a `SiteChoice`, such as `{"methods": {"capacity": {}}}`. Without it, the last choice runs again.

    A calculation that was made or edited by hand keeps its options.
    """
    require(actor, project, Right.EDIT)
    project.lock()
    last = last_run(project)
    choice = SiteChoice.parse(data if data is not None else last.choice if last else {"methods": {}})
    marks = dict(project.piles.values_list("pk", "mark"))
    if not marks:
        raise InputError.at("", _("The project has no piles yet. Import a schedule first."))
    if len(marks) > MAX_PILES:
        message = _(
            "The project has {count:,} piles, and one run takes at most {most:,}.", count=len(marks), most=MAX_PILES
        )
        raise InputError.at("", message)
    if last and last.job:
        queue.cancel(last.job, actor)  # this job covers all that an unfinished one would
    touched = [pk for name in choice.methods for pk in _bring_in_line(project, marks, name, choice)]
    if touched:
        titles = [site_methods()[name].title for name in choice.methods]
        message = _("Set up {count} calculation(s) for the site: {methods}.", count=len(touched), methods=titles)
        Event.append(project, actor, "calculations.set_up", message, ids=touched)
    ids = site_calculations(project, choice).order_by("pile_id", "pk").values_list("pk", flat=True)
    job = queue.queue(project, actor, list(ids))
    SiteRun.objects.update_or_create(project=project, defaults={"choice": choice.to_json(), "job": job})
    return job


def last_run(project: Project) -> SiteRun | None:
    return SiteRun.objects.filter(project=project).select_related("job").defer("job__calculation_ids").first()


def site_calculations(project: Project, choice: SiteChoice) -> QuerySet[Calculation]:
    """At most one for each pile and chosen method."""
    return project.calculations.filter(~Q(origin=Origin.HAND), method__in=choice.methods, pile__isnull=False)


def _bring_in_line(project: Project, marks: dict[int, str], method: str, choice: SiteChoice) -> list[int]:
    """Returns the ids of the calculations that were made or changed."""
    wanted = {"options": choice.methods[method], "uses_layout": choice.takes_layout(method)}
    stored = site_calculations(project, choice).filter(method=method)
    rows = list(stored.values("pk", "pile_id", "origin", "subject", *wanted))
    changed = [
        row["pk"]
        for row in rows
        if row["origin"] == Origin.SITE and row | wanted | {"subject": marks[row["pile_id"]]} != row
    ]
    mark = Subquery(Pile.objects.filter(pk=OuterRef("pile_id")).values("mark"))
    for start in range(0, len(changed), queue.IDS_A_QUERY):
        project.calculations.filter(pk__in=changed[start : start + queue.IDS_A_QUERY]).update(
            **wanted, subject=mark, version=F("version") + 1, updated_at=timezone.now()
        )
    made = Calculation.objects.bulk_create(
        Calculation(project=project, pile_id=pk, subject=marks[pk], method=method, origin=Origin.SITE, **wanted)
        for pk in sorted(marks.keys() - {row["pile_id"] for row in rows})
    )
    return changed + [calculation.pk for calculation in made]
