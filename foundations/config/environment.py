"""What the settings take from the environment and the data folder."""

import os
import secrets
import tempfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

PACKAGES_DIR = Path(__file__).resolve().parents[2]
SQLITE_PATIENCE_S = 60
CONNECT_PATIENCE_S = 10
MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def switch(name: str) -> bool:
    return text(name).lower() in {"1", "true", "yes", "on"}


def names(name: str) -> list[str]:
    return [part.strip() for part in text(name).split(",") if part.strip()]


def whole_number(name: str, default: int) -> int:
    given = text(name, str(default))
    if not given.isdecimal() or int(given) < 1:
        raise ImproperlyConfigured(f"{name} must be a whole number above 0, not “{given}”.")
    return int(given)


def choice(name: str, default: str, others: Collection[str]) -> str:
    given = text(name, default).upper()
    if given != default and given not in others:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join([default, *others])}, not “{given}”.")
    return given


def address(name: str, schemes: Collection[str]) -> SplitResult:
    """Every part is empty if the variable is. An error does not quote it, as it may hold a password."""
    with suppress(ValueError):
        parts = urlsplit(text(name))
        if not text(name) or (parts.scheme in schemes and (parts.hostname or parts.path) and parts.port != 0):
            return parts
    starts = " or ".join(f"{scheme}://" for scheme in schemes)
    raise ImproperlyConfigured(f"{name} must be a URL that starts with {starts}. Percent-encode any password in it.")


def public_address() -> SplitResult:
    parts = address("FOUNDATIONS_PUBLIC_URL", ("https", "http"))
    if parts.path.strip("/") or parts.query or parts.username:
        raise ImproperlyConfigured("FOUNDATIONS_PUBLIC_URL must end after its host or port.")
    return parts


def mail_server() -> tuple[str, str, int, str, str]:
    """Scheme, host, port, user and password."""
    parts = address("FOUNDATIONS_EMAIL_URL", MAIL_PORTS)
    port = parts.port or MAIL_PORTS.get(parts.scheme, 0)
    return parts.scheme, parts.hostname or "", port, unquote(parts.username or ""), unquote(parts.password or "")


def data_dir() -> Path:
    folder = Path(text("FOUNDATIONS_DATA_DIR") or user_data_path("foundations", appauthor=False)).expanduser()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"FOUNDATIONS_DATA_DIR: {folder} cannot be made: {error.strerror}.") from None
    return folder.resolve()


def assets_dir() -> Path:
    """Where `templates/` and `static/` are: at the top of a checkout, or in a package of their own in the wheel."""
    return PACKAGES_DIR if (PACKAGES_DIR / "manage.py").exists() else PACKAGES_DIR / "foundations_assets"


def stored_secret(folder: Path) -> str:
    """Made on first use. Linking it into place lets only one of two starting processes win."""
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        try:
            os.link(draft.name, path)
        except FileExistsError:
            pass
        except OSError:  # a file system without links
            Path(draft.name).replace(path)
        Path(draft.name).unlink(missing_ok=True)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    if address("DATABASE_URL", ("postgresql", "postgres", "sqlite")).scheme.startswith("postgres"):
        server = dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True)
        return {**server, "OPTIONS": {"connect_timeout": CONNECT_PATIENCE_S, **server.get("OPTIONS", {})}}
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": dj_database_url.parse(url)["NAME"] if url else folder / "foundations.sqlite3",
        "CONN_MAX_AGE": 60,
        "OPTIONS": {
            # A transaction takes the write lock as it begins, so writers queue and never fail half way.
            "transaction_mode": "IMMEDIATE",
            "timeout": SQLITE_PATIENCE_S,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }
