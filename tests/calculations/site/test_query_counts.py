"""No page or list takes a query for each pile."""

from django.db.models import OuterRef, Subquery

from calculations.cases import Cases, with_inputs
from calculations.models import Revision
from calculations.site.run import run_site
from foundations import editing
from tests import records
from tests.api_client import api_for, count_queries
from tests.sites import run_whole_site

METHODS = {"load-transfer": {}}
PAGES = ("", "site/", "site/springs.csv", "calculations/", "piles/", "piles/schedule.csv")
LISTS = ("piles", "calculations", "revisions", "jobs", "pile-types", "borings")


def site_of(count, actor):
    """Ten piles are computed. The others get a copy of one's revision, since only the queries matter."""
    project = editing.create_project(actor, {"name": f"{count} piles"})
    pile_type, boring = records.make_pile_type(project, actor), records.make_boring(project, actor)
    records.make_grid(pile_type, boring, 10)
    run_whole_site(project, actor, METHODS)
    records.make_grid(pile_type, boring, count - 10, first=10)
    job, cases = run_site(project, actor, {"methods": METHODS}), Cases()
    columns = project.revisions.values().first() | {"id": None, "document": ""}
    waiting = project.calculations.filter(latest=None)
    Revision.objects.bulk_create(
        Revision(**columns | {"calculation_id": each.pk, "inputs_sha256": cases.inputs_sha256(each)})
        for each in with_inputs(waiting)
    )
    waiting.update(latest=Subquery(Revision.objects.filter(calculation=OuterRef("pk")).values("pk")))
    project.jobs.filter(pk=job.pk).update(state="done")
    return project


def test_ten_piles_and_two_thousand_take_the_same_queries(client, admin):
    client.force_login(admin)
    api = api_for(admin)

    def counts(project):
        pages = {page: count_queries(client, f"/projects/{project.pk}/{page}") for page in PAGES}
        lists = {name: count_queries(api, f"/api/v1/{name}/?project={project.pk}") for name in LISTS}
        return pages | lists | {"site": count_queries(api, f"/api/v1/projects/{project.pk}/site/piles/")}

    small, large = site_of(10, admin), site_of(2000, admin)
    assert api.get(f"/api/v1/projects/{large.pk}/site/").json()["states"] == {"unchecked": 2000}
    assert counts(large) == counts(small)
