from playwright.sync_api import expect

from foundations.models import User
from tests.records import PASSWORD


def test_an_invited_checker_joins_and_calls_the_api_from_its_reference(open_page, look, project, admin, engineer):
    User.objects.filter(pk=admin.pk).update(is_superuser=True)
    page = open_page(admin)
    page.goto(f"/projects/{project.pk}/members/")
    page.get_by_label("Email").fill("sato@example.org")
    page.locator("#invite-role").select_option("checker")
    page.get_by_role("button", name="Invite", exact=True).click()
    link = page.locator(".secret").inner_text()
    look(page, "members")

    invited = open_page()
    invited.goto(link)
    look(invited, "invitation")
    for name, value in {"username": "sato", "full_name": "佐藤", "password1": PASSWORD, "password2": PASSWORD}.items():
        invited.fill(f"[name={name}]", value)
    invited.get_by_role("button", name="Make an account and join").click()
    expect(invited.get_by_role("heading", level=1)).to_have_text("Warehouse")
    invited.get_by_role("link", name="佐藤").click()
    invited.locator("#token-name").fill("Frame analysis")
    invited.get_by_role("button", name="Make a token").click()
    token = invited.locator(".secret").inner_text()
    look(invited, "account")
    page.goto("/accounts/")
    look(page, "accounts")

    invited.get_by_role("link", name="REST API").click()
    invited.get_by_role("button", name="Authorize").click()
    invited.locator("#auth-bearer-value").fill(token)
    invited.get_by_role("button", name="Apply credentials").click()
    invited.locator(".close-modal").click()
    invited.locator("#operations-account-account_retrieve .opblock-summary-control").click()
    invited.get_by_role("button", name="Try it out").click()
    invited.get_by_role("button", name="Execute").click()
    expect(invited.locator(".live-responses-table")).to_contain_text('"username": "sato"')
    look(invited, "api-docs")
