"""Inviting someone into a project, with or without an account."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.http import Http404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext

from foundations.access import Right, require, role_of
from foundations.domain.errors import InputError
from foundations.domain.hashing import sha256_of_text
from foundations.domain.schema import words
from foundations.domain.text import _
from foundations.models import Event, Invitation, Project, Role, Tally, User
from foundations.people import mail, members
from foundations.people.account import require_email

LINK_LIFE = timedelta(days=7)
MOST_AN_HOUR = 100


class InvitationInput(members.RoleInput):
    email: str = words(_("Email"), 254, min_length=1)


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    link: str | None  # for the admin to pass on; None if it was mailed


def invite(project: Project, actor: User, data: object, site_address: str) -> Invited:
    """Replaces an earlier invitation to the same address."""
    require(actor, project, Right.MANAGE)
    given = InvitationInput.parse(data)
    require_email(given.email)
    if Tally.spend(f"invitations:{actor.pk}", MOST_AN_HOUR, period_s=3600):
        raise InputError.at("", _("You can invite {most} people in an hour. Try again later.", most=MOST_AN_HOUR))
    secret = secrets.token_urlsafe(32)
    with transaction.atomic():
        project.lock()
        project.invitations.filter(email__iexact=given.email).delete()
        invitation = project.invitations.create(
            **given.to_json(), sha256=sha256_of_text(secret), invited_by=actor, expires_at=timezone.now() + LINK_LIFE
        )
        message = _("Invited {email} as {role}.", email=given.email, role=members.ROLE_LABELS[given.role])
        Event.append(project, actor, "invitation.made", message)
    link = site_address + reverse("invitation", args=[secret])
    return Invited(invitation, None if _send(invitation, link) else link)


@transaction.atomic
def withdraw(invitation: Invitation, actor: User) -> None:
    require(actor, invitation.project, Right.MANAGE)
    invitation.project.lock()
    if _use_up(invitation):
        message = _("Withdrew the invitation of {email}.", email=invitation.email)
        Event.append(invitation.project, actor, "invitation.withdrawn", message)


def find(secret: str) -> Invitation | None:
    """A link works only while whoever made it could still make it."""
    invitation: Invitation | None = Invitation.objects.filter(sha256=sha256_of_text(secret)).first()
    if invitation is None or invitation.has_expired or not invitation.invited_by.is_active:
        return None
    return invitation if role_of(invitation.invited_by, invitation.project) == Role.ADMIN else None


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """`user` may be a new account, which is then stored only if the link is still unused."""
    project = invitation.project
    project.lock()
    if user.pk and role_of(user, project):
        raise InputError.at("", _("You are already in this project."))
    if not _use_up(invitation):
        raise Http404
    if user.pk is None:
        user.save()
    message = _("Accepted the invitation of {email}.", email=invitation.email)
    Event.append(project, user, "invitation.accepted", message)
    members.admit(project, invitation.invited_by, user, invitation.role)


def _use_up(invitation: Invitation) -> bool:
    return bool(Invitation.objects.filter(pk=invitation.pk).delete()[0])


def _send(invitation: Invitation, link: str) -> bool:
    values = {"name": invitation.invited_by.signature, "project": invitation.project.name, "days": LINK_LIFE.days}
    subject = gettext("Invitation to %(project)s") % values
    text = gettext("%(name)s invites you to the project “%(project)s”. This link works once, for %(days)d days:")
    return mail.send(invitation.email, subject, f"{text % values}\n\n{link}\n")
