from urllib.parse import quote

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from foundations.importers import read_files
from foundations.plots.boring_plan import Spot, plan_figure
from tests.records import make_boring


@pytest.fixture
def list_page(client, project, viewer):
    client.force_login(viewer)
    return lambda **query: client.get(reverse("borings", args=[project.pk]), query)


def test_the_section_draws_each_layer_at_its_elevation_and_names_what_it_leaves_out(list_page, boring, engineer):
    make_boring(boring.project, engineer, name="B-2", ground_elevation_m=-1)
    make_boring(boring.project, engineer, name="<i>B-3", ground_elevation_m=None)
    page = list_page()
    clay = next(trace for trace in page.context["section"]["data"] if trace.get("name") == "Clay")
    assert set(clay["y"]) == {2 - 2, 2 - 18, -1 - 2, -1 - 18, None}
    assert "for want of a ground elevation: &lt;i&gt;B-3" in page.text
    assert list_page(show=boring.pk).context["shown"] == {boring.pk}


def test_the_plan_takes_the_commoner_kind_of_coordinates(list_page, project, engineer):
    make_boring(project, engineer, name="A", latitude_deg=36, longitude_deg=136)
    make_boring(project, engineer, name="B", latitude_deg=36.001, longitude_deg=136.001)
    make_boring(project, engineer, name="C", x_m=5, y_m=7)
    page = list_page()
    assert (page.context["plan"]["data"][0]["text"], page.context["unplaced"]) == (["A", "B"], 1)


def test_degrees_become_metres():
    # At 45° a degree of longitude is 78.847 km long, and one of latitude 111.132 km.
    figure, _unplaced = plan_figure(
        [Spot("A", None, None, 45, 179.9995), Spot("B", None, None, 45.001, -179.9995)], str
    )
    assert [figure["data"][0][key][1] for key in "xy"] == pytest.approx([78.847, 111.132], abs=0.001)


def test_more_borings_take_no_more_queries(list_page, boring, engineer, django_assert_num_queries):
    with CaptureQueriesContext(connection) as few:
        list_page()
    count = len(few)
    for number in range(15):
        make_boring(boring.project, engineer, name=f"C-{number}")
    with django_assert_num_queries(count):
        list_page()


@pytest.mark.parametrize("kind", ["csv", "xlsx", "ags"])
def test_an_export_reads_back_the_same(client, project, engineer, viewer, kind):
    boring = make_boring(project, engineer, name='=B/1 "北"')
    client.force_login(viewer)
    download = client.get(reverse("export-boring", args=[boring.pk, kind]))
    assert [read.boring for read in read_files([("log", download.getvalue())]).borings] == [boring.to_domain()]
    assert download["Content-Disposition"].endswith(quote(f"=B_1 _北_.{kind}"))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_template_can_be_imported(client, viewer, kind):
    client.force_login(viewer)
    reading = read_files([("log", client.get(reverse("boring-template", args=[kind])).getvalue())])
    assert [len(read.boring.layers) for read in reading.borings] == [3]


def test_only_an_engineer_deletes_and_an_outsider_sees_nothing(client, boring, engineer, checker, outsider):
    delete = reverse("delete-boring", args=[boring.pk])
    client.force_login(outsider)
    assert client.get(reverse("export-boring", args=[boring.pk, "csv"])).status_code == 404
    for user, status in ((outsider, 404), (checker, 403), (engineer, 302)):
        assert boring.project.borings.exists()
        client.force_login(user)
        assert client.post(delete, {"version": boring.version}).status_code == status
    assert not boring.project.borings.exists()
