"""Processes are killed in the middle of their work, and every pile is still computed once."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.operations.processes import PATIENCE_S, wait_for
from tests.records import PASSWORD

PILES = 12
CALCULATIONS = PILES + 2
TEAM = {"postgres": True, "redis": True}
SOON_STALE = {"FOUNDATIONS_JOB_STALE_S": "5"}
CLIENTS = 20


def run_up_to_the_gate(site):
    job_id = site.post("calculations/run/", project=1)["id"]
    wait_for(lambda: site.entries("gate"), "the middle of the job")
    job = site.get(f"jobs/{job_id}/")
    assert job["state"] == "running"
    assert 0 < job["done"] < CALCULATIONS
    return job_id


def open_the_gate(site):
    (site.folder / "gate.open").touch()


def assert_each_computed_once(site, job_id):
    job = site.ended(job_id)
    assert [job[key] for key in ("state", "done", "unchanged", "refused")] == ["done", CALCULATIONS, 0, 0]
    stored = site.sql(
        f"SELECT calculation_id, number FROM calculations_revision WHERE calculation_id <= {CALCULATIONS}"
    )
    assert sorted(stored) == [(calculation_id, 1) for calculation_id in range(1, CALCULATIONS + 1)]
    assert "Intact" in site.command("verify").stdout


def save_calculation(site, label, method="load-transfer", **options):
    return site.post("calculations/", project=1, pile=1, method=method, label=label, options=options)


def test_a_worker_killed_in_a_site_job_loses_nothing(make_site):
    site = make_site(**TEAM, **SOON_STALE).seed(PILES)
    site.serve()
    worker = site.work()
    job_id = run_up_to_the_gate(site)
    beats = set()  # they go on during one slow calculation
    wait_for(lambda: beats.update(site.sql("SELECT heartbeat_at FROM calculations_job")) or len(beats) > 2, "beats")
    assert site.entries("gate") == 1
    worker.kill()
    open_the_gate(site)
    site.work(processes=2)
    assert_each_computed_once(site, job_id)
    assert site.entries("pause") == 1  # it went on from where it was


def test_a_killed_single_machine_server_loses_nothing(make_site):
    site = make_site(**SOON_STALE).seed(PILES)
    server = site.serve()
    job_id = run_up_to_the_gate(site)
    assert site.ended(save_calculation(site, "meanwhile")["job"])["state"] == "done"
    server.kill()
    open_the_gate(site)
    site.serve()
    assert_each_computed_once(site, job_id)
    assert site.entries("pause") == 1


def test_a_restart_of_redis_loses_neither_the_running_job_nor_those_that_wait(make_site):
    site = make_site(**TEAM).seed(PILES)
    site.serve()
    site.work()
    job_id = run_up_to_the_gate(site)
    waiting = [save_calculation(site, f"waits {number}")["job"] for number in range(3)]
    wait_for(
        lambda: site.call(["redis-cli", "-u", site.environment["REDIS_URL"], "llen", "celery"]).stdout > "1", "rings"
    )
    site.redis.kill()
    site.start_redis()
    open_the_gate(site)
    assert_each_computed_once(site, job_id)
    assert [site.ended(each)["state"] for each in waiting] == ["done"] * 3


def test_while_redis_is_down_saving_works_and_the_page_says_that_the_job_waits(make_site):
    site = make_site(**TEAM).seed()
    site.serve()
    site.work()
    browser = site.signed_in("engineer", PASSWORD)
    site.redis.kill()
    saved = save_calculation(site, "in the dark")
    assert saved["state"] == "waiting"
    page = f"{site.address}/calculations/{saved['id']}/"
    wait_for(lambda: "The job waits, as the task queue" in browser.get(page, timeout=PATIENCE_S).text, "the notice")
    site.start_redis()
    assert site.ended(saved["job"])["state"] == "done"
    assert site.get(f"calculations/{saved['id']}/")["state"] == "current"
    assert "The job waits" not in browser.get(page, timeout=PATIENCE_S).text


def test_a_job_outlives_the_loss_of_its_database_connection(make_site):
    site = make_site(**TEAM).seed(PILES)
    site.serve()
    worker = site.work()
    job_id = run_up_to_the_gate(site)
    others = "datname = current_database() AND pid <> pg_backend_pid()"
    site.sql(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE {others}")
    open_the_gate(site)
    assert_each_computed_once(site, job_id)
    assert "lost the database" in worker.output


def test_a_frozen_worker_that_wakes_after_its_job_was_taken_over_stores_nothing(make_site):
    site = make_site(**TEAM, **SOON_STALE).seed(PILES)
    site.serve()
    frozen = site.work()
    job_id = run_up_to_the_gate(site)
    frozen.send(signal.SIGSTOP)
    open_the_gate(site)
    site.work()
    site.ended(job_id)
    frozen.send(signal.SIGCONT)
    frozen.wait_to_print("succeeded in")
    assert_each_computed_once(site, job_id)


@pytest.mark.parametrize("kind", [{}, TEAM], ids=["one machine", "workers"])
def test_a_task_that_overruns_fails_with_a_message_and_the_next_one_runs(make_site, kind):
    site = make_site(**kind, **SOON_STALE, FOUNDATIONS_CALCULATION_LIMIT_S="5").seed()
    site.serve()
    if kind:
        site.work()
    # Together these take every place that there is for a job.
    manners = ("gate", "deaf") if kind else ("gate", "deaf", "deaf", "deaf")
    endless = [save_calculation(site, "endless", "held", manner=manner)["job"] for manner in manners]
    following = save_calculation(site, "next")["job"]
    for job in map(site.ended, endless):
        assert job["state"] == "failed"
        assert "“P-0 · held · endless” ran for longer than the limit of 5 s" in job["failure"]
    assert site.ended(following)["state"] == "done"
    wait_for((site.folder / "gate.left").exists, "the calculation to stop")


def test_cancelling_stops_a_calculation_that_is_under_way(make_site):
    site = make_site(**SOON_STALE).seed(PILES)
    site.serve()
    job_id = run_up_to_the_gate(site)
    site.post(f"jobs/{job_id}/cancel/")
    wait_for((site.folder / "gate.left").exists, "the calculation to stop")
    job = site.get(f"jobs/{job_id}/")
    assert job["state"] == "cancelled"
    assert site.sql("SELECT COUNT(*) FROM calculations_revision") == [(job["done"],)]


def test_a_case_that_kills_its_worker_is_given_up_after_three_attempts(make_site):
    site = make_site(**TEAM, FOUNDATIONS_JOB_STALE_S="3").seed()
    site.serve()
    site.work()
    job = site.ended(save_calculation(site, "fatal", "held", manner="crash")["job"])
    assert (job["state"], site.entries("crash")) == ("failed", 3)
    assert "interrupted 3 times" in job["failure"]
    assert site.ended(save_calculation(site, "next")["job"])["state"] == "done"


@pytest.mark.parametrize("kind", [{}, TEAM], ids=["SQLite", "PostgreSQL"])
def test_twenty_clients_writing_at_once_lose_no_write(make_site, kind):
    site = make_site(**kind).seed()
    site.serve()
    if kind:
        site.work(processes=2)

    def write(number):
        pile = site.post("piles/", project=1, mark=f"new {number}", pile_type=1, boring=1, head_load_kn=600 + number)
        job_id = site.post("calculations/", project=1, pile=pile["id"], method="load-transfer")["job"]
        while True:  # everyone adds 1 kN to the same pile
            read = site.request("GET", "piles/1/")
            more = {"head_load_kn": read.json()["head_load_kn"] + 1}
            answer = site.request("PATCH", "piles/1/", {"If-Match": read.headers["ETag"]}, json=more)
            assert answer.status_code in (200, 412), answer.text
            if answer.ok:
                return job_id

    with ThreadPoolExecutor(CLIENTS) as clients:
        job_ids = list(clients.map(write, range(CLIENTS)))
    assert {site.ended(job_id)["state"] for job_id in job_ids} == {"done"}
    loads = {pile["mark"]: pile["head_load_kn"] for pile in site.get("piles/")["results"]}
    assert loads == {"P-0": 500 + CLIENTS} | {f"new {number}": 600 + number for number in range(CLIENTS)}
    assert f"Intact: {CLIENTS} revision(s)" in site.command("verify").stdout
