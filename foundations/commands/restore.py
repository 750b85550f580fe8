import argparse
from pathlib import Path

from foundations.config import start_django

HELP = "Load a backup, of this release or an earlier one, into a site that has no users or projects."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="made by `foundations backup`")


def run(args: argparse.Namespace) -> int:
    start_django()
    from foundations.operations.backup.restoring import restore

    manifest = restore(args.file)
    print(f"Restored {manifest.row_count} rows, as they were at {manifest.created_at:%Y-%m-%d %H:%M:%S} UTC.")
    return 0
