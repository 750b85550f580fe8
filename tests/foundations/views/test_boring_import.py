import io
import zipfile

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from foundations import editing
from foundations.boring_import import import_borings, read_uploads
from foundations.domain.errors import InputError
from foundations.importers import read_files
from foundations.models import SourceFile

TWO_HOLES = "孔名,下端深度,土質名\nB-1,2.5,盛土\nB-1,9,粘土\nB-2,4,砂礫\n".encode("cp932")
UNCLEAR = b"A,B\n2.5,Clay\n9,Sand\n"


@pytest.fixture
def send(client, project, engineer):
    client.force_login(engineer)

    def send(files, **fields):
        uploads = [SimpleUploadedFile(name, content) for name, content in files.items()]
        return client.post(reverse("import-borings", args=[project.pk]), {"files": uploads, **fields})

    return send


def choose(cards, *names):
    fields = {f"name:{card.key}": name for card, name in zip(cards, names, strict=False)}
    return {"save": "1", "hole": [card.key for card in cards[: len(names)]], **fields}


def test_a_preview_stores_nothing_and_a_bad_file_loses_no_other(send, project):
    page = send({"holes.csv": TWO_HOLES, "scan.pdf": b"%PDF-1.4"})
    assert [card.name for card in page.context["cards"]] == ["B-1", "B-2"]
    assert "scan.pdf: A PDF cannot be read" in page.text
    assert (project.borings.count(), SourceFile.objects.count()) == (0, 0)


def test_only_the_chosen_hole_is_stored_and_its_file_comes_back_unchanged(send, client, project):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("DATA/holes.csv", TWO_HOLES)
    files = {"survey.zip": packed.getvalue()}
    saved = send(files, **choose(send(files).context["cards"], "North"))
    boring = project.borings.get()
    assert (boring.name, boring.depth_m, saved.json()["next"]) == ("North", 9, boring.get_absolute_url())
    download = client.get(reverse("boring-original", args=[boring.pk]))
    assert download.getvalue() == TWO_HOLES
    assert download["Content-Disposition"] == 'attachment; filename="holes.csv"'


def test_a_name_in_use_stores_no_hole_and_keeps_what_was_typed(send, project, boring):
    cards = send({"holes.csv": TWO_HOLES}).context["cards"]
    assert cards[0].name == "B-1 (2)"
    page = send({"holes.csv": TWO_HOLES}, **choose(cards, "South", "B-1"))
    assert page.status_code == 422
    assert [(card.name, len(card.errors)) for card in page.context["cards"]] == [("South", 0), ("B-1", 1)]
    assert (project.borings.count(), SourceFile.objects.count()) == (1, 0)


@pytest.mark.parametrize(("edited_meanwhile", "depth_m"), [(False, 9), (True, 30)])
def test_a_log_is_replaced_only_in_the_version_that_was_offered(send, boring, engineer, edited_meanwhile, depth_m):
    cards = send({"holes.csv": TWO_HOLES}).context["cards"]
    replace = {f"replace:{cards[0].key}": boring.version, f"namesake:{cards[0].key}": "B-1"}
    if edited_meanwhile:
        editing.save(boring, engineer)
    send({"holes.csv": TWO_HOLES}, **choose(cards, "unused"), **replace)
    assert boring.project.borings.get().depth_m == depth_m


def test_unclear_columns_are_asked_about(send):
    answers = {}
    while questions := (page := send({"log.csv": UNCLEAR}, **answers)).context["reading"].questions:
        assert not page.context["cards"]
        answers |= {f"answer:{question.key}": ("bottom_m", "description")[question.column] for question in questions}
    assert answers
    assert [layer.soil for layer in page.context["cards"][0].read.boring.layers] == ["clay", "sand"]


def test_a_file_above_50_mb_is_refused_unread():
    upload = SimpleUploadedFile("big.xml", b"")
    upload.size = 50 * 1024 * 1024 + 1
    assert [str(refusal) for refusal in read_uploads([upload]).refusals] == ["big.xml: The file is larger than 50 MB."]


def test_without_choices_every_hole_gets_a_free_name_and_the_file_goes_with_the_last(project, engineer, boring):
    borings = import_borings(project, engineer, read_files([("holes.csv", TWO_HOLES)]))
    assert [each.name for each in borings] == ["B-1 (2)", "B-2"]
    for each in borings:
        assert SourceFile.objects.count() == 1
        editing.delete(each, engineer)
    assert SourceFile.objects.count() == 0


@pytest.mark.parametrize(("content", "path"), [(UNCLEAR, "mappings."), (b"%PDF", "files")])
def test_without_choices_open_questions_and_unread_files_are_refusals(project, engineer, content, path):
    with pytest.raises(InputError) as refusal:
        import_borings(project, engineer, read_files([("log.csv", content)]))
    assert refusal.value.problems[0].path.startswith(path)


def test_a_checker_imports_nothing(project, checker):
    with pytest.raises(PermissionDenied):
        import_borings(project, checker, read_files([("holes.csv", TWO_HOLES)]))


def test_the_real_files_go_through_the_preview_into_the_list(send, client, project, shared):
    files = {path.name: path.read_bytes() for path in sorted((shared / "boreholes" / "xml").iterdir())}
    files["southwark.ags"] = (shared / "boreholes/ags/southwark.ags").read_bytes()
    cards = send(files).context["cards"]
    assert send(files, **choose(cards, *(card.name for card in cards))).status_code == 201
    listed = client.get(reverse("borings", args=[project.pk])).context["page"]
    assert len(listed) == len(cards) > 15
