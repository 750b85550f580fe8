"""What each role may do. Pages, the API and the functions that they share all ask here."""

from enum import Enum

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils.translation import gettext as _

from foundations.models import Member, Project, Role, User


class Right(Enum):
    VIEW = frozenset(Role)
    COMMENT = frozenset({Role.ENGINEER, Role.CHECKER, Role.ADMIN})
    EDIT = frozenset({Role.ENGINEER, Role.ADMIN})
    CHECK = frozenset({Role.CHECKER, Role.ADMIN})
    MANAGE = frozenset({Role.ADMIN})


def role_of(user: User, project: Project) -> Role | None:
    role = Member.objects.filter(project=project, user=user).values_list("role", flat=True).first()
    return Role(role) if role else None


def require(user: User, project: Project, right: Right) -> Role:
    """An outsider is told that there is no such thing; a member, that their role does not allow it."""
    role = role_of(user, project)
    if role is None:
        raise Http404
    if role not in right.value:
        raise PermissionDenied(_("Your role in this project, %(role)s, does not allow this.") % {"role": role.label})
    return role


def require_site_admin(user: User) -> None:
    if not (user.is_superuser and user.is_active):
        raise PermissionDenied(_("Only a site admin may do this."))
