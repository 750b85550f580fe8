"""`foundations serve` as its users, their browsers and a proxy meet it."""

import json
import re
import sys
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import requests

from tests.operations.processes import PATIENCE_S, ROOT
from tests.operations.sites import FOUNDATIONS

MEGABYTE = 1024 * 1024
PUBLIC_URL = "https://piles.example.org"


def log_lines(server):
    return [json.loads(line) for line in server.output.splitlines() if line.startswith("{")]


def test_a_new_site_is_set_up_through_the_printed_link(make_site):
    site = make_site()
    server = site.serve()
    link, browser = re.search(r"first admin at (\S+)", server.output)[1], requests.Session()
    browser.get(link)
    account = {"username": "admin", "password1": "a long first password", "password2": "a long first password"}
    answer = browser.post(link, account | {"csrfmiddlewaretoken": browser.cookies["csrftoken"]})
    assert answer.url == f"{site.address}/"

    [site.token] = site.command("token", "admin").stdout.splitlines()
    assert site.get("projects/")["results"] == []
    site.signed_in("admin", site.command("password", "admin").stdout.strip())
    assert "no user “nobody”" in site.command("token", "nobody", status=1).stderr
    assert "is in use" in site.command("serve", "--port", urlsplit(site.address).port, status=1).stderr

    [logged] = [line for line in log_lines(server) if line["request_id"] == answer.headers["X-Request-ID"]]
    assert (logged["method"], logged["path"], logged["status"], logged["user"]) == ("GET", "/", 200, 1)
    assert "/setup/[secret]/" in {line.get("path") for line in log_lines(server)}
    assert server.output.count(link.split("/")[-2]) == 1
    server.popen.terminate()
    assert server.popen.wait(PATIENCE_S) == 0


def test_the_demo_is_added_once_and_its_printed_passwords_work(make_site):
    site = make_site()
    first = site.serve("--demo")
    passwords = dict(re.findall(r"Sign in as (\w+) with the password (\S+)", first.output))
    first.kill()
    assert "foundations password engineer" in site.serve("--demo").output
    assert list(passwords) == ["engineer", "checker"]
    for username, password in passwords.items():
        assert "Demo" in site.signed_in(username, password).get(site.address).text
    assert not (site.folder / "backups").exists()  # there was nothing to upgrade


def test_two_servers_can_start_together_on_an_empty_database(make_site):
    site = make_site(postgres=True)
    for server in [site.start([*FOUNDATIONS, "serve", "--port", "0"]) for _ in range(2)]:
        server.wait_to_print("is serving at")


def test_a_request_above_the_limits_is_refused_at_once(make_site):
    site = make_site().seed()
    site.serve()

    def answer_to_headers_alone(path, content_type, length):
        with closing(HTTPConnection(urlsplit(site.address).netloc, timeout=PATIENCE_S)) as client:
            client.request("POST", path, headers={"Content-Type": content_type, "Content-Length": str(length)})
            answer = client.getresponse()
            return answer.status, answer.read().decode()

    status, text = answer_to_headers_alone("/api/v1/evaluate/", "application/json", 10 * MEGABYTE + 1)
    assert (status, json.loads(text)) == (
        413,
        {"errors": [{"path": "", "message": "The request is larger than 10 MB."}]},
    )
    status, text = answer_to_headers_alone("/projects/1/borings/import/", "multipart/form-data; boundary=x", 10**12)
    assert status == 413
    assert "<p>The request is larger than 201 MB.</p>" in text

    # A client that sends all before it reads still learns why, and can go on with the same connection.
    with closing(HTTPConnection(urlsplit(site.address).netloc, timeout=PATIENCE_S)) as client:
        for method, body, status in (("POST", b" " * 30 * MEGABYTE, 413), ("GET", None, 200)):
            client.request(method, "/healthz", body)
            with client.getresponse() as answer:
                assert (answer.status, bool(answer.read())) == (status, True)

    as_json = {"Content-Type": "application/json"}
    assert site.request("POST", "evaluate/", as_json, data=(b" " * MEGABYTE for _ in range(11))).status_code == 413
    nested = site.request("POST", "evaluate/", as_json, data="[" * 100_000)
    assert (nested.status_code, "nested more than 32" in nested.text) == (400, True)
    largest_file = site.request("POST", "borings/read/", data={"project": 1}, files={"files": b"\0" * 50 * MEGABYTE})
    assert largest_file.status_code == 200


def test_behind_a_tls_proxy_the_site_is_secure_and_knows_its_clients(make_site):
    site = make_site(FOUNDATIONS_PUBLIC_URL=PUBLIC_URL)
    checked = site.call([sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"])
    assert "no issues (0 silenced)" in checked.stdout
    server = site.serve()
    assert f"first admin at {PUBLIC_URL}/setup/" in server.output

    def get(path, headers):
        return requests.get(site.address + path, headers=headers, allow_redirects=False, timeout=PATIENCE_S)

    proxy = {"Host": "piles.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}
    page = get("/sign-in/", proxy | {"X-Request-ID": "from-the-proxy"})
    assert page.status_code == 200
    assert "Secure" in page.headers["Set-Cookie"]
    assert "max-age" in page.headers["Strict-Transport-Security"]
    assert [line["client"] for line in log_lines(server) if line["request_id"] == "from-the-proxy"] == ["192.0.2.7"]
    assert get("/sign-in/", {}).headers["Location"] == f"{PUBLIC_URL}/sign-in/"
    assert get("/healthz", {}).status_code == 200
    assert get("/sign-in/", proxy | {"Host": "other.example.org"}).status_code == 400
