import argparse
import os

from foundations.commands import CommandError
from foundations.config import start_django

HELP = "Run a Celery worker, which computes the jobs of a site that has REDIS_URL set."
PING_PATIENCE_S = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    processes = max(2, os.cpu_count() or 1)
    parser.add_argument("--processes", metavar="N", type=int, default=processes, help="default: %(default)s")
    parser.add_argument("--name", default="worker", help="tells apart the workers of one machine")
    parser.add_argument("--ping", action="store_true", help="only ask whether this machine's worker answers")


def run(args: argparse.Namespace) -> int:
    if args.processes < 1:
        raise CommandError("--processes must be at least 1.")
    start_django()
    from celery.signals import worker_ready
    from celery.utils.nodenames import gethostname
    from django.conf import settings
    from django.db import connection

    from calculations.jobs import doorbell
    from calculations.methods.core.registry import all_methods
    from foundations.config.celery import app
    from foundations.operations.database import require_site

    if not settings.REDIS_URL:
        raise CommandError("A worker needs REDIS_URL. Without it, `foundations serve` runs the jobs itself.")
    name = f"{args.name}@{gethostname()}"
    if args.ping:
        return _ping(name)
    require_site()
    connection.close()
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks would load every page's code
    all_methods()  # loaded once, before the pool's processes are forked
    worker_ready.connect(lambda **_details: doorbell.start_thread(), weak=False)
    options = ["--concurrency", str(args.processes), "--hostname", name]
    app.start(["--quiet", "worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat"])
    return 0


def _ping(name: str) -> int:
    from kombu.exceptions import OperationalError

    from foundations.config.celery import app

    try:
        answers = app.control.ping([name], timeout=PING_PATIENCE_S)
    except OperationalError as error:
        raise CommandError(f"Redis cannot be reached: {error}") from None
    if not answers:
        raise CommandError(f"{name} does not answer.")
    return 0
