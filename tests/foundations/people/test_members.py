import re

import pytest
from django.urls import reverse
from django.utils import timezone

from foundations.access import role_of
from foundations.models import Invitation, Member, User
from foundations.people import invitations, mail, members
from tests import records
from tests.api_client import api_for, errors
from tests.records import PASSWORD

NEW_ACCOUNT = {"username": "new", "full_name": "New", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def page(project):
    return reverse("members", args=[project.pk])


@pytest.fixture
def route(project):
    return f"/api/v1/projects/{project.pk}/"


@pytest.fixture
def link(project, admin):
    return invitations.invite(project, admin, {"email": "new@example.org", "role": "checker"}, "").link


def test_an_admin_adds_changes_and_removes_a_member_and_the_history_tells(as_user, project, admin, outsider, page):
    client = as_user(admin)
    refused = client.post(page, {"form": "add", "username": "outsidr", "role": "viewer"})
    assert (refused.status_code, 'value="outsidr"' in refused.text) == (422, True)
    client.post(page, {"form": "add", "username": "outsider", "role": "viewer"})
    member = outsider.memberships.get()
    client.post(reverse("set-role", args=[member.pk]), {"role": "checker"})
    client.post(reverse("remove-member", args=[member.pk]))
    assert role_of(outsider, project) is None
    assert [event.text for event in project.events.all()][1:] == [
        "Gave outsider the role Viewer.",
        "Gave outsider the role Checker.",
        "Took outsider out of the project.",
    ]


def test_the_api_does_the_same(project, admin, outsider, route):
    api, new = api_for(admin), {"username": "outsider", "role": "viewer"}
    url = f"{route}members/{api.post(f'{route}members/', new).json()['id']}/"
    assert "already" in errors(api.post(f"{route}members/", new))["username"]
    assert api.patch(url, {"role": "checker"}).json()["role"] == role_of(outsider, project) == "checker"
    assert list(errors(api.patch(url, {"role": "king"}))) == ["role"]
    assert api.delete(url).status_code == 204
    assert [row["username"] for row in api.get(f"{route}members/").json()["results"]] == ["admin"]


def test_others_may_only_look_and_leave(as_user, project, admin, engineer, outsider, link, page, route):
    own, admins = engineer.memberships.get().pk, admin.memberships.get().pk
    client, api = as_user(engineer), api_for(engineer)
    assert "new@example.org" not in client.get(page).text
    for response in (
        client.post(page, {"form": "invite", "email": "a@example.org", "role": "admin"}),
        client.post(reverse("set-role", args=[own]), {"role": "admin"}),
        client.post(reverse("remove-member", args=[admins])),
        client.post(reverse("withdraw-invitation", args=[Invitation.objects.get().pk])),
        api.post(f"{route}members/", {"username": "outsider", "role": "admin"}),
        api.get(f"{route}invitations/"),
    ):
        assert response.status_code == 403
    assert as_user(outsider).post(reverse("remove-member", args=[own])).status_code == 404
    assert errors(api_for(outsider).get(f"{route}members/"), 404)
    assert client.post(reverse("remove-member", args=[own])).url == reverse("projects")
    assert role_of(engineer, project) is None


def test_a_project_keeps_an_active_admin(project, admin, route):
    api, url = api_for(admin), f"{route}members/{admin.memberships.get().pk}/"
    second = records.make_user("second", project, "admin")
    User.objects.filter(pk=second.pk).update(is_active=False)
    assert "needs an admin" in errors(api.patch(url, {"role": "viewer"}))["role"]
    assert "needs an admin" in errors(api.delete(url))[""]
    User.objects.update(is_active=True)
    assert api.delete(url).status_code == 204


def test_without_mail_the_admin_gets_a_link_that_makes_one_account(as_user, client, project, admin, page):
    shown = as_user(admin).post(page, {"form": "invite", "email": "new@example.org", "role": "checker"})
    link = re.search(r"http://testserver/join/[\w-]+/", shown.text)[0]
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert client.post(link, NEW_ACCOUNT | {"password1": "short", "password2": "short"}).status_code == 422
    assert client.post(link, NEW_ACCOUNT, follow=True).redirect_chain == [(project.get_absolute_url(), 302)]
    assert role_of(User.objects.get(username="new"), project) == "checker"
    client.logout()
    assert client.post(link, NEW_ACCOUNT | {"username": "another"}).status_code == 404


def test_with_mail_only_the_invited_gets_the_link(as_user, settings, project, admin, outsider, outbox, route):
    settings.PUBLIC_URL = "https://piles.example.org"
    project.name = "Pier\nBcc: x@example.org"
    project.save()
    made = api_for(admin).post(f"{route}invitations/", {"email": "new@example.org", "role": "viewer"}).json()
    [message] = outbox
    assert (made["link"], message.recipients(), "\n" in message.subject) == (None, ["new@example.org"], False)
    as_user(outsider).post(re.search(r"https://piles.example.org(/join/\S+)", message.body)[1])
    assert role_of(outsider, project) == "viewer"


def test_if_the_mail_fails_the_admin_gets_the_link(admin, outbox, route, monkeypatch):
    def refuse(*args):
        raise ConnectionRefusedError

    monkeypatch.setattr(mail, "send_mail", refuse)
    api = api_for(admin)
    assert "/join/" in api.post(f"{route}invitations/", {"email": "new@example.org", "role": "viewer"}).json()["link"]
    assert list(errors(api.post(f"{route}invitations/", {"email": "new", "role": "viewer"}))) == ["email"]


@pytest.mark.parametrize(
    "end",
    [
        lambda project, admin: Invitation.objects.update(expires_at=timezone.now()),
        lambda project, admin: invitations.withdraw(Invitation.objects.get(), admin),
        lambda project, admin: invitations.invite(project, admin, {"email": "NEW@example.org", "role": "viewer"}, ""),
        lambda project, admin: Member.objects.update(role="viewer"),
        lambda project, admin: User.objects.update(is_active=False),
    ],
    ids=["expired", "withdrawn", "replaced", "inviter demoted", "inviter deactivated"],
)
def test_a_link_ends(client, project, admin, link, end):
    assert client.get(link).status_code == 200
    end(project, admin)
    assert client.post(link, NEW_ACCOUNT).status_code == 404
    assert not User.objects.filter(username="new").exists()


def test_a_member_who_opens_a_link_keeps_their_role_and_leaves_it_unused(as_user, project, admin, link):
    assert "already" in as_user(admin).post(link, follow=True).text
    assert (role_of(admin, project), Invitation.objects.count()) == ("admin", 1)


def test_a_site_admin_appoints_an_admin_only_where_none_is_left(as_user, project, admin, engineer, site_admin):
    client, api = as_user(site_admin), api_for(site_admin)
    orphans = "/api/v1/accounts/projects-without-admin/"
    client.post(reverse("appoint-admin", args=[project.pk]), {"username": "root"})
    assert errors(api.post(f"{orphans}{project.pk}/appoint/", {"username": "root"}), 404)
    assert client.get(project.get_absolute_url()).status_code == 404
    client.post(reverse("set-standing", args=[admin.pk]), {"is_active": "false"})
    assert "“Warehouse” has no active admin" in client.get(reverse("accounts")).text
    assert api.get(orphans).json()["results"] == [{"id": project.pk, "name": "Warehouse"}]
    assert api.post(f"{orphans}{project.pk}/appoint/", {"username": "engineer"}).status_code == 204
    assert (role_of(engineer, project), project.events.last().actor_name) == ("admin", "root")
    assert not members.projects_without_an_admin()
