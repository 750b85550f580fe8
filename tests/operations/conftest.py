import itertools
import os
import shutil
from contextlib import ExitStack

import psycopg
import pytest

from tests.conftest import skip_without
from tests.operations.sites import Site, new_postgres_database


@pytest.fixture
def make_site(tmp_path):
    """`make_site()` is one machine on SQLite. With `redis=True`, `site.redis` is a server of its own."""
    numbers = itertools.count()

    def make(*, postgres=False, redis=False, **variables):
        if os.name != "posix":
            skip_without("process groups")
        if redis and not shutil.which("redis-server"):
            skip_without("redis-server")
        if postgres:
            try:
                variables["DATABASE_URL"] = stack.enter_context(new_postgres_database())
            except (psycopg.OperationalError, psycopg.errors.InsufficientPrivilege):
                skip_without("PostgreSQL, at TEST_POSTGRES_URL")
        site = Site(tmp_path / f"site-{next(numbers)}", **variables)
        stack.callback(_close, site)
        site.redis = site.start_redis() if redis else None
        return site

    with ExitStack() as stack:
        yield make


def _close(site):
    site.close()
    for process in site.processes:  # shown if the test has failed
        lines = [line for line in process.output.splitlines() if '"status": 20' not in line]
        print(process.popen.args, *lines[-40:], sep="\n")
