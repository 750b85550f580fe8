import argparse
from pathlib import Path

from foundations.config import start_django

HELP = "Save the whole site in one file. The site may be running."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="an earlier backup of this name is replaced")


def run(args: argparse.Namespace) -> int:
    start_django()
    from foundations.operations.backup.saving import save

    print(f"Saved {save(args.file).row_count} rows in {args.file}")
    return 0
