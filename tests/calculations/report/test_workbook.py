import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from calculations import review
from calculations.models import Calculation
from foundations import editing
from tests import records
from tests.api_client import api_for
from tests.reviews import submit


def sheets_of(response):
    assert response.status_code == 200
    book = load_workbook(io.BytesIO(response.content))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    tables = {sheet.title: list(sheet.values) for sheet in book}
    return {title: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for title, rows in tables.items()}


def test_each_row_has_its_hash_its_review_state_and_whether_it_is_out_of_date(pile, engineer, checker, viewer):
    other = records.make_pile(pile.pile_type, pile.boring, engineer, mark="=1+1", head_load_kn=500)
    signed, draft = (records.make_calculation(each, engineer, "capacity") for each in (pile, other))
    Calculation.objects.create(project=pile.project, pile=pile, method="lateral")
    review.approve(submit(engineer, signed), checker)
    pile.head_load_kn = 950
    editing.save(pile, engineer)
    sheets = sheets_of(api_for(viewer).get(f"/api/v1/projects/{pile.project_id}/results.xlsx"))
    columns = ("Subject", "Review state", "Out of date", "SHA-256")
    expected = [("P-1", "Approved", "Yes", signed.latest.sha256), ("=1+1", "Not submitted", "No", draft.latest.sha256)]
    for title in ("Results", "Checks", "Vertical capacity"):
        assert [tuple(map(row.get, columns)) for row in sheets[title][:2]] == expected
    assert [row["Demand"] for row in sheets["Checks"]] == [900, 500]
    assert sheets["Results"][2]["Verdict"] == "No result"


def test_the_page_exports_in_the_readers_unit(pile, engineer, outsider, client):
    records.make_calculation(pile, engineer, "capacity")
    engineer.force_unit = "tf"
    engineer.save()
    address = reverse("project-xlsx", args=[pile.project_id])
    client.force_login(engineer)
    [check] = sheets_of(client.get(address))["Checks"]
    assert (check["Demand"], check["Unit"]) == (pytest.approx(900 / 9.80665), "tf")
    client.force_login(outsider)
    assert client.get(address).status_code == 404
