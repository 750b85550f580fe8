import re
from functools import partial

import pytest
from django.core.exceptions import ImproperlyConfigured

from foundations.config import environment


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("FOUNDATIONS_THREADS", "many", partial(environment.whole_number, "FOUNDATIONS_THREADS", 8)),
        ("FOUNDATIONS_THREADS", "0", partial(environment.whole_number, "FOUNDATIONS_THREADS", 8)),
        ("FOUNDATIONS_LOG_LEVEL", "loud", partial(environment.choice, "FOUNDATIONS_LOG_LEVEL", "INFO", ["ERROR"])),
        ("FOUNDATIONS_PUBLIC_URL", "piles.example.org", environment.public_address),
        ("FOUNDATIONS_PUBLIC_URL", "https://example.org/piles", environment.public_address),
        ("FOUNDATIONS_EMAIL_URL", "smtp://me:hidden/word@example.org", environment.mail_server),
        ("DATABASE_URL", "mysql://me:hidden@example.org/site", partial(environment.database, None)),
    ],
)
def test_a_bad_value_is_refused_by_name_and_shows_no_password(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read()
    assert "hidden" not in str(refusal.value)


def test_a_mail_url_gives_its_schemes_port_and_decoded_credentials(monkeypatch):
    monkeypatch.setenv("FOUNDATIONS_EMAIL_URL", "smtp+tls://me%40example.org:a%2Fb@mail.example.org")
    assert environment.mail_server() == ("smtp+tls", "mail.example.org", 587, "me@example.org", "a/b")


def test_the_manual_lists_every_variable():
    sources = "".join(path.read_text() for path in (environment.PACKAGES_DIR / "foundations/config").glob("*.py"))
    manual = (environment.PACKAGES_DIR / "docs/operations.md").read_text()
    assert set(re.findall(r"FOUNDATIONS_\w+", sources)) == set(re.findall(r"FOUNDATIONS_\w+", manual))
