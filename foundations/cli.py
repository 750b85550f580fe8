"""The `foundations` command. A subcommand imports Django only when it runs, so `calc` needs no database."""

import argparse
import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence

from foundations import __version__
from foundations.commands import CommandError

COMMAND_PACKAGES = ("foundations.commands", "calculations.commands")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="foundations", description="Pile foundation design and review.")
    parser.add_argument("--version", action="version", version=__version__)
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for package in COMMAND_PACKAGES:
        for found in pkgutil.iter_modules(importlib.import_module(package).__path__):
            module = importlib.import_module(f"{package}.{found.name}")
            subparser = subparsers.add_parser(found.name.replace("_", "-"), help=module.HELP, description=module.HELP)
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # JSON is UTF-8, whatever the console's code page
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    args = build_parser().parse_args(arguments)
    try:
        status: int = args.run(args)
    except CommandError as error:
        print(error, file=sys.stderr)
        return 1
    return status
