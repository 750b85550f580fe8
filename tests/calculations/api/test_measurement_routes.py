import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.models import Calculation
from tests import records
from tests.api_client import api_for, errors
from tests.measurements import HYPERBOLA, RECORD, as_pasted, make_instrumented_test


def send(user, action, **parts):
    return api_for(user).post(f"/api/v1/load-tests/{action}/", parts, format="multipart")


def test_a_table_is_read_asked_about_and_imported(project, pile, engineer, viewer):
    table = {"project": project.pk, "text": as_pasted(HYPERBOLA, "Load\tSettlement (mm)")}
    [question] = send(engineer, "read", **table).json()["questions"]
    assert list(errors(send(engineer, "import", **table))) == [f"mappings.{question['key']}"]
    table |= {"mappings": json.dumps({question["key"]: "tf"}), "pile": pile.pk}
    [found] = send(engineer, "read", **table).json()["tests"]
    assert found["options"]["points"][1] == {"load_kn": 3922.66, "settlement_mm": 2.5}
    errors(send(viewer, "import", **table), 403)
    assert not Calculation.objects.exists()
    [stored] = send(engineer, "import", **table).json()["calculations"]
    assert (stored["pile"], stored["state"], stored["options"]) == (pile.pk, "waiting", found["options"])


def test_an_import_tells_of_a_test_without_a_fit_and_refuses_a_bad_file(project, engineer):
    file = SimpleUploadedFile("T-1.csv", as_pasted(HYPERBOLA[:2]).encode())
    [warning] = send(engineer, "import", project=project.pk, file=file).json()["warnings"]
    assert warning.startswith("T-1: Too few")
    assert (
        "empty" in errors(send(engineer, "import", project=project.pk, file=SimpleUploadedFile("a.csv", b"")))["file"]
    )
    assert "either" in errors(send(engineer, "import", project=project.pk))["file"]


def test_a_curve_set_is_fitted_listed_used_and_renamed(project, engineer, outsider):
    test, api = make_instrumented_test(project, engineer), api_for(engineer)
    asked = {"project": project.pk, "name": "Site", "calculations": [test.pk]}
    saved = api.post("/api/v1/curve-sets/fit/", asked).json()
    assert (saved["source"], api.get("/api/v1/curve-sets/?name=Site").json()["results"]) == (test.pk, [saved])
    assert api_for(outsider).get("/api/v1/curve-sets/").json()["results"] == []
    options = {"curves": "custom", "curve_set": saved["constants"]}
    design = {"project": project.pk, "pile": test.pile_id, "method": "load-transfer", "options": options}
    assert api.post("/api/v1/calculations/", design).status_code == 201
    twin = api.post("/api/v1/curve-sets/", {"project": project.pk, "constants": saved["constants"]})
    assert "already in use" in errors(twin)["constants.name"]
    renamed = api.patch(f"/api/v1/curve-sets/{saved['id']}/", {"constants": {"name": "East"}}).json()
    assert renamed["constants"] == saved["constants"] | {"name": "East"}


def test_a_record_is_written_into_a_boring(project, pile, boring, engineer):
    record, url = (
        records.make_calculation(pile, engineer, "settlement-record", **RECORD),
        "/api/v1/load-tests/apply-to-layers/",
    )
    asked = {"project": project.pk, "calculation": record.pk, "boring": boring.pk, "layers": [2], "version": 1}
    assert api_for(engineer).post(url, asked).json()["log"]["layers"][1]["cv_m2_day"] == pytest.approx(0.02, rel=0.002)
    errors(api_for(engineer).post(url, asked), 412)
