import pytest
from django.test import Client

from foundations.models import User
from tests.records import PASSWORD


@pytest.fixture
def as_user():
    def as_user(user):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return as_user


@pytest.fixture
def site_admin(db):
    return User.objects.create_superuser("root", "root@example.org", PASSWORD)


@pytest.fixture
def outbox(settings, mailoutbox):
    """A site with a mail server. Tests keep the mail in memory."""
    settings.EMAIL_HOST = "mail.invalid"
    return mailoutbox
