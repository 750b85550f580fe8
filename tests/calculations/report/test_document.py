"""What the PDF says. These call the press directly; `test_issuing.py` goes through its process."""

import io
import json
import re

import pytest
from pypdf import PdfReader

from calculations import comments, review
from calculations.report import selection
from calculations.report.blocks import table
from calculations.report.bundling import LEAST_ROWS
from calculations.report.content import report_content
from calculations.report.press import pdf_of
from foundations import editing
from tests import records
from tests.reports import pages_of, squeezed, submission_of
from tests.reviews import submit
from tests.worked_cases import ENTRIES, worked_case

MARKUP = r'#panic("x") $a^$ <b>*b*</b> \u{41} @ref ]) &amp; // _c_'


def content_of(submission, language="en", gettext=str):
    return json.loads(json.dumps(report_content(submission, language, gettext)))


def printed(submission, **options):
    return pdf_of(content_of(submission, **options))


def test_every_page_has_its_number_the_hash_and_the_draft_mark(submission):
    pdf = printed(submission)
    pages = pages_of(pdf)
    for number, page in enumerate(pages, 1):
        assert f"SHA-256{submission.sha256}{number}/{len(pages)}" in page
        assert "DRAFT" in page
    reader = PdfReader(io.BytesIO(pdf))
    assert [entry.title for entry in reader.outline if not isinstance(entry, list)] == [
        *("1 Summary of checks", "2 Points to note", "3 Boring logs", "4 Piles", "5 Calculations", "6 Sources")
    ]
    assert b"<pdfaid:part>2</pdfaid:part>" in reader.root_object["/Metadata"].get_data()
    assert not any(page.images for page in reader.pages)  # the plots are vectors


def test_an_approved_report_names_who_signed_and_is_no_draft(submission, checker):
    approval = review.approve(submission, checker, note="Checked by hand")
    pages = pages_of(printed(submission))
    for text in ("Approved by", "checker", "Checked by hand", f"{approval.created_at:%Y-%m-%d %H:%M} UTC"):
        assert squeezed(text) in pages[0]
    assert not any("DRAFT" in page for page in pages)


@pytest.mark.parametrize(
    ("close", "role", "mark"), [(review.send_back, "checker", "RETURNED"), (review.withdraw, "engineer", "WITHDRAWN")]
)
def test_a_closed_submission_says_what_became_of_it(request, submission, close, role, mark):
    close(submission, request.getfixturevalue(role), "The load is wrong")
    cover = content_of(submission)["cover"]
    assert (cover["is_draft"], cover["mark"]) == (True, f"DRAFT: {mark}")
    assert cover["signatures"][-1]["role"] == f"{mark.title()} by"
    assert cover["remarks"] == [[role, "The load is wrong"]]


def test_the_first_of_two_signatures_is_not_an_approval(project, calculation, engineer, checker):
    project.requires_second_approver = True
    project.save()
    submission = submit(engineer, calculation)
    review.approve(submission, checker)
    cover = content_of(submission)["cover"]
    assert cover["is_draft"]
    assert [(box["role"], box["name"]) for box in cover["signatures"][1:]] == [
        ("Signed by", "checker"),
        ("Approver", ""),
    ]


def test_markup_in_names_and_comments_stays_text(project, engineer, checker, pile_type):
    project.name, engineer.full_name = f"project{MARKUP}", f"person{MARKUP}"
    project.save()
    layers = [{**layer, "description": f"soil{MARKUP}"} for layer in records.LOG["layers"]]
    boring = records.make_boring(project, engineer, name=f"boring{MARKUP}", layers=layers)
    pile = records.make_pile(pile_type, boring, engineer, mark=f"pile{MARKUP}", head_load_kn=900)
    calculation = records.make_calculation(pile, engineer, "capacity")
    submission = submit(engineer, calculation, title=f"title{MARKUP}", note=f"note{MARKUP}")
    comments.add(submission, checker, f"comment{MARKUP}")
    text = "".join(pages_of(printed(submission)))
    for place in ("project", "person", "soil", "boring", "pile", "title", "note", "comment"):
        assert squeezed(place + MARKUP) in text


