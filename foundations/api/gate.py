"""Who may call the API, and how often."""

from datetime import timedelta
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from foundations.domain.hashing import sha256_of_text
from foundations.models import ApiToken, Tally, User

if TYPE_CHECKING:  # DRF's views import this module
    from rest_framework.views import APIView

LAST_USE_PRECISION = timedelta(minutes=1)


class BearerToken(BaseAuthentication):
    """The only way in. A browser's session does not count, so the API needs no CSRF token."""

    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _space, text = request.headers.get("Authorization", "").strip().partition(" ")
        if not scheme:
            return None
        if scheme.lower() != "bearer":
            raise AuthenticationFailed(_("Send the token as “Authorization: Bearer TOKEN”."))
        token = ApiToken.objects.select_related("user").filter(sha256=sha256_of_text(text.strip())).first()
        if token is None or not token.user.is_active:
            raise AuthenticationFailed(_("This token is not known, or it has been revoked."))
        now = timezone.now()
        if token.expires_at and token.expires_at <= now:
            raise AuthenticationFailed(_("This token has expired."))
        if token.last_used_at is None or now - token.last_used_at > LAST_USE_PRECISION:
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenAllows(BasePermission):
    """A view whose POST stores nothing says so with `changes_nothing = True`."""

    message = gettext_lazy("This token may only read.")

    def has_permission(self, request: Request, view: "APIView") -> bool:
        reads = request.method in SAFE_METHODS or getattr(view, "changes_nothing", False)
        return isinstance(request.auth, ApiToken) and (reads or not request.auth.read_only)


class RequestsAMinute(BaseThrottle):
    """For each user, over all of their tokens."""

    wait_s = 0

    def allow_request(self, request: Request, view: "APIView") -> bool:
        self.wait_s = Tally.spend(f"api:{request.user.pk}", settings.API_REQUESTS_A_MINUTE, period_s=60)
        return not self.wait_s

    def wait(self) -> float:
        return self.wait_s
