import re
from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from foundations.models import ApiToken, User
from foundations.people import account, first_admin_link_path
from tests.api_client import JsonClient, api_for, errors
from tests.records import PASSWORD

ACCOUNT = "/api/v1/account/"
NEW_PASSWORD = "another long password"


@pytest.fixture
def stopped_clock(monkeypatch):
    """So that no limit's period ends in the middle of a test."""
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 1, 1, tzinfo=UTC))


def sign_in(client, password):
    return client.post(reverse("sign-in"), {"username": "engineer", "password": password})


def reset(client, link):
    passwords = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    opened = client.get(link)
    return client.post(opened.url, passwords) if opened.status_code == 302 else opened


def test_the_first_admins_link_works_once(client, db):
    link, form = first_admin_link_path(), {"username": "first", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post(reverse("first-admin", args=["guess"]), form).status_code == 404
    assert client.post(link, form | {"password2": "other"}).status_code == 422
    client.post(link, form)
    assert client.get(reverse("accounts")).status_code == 200
    assert client.post(link, form | {"username": "second"}).status_code == 404
    assert (first_admin_link_path(), User.objects.get().is_superuser) == (None, True)


def test_details_are_saved_and_the_email_needs_the_password(as_user, engineer):
    client = as_user(engineer)
    form = {
        "form": "details",
        "full_name": "杭 太郎",
        "time_zone": "Asia/Tokyo",
        "force_unit": "tf",
        "email": "k@example.org",
    }
    refused = client.post(reverse("account"), form)
    assert (refused.status_code, "杭 太郎" in refused.text, engineer.password in refused.text) == (422, True, False)
    client.post(reverse("account"), form | {"password": PASSWORD})
    api = api_for(engineer)
    shown = api.patch(ACCOUNT, {"language": "ja"}).json()
    assert [shown[key] for key in ("full_name", "force_unit", "email", "language")] == [
        "杭 太郎",
        "tf",
        "k@example.org",
        "ja",
    ]
    for change, path in [({"email": "x@example.org"}, "password"), ({"time_zone": "Mars"}, "time_zone")]:
        assert list(errors(api.patch(ACCOUNT, change))) == [path]
    assert list(errors(api.patch(ACCOUNT, {"is_site_admin": True}))) == ["is_site_admin"]


def test_a_new_password_signs_out_only_the_other_browsers(as_user, engineer):
    here, there = as_user(engineer), as_user(engineer)
    form = {"form": "password", "password": PASSWORD, "new_password": NEW_PASSWORD, "again": NEW_PASSWORD}
    for fault in ({"password": "wrong"}, {"again": "other"}, {"new_password": "short", "again": "short"}):
        assert here.post(reverse("account"), form | fault).status_code == 422
    assert here.post(reverse("account"), form).status_code == 302
    assert [client.get(reverse("account")).status_code for client in (here, there)] == [200, 302]
    changed = api_for(engineer).post(f"{ACCOUNT}password/", {"password": NEW_PASSWORD, "new_password": PASSWORD})
    assert (changed.status_code, sign_in(there, PASSWORD).status_code) == (204, 302)


def test_a_token_cannot_guess_the_password(engineer, stopped_clock):
    api = api_for(engineer)
    for password in [*["wrong"] * account.PASSWORD_TRIES, PASSWORD]:
        refusal = errors(api.post(f"{ACCOUNT}password/", {"password": password, "new_password": NEW_PASSWORD}))
    assert "too many" in refusal["password"]


def test_a_token_is_shown_once_stored_hashed_and_revoked_by_its_owner_alone(as_user, engineer, viewer):
    client = as_user(engineer)
    made = client.post(reverse("account"), {"form": "token", "name": "CAD", "days": 30, "read_only": "on"})
    text, stored = re.search(r"fdn_[\w-]+", made.text)[0], ApiToken.objects.get()
    assert text not in client.get(reverse("account")).text + str(ApiToken.objects.values().get())
    assert (stored.read_only, (stored.expires_at - timezone.now()).days) == (True, 29)
    api = JsonClient(headers={"Authorization": f"Bearer {text}"})
    assert errors(api.post("/api/v1/tokens/", {"name": "stronger"}), 403)
    assert as_user(viewer).post(reverse("revoke-token", args=[stored.pk])).status_code == 404
    assert errors(api_for(viewer).delete(f"/api/v1/tokens/{stored.pk}/"), 404)
    assert api.get(ACCOUNT).json()["username"] == "engineer"
    client.post(reverse("revoke-token", args=[stored.pk]))
    assert errors(api.get(ACCOUNT), 401)


def test_a_token_cannot_make_one_that_outlives_it(engineer):
    end = timezone.now() + timedelta(hours=1)
    made = api_for(engineer, expires_at=end).post("/api/v1/tokens/", {"name": "child", "days": 99}).json()
    assert ApiToken.objects.get(pk=made["id"]).expires_at == end
    child = JsonClient(headers={"Authorization": f"Bearer {made['token']}"})
    assert child.delete(f"/api/v1/tokens/{made['id']}/").status_code == 204


def test_five_failed_sign_ins_lock_out_until_the_password_is_reset(client, engineer, outbox):
    assert [sign_in(client, "wrong").status_code for _ in range(5)] == [200] * 4 + [429]
    locked = sign_in(client, PASSWORD)
    assert (locked.status_code, "paused for 15 minutes" in locked.text) == (429, True)
    client.post(reverse("forgot-password"), {"email": "Engineer@example.org"})
    link = re.search(r"http\S+", outbox[0].body)[0]
    assert reset(client, link).status_code == 302
    assert reset(client, link).status_code == 404
    assert sign_in(client, NEW_PASSWORD).status_code == 302


def test_asking_for_a_reset_tells_nothing_and_floods_nobody(client, engineer, outbox, stopped_clock):
    emails = ["nobody@example.org", *[engineer.email] * 5]
    assert {client.post(reverse("forgot-password"), {"email": email}).url for email in emails} == {reverse("sign-in")}
    assert [message.to for message in outbox] == [[engineer.email]] * 3


def test_without_mail_a_site_admin_gives_the_reset_link(as_user, client, engineer, site_admin):
    assert "Ask a site admin" in client.get(reverse("forgot-password")).text
    assert "/password/reset/" in as_user(site_admin).post(reverse("reset-link", args=[engineer.pk])).text
    reset(client, api_for(site_admin).post(f"/api/v1/accounts/{engineer.pk}/reset-link/").json()["link"])
    assert sign_in(client, NEW_PASSWORD).status_code == 302


def test_deactivating_ends_sessions_and_tokens_but_not_ones_own(as_user, engineer, site_admin):
    browser, program, api = as_user(engineer), api_for(engineer), api_for(site_admin)
    assert api.patch(f"/api/v1/accounts/{engineer.pk}/", {"is_active": False}).json()["is_active"] is False
    assert (browser.get(reverse("account")).status_code, program.get(ACCOUNT).status_code) == (302, 401)
    assert sign_in(browser, PASSWORD).status_code == 200
    assert errors(api.patch(f"/api/v1/accounts/{site_admin.pk}/", {"is_site_admin": False}))


def test_only_site_admins_manage_accounts(as_user, project, admin, engineer):
    client, api = as_user(admin), api_for(admin)
    for response in (
        client.get(reverse("accounts")),
        client.post(reverse("set-standing", args=[admin.pk]), {"is_site_admin": "true"}),
        client.post(reverse("reset-link", args=[engineer.pk])),
        client.post(reverse("appoint-admin", args=[project.pk]), {"username": "admin"}),
        api.get("/api/v1/accounts/"),
        api.get("/api/v1/accounts/projects-without-admin/"),
        api.post(f"/api/v1/accounts/{engineer.pk}/reset-link/"),
    ):
        assert response.status_code == 403
