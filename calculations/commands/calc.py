import argparse
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from foundations.domain.errors import InputError
from foundations.domain.json_input import read_json
from foundations.domain.text import _

HELP = "Compute a case, or an array of cases, and print the results as JSON."
REFUSED = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")


def run(args: argparse.Namespace) -> int:
    try:
        cases = read_json(_read(args.file))
    except InputError as error:
        print(json.dumps(error.to_json(), ensure_ascii=False))
        return REFUSED
    outcomes = [_outcome(case) for case in (cases if isinstance(cases, list) else [cases])]
    print(json.dumps(outcomes if isinstance(cases, list) else outcomes[0], ensure_ascii=False, allow_nan=False))
    return REFUSED if any("errors" in outcome for outcome in outcomes) else 0


def _read(name: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise InputError.at("", _("{file} cannot be read: {cause}.", file=name, cause=error.strerror)) from None


def _outcome(case: Any) -> Mapping[str, Any]:
    from calculations.methods import evaluate  # NumPy and SciPy would slow every other command's start

    try:
        return evaluate(case)
    except InputError as error:
        return error.to_json()
