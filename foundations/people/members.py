"""Who is in a project, in which role. A project keeps an admin."""

from typing import Literal

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from foundations.access import Right, require, require_site_admin
from foundations.domain.errors import InputError
from foundations.domain.schema import Model, words
from foundations.domain.text import _
from foundations.models import Event, Member, Project, Role, User

RoleName = Literal["viewer", "engineer", "checker", "admin"]
ROLE_LABELS = {"viewer": _("Viewer"), "engineer": _("Engineer"), "checker": _("Checker"), "admin": _("Admin")}


class RoleInput(Model):
    role: RoleName


class UsernameInput(Model):
    """By username, never by email: anyone can type any address into their own account."""

    username: str = words(_("Username"), 150, min_length=1)

    def user(self) -> User:
        user = User.objects.filter(username=User.normalize_username(self.username.strip()), is_active=True).first()
        if user is None:
            raise InputError.at("username", _("No active account has this username."))
        return user


class MemberInput(RoleInput, UsernameInput):
    pass


@transaction.atomic
def add(project: Project, actor: User, data: object) -> Member:
    _lock_as(actor, project, Right.MANAGE)
    given = MemberInput.parse(data)
    user = given.user()
    if project.members.filter(user=user).exists():
        raise InputError.at("username", _("{name} is already in this project.", name=user.signature))
    return admit(project, actor, user, given.role)


def admit(project: Project, actor: User, user: User, role: str) -> Member:
    """For callers that hold the project's lock and have checked the actor's right."""
    member, _is_new = Member.objects.update_or_create(project=project, user=user, defaults={"role": role})
    message = _("Gave {name} the role {role}.", name=user.signature, role=ROLE_LABELS[role])
    Event.append(project, actor, "member.role", message, user=user.pk, role=role)
    return member


@transaction.atomic
def set_role(member: Member, actor: User, data: object) -> None:
    _lock_as(actor, member.project, Right.MANAGE)
    role = RoleInput.parse(data).role
    if _stored_role(member) != role:
        _require_another_admin(member, "role")
        admit(member.project, actor, member.user, role)
    member.role = role


@transaction.atomic
def remove(member: Member, actor: User) -> None:
    """Anyone may leave. What they computed and signed stays."""
    _lock_as(actor, member.project, Right.VIEW if member.user_id == actor.pk else Right.MANAGE)
    _stored_role(member)
    _require_another_admin(member, "")
    message = _("Took {name} out of the project.", name=member.user.signature)
    Event.append(member.project, actor, "member.removed", message, user=member.user_id)
    member.delete()


def projects_without_an_admin() -> QuerySet[Project]:
    """Those whose admins have all been deactivated."""
    return Project.objects.filter(~Exists(_active_admins().filter(project=OuterRef("pk"))))


@transaction.atomic
def appoint_admin(project: Project, actor: User, data: object) -> Member:
    """The one way in which a site admin reaches into a project that they are not in."""
    require_site_admin(actor)
    project.lock()
    if _active_admins().filter(project=project).exists():
        raise InputError.at("", _("This project has an admin."))
    return admit(project, actor, UsernameInput.parse(data).user(), Role.ADMIN.value)


def _lock_as(actor: User, project: Project, right: Right) -> None:
    """The right is checked under the lock, since another admin may be taking it away."""
    project.lock()
    require(actor, project, right)


def _stored_role(member: Member) -> str:
    role = Member.objects.filter(pk=member.pk).values_list("role", flat=True).first()
    if role is None:
        raise InputError.at("", _("{name} is no longer in this project.", name=member.user.signature))
    return role


def _active_admins() -> QuerySet[Member]:
    return Member.objects.filter(role=Role.ADMIN, user__is_active=True)


def _require_another_admin(member: Member, path: str) -> None:
    if list(_active_admins().filter(project=member.project).values_list("pk", flat=True)) == [member.pk]:
        raise InputError.at(path, _("A project needs an admin. Make someone else an admin first."))
