"""People, and the tokens that their programs use."""

import secrets
from datetime import datetime

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from foundations.domain.hashing import sha256_of_text


class User(AbstractUser):
    """A superuser manages accounts, but sees only the projects that they are a member of."""

    first_name = None  # type: ignore[assignment]  # one name field suits Japanese and Western order alike
    last_name = None  # type: ignore[assignment]
    full_name = models.CharField(_("Full name"), max_length=150, blank=True, help_text=_("As it stands on a sign-off."))
    language = models.CharField(_("Language"), max_length=8, blank=True)  # empty: the browser's
    time_zone = models.CharField(_("Time zone"), max_length=64, blank=True)  # empty: the browser's
    force_unit = models.CharField(_("Unit of force"), max_length=2, default="kN", choices=[("kN", "kN"), ("tf", "tf")])

    def __str__(self) -> str:
        return self.full_name or self.username

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)

    @property
    def signature(self) -> str:
        """The name for records. Full names can be changed and can collide, so the username stands beside it."""
        return f"{self.full_name} ({self.username})" if self.full_name else self.username


class ApiToken(models.Model):
    """Only the hash is kept; the token is random enough to need no salt."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("Name"), max_length=100, blank=True)
    sha256 = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(_("Read only"), default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(_("Expires"), null=True, blank=True)
    last_used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str = "", *, read_only: bool = False, expires_at: datetime | None = None) -> str:
        """Store a new token, and return the only copy of its text."""
        token = f"fdn_{secrets.token_urlsafe(32)}"
        cls.objects.create(
            user=user, name=name, sha256=sha256_of_text(token), read_only=read_only, expires_at=expires_at
        )
        return token
