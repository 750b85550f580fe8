"""Checks everything that is stored."""

from collections.abc import Iterable, Iterator

from django.apps import apps
from django.db.models import Exists, ForeignKey, OuterRef

from calculations.integrity import documents, history, triggers
from calculations.models import Revision, Submission
from foundations.domain.text import Text, _
from foundations.models import Event, Project


def faults(expected_hashes: Iterable[str] = ()) -> Iterator[Text]:
    """`expected_hashes` were noted outside the database. Only they can show that all of it was written anew."""
    if not triggers.are_in_place():
        yield _("The triggers that guard the records are missing. Migrating the database puts them back.")
    yield from _broken_links()
    for project in Project.objects.order_by("pk"):
        for fault in (*history.faults(project), *documents.faults(project)):
            yield _("Project {id} ({name}): {fault}", id=project.pk, name=project.name, fault=fault)
    hashed = (Event.objects.all(), Submission.objects.all(), Revision.objects.all())
    for sha256 in expected_hashes:
        if not any(records.filter(sha256=sha256).exists() for records in hashed):
            yield _("No event, submission or revision has the hash {hash}.", hash=sha256)


def _broken_links() -> Iterator[Text]:
    """SQLite's shell ignores foreign keys. The records of a project deleted there would escape every other check."""
    for model in (model for app in ("foundations", "calculations") for model in apps.get_app_config(app).get_models()):
        for field in model._meta.concrete_fields:
            if not isinstance(field, ForeignKey):
                continue
            target = field.related_model._base_manager.filter(pk=OuterRef(field.attname))
            if count := model._base_manager.filter(~Exists(target), **{f"{field.attname}__isnull": False}).count():
                message = _("{count} row(s) of {table} name a missing record in the column {column}.")
                yield Text(message, {"count": count, "table": model._meta.db_table, "column": field.attname})
