"""`python -m tests.catalogues` gathers the messages into the catalogues and compiles them, with GNU gettext."""

import subprocess
import sys
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("foundations", "calculations", "templates", "static")
FOLDER = Path("foundations/locale/ja/LC_MESSAGES")
DOMAINS = ("django", "djangojs")


def gather(root):
    """Bring the catalogues under `root` up to date with the sources there, and return their paths."""
    ignored = ["vendor", *(path.name for path in root.iterdir() if path.is_dir() and path.name not in SOURCES)]
    options = ["--locale=ja", "--no-obsolete", "--no-wrap", "--add-location=file", "-v0"]
    for domain in DOMAINS:
        command = [sys.executable, "manage.py", "makemessages", f"--domain={domain}", *options]
        subprocess.run([*command, *(f"--ignore={name}" for name in ignored)], cwd=root, check=True)
    return [root / FOLDER / f"{domain}.po" for domain in DOMAINS]


def untranslated(path):
    return [entry.msgid for entry in polib.pofile(str(path)) if not entry.translated()]


if __name__ == "__main__":
    for path in gather(ROOT):
        catalogue = polib.pofile(str(path), wrapwidth=0)
        catalogue.metadata.pop("POT-Creation-Date", None)  # it would change the files on every run
        catalogue.save()
        catalogue.save_as_mofile(str(path.with_suffix(".mo")))
        print(f"{path.relative_to(ROOT)}: {len(untranslated(path))} of {len(catalogue)} still to translate")
