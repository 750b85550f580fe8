"""Saving and deleting, for pages and API alike: check the role, lock, check the version, validate, write, log."""

from django.db import models, transaction

from foundations.access import Right, require
from foundations.domain.errors import InputError, Problem
from foundations.domain.schedule import Named
from foundations.domain.schema import flag, words
from foundations.domain.text import Text, _
from foundations.models import EditableRecord, Event, Member, Project, Role, User

KIND_LABELS: dict[str, Text] = {
    "boring": _("Boring"),
    "calculation": _("Calculation"),
    "pile": _("Pile"),
    "piletype": _("Pile type"),
    "projectcurveset": _("Curve set"),
}


class StaleEditError(InputError):
    """Someone else saved first. `version` is theirs, and None if they deleted the record."""

    version: int | None = None


class ProjectSettings(Named):
    description: str = words(_("Description"), 4000, default="", hint=_("Such as the site, client and job number."))
    requires_second_approver: bool = flag(_("A submission needs two approvers"))
    is_archived: bool = flag(_("Archived"), hint=_("Listed apart from the current projects."))


@transaction.atomic
def create_project(actor: User, data: object) -> Project:
    project = Project.objects.create(**ProjectSettings.parse(data).to_json())
    Member.objects.create(project=project, user=actor, role=Role.ADMIN)
    Event.append(project, actor, "project.created", _("Made the project “{name}”.", name=project.name))
    return project


@transaction.atomic
def change_project(project: Project, actor: User, data: object, *, version: int | None = None) -> None:
    require(actor, project, Right.MANAGE)
    project.lock()
    settings = ProjectSettings.parse(data).to_json()
    project.version = _stored_version(project, version) + 1
    for key, value in settings.items():
        setattr(project, key, value)
    project.save()
    Event.append(project, actor, "project.changed", _("Changed the project's settings."), **settings)


@transaction.atomic
def save(record: EditableRecord, actor: User, *, version: int | None = None) -> None:
    """`version` is the one that the user started from. It defaults to the one that `record` was loaded with."""
    require(actor, record.project, Right.EDIT)
    record.project.lock()
    is_new = record.pk is None
    stored_version = 0 if is_new else _stored_version(record, version)
    record.validate()
    record.version = stored_version + 1
    record.save()
    if is_new:
        _log(record, actor, "created", _("{kind} “{name}” was added."))
    else:
        _log(record, actor, "changed", _("{kind} “{name}” was changed."))


@transaction.atomic
def delete(record: EditableRecord, actor: User, *, version: int | None = None) -> None:
    require(actor, record.project, Right.EDIT)
    record.project.lock()
    _stored_version(record, version)
    _log(record, actor, "deleted", _("{kind} “{name}” was deleted."))
    try:
        record.delete()
    except models.RestrictedError:
        raise InputError.at("", _("“{name}” is still in use, so it cannot be deleted.", name=str(record))) from None
    except models.ProtectedError:
        message = _("“{name}” has been submitted for checking, so it stays on record.", name=str(record))
        raise InputError.at("", message) from None


def _stored_version(record: EditableRecord | Project, expected: int | None) -> int:
    stored: int | None = type(record).objects.filter(pk=record.pk).values_list("version", flat=True).first()
    if stored is None:
        raise StaleEditError([Problem("", _("Someone else has deleted this since you opened it."))])
    if stored != (record.version if expected is None else expected):
        error = StaleEditError([Problem("", _("Someone else has changed this since you opened it."))])
        error.version = stored
        raise error
    return stored


def _log(record: EditableRecord, actor: User, verb: str, sentence: Text) -> None:
    kind = str(record._meta.model_name)
    message = Text(sentence, {"kind": KIND_LABELS[kind], "name": record.name_in_history})
    Event.append(record.project, actor, f"{kind}.{verb}", message, id=record.pk, version=record.version)
