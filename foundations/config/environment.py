"""What the settings take from the environment and the data folder."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any

import dj_database_url
from platformdirs import user_data_path

PACKAGES_DIR = Path(__file__).resolve().parents[2]
SQLITE_PATIENCE_S = 60


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def switch(name: str) -> bool:
    return text(name).lower() in {"1", "true", "yes", "on"}


def names(name: str) -> list[str]:
    return [part.strip() for part in text(name).split(",") if part.strip()]


def data_dir() -> Path:
    folder = Path(text("FOUNDATIONS_DATA_DIR") or user_data_path("foundations", appauthor=False)).expanduser()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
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
    if url and not url.startswith("sqlite"):
        return dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": dj_database_url.parse(url)["NAME"] if url else folder / "foundations.sqlite3",
        "OPTIONS": {
            # A transaction takes the write lock as it begins, so writers queue and never fail half way.
            "transaction_mode": "IMMEDIATE",
            "timeout": SQLITE_PATIENCE_S,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }
