"""A project, and who may do what in it."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from foundations.models.user import User


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    ENGINEER = "engineer", _("Engineer")
    CHECKER = "checker", _("Checker")
    ADMIN = "admin", _("Admin")


class ProjectQuerySet(models.QuerySet["Project"]):
    def visible_to(self, user: User) -> "ProjectQuerySet":
        return self.filter(members__user=user)


class Project(models.Model):
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    requires_second_approver = models.BooleanField(default=False)
    is_archived = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    objects = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    def lock(self) -> None:
        """Inside a transaction, wait for the project's other writers. On SQLite the transaction itself does that."""
        list(Project.objects.select_for_update(no_key=True).filter(pk=self.pk).values_list("pk"))


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_in_a_project")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"
