"""Writes a backup of one instant of a running site, without holding up its writers."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.db import Error, connection, transaction
from django.utils import timezone

from foundations import __version__
from foundations.commands import CommandError
from foundations.operations import database
from foundations.operations.backup.manifest import MANIFEST_NAME, Manifest, SavedTable, entry_name
from foundations.operations.backup.tables import Table, tables_after

LEFT_OUT = {"django_session"}  # whoever reads a session's key is signed in


def save(path: Path) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    database.require_site(may_be_older=True)
    try:
        if path.exists() and not _is_backup(path):
            raise CommandError(f"{path} exists and is not a backup. Choose another name.")
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-backup-") as folder:
            draft = Path(folder) / path.name
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                manifest = _write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise CommandError(f"{path} cannot be written: {error.strerror}.") from None
    except Error as error:
        raise CommandError(f"No backup was made, as the database failed: {error}") from None
    return manifest


def _is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return MANIFEST_NAME in archive.namelist()
    except BadZipFile:
        return path.is_file() and path.stat().st_size == 0


def _write(file: IO[bytes]) -> Manifest:
    with ZipFile(file, "w", ZIP_DEFLATED) as archive, _snapshot():
        applied, _known = database.migrations()
        tables = tables_after(applied)
        manifest = Manifest(
            format="foundations-backup-1",
            release=__version__,
            created_at=timezone.now(),
            migrations=sorted(applied),
            tables={name: _write_table(archive, table) for name, table in tables.items() if name not in LEFT_OUT},
        )
        archive.writestr(MANIFEST_NAME, manifest.model_dump_json(indent=1))
    return manifest


def _write_table(archive: ZipFile, table: Table) -> SavedTable:
    row_count = 0
    with archive.open(entry_name(table.name), "w", force_zip64=True) as entry:
        for row in table.rows():
            entry.write(json.dumps(row, separators=(",", ":")).encode() + b"\n")
            row_count += 1
    return SavedTable(columns=list(table.fields), row_count=row_count, last_id=table.last_id())


@contextmanager
def _snapshot() -> Iterator[None]:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
        else:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