def test_japanese_is_printed_and_a_missing_glyph_is_spelled_out(calculation, engineer):
    submission = submit(engineer, calculation, title="髙橋ビル 🏗️ Việt \ue000 \u202e")
    words = {"Summary of checks": "検定結果一覧", "Depth": "深度"}
    text = "".join(pages_of(printed(submission, language="ja", gettext=lambda message: words.get(message, message))))
    for expected in ("髙橋ビル[U+1F3D7]Việt[U+E000][U+202E]", "検定結果一覧", "深度(m)", "JST"):
        assert expected in text


def test_a_comment_longer_than_a_page_is_printed_to_its_end(submission, checker):
    comments.add(submission, checker, "\n".join(f"line{number}." for number in range(200)))
    last_pages = [page for page in pages_of(printed(submission)) if "line0." in page or "line199." in page]
    assert len(last_pages) == 2


def test_later_edits_do_not_reach_the_report(submission, boring, pile, project, engineer):
    before = content_of(submission)
    boring.log = {**boring.log, "name": "Renamed", "groundwater_depth_m": 9.0}
    pile.mark, pile.head_load_kn, project.name, engineer.full_name = "Other", 5, "Renamed", "Someone Else"
    editing.save(boring, engineer)
    editing.save(pile, engineer)
    project.save()
    engineer.save()
    assert content_of(type(submission).objects.get()) == before


@pytest.mark.parametrize("method", sorted({entry["case"]["method"] for entry in ENTRIES}))
def test_a_worked_case_of_each_method_is_printed_with_all_its_working(method, project, engineer):
    submission = submission_of(project, engineer, [worked_case(method)])
    result = submission.revisions.get().result
    text = "".join(pages_of(printed(submission)))
    wanted = [*(step["label"] for step in result["steps"]), *(plot["title"] for plot in result["layout"]["plots"])]
    assert [each for each in (*wanted, *result["warnings"], *result["sources"]) if squeezed(each) not in text] == []
    assert "[U+" not in text


def test_a_large_submission_lists_all_and_prints_the_governing_and_failing(monkeypatch, project, engineer):
    monkeypatch.setattr(selection, "ALL_IN_FULL_UP_TO", 3)
    case = {"method": "capacity", "boring": records.LOG, "pile": records.MAKE}
    loads_kn = (100, 200, 90_000, 80_000, 90_000)
    cases = [{**case, "options": {"head_load_kn": load_kn}} for load_kn in loads_kn]
    blocks = content_of(submission_of(project, engineer, cases))["blocks"]
    anchors = [block["anchor"] for block in blocks if block.get("anchor")]
    assert anchors == ["results-1", "boring-1", "type-1", "calculation-3", "calculation-4"]
    [listing] = [block["rows"] for block in blocks if "Page" in block.get("heads", ())]
    third, fourth = {"page_of": "calculation-3"}, {"page_of": "calculation-4"}
    assert [row[-1] for row in listing] == ["–", "–", third, fourth, third]
    [abridged] = [block for block in blocks if block.get("title") == "This report is abridged"]
    assert "lists all 5 calculations" in abridged["lines"][0]
    assert "printed for 2 of them" in abridged["lines"][0]


def test_the_rows_of_a_very_long_table_stay_level(submission):
    rows = [[f"a{number}", "" if number % 3 else "x", f"b{number}"] for number in range(LEAST_ROWS)]
    rows[5][1] = "a remark that must wrap " * 4
    content = content_of(submission) | {"blocks": [table(["A", "B", "C"], rows, "l30 l30 r30")], "figures": []}
    assert len(content["blocks"][0]["rows"]) < LEAST_ROWS / 5
    pages = PdfReader(io.BytesIO(pdf_of(json.loads(json.dumps(content))))).pages
    text = "\n".join(page.extract_text(extraction_mode="layout") for page in pages)
    assert re.findall(r"\ba(\d+)\b.*b(\d+)", text) == [(str(number),) * 2 for number in range(LEAST_ROWS)]
