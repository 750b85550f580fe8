"""A new site's first admin, who proves with a printed link that they can read the server's output."""

from datetime import timedelta

from django.core import signing
from django.db import transaction
from django.http import Http404
from django.urls import reverse

from foundations.models import Tally, User

LINK_LIFE = timedelta(days=7)
_PURPOSE = "first-admin"


def first_admin_link_path() -> str | None:
    """None once the site has an admin."""
    return None if _has_admin() else reverse("first-admin", args=[signing.dumps(_PURPOSE, salt=_PURPOSE)])


def link_is_good(secret: str) -> bool:
    try:
        signing.loads(secret, salt=_PURPOSE, max_age=LINK_LIFE)
    except signing.BadSignature:
        return False
    return not _has_admin()


@transaction.atomic
def make_first_admin(user: User) -> None:
    lock_site_admins()
    if _has_admin():
        raise Http404
    user.is_superuser = True
    user.save()


def lock_site_admins() -> None:
    """Inside a transaction, wait for whoever else is changing who the site's admins are."""
    Tally.objects.select_for_update().get_or_create(key="site-admins")


def _has_admin() -> bool:
    return User.objects.filter(is_superuser=True).exists()
