from datetime import datetime
from typing import Literal

from pydantic import BaseModel

MANIFEST_NAME = "manifest.json"


class SavedTable(BaseModel):
    columns: list[str]
    row_count: int
    last_id: int


class Manifest(BaseModel):
    format: Literal["foundations-backup-1"]
    release: str
    created_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, SavedTable]

    @property
    def row_count(self) -> int:
        return sum(table.row_count for table in self.tables.values())


def entry_name(table_name: str) -> str:
    return f"tables/{table_name}.jsonl"
