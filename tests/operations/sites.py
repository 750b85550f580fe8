"""A site of its own, run by the product's commands and used over HTTP."""

import os
import re
import sqlite3
import subprocess
import sys
import uuid
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import psycopg
import requests

from tests.operations.processes import PATIENCE_S, ROOT, Process, free_port, wait_for

POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1:5432/postgres")
FOUNDATIONS = [sys.executable, "-m", "foundations"]
# Without stored bytecode, each of these many processes would start several times slower.
NOT_INHERITED = ("FOUNDATIONS_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "PYTHONDONTWRITEBYTECODE")


@contextmanager
def new_postgres_database():
    name = f"foundations_test_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=30) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(POSTGRES_URL)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Site:
    def __init__(self, folder, **variables):
        folder.mkdir()
        self.folder, self.processes, self.address, self.token = folder, [], None, None
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)}
        own = {"FOUNDATIONS_DATA_DIR": str(folder), "FOUNDATIONS_LOG_LEVEL": "INFO", "OPENBLAS_NUM_THREADS": "1"}
        self.environment = {**inherited, **own, "PYTHONPATH": str(ROOT), "no_proxy": "127.0.0.1", **variables}

    def close(self):
        for process in self.processes:
            process.kill()

    def call(self, command, status=0):
        done = subprocess.run(
            command, env=self.environment, cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE_S
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def command(self, *arguments, status=0):
        return self.call([*FOUNDATIONS, *map(str, arguments)], status)

    def start(self, command):
        self.processes.append(
            Process(command, self.folder / f"{len(self.processes)}.log", self.environment, self.folder)
        )
        return self.processes[-1]

    def seed(self, pile_count=1):
        self.environment["DJANGO_SETTINGS_MODULE"] = "tests.operations.settings"
        self.token = self.call([sys.executable, "-m", "tests.operations.seed", str(pile_count)]).stdout.strip()
        return self

    def serve(self, *options):
        port = free_port() if "FOUNDATIONS_PUBLIC_URL" in self.environment else 0
        server = self.start([*FOUNDATIONS, "serve", "--port", str(port), *options])
        server.wait_to_print("is serving at")
        port = port or re.search(r"is serving at http://127.0.0.1:(\d+)/", server.output)[1]
        self.address = f"http://127.0.0.1:{port}"
        return server

    def work(self, processes=1):
        worker = self.start([*FOUNDATIONS, "worker", "--processes", str(processes)])
        worker.wait_to_print("ready.")
        return worker

    def start_redis(self):
        """On the same port each time, and with nothing kept from the time before."""
        url = self.environment.setdefault("REDIS_URL", f"redis://127.0.0.1:{free_port()}/0")
        redis = self.start(["redis-server", "--bind", "127.0.0.1", "--port", str(urlsplit(url).port), "--save", ""])
        redis.wait_to_print("Ready to accept connections")
        return redis

    def request(self, method, path, headers=None, **options):
        headers = {"Authorization": f"Bearer {self.token}", **(headers or {})}
        return requests.request(method, f"{self.address}/api/v1/{path}", headers=headers, timeout=PATIENCE_S, **options)

    def get(self, path):
        return _accepted(self.request("GET", path))

    def post(self, path, **body):
        return _accepted(self.request("POST", path, json=body))

    def signed_in(self, username, password):
        browser, page = requests.Session(), f"{self.address}/sign-in/"
        browser.get(page, timeout=PATIENCE_S)
        form = {"username": username, "password": password, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        assert browser.post(page, form, timeout=PATIENCE_S).url != page
        return browser

    def ended(self, job_id):
        wait_for(lambda: self.get(f"jobs/{job_id}/")["state"] not in ("queued", "running"), f"job {job_id}")
        return self.get(f"jobs/{job_id}/")

    def entries(self, manner):
        """How often a calculation of the method `held` has been begun."""
        path = self.folder / f"{manner}.entered"
        return len(path.read_text().split()) if path.exists() else 0

    def connect(self):
        if url := self.environment.get("DATABASE_URL"):
            return closing(psycopg.connect(url, autocommit=True))
        return closing(sqlite3.connect(self.folder / "foundations.sqlite3", timeout=PATIENCE_S, isolation_level=None))

    def sql(self, query):
        with self.connect() as database:
            cursor = database.execute(query)
            return cursor.fetchall() if cursor.description else None


def _accepted(response):
    assert response.ok, response.text
    return response.json()
