"""What a site admin does to other people's accounts, and links that reset a password."""

import logging

from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext
from pydantic import StrictBool

from foundations.access import require_site_admin
from foundations.domain.errors import InputError
from foundations.domain.schema import Model
from foundations.domain.text import _
from foundations.models import Tally, User
from foundations.people import mail
from foundations.people.first_admin import lock_site_admins

logger = logging.getLogger(__name__)
RESET_MAILS_AN_HOUR = 3


class StandingInput(Model):
    is_active: StrictBool | None = None
    is_site_admin: StrictBool | None = None


@transaction.atomic
def set_standing(user: User, actor: User, data: object) -> None:
    """Nobody changes their own, so the site keeps an active admin."""
    lock_site_admins()
    actor.refresh_from_db()
    require_site_admin(actor)
    given = StandingInput.parse(data)
    if user.pk == actor.pk:
        raise InputError.at("", _("Another site admin must do this for you."))
    columns = {"is_active": given.is_active, "is_superuser": given.is_site_admin}
    changes = {key: value for key, value in columns.items() if value is not None}
    User.objects.filter(pk=user.pk).update(**changes)
    user.refresh_from_db()
    logger.warning("%s changed the account %s: %s.", actor.username, user.username, changes)


def reset_link_for(user: User, actor: User, site_address: str) -> str:
    require_site_admin(actor)
    if not user.is_active:
        raise InputError.at("", _("This account is deactivated."))
    logger.warning("%s made a link that resets the password of %s.", actor.username, user.username)
    return _reset_link(user, site_address)


def mail_reset_links(email: str, site_address: str) -> None:
    """Gives no sign of whether the address has an account."""
    for user in User.objects.filter(email__iexact=email, is_active=True):
        if Tally.spend(f"reset:{user.pk}", RESET_MAILS_AN_HOUR, period_s=3600):
            continue
        with translation.override(user.language or translation.get_language()):
            text = gettext("This link sets a new password for the account %(username)s. It works once, for a day:")
            closing = gettext("If you did not ask for it, you need do nothing.")
            body = f"{text % {'username': user.username}}\n\n{_reset_link(user, site_address)}\n\n{closing}\n"
            mail.send(user.email, gettext("Your password for Foundations"), body)


def _reset_link(user: User, site_address: str) -> str:
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return site_address + reverse("reset-password", args=parts)
