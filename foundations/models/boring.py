"""A stored borehole log, and the file that it came from."""

from typing import Any

from django.db import models
from django.urls import reverse

from foundations.domain import boring as domain
from foundations.domain.errors import InputError
from foundations.domain.hashing import sha256_of
from foundations.domain.text import _
from foundations.models.record import EditableRecord, ProjectRecord


class SourceFile(ProjectRecord):
    """Kept in the database, so that one backup holds everything."""

    name = models.TextField()
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def discard_unused(cls, project_id: int) -> None:
        cls.objects.filter(project_id=project_id, borings=None).only("pk").delete()


class Boring(EditableRecord):
    """`log` is the boring in the case format. The columns below it are copies, for lists that load no log."""

    log = models.JSONField()
    source_file = models.ForeignKey(SourceFile, models.SET_NULL, null=True, blank=True, related_name="borings")
    import_warnings = models.JSONField(default=list, blank=True)  # as `Text.to_data` gives them

    name = models.CharField(max_length=200)
    depth_m = models.FloatField(default=0)
    x_m = models.FloatField(null=True, blank=True)
    y_m = models.FloatField(null=True, blank=True)
    sha256 = models.CharField(max_length=64)

    class Meta:
        default_related_name = "borings"
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_boring_of_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("boring", args=[self.pk])

    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        deleted = super().delete(*args, **options)
        SourceFile.discard_unused(self.project_id)
        return deleted

    def to_domain(self) -> domain.Boring:
        return domain.Boring.parse(self.log)

    def validate(self) -> None:
        boring = self.to_domain()
        if not boring.name.strip():
            raise InputError.at("name", _("A value is required."))
        self.log = boring.to_json()
        self.name, self.depth_m, self.x_m, self.y_m = boring.name, boring.depth_m, boring.x_m, boring.y_m
        self.sha256 = sha256_of(self.log)
        self.require_unique("name")
