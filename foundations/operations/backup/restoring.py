"""Loads a backup into an empty site, in one transaction: a backup that is damaged leaves the site as it was."""

import json
import zlib
from collections.abc import Iterable
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import Error, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from foundations.commands import CommandError
from foundations.operations import database
from foundations.operations.backup.manifest import MANIFEST_NAME, Manifest, SavedTable, entry_name
from foundations.operations.backup.tables import Table, tables_after

BYTES_AT_ONCE = 4 * 1024 * 1024
# Everything of worth belongs to a user or to a project. The rest fills as soon as a new site is served.
SIGNS_OF_USE = ("foundations_user", "foundations_project")


def restore(path: Path) -> Manifest:
    try:
        with ZipFile(path) as archive:
            manifest = Manifest.model_validate_json(archive.read(MANIFEST_NAME))
            _load(archive, manifest)
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from None
    except (BadZipFile, EOFError, KeyError, RuntimeError, TypeError, ValidationError, ValueError, zlib.error):
        raise CommandError(f"{path} is not a backup, or it is damaged. Nothing was restored.") from None
    except Error as error:
        raise CommandError(f"Nothing was restored, as the database refused it: {error}") from None
    call_command("migrate", verbosity=0, interactive=False)
    return manifest


def _load(archive: ZipFile, manifest: Manifest) -> None:
    applied, known = database.migrations()
    database.require_known(applied, known, "The database")
    database.require_known(set(manifest.migrations), known, "The backup")
    # SQLite can switch its checks off only outside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        _clear(tables_after(applied))
        _build(manifest.migrations)
        tables = tables_after(manifest.migrations)
        for name, saved in manifest.tables.items():
            _fill(tables[name], saved, archive)
        connection.check_constraints()


def _clear(tables: dict[str, Table]) -> None:
    if any(tables[name].has_rows() for name in SIGNS_OF_USE if name in tables):
        raise CommandError(
            "This site already has users or projects. Restore into a new FOUNDATIONS_DATA_DIR or an empty database."
        )
    with connection.schema_editor() as editor:
        for table in tables.values():
            editor.execute(editor.sql_delete_table % {"table": table.quoted_name})
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    recorder.flush()


def _build(migrations: Iterable[database.Migration]) -> None:
    executor = MigrationExecutor(connection)
    graph, wanted = executor.loader.graph, set(migrations)
    in_order = executor.migration_plan(graph.leaf_nodes(), clean_start=True)
    plan = [(step, backwards) for step, backwards in in_order if (step.app_label, step.name) in wanted]
    executor.migrate(None, plan=plan)
    if connection.vendor == "postgresql":  # adding a foreign key leaves it checked row by row
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def _fill(table: Table, saved: SavedTable, archive: ZipFile) -> None:
    if table.has_rows():  # made by a migration; the backup has them too
        table.model._base_manager.all().delete()
    row_count = 0
    with archive.open(entry_name(table.name)) as entry:
        while lines := entry.readlines(BYTES_AT_ONCE):
            table.insert(saved.columns, map(json.loads, lines))
            row_count += len(lines)
    if row_count != saved.row_count:
        raise BadZipFile(f"{table.name} is not whole")
    table.continue_after(saved.last_id)
