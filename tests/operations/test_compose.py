"""The compose file, without Docker: it is validated, and its commands and health checks run as local processes."""

import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import yaml

from tests.operations.processes import ROOT, free_port
from tests.operations.sites import POSTGRES_URL

COMPOSE_FILE = ROOT / "docker-compose.yml"
COMPOSE = yaml.safe_load(COMPOSE_FILE.read_text())
SERVICES = COMPOSE["services"]
DOT_ENV = {"FOUNDATIONS_SECRET_KEY": "a key that only this test uses " * 2, "POSTGRES_PASSWORD": "a test's password"}


def interpolated(value):
    def fill(match):
        name, operator, default = match.groups()
        return DOT_ENV[name] if operator == "?" else default

    return re.sub(r"\$\{(\w+):([-?])([^}]*)\}", fill, value)


def test_the_file_follows_the_compose_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE_FILE]
    checked = subprocess.run(check, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_no_secret_has_a_default_and_only_the_web_port_is_open():
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            assert not re.search("SECRET|PASSWORD", name) or re.fullmatch(r"\$\{\w+:\?[^}]*\}", value)
        assert {volume.split(":")[0] for volume in service.get("volumes", [])} <= set(COMPOSE["volumes"])
    assert [port for service in SERVICES.values() for port in service.get("ports", [])] == ["127.0.0.1:8000:8000"]


def test_the_image_is_not_root_and_copies_what_exists():
    dockerfile, admitted = (ROOT / "Dockerfile").read_text(), (ROOT / ".dockerignore").read_text().split()
    assert re.findall(r"^USER (\S+)", dockerfile, re.M) == ["foundations"]
    for name in " ".join(re.findall(r"^COPY ([^-].*) \S+$", dockerfile, re.M)).split():
        assert (ROOT / name).exists()
        assert f"!{name}" in admitted


def test_the_services_commands_bring_up_a_site_whose_worker_computes(make_site):
    site = make_site(postgres=True, redis=True)
    site.redis.kill()  # it showed that Redis is installed; the file's own command starts the one that is used
    postgres, redis_port, web_port = urlsplit(POSTGRES_URL), str(free_port()), str(free_port())
    # Only addresses change: each service gets loopback and a free port.
    addresses = {"6379": redis_port, "8000": web_port, "0.0.0.0": "127.0.0.1", "5432": str(postgres.port or 5432)}

    def local(words):
        return [re.sub("|".join(map(re.escape, addresses)), lambda found: addresses[found[0]], word) for word in words]

    def check_health(name, status=0):
        site.call(local(SERVICES[name]["healthcheck"]["test"][1:]), status)

    assert SERVICES["web"]["environment"] == SERVICES["worker"]["environment"]
    variables = {name: interpolated(value) for name, value in SERVICES["web"]["environment"].items()}
    site.environment |= variables | {
        "DATABASE_URL": site.environment["DATABASE_URL"],
        "REDIS_URL": variables["REDIS_URL"].replace("redis:6379", f"127.0.0.1:{redis_port}"),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    site.start([*local(SERVICES["redis"]["command"]), "--bind", "127.0.0.1"]).wait_to_print("Ready to accept")
    site.start(local(SERVICES["web"]["command"])).wait_to_print("is serving at")
    worker = site.start(SERVICES["worker"]["command"])
    worker.wait_to_print("ready.")
    for name in SERVICES:
        check_health(name)

    site.address = f"http://127.0.0.1:{web_port}"
    job_id = site.seed().post("calculations/1/run/")["id"]
    assert site.ended(job_id)["state"] == "done"
    assert site.get("calculations/1/")["state"] == "current"
    worker.wait_to_print(f"Job {job_id} ended")
    worker.popen.terminate()
    worker.popen.wait()
    check_health("worker", status=1)
