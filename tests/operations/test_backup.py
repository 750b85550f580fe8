import base64
import itertools
import json
import sqlite3
import stat
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from zipfile import ZipFile

import pytest

from foundations import __version__
from tests.operations.make_backup import BACKUPS
from tests.operations.processes import ROOT
from tests.records import PASSWORD

CURRENT = BACKUPS / f"{__version__}.zip"
LISTS = ("projects", "borings", "pile-types", "piles", "calculations", "revisions", "submissions", "jobs")


def tables_in(path):
    with ZipFile(path) as archive:
        return {
            name: [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.read(f"tables/{name}.jsonl").splitlines()
            ]
            for name, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }


def same_value(one, other):
    """PostgreSQL spaces and orders the text of a JSON column in its own way."""
    return one == other or (str(one).startswith(("{", "[")) and json.loads(one) == json.loads(other))


def rewritten(path, name, change):
    with ZipFile(CURRENT) as whole, ZipFile(path, "w") as changed:
        for entry in whole.namelist():
            changed.writestr(entry, change(whole.read(entry)) if entry == name else whole.read(entry))
    return path


def restored(site, path):
    site.command("restore", path)
    assert "Intact" in site.command("verify").stdout
    return site


def what_a_client_sees(site):
    files = [site.request("GET", path) for path in ("borings/1/original/", "submissions/1/report.pdf?language=en")]
    assert all(file.ok for file in files)
    return [site.get(f"{name}/") for name in LISTS], [file.content for file in files]


@pytest.mark.parametrize("path", sorted({CURRENT, *BACKUPS.glob("*.zip")}), ids=lambda path: path.stem)
def test_the_backup_of_every_release_is_restored_whole(make_site, path):
    site = restored(make_site(), path)
    site.command("backup", "again.zip")
    before, after = tables_in(path), tables_in(site.folder / "again.zip")
    for name, rows in before.items():
        # A migration may add rows and columns. One that renames or converts must be allowed for here.
        kept = [{column: later[column] for column in row} for row, later in zip(rows, after[name], strict=False)]
        assert kept == rows, name
    site.token = site.command("token", "checker").stdout.strip()
    site.serve()
    lists, (original, report) = what_a_client_sees(site)
    assert all(listed["results"] for listed in lists)
    assert original == base64.b64decode(before["foundations_sourcefile"][0]["content"])
    assert report == base64.b64decode(before["calculations_report"][0]["pdf"])
    assert site.signed_in("engineer", PASSWORD).get(f"{site.address}/submissions/1/").ok


def test_a_running_site_moves_from_sqlite_to_postgresql_and_back(make_site):
    target = make_site(postgres=True)
    source = restored(make_site(), CURRENT)
    source.token = target.token = source.command("token", "engineer").stdout.strip()
    source.serve()
    seen = what_a_client_sees(source)
    source.command("backup", "sqlite.zip")
    target.serve()  # as under compose, where the new site is up, migrated and empty
    restored(target, source.folder / "sqlite.zip")
    target.command("backup", "postgres.zip")
    assert what_a_client_sees(target) == seen
    # The history names the deleted third pile, so its id must not come again.
    assert target.post("piles/", project=1, mark="new", pile_type=1)["id"] == 4

    back = make_site()
    restored(back, target.folder / "postgres.zip").command("backup", "back.zip")
    before, after = tables_in(source.folder / "sqlite.zip"), tables_in(back.folder / "back.zip")
    assert before.keys() == after.keys()
    for name in before:
        for row, later in zip(before[name], after[name], strict=True):
            assert all(same_value(row[column], later[column]) for column in row), (name, row, later)


@pytest.mark.parametrize("postgres", [False, True], ids=["SQLite", "PostgreSQL"])
def test_a_backup_taken_among_writers_holds_one_instant(make_site, postgres):
    site = make_site(postgres=postgres, FOUNDATIONS_API_REQUESTS_A_MINUTE="1000000").seed()
    site.serve()
    marks, enough = itertools.count(), threading.Event()

    def write():
        while not enough.is_set():
            site.post("piles/", project=1, mark=str(next(marks)), pile_type=1)

    with ThreadPoolExecutor() as pool:
        writers = [pool.submit(write) for _ in range(2)]
        try:
            site.command("backup", "busy.zip")
        finally:
            enough.set()
        assert [writer.result() for writer in writers] == [None, None]
    tables = tables_in(site.folder / "busy.zip")
    logged = [event for event in tables["foundations_event"] if event["verb"] == "pile.created"]
    assert len(tables["foundations_pile"]) == len(logged) > 1
    assert stat.S_IMODE((site.folder / "busy.zip").stat().st_mode) == 0o600
    assert "django_session" not in tables
    restored(make_site(postgres=postgres), site.folder / "busy.zip")


def test_an_earlier_release_is_backed_up_as_it_is_and_upgraded_by_restore_or_serve(make_site):
    old = make_site()
    old.call([sys.executable, ROOT / "manage.py", "migrate", "foundations", "0001"])
    old.sql(
        "INSERT INTO foundations_project (name, description, requires_second_approver, is_archived, version, "
        "created_at, updated_at) VALUES ('Old', '', 0, 0, 1, '2020-01-02 03:04:05.678901', '2020-01-02 03:04:05')"
    )
    assert "earlier release" in old.command("token", "anyone", status=1).stderr
    old.command("backup", "old.zip")
    new = make_site()
    new.command("restore", old.folder / "old.zip")
    server = old.serve()
    for site in (old, new):
        assert site.sql("SELECT name, created_at FROM foundations_project") == [("Old", "2020-01-02 03:04:05.678901")]
        assert site.sql("SELECT COUNT(*) FROM calculations_submission") == [(0,)]

    [copy] = (old.folder / "backups").iterdir()
    assert str(copy) in server.output
    with closing(sqlite3.connect(copy)) as before:
        assert before.execute("SELECT name FROM foundations_project").fetchall() == [("Old",)]
        assert before.execute("SELECT name FROM sqlite_master WHERE name LIKE 'calculations%'").fetchall() == []


def test_what_cannot_be_done_whole_is_refused_and_changes_nothing(make_site):
    site = make_site()

    def refusal(*arguments):
        return site.command(*arguments, status=1).stderr

    (site.folder / "notes.txt").write_text("mine")
    short = rewritten(site.folder / "short.zip", "tables/foundations_pile.jsonl", lambda rows: rows.splitlines()[0])
    later = rewritten(site.folder / "later.zip", "manifest.json", lambda text: text.replace(b"0001_initial", b"9999"))
    assert "There is no site" in refusal("backup", "nothing.zip")
    assert "not a backup" in refusal("restore", "notes.txt")
    assert "later release" in refusal("restore", later)
    assert "damaged" in refusal("restore", short)
    assert site.sql("SELECT name FROM sqlite_master") == []

    site.command("restore", CURRENT)
    assert "already has users or projects" in refusal("restore", CURRENT)
    assert "is not a backup" in refusal("backup", "notes.txt")
    assert (site.folder / "notes.txt").read_text() == "mine"
    assert site.sql("SELECT mark FROM foundations_pile ORDER BY id") == [("P-1",), ("P-2",)]
