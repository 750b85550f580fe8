"""Loads a real server that holds the demo, and prints a Markdown table: `python -m tests.benchmarks.load`.

Each client asks again as soon as it has its answer. The server's CPU time is read from /proc, so this needs Linux.
"""

import argparse
import itertools
import os
import platform
import re
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path

import requests

from tests.operations.sites import Site, new_postgres_database

# How often each kind of request comes in ten of the mix.
MIX = {
    "Calculation page": 2,
    "List of calculations, page": 1,
    "List of piles, API": 1,
    "Compute a case, API": 5,
    "Save and run a calculation": 1,
}


def kinds_of_request(site):
    """By name, functions from a session to its response."""
    api, labels = f"{site.address}/api/v1", itertools.count()
    model = site.get("calculations/?method=load-transfer")["results"][0]
    case = site.get(f"calculations/{model['id']}/case/")
    copy = {key: model[key] for key in ("project", "pile", "method", "options")}
    return {
        "Health check": lambda web: web.get(f"{site.address}/healthz"),
        "Calculation page": lambda web: web.get(f"{site.address}/calculations/{model['id']}/"),
        "List of calculations, page": lambda web: web.get(f"{site.address}/projects/{model['project']}/calculations/"),
        "List of piles, API": lambda web: web.get(f"{api}/piles/"),
        "Compute a case, API": lambda web: web.post(f"{api}/evaluate/", json=case),
        "Save and run a calculation": lambda web: web.post(
            f"{api}/calculations/", json=copy | {"label": f"load {next(labels)}"}
        ),
    }


def cpu_s(process):
    user, system = Path(f"/proc/{process.popen.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def ask_until(end_s, web, asks):
    answers = []
    for ask in itertools.cycle(asks):
        if (started_s := time.monotonic()) > end_s:
            break
        response = ask(web)
        answers.append((time.monotonic() - started_s, response.ok and not response.history))
    return answers


def measure(site, server, sessions, asks, duration_s):
    for ask in asks:  # the first of a kind loads its code
        ask(sessions[0])
    started_s, used_s = time.monotonic(), cpu_s(server)
    with ThreadPoolExecutor(len(sessions)) as pool:
        turns = [asks[number % len(asks) :] + asks[: number % len(asks)] for number in range(len(sessions))]
        batches = pool.map(ask_until, itertools.repeat(started_s + duration_s), sessions, turns)
        times_s, successes = zip(*itertools.chain.from_iterable(batches), strict=True)
    rate = len(times_s) / (time.monotonic() - started_s)
    for job in site.get("jobs/?state=queued")["results"] + site.get("jobs/?state=running")["results"]:
        site.ended(job["id"])
    cuts_s, each_s = statistics.quantiles(times_s, n=20, method="inclusive"), (cpu_s(server) - used_s) / len(times_s)
    figures = (rate, cuts_s[9] * 1000, cuts_s[18] * 1000, each_s * 1000)
    return " | ".join([*(f"{figure:.0f}" for figure in figures), f"{successes.count(False)} of {len(times_s)}"])


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.load", description=__doc__)
    parser.add_argument("--team", action="store_true", help="PostgreSQL (TEST_POSTGRES_URL), Redis and a worker")
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=int, default=10, help="for each row")
    args = parser.parse_args()
    with ExitStack() as stack:
        variables = {"FOUNDATIONS_API_REQUESTS_A_MINUTE": "1000000"}
        if args.team:
            variables["DATABASE_URL"] = stack.enter_context(new_postgres_database())
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "site"
        site = stack.enter_context(closing(Site(folder, **variables)))
        if args.team:
            site.start_redis()
        server = site.serve("--demo")
        if args.team:
            site.work(processes=2)
        site.token = site.command("token", "engineer").stdout.strip()
        browser = site.signed_in("engineer", re.search(r"engineer with the password (\S+)", server.output)[1])
        sessions = [stack.enter_context(requests.Session()) for _ in range(args.clients)]
        for session in sessions:
            session.cookies.update(browser.cookies)
            session.headers["Authorization"] = f"Bearer {site.token}"

        kinds = kinds_of_request(site)
        rows = {name: [ask] for name, ask in kinds.items()}
        rows["The mix"] = [kinds[name] for name, share in MIX.items() for _ in range(share)]
        print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}\n")
        print("| Request | A second | Median, ms | 95%, ms | Server's CPU, ms each | Failed |")
        print("|---|---|---|---|---|---|")
        for name, asks in rows.items():
            print(f"| {name} | {measure(site, server, sessions, asks, args.seconds)} |", flush=True)


if __name__ == "__main__":
    main()
