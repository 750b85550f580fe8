import argparse
import json
from pathlib import Path
from typing import Any

from foundations.domain.text import _
from foundations.importers import Notice, read_files
from foundations.importers.limits import MAX_FILE_BYTES

HELP = "Read boring XML, AGS, CSV, xlsx or zip files, and print their borings as JSON."
REFUSED = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="files that belong together are read in one call")
    parser.add_argument(
        "--answer",
        metavar="KEY=CHOICE",
        action="append",
        default=[],
        help="answer one of the questions that an earlier call printed",
    )


def run(args: argparse.Namespace) -> int:
    files, refusals = [], []
    for name in args.files:
        try:
            with Path(name).open("rb") as file:
                files.append((name, file.read(MAX_FILE_BYTES + 1)))
        except OSError as error:
            refusals.append(Notice(name, None, _("The file cannot be read: {cause}.", cause=error.strerror)))
    reading = read_files(files, dict(answer.rpartition("=")[::2] for answer in args.answer))
    printed: dict[str, Any] = {
        "borings": [read.boring.to_json() for read in reading.borings],
        "warnings": [str(warning) for warning in reading.all_warnings],
    }
    errors = [{"path": notice.file, "message": str(notice)} for notice in (*refusals, *reading.refusals)]
    errors += [{"path": question.file, "message": question.text} for question in reading.questions]
    if errors:
        printed["errors"] = errors
    if reading.questions:
        printed["questions"] = [question.to_json() for question in reading.questions]
    print(json.dumps(printed, ensure_ascii=False, allow_nan=False))
    return REFUSED if errors else 0
