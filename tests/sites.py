from django.db.models import OuterRef, Subquery

from calculations.cases import Cases, with_inputs
from calculations.jobs import runner
from calculations.models import Revision
from calculations.site.run import run_site
from foundations import editing
from tests import records
from tests.api_client import api_for, count_queries

METHODS = {"capacity": {"standard": "notification-1113"}, "load-transfer": {}}
PAGES = ("", "site/", "site/springs.csv", "calculations/", "piles/", "piles/schedule.csv")
LISTS = ("piles", "calculations", "revisions", "jobs", "pile-types", "borings")


def run_whole_site(project, actor, methods=METHODS, **choice):
    """A test's transaction never commits, so the bell would not ring."""
    job = run_site(project, actor, {"methods": methods, **choice})
    runner.run(job.pk)
    job.refresh_from_db()
    return job


def site_to_count(count, actor):
    """Ten piles are computed. The others get a copy of one's revision, since only the queries matter."""
    project, methods = editing.create_project(actor, {"name": f"{count} piles"}), {"load-transfer": {}}
    pile_type, boring = records.make_pile_type(project, actor), records.make_boring(project, actor)
    records.make_grid(pile_type, boring, 10)
    run_whole_site(project, actor, methods)
    records.make_grid(pile_type, boring, count - 10, first=10)
    job, cases = run_site(project, actor, {"methods": methods}), Cases()
    columns = project.revisions.values().first() | {"id": None, "document": ""}
    waiting = project.calculations.filter(latest=None)
    Revision.objects.bulk_create(
        Revision(**columns | {"calculation_id": each.pk, "inputs_sha256": cases.inputs_sha256(each)})
        for each in with_inputs(waiting)
    )
    waiting.update(latest=Subquery(Revision.objects.filter(calculation=OuterRef("pk")).values("pk")))
    project.jobs.filter(pk=job.pk).update(state="done")
    return project


def query_counts(project, actor, client):
    """By page and by API list."""
    client.force_login(actor)
    api = api_for(actor)
    pages = {page: count_queries(client, f"/projects/{project.pk}/{page}") for page in PAGES}
    lists = {name: count_queries(api, f"/api/v1/{name}/?project={project.pk}") for name in LISTS}
    return pages | lists | {"site": count_queries(api, f"/api/v1/projects/{project.pk}/site/piles/")}
