"""Clients that talk to a running server."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from django.db import connection

from calculations import review
from calculations.models import Revision
from foundations.domain.schedule import Loads
from foundations.models import ApiToken, Tally
from tests.api_client import api_for
from tests.reviews import submit

MANUAL = Path(__file__).resolve().parents[3] / "docs" / "api.md"


def at_once(action, arguments):
    def in_thread(argument):
        try:
            return action(argument)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(arguments)) as threads:
        return list(threads.map(in_thread, arguments))


def test_the_manuals_script_computes_a_pile_and_pulls_what_is_approved(live_server, calculation, engineer, checker):
    review.approve(submit(engineer, calculation), checker)
    script = re.search(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    access = {"FOUNDATIONS_URL": live_server.url, "FOUNDATIONS_TOKEN": ApiToken.issue(engineer), "no_proxy": "*"}
    ran = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | access, capture_output=True, text=True, timeout=120
    )
    assert ran.returncode == 0, ran.stderr
    summary, approved = ran.stdout.splitlines()
    assert json.loads(summary) == Revision.objects.get(subject="P-7").summary
    assert approved == f"P-1 load-transfer {calculation.latest.sha256}"


def test_patches_of_different_keys_at_once_all_hold(transactional_db, pile, engineer):
    url, clients = f"/api/v1/piles/{pile.pk}/", {key: api_for(engineer) for key in Loads.model_fields}
    at_once(lambda key: clients[key].patch(url, {key: 7}), clients)
    pile.refresh_from_db()
    assert pile.loads == dict.fromkeys(clients, 7)


def test_of_edits_from_one_version_at_once_only_one_holds(transactional_db, pile, engineer):
    url, clients = f"/api/v1/piles/{pile.pk}/", [api_for(engineer) for _ in range(5)]
    held = {"If-Match": clients[0].get(url)["ETag"]}
    codes = at_once(lambda client: client.patch(url, {"head_load_kn": 1}, headers=held).status_code, clients)
    assert sorted(codes) == [200, 412, 412, 412, 412]


def test_a_limit_is_exact_across_connections(transactional_db):
    waits = at_once(lambda _: Tally.spend("test", 3, period_s=10**9), range(8))
    assert waits.count(0) == 3
