"""What everything inside a project has in common."""

from typing import Any, ClassVar, Self, TypeVar

from django.db import models

from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.models.project import Project
from foundations.models.user import User

Record = TypeVar("Record", bound=models.Model)


class ImmutableError(Exception):
    """Code tried to change history."""


class ProjectRecordQuerySet(models.QuerySet[Record]):
    def visible_to(self, user: User) -> Self:
        """Every page and every API route starts from this: nobody sees a project that they are not in."""
        return self.filter(project__members__user=user)


class ProjectRecord(models.Model):
    project = models.ForeignKey(Project, models.CASCADE)

    objects: ClassVar[Any] = ProjectRecordQuerySet.as_manager()

    class Meta:
        abstract = True


class EditableRecord(ProjectRecord):
    """Written only through `foundations.editing`. `version` rises with each save, so a stale edit can be told."""

    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        raise NotImplementedError

    @property
    def name_in_history(self) -> str:
        return str(self)

    def validate(self) -> None:
        """Bring the fields into their stored form, or raise `InputError`. Runs under the project's lock."""

    def require_unique(self, field: str) -> None:
        value = getattr(self, field)
        if type(self).objects.filter(project_id=self.project_id, **{field: value}).exclude(pk=self.pk).exists():
            raise InputError.at(field, _("“{name}” is already in use in this project.", name=value))

    def require_same_project(self, *fields: str) -> None:
        for field in fields:
            other = getattr(self, field)
            if other is not None and not type(other).objects.filter(pk=other.pk, project_id=self.project_id).exists():
                raise InputError.at(field, _("This is not part of the project."))
