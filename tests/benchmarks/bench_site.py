"""A whole site, stored in a database of its own. `DATABASE_URL` measures PostgreSQL."""

import logging
import os
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from time import perf_counter

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from django.db import connection  # noqa: E402
from django.db.models import F  # noqa: E402
from django.test import Client, utils  # noqa: E402

from calculations.cases import Cases, with_inputs  # noqa: E402
from calculations.methods import evaluate  # noqa: E402
from calculations.site.run import run_site  # noqa: E402
from foundations import editing  # noqa: E402
from tests import records, sites  # noqa: E402
from tests.benchmarks.timing import Row, duration  # noqa: E402

FEW, MANY = 100, 1000
ROUNDS = 3
METHODS = {
    "capacity": {},
    "load-transfer": {"settlement_limit_mm": 25},
    "downdrag-takahashi": {"surface_settlement_mm": 200},
    "lateral": {},
}


def clock_s():
    """Wall time, so that the disk and the database count, less what Linux says was spent waiting for a core."""
    schedule = Path("/proc/thread-self/schedstat")
    return perf_counter() - (int(schedule.read_text().split()[1]) / 1e9 if schedule.exists() else 0.0)


@contextmanager
def own_database():
    logging.disable(logging.INFO)
    utils.setup_test_environment()
    databases = utils.setup_databases(verbosity=0, interactive=False, serialized_aliases=())
    try:
        yield
    finally:
        utils.teardown_databases(databases, verbosity=0)


def site_of(count, actor):
    """Each pile has its own load, and stands near enough to others for a group's downdrag."""
    project = editing.create_project(actor, {"name": f"{count} piles"})
    pile_type, boring = records.make_pile_type(project, actor), records.make_boring(project, actor)
    records.make_grid(pile_type, boring, count, spacing_m=3.0, head_shear_kn=100)
    project.piles.update(head_load_kn=600 + 0.1 * F("id"))
    return project


def stored_s(project, actor):
    """From the click to the last commit. The benchmark's settings run the job at once."""
    start = clock_s()
    job = run_site(project, actor, {"methods": METHODS})
    seconds = clock_s() - start
    job.refresh_from_db()
    if (job.state, job.refused, project.revisions.count()) != ("done", 0, job.total):
        raise SystemExit("The site run did not compute every pile.")
    return seconds


def unstored_s(project):
    maker = Cases()
    cases = [maker.case(calculation) for calculation in with_inputs(project.calculations.all())]
    start = clock_s()
    for case in cases:
        evaluate(case)
    return clock_s() - start


def storing_rows(actor):
    stored_s(site_of(1, actor), actor)  # the first use builds each method's types
    rounds = []
    for _ in range(ROUNDS):
        before, many, after = site_of(FEW, actor), site_of(MANY, actor), site_of(FEW, actor)
        # The small site runs on both sides of the large one, so that a drift in the machine's speed cancels.
        before_s, many_s, after_s = (stored_s(project, actor) for project in (before, many, after))
        rounds.append(((before_s + after_s) / 2, many_s, unstored_s(many)))
    few_s, many_s, bare_s = map(median, zip(*rounds, strict=True))
    work = f"{MANY:,} piles × {len(METHODS)} methods, stored in {connection.display_name}"
    for other, other_s, most in (("unstored", bare_s, 3), (f"{FEW} piles", few_s, 11)):
        ratio = many_s / other_s
        yield Row(
            work,
            duration(many_s),
            f"{other} {duration(other_s)}",
            f"{ratio:.1f}× the time",
            f"at most {most}×",
            ratio <= most,
        )


def query_row(actor):
    few, many = (sites.query_counts(sites.site_to_count(count, actor), actor, Client()) for count in (10, 2000))
    work = f"Queries of {len(many)} pages and API lists, with 2,000 piles"
    ours, other = (f"{min(counts.values())} to {max(counts.values())}" for counts in (many, few))
    return Row(
        work, ours, f"10 piles {other}", "each the same" if few == many else "some differ", "the same", few == many
    )


def run():
    with own_database():
        actor = records.make_user("engineer")
        yield from storing_rows(actor)
        yield query_row(actor)
