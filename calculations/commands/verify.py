import argparse
import sys

from foundations.config import start_django

HELP = "Check every hash and each project's history. Exits with 1 if anything is broken."
BROKEN = 1
CANNOT_CHECK = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--expect",
        metavar="HASH",
        action="append",
        default=[],
        type=str.lower,
        help="the hash of an event, submission or revision, noted earlier, that must still be there; may be repeated",
    )


def run(args: argparse.Namespace) -> int:
    start_django()
    from django.db import DatabaseError

    try:
        return _verify(args.expect)
    except DatabaseError as error:
        print(f"The database cannot be read. Has `foundations serve` set it up? ({error})", file=sys.stderr)
        return CANNOT_CHECK


def _verify(expected_hashes: list[str]) -> int:
    from calculations.integrity import site
    from calculations.models import Revision, Submission
    from foundations.models import Event, HistoryHead

    count = 0
    for fault in site.faults(expected_hashes):
        print(fault)
        count += 1
    if count:
        print(f"Broken: {count} fault(s).")
        return BROKEN
    for head in HistoryHead.objects.order_by("pk"):
        print(f"Project {head.pk} ends at event {head.sequence}: {head.sha256}")
    revisions, submissions, events = (kind.objects.count() for kind in (Revision, Submission, Event))
    print(f"Intact: {revisions} revision(s), {submissions} submission(s), {events} event(s).")
    return 0
