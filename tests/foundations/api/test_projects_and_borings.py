import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from foundations.models import Boring
from tests.api_client import api_for, errors
from tests.records import LOG

BORINGS = "/api/v1/borings/"


@pytest.fixture
def api(engineer):
    return api_for(engineer)


def upload(api, route, project, name, content, **more):
    form = {"project": project.pk, "files": [SimpleUploadedFile(name, content)], **more}
    return api.post(f"{BORINGS}{route}/", form, format="multipart")


def test_whoever_makes_a_project_is_its_admin_and_can_archive_it(api, project):
    made = api.post("/api/v1/projects/", {"name": "Pier", "description": "Job 114"})
    url = f"/api/v1/projects/{made.json()['id']}/"
    saved = api.patch(url, {"is_archived": True}, headers={"If-Match": made["ETag"]}).json()
    assert (saved["role"], saved["description"]) == ("admin", "Job 114")
    assert errors(api.patch(url, {"name": "Quay"}, headers={"If-Match": made["ETag"]}), 412)
    active = api.get("/api/v1/projects/", {"state": "active"}).json()["results"]
    assert [(row["name"], row["role"]) for row in active] == [("Warehouse", "engineer")]
    assert errors(api.patch(f"/api/v1/projects/{project.pk}/", {"name": "Mine"}), 403)


def test_edits_through_the_api_are_in_the_history(api, project, outsider):
    api.post(BORINGS, {"project": project.pk, "log": LOG})
    url = f"/api/v1/projects/{project.pk}/events/"
    first, second = api.get(url).json()["results"]
    assert (second["text"], second["actor_name"]) == ("Boring “B-1” was added.", "engineer")
    assert second["previous_sha256"] == first["sha256"]
    assert (
        api.get(url, {"after": 1}).json()["results"] == api.get(url, {"verb": "boring"}).json()["results"] == [second]
    )
    assert errors(api_for(outsider).get(url), 404)


def test_a_refused_log_names_the_field_as_it_was_sent(api, project, boring):
    assert list(errors(api.post(BORINGS, {"project": project.pk, "log": LOG}))) == ["log.name"]
    bad = {"layers": [{"bottom_m": 5, "soil": "cheese"}]}
    assert list(errors(api.patch(f"{BORINGS}{boring.pk}/", {"log": bad}))) == ["log.layers[0].soil"]
    assert errors(api.patch(f"{BORINGS}{boring.pk}/", {}, headers={"If-Match": '"7"'}), 412)


def test_a_pile_type_in_use_cannot_be_deleted(api, pile):
    assert "in use" in errors(api.delete(f"/api/v1/pile-types/{pile.pile_type_id}/"))[""]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "ags"])
def test_an_exported_log_imports_as_it_was_and_its_file_is_kept(api, project, boring, kind):
    content = api.get(f"{BORINGS}{boring.pk}/log.{kind}").content
    [read] = upload(api, "read", project, f"log.{kind}", content).json()["borings"]
    assert (read["layers"], Boring.objects.count()) == (boring.log["layers"], 1)
    [stored] = upload(api, "import", project, f"log.{kind}", content).json()["borings"]
    assert (stored["name"], stored["log"]["layers"]) == ("B-1 (2)", boring.log["layers"])
    assert api.get(f"{BORINGS}{stored['id']}/original/").content == content


def test_a_table_that_leaves_a_question_open_is_stored_once_it_is_answered(api, project):
    table = b"Bottom (m),Soil,N,qu\n5,clay,3,0.6\n12,sand,30,\n"
    [question] = upload(api, "read", project, "b.csv", table).json()["questions"]
    assert list(errors(upload(api, "import", project, "b.csv", table))) == [f"mappings.{question['key']}"]
    answer = json.dumps({question["key"]: next(iter(question["choices"]))})
    assert upload(api, "import", project, "b.csv", table, mappings=answer).status_code == 201


def test_bad_uploads_are_refused(api, project, viewer):
    assert "x.xml" in errors(upload(api, "import", project, "x.xml", b"<"))["files"]
    assert list(errors(upload(api, "import", project, "x.csv", b"", mappings="{"))) == ["mappings"]
    assert list(errors(api.post(f"{BORINGS}import/", {"project": project.pk}, format="multipart"))) == ["files"]
    assert errors(api.post(f"{BORINGS}import/", {"project": project.pk}), 415)
    assert errors(api.post(f"{BORINGS}import/", {"a": 1}, format="multipart", CONTENT_LENGTH=str(2**30)), 413)
    assert errors(upload(api_for(viewer), "import", project, "x.csv", b""), 403)


def test_a_client_chooses_the_holes_and_may_replace_a_log(api, project, boring):
    table = b"Hole,Bottom (m),Soil\nA,5,clay\nB,12,sand\n"
    _, key = upload(api, "read", project, "b.csv", table).json()["keys"]

    def choose(**hole):
        return upload(api, "import", project, "b.csv", table, holes=json.dumps({key: hole}))

    assert "already in use" in errors(choose(name="B-1"))[f"holes.{key}"]
    assert "Someone else" in errors(choose(name="B-1", replaces_version=7))[f"holes.{key}"]
    assert choose(name="B-1", replaces_version=1).status_code == 201
    assert list(Boring.objects.values_list("pk", "depth_m", "source_file__name")) == [(boring.pk, 12, "b.csv")]


def test_a_time_may_have_its_offset_unescaped(api, boring):
    Boring.objects.update(created_at="2030-04-01T00:30Z")
    counts = [
        api.get(f"{BORINGS}?created_since=2030-04-01T{time}+09:00").json()["count"] for time in ("09:00", "10:00")
    ]
    assert counts == [1, 0]
