"""Links for people, and the mail that carries them where the site has a mail server."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest

logger = logging.getLogger(__name__)


def site_address(request: HttpRequest) -> str:
    """What goes before a path in a link."""
    return settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/")


def is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


def send(address: str, subject: str, text: str) -> bool:
    """Whether the mail server took it."""
    if not is_set_up():
        return False
    try:
        return bool(send_mail(" ".join(subject.split()), text, None, [address]))
    except (OSError, ValueError):  # the server's refusals, and addresses that cannot be encoded
        logger.exception("Could not send mail.")
        return False
