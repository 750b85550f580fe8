"""Rows to and from plain values, the same on SQLite and PostgreSQL.

Rows pass by `save`, which would stamp them with the present time. JSON columns travel as their text.
"""

import base64
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast

from foundations.operations.database import Migration

if TYPE_CHECKING:
    Field = models.Field[Any, Any]
else:
    Field = models.Field

ROWS_AT_ONCE = 200


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model, self.name = model, model._meta.db_table
        self.fields = {str(field.column): field for field in model._meta.concrete_fields}
        self.quoted_name = connection.ops.quote_name(self.name)

    def has_rows(self) -> bool:
        return self.model._base_manager.exists()

    def rows(self) -> Iterator[list[Any]]:
        fields = list(self.fields.values())
        columns = [Cast(f.name, models.TextField()) if isinstance(f, models.JSONField) else f.attname for f in fields]
        holds_files = any(isinstance(field, models.BinaryField) for field in fields)
        stored = self.model._base_manager.order_by("pk").values_list(*columns)
        for row in stored.iterator(chunk_size=1 if holds_files else ROWS_AT_ONCE):
            yield [_plain(value) for value in row]

    def insert(self, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        fields = [self.fields[column] for column in columns]
        names, places = ", ".join(map(connection.ops.quote_name, columns)), ", ".join(["%s"] * len(columns))
        values = [[_stored(field, value) for field, value in zip(fields, row, strict=True)] for row in rows]
        with connection.cursor() as cursor:
            cursor.executemany(f"INSERT INTO {self.quoted_name} ({names}) VALUES ({places})", values)

    def last_id(self) -> int:
        """The highest ever given out. The history names deleted records by their ids, so none may come again."""
        if not (key := self.model._meta.auto_field):
            return 0
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("SELECT MAX(seq) FROM sqlite_sequence WHERE name = %s", [self.name])
            else:
                query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)"
                cursor.execute(query, [self.quoted_name, key.column])
            return int(cursor.fetchone()[0] or 0)

    def continue_after(self, last_id: int) -> None:
        if not (key := self.model._meta.auto_field):
            return
        last_id = max(last_id, self.model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [self.name, last_id])
            elif last_id:
                query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
                cursor.execute(query, [self.quoted_name, key.column, last_id])


def tables_after(migrations: Iterable[Migration]) -> dict[str, Table]:
    loader = MigrationLoader(None)
    state = loader.project_state(sorted(set(migrations) & set(loader.graph.nodes)))
    tables = [Table(model) for model in state.apps.get_models(include_auto_created=True) if not model._meta.proxy]
    return {table.name: table for table in sorted(tables, key=lambda table: table.name)}


def _plain(value: Any) -> Any:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value if value is None or isinstance(value, str | int | float) else str(value)


def _stored(field: Field, value: Any) -> Any:
    if value is None or isinstance(field, models.JSONField):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)
