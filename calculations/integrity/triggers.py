"""The database itself refuses to change history, whichever code asks.

The triggers are put in after migrating, not by a migration: SQLite rebuilds a table to alter it, and would lose them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import DEFAULT_DB_ALIAS, connections, transaction

from foundations.domain.hashing import sha256_of

PREFIX = "keep_record_"
REFUSAL = "this record cannot be changed or deleted"
EVENT, REVISION, SUBMISSION = "foundations_event", "calculations_revision", "calculations_submission"
ITEM, APPROVAL, COMMENT = "calculations_submittedrevision", "calculations_approval", "calculations_comment"
REPORT = "calculations_report"
TABLES = (EVENT, REVISION, SUBMISSION, ITEM, APPROVAL, COMMENT, REPORT)


class Rule(NamedTuple):
    """Refuses `action` on a row of `table` when `condition` holds."""

    table: str
    action: str
    condition: str = "1 = 1"

    @property
    def name(self) -> str:
        """Changes with the rule, so that a release which changes one replaces it."""
        return f"{PREFIX}{self.table.partition('_')[2]}_{sha256_of(self)[:8]}"


RULES = (
    *(Rule(table, "UPDATE") for table in (EVENT, REVISION, ITEM, APPROVAL, REPORT)),
    *(Rule(table, "DELETE") for table in (EVENT, SUBMISSION, ITEM, APPROVAL, COMMENT, REPORT)),
    Rule(REVISION, "DELETE", f"EXISTS (SELECT 1 FROM {ITEM} WHERE calculation_id = OLD.calculation_id)"),
    Rule(
        ITEM,
        "INSERT",
        f"NEW.position NOT BETWEEN 1 AND (SELECT revision_count FROM {SUBMISSION} WHERE id = NEW.submission_id)",
    ),
    Rule(
        SUBMISSION,
        "UPDATE OF id, project_id, document, sha256, number, title, note, project_name, previous_id, submitter_id, "
        "submitter_name, author_ids, revision_count, created_at",
    ),
    Rule(SUBMISSION, "UPDATE OF approvals_needed, decided_at, decider_name, reason", "OLD.state <> 'submitted'"),
    Rule(
        SUBMISSION,
        "UPDATE OF state, superseded_by_id",
        "OLD.state <> 'submitted' AND NOT (OLD.state = 'approved' AND NEW.state = 'superseded')",
    ),
    Rule(
        COMMENT,
        "UPDATE OF id, project_id, submission_id, parent_id, revision_id, step, step_label, text, author_id, "
        "author_name, created_at",
    ),
)


def are_in_place(using: str = DEFAULT_DB_ALIAS) -> bool:
    return _installed(using) == {rule.name for rule in _rules(using)}


def install(using: str = DEFAULT_DB_ALIAS) -> None:
    connection = connections[using]
    if are_in_place(using) or not set(TABLES) <= set(connection.introspection.table_names()):
        return
    with transaction.atomic(using), connection.cursor() as cursor:
        remove(using)
        for rule in _rules(using):
            for statement in _postgresql(rule) if connection.vendor == "postgresql" else _sqlite(rule):
                cursor.execute(statement)


def remove(using: str = DEFAULT_DB_ALIAS) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            for name in _installed(using):
                cursor.execute(f"DROP TRIGGER {name}")
            return
        cursor.execute(
            "SELECT proname FROM pg_proc WHERE starts_with(proname, %s) AND pg_function_is_visible(oid)", [PREFIX]
        )
        for (name,) in cursor.fetchall():
            cursor.execute(f"DROP FUNCTION {name} CASCADE")


@contextmanager
def lifted(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """For emptying a database. Restoring into an empty one only inserts, which the triggers allow."""
    remove(using)
    try:
        yield
    finally:
        install(using)


def before_migrating(using: str, plan: list[Any] | None = None, **_signal: Any) -> None:
    if plan:
        remove(using)


def after_migrating(using: str, **_signal: Any) -> None:
    install(using)


def _rules(using: str) -> tuple[Rule, ...]:
    truncating = tuple(Rule(table, "TRUNCATE") for table in TABLES)
    return RULES + truncating if connections[using].vendor == "postgresql" else RULES


def _installed(using: str) -> set[str]:
    queries = {
        "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
        "postgresql": "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' AND pg_table_is_visible(tgrelid)",
    }
    with connections[using].cursor() as cursor:
        cursor.execute(queries[connections[using].vendor])
        return {name for (name,) in cursor.fetchall() if name.startswith(PREFIX)}


def _sqlite(rule: Rule) -> list[str]:
    return [
        f"CREATE TRIGGER {rule.name} BEFORE {rule.action} ON {rule.table} WHEN {rule.condition} "
        f"BEGIN SELECT RAISE(ABORT, '{rule.table}: {REFUSAL}'); END"
    ]


def _postgresql(rule: Rule) -> list[str]:
    each = "STATEMENT" if rule.action == "TRUNCATE" else "ROW"
    return [
        f"CREATE FUNCTION {rule.name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF {rule.condition} THEN "
        f"RAISE integrity_constraint_violation USING MESSAGE = '{rule.table}: {REFUSAL}'; END IF; "
        f"RETURN {'OLD' if rule.action == 'DELETE' else 'NEW'}; END $$",
        f"CREATE TRIGGER {rule.name} BEFORE {rule.action} ON {rule.table} "
        f"FOR EACH {each} EXECUTE FUNCTION {rule.name}()",
    ]
