"""What people do to their own account: details, password and API tokens."""

from datetime import timedelta
from typing import Literal

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils import timezone

from foundations.domain.errors import InputError, Problem
from foundations.domain.schema import Model, flag, number, words
from foundations.domain.text import _
from foundations.middleware import time_zone_names
from foundations.models import ApiToken, Tally, User

LONGEST_PASSWORD = 1000
PASSWORD_TRIES = 10
PASSWORD_TRIES_PERIOD_S = 15 * 60
MOST_TOKENS = 100


class AccountInput(Model):
    full_name: str = words(_("Full name"), 150, default="")
    email: str = words(_("Email"), 254, default="")
    language: Literal["", "en", "ja"] = ""
    time_zone: str = words(_("Time zone"), 64, default="")
    force_unit: Literal["kN", "tf"] = "kN"
    password: str = words(_("Password"), LONGEST_PASSWORD, default="", hint=_("Needed only to change the email."))


class PasswordInput(Model):
    password: str = words(_("Present password"), LONGEST_PASSWORD)
    new_password: str = words(_("New password"), LONGEST_PASSWORD)


class TokenInput(Model):
    name: str = words(_("Name"), 100, min_length=1)
    read_only: bool = flag(_("Read only"))
    days: int | None = number(_("Days until it expires"), default=None, ge=1, le=3650)


def change_details(user: User, data: object) -> None:
    given = AccountInput.parse(data)
    if given.time_zone and given.time_zone not in time_zone_names():
        raise InputError.at("time_zone", _("Give a time zone by its name, such as Asia/Tokyo."))
    if given.email != user.email:  # whoever sets the address can reset the password
        if given.email:
            require_email(given.email)
        _require_password(user, given.password)
    details = given.model_dump(exclude={"password"})
    for key, value in details.items():
        setattr(user, key, value)
    user.save(update_fields=details)


def change_password(user: User, data: object) -> None:
    """Ends the user's sessions. Their API tokens go on working."""
    given = PasswordInput.parse(data)
    _require_password(user, given.password)
    try:
        validate_password(given.new_password, user)
    except ValidationError as error:
        raise InputError(Problem("new_password", _("{cause}", cause=cause)) for cause in error.messages) from None
    user.set_password(given.new_password)
    user.save(update_fields=["password"])


def make_token(user: User, data: object, *, parent: ApiToken | None = None) -> str:
    """Returns the only copy of its text. A token made with another, its `parent`, does not outlive that one."""
    given = TokenInput.parse(data)
    if user.api_tokens.count() >= MOST_TOKENS:
        raise InputError.at("", _("You have {most} tokens. Revoke one first.", most=MOST_TOKENS))
    ends = [timezone.now() + timedelta(days=given.days) if given.days else None, parent.expires_at if parent else None]
    return ApiToken.issue(user, given.name, read_only=given.read_only, expires_at=min(filter(None, ends), default=None))


def require_email(address: str) -> None:
    try:
        validate_email(address)
    except ValidationError:
        raise InputError.at("email", _("This is not an email address.")) from None


def _require_password(user: User, password: str) -> None:
    if not password:
        raise InputError.at("password", _("Give your present password."))
    if Tally.spend(f"password:{user.pk}", PASSWORD_TRIES, period_s=PASSWORD_TRIES_PERIOD_S):
        raise InputError.at("password", _("There have been too many tries. Wait 15 minutes."))
    if not user.check_password(password):
        raise InputError.at("password", _("This is not your present password."))
