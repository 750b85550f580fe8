"""What the site run computes for every pile."""

from django.db import models

from foundations.models import Project


class SiteRun(models.Model):
    """The last choice of methods, and the job that ran it."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="site_run")
    choice = models.JSONField()  # a `calculations.site.choice.SiteChoice`
    job = models.ForeignKey("Job", models.SET_NULL, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return f"site run of project {self.project_id}"
