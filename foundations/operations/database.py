"""Reaching the database from a command, and bringing its tables up to this release."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from foundations.commands import CommandError
from foundations.models import User

Migration = tuple[str, str]  # app and name
UPGRADE_LOCK = 0x66646E73  # any number that other programs are unlikely to choose


def migrations() -> tuple[set[Migration], set[Migration]]:
    """Those that the database has had, and those that this release holds."""
    try:
        loader = MigrationExecutor(connection).loader
    except DatabaseError as error:
        raise CommandError(f"The database cannot be opened: {error}") from None
    return set(loader.applied_migrations), set(loader.disk_migrations)


def require_known(applied: set[Migration], known: set[Migration], holder: str) -> None:
    apps = {app for app, _name in known}
    if unknown := sorted(f"{app}.{name}" for app, name in applied - known if app in apps):
        raise CommandError(f"{holder} comes from a later release (it has {unknown[-1]}). Upgrade this one first.")


def require_site(*, may_be_older: bool = False) -> None:
    """For commands that use a site and must not change its tables under a running server."""
    applied, known = migrations()
    if not applied:
        place = connection.settings_dict["NAME"]
        raise CommandError(
            f"There is no site in {place}. Run `foundations serve` first, or check FOUNDATIONS_DATA_DIR and "
            "DATABASE_URL."
        )
    require_known(applied, known, "The database")
    if known - applied and not may_be_older:
        raise CommandError("The database comes from an earlier release. Run `foundations serve` to upgrade it.")


def upgrade() -> Path | None:
    """Migrate. Returns the copy that was made first, if an SQLite database's tables were to change."""
    applied, known = migrations()
    require_known(applied, known, "The database")
    copy = _copy_sqlite() if applied and known - applied and connection.vendor == "sqlite" else None
    with _one_at_a_time():
        call_command("migrate", verbosity=0, interactive=False)
    return copy


def named_user(username: str) -> User:
    require_site()
    user = User.objects.filter(username=username).first()
    if user is None:
        raise CommandError(f"There is no user “{username}”.")
    if not user.is_active:
        raise CommandError(f"The account “{username}” is switched off.")
    return user


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Several servers of a team's site may start together. The lock ends with the connection."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [UPGRADE_LOCK])
    try:
        yield
    finally:
        connection.close()


def _copy_sqlite() -> Path:
    path: Path = settings.DATA_DIR / "backups" / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.sqlite3"
    draft = path.with_suffix(".partial")
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with closing(sqlite3.connect(draft)) as target:
            connection.connection.backup(target)
        return draft.replace(path)
    except (OSError, sqlite3.Error) as error:
        raise CommandError(f"The database was not upgraded, as it could not be copied to {path}: {error}") from None
