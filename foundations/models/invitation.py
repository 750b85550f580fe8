"""A one-time link into a project."""

from django.db import models
from django.utils import timezone

from foundations.models.project import Role
from foundations.models.record import ProjectRecord
from foundations.models.user import User


class Invitation(ProjectRecord):
    """Only the hash of the link's secret is kept. The row goes when the link is used or withdrawn."""

    email = models.EmailField()
    role = models.CharField(max_length=10, choices=Role)
    sha256 = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()

    class Meta:
        default_related_name = "invitations"
        ordering = ["id"]

    def __str__(self) -> str:
        return self.email

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()
