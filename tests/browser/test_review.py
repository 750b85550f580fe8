from playwright.sync_api import expect

from calculations import recompute
from calculations.models import Submission
from foundations import editing
from tests import records

MARKUP = '<b>B</b><img src=x onerror="alert(1)">'


def test_submit_comment_return_edit_compare_resubmit_and_approve(
    open_page, look, calculation, pile, engineer, checker, monkeypatch
):
    monkeypatch.setattr(recompute, "BATCH_SIZE", 1)
    pile.mark = f"P-1 {MARKUP}"
    editing.save(pile, engineer)
    records.run(calculation, engineer)
    records.make_calculation(
        records.make_pile(pile.pile_type, pile.boring, engineer, "P-2", head_load_kn=2500), engineer, "capacity"
    )
    author, reviewer = open_page(engineer), open_page(checker)

    author.goto(f"/projects/{pile.project_id}/submissions/")
    author.get_by_role("link", name="Submit for checking").click()
    author.get_by_label("Title").fill("East wing")
    author.get_by_label("Note to the checker").fill("Loads are from the frame model of 3 May.")
    look(author, "new")
    author.get_by_role("button", name="Submit", exact=True).click()
    expect(author.locator("h1")).to_contain_text("Awaiting check")

    reviewer.get_by_role("link", name="Inbox").click()
    look(reviewer, "inbox")
    reviewer.get_by_role("link", name="East wing").click()
    look(reviewer, "submission")
    reviewer.locator("#items").get_by_role("link", name="P-1").click()
    reviewer.get_by_role("link", name="Comment on line 2", exact=True).click()
    reviewer.keyboard.type(f"The load is too low. {MARKUP}")
    look(reviewer, "item")
    reviewer.get_by_role("button", name="Add the comment").click()
    expect(reviewer.locator("#step-1")).to_contain_text("Open comment")
    expect(reviewer.locator(".thread .typed")).to_have_text(f"The load is too low. {MARKUP}")
    reviewer.get_by_role("link", name="East wing").click()
    expect(reviewer.get_by_role("button", name="Approve")).to_have_count(0)
    reviewer.get_by_label("Reason for returning").fill("See my comment.")
    reviewer.get_by_role("button", name="Return to the engineer").click()
    expect(reviewer.locator("h1")).to_contain_text("Returned")

    author.goto(f"/calculations/{calculation.pk}/edit/")
    author.locator("[name='options.head_load_kn']").fill("1200")
    author.locator("form button.primary").click()
    expect(author.get_by_text("Revision 3").first).to_be_visible()
    author.get_by_role("link", name="Inbox").click()
    author.get_by_role("link", name="East wing").click()
    author.get_by_role("textbox", name="Reply").fill("Raised to 1,200 kN.")
    author.get_by_role("button", name="Reply").click()
    author.get_by_role("link", name="Submit again").click()
    author.get_by_role("button", name="Submit", exact=True).click()
    expect(author.locator("h1")).to_contain_text("Submission 2")

    reviewer.goto("/inbox/")
    reviewer.get_by_role("link", name="Submission 2").click()
    look(reviewer, "resubmission")
    reviewer.get_by_role("link", name="What changed").click()
    expect(reviewer.locator("#changed-inputs tbody tr").first.locator(".side")).to_have_text(["900", "1200"])
    look(reviewer, "changes")
    expect(reviewer.locator("[data-figure]").first.locator(".legendtext")).to_have_text(
        ["Submission 2", "Submission 1"]
    )
    expect(reviewer.locator("main b, main img")).to_have_count(0)
    reviewer.get_by_role("link", name="East wing").click()
    reviewer.get_by_role("button", name="Recompute").click()
    expect(reviewer.get_by_role("status")).to_contain_text("recomputed: 2. No difference")
    reviewer.get_by_role("link", name="East wing").click()
    reviewer.get_by_role("button", name="Resolve").click()
    reviewer.on("dialog", lambda dialog: dialog.accept())
    reviewer.get_by_label("Your password").fill(records.PASSWORD)
    reviewer.get_by_role("button", name="Approve").click()
    expect(reviewer.locator("h1")).to_contain_text("Approved")
    expect(reviewer.locator("#sign-off")).to_contain_text(Submission.objects.get(number=2).sha256)
    expect(reviewer.locator("main b, main img")).to_have_count(0)
    look(reviewer, "approved")
