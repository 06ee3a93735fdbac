"""The store's file: versions, privacy, migrations, and every way in which it can fail."""

import json
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from offduty.web import store_file
from offduty.web.store import NoSuchWardError, StaleError, Store
from offduty.web.store_file import StoreError
from tests.support.commands import run
from tests.support.homes import Page, cells
from tests.support.tiny_wards import nurse, on, roster, ward
from tests.support.web import serving

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "tests" / "samples" / "store-1.sqlite"
WARD = ward(nurse("a"), nurse("b"))
on_unix = pytest.mark.skipif(sys.platform == "win32", reason="It needs fork or file modes")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data" / "wards.sqlite"


@pytest.fixture
def sample(tmp_path):
    return Path(shutil.copy(SAMPLE, tmp_path))


def test_undo_redo_and_going_back_lose_no_version():
    store = Store(None)
    own = store.create("Ward", "one", {"n": 1})

    def after(method, *arguments):
        method(own, store.load(own).revision, *arguments)
        return store.load(own).state["n"]

    assert [after(store.save, "Ward", str(n), {"n": n}) for n in (2, 3)] == [2, 3]
    assert [after(store.undo) for _ in "123"] + [after(store.redo)] == [2, 1, 1, 2]
    assert (after(store.save, "Ward", "4", {"n": 4}), after(store.redo)) == (4, 4)
    assert (after(store.restore, 3), after(store.undo), len(store.versions(own))) == (3, 4, 5)


def test_two_servers_on_one_file_never_overwrite_each_other(path):
    one, two = Store(path), Store(path)
    own = one.create("Ward", "", {"n": 1})
    seen = two.load(own).revision
    one.save(own, seen, "Ward", "", {"n": 2})
    with pytest.raises(StaleError):
        two.save(own, seen, "Ward", "", {"n": 3})
    assert two.load(own).state == {"n": 2}


def test_an_erased_ward_leaves_nothing_in_the_file_and_the_others_stay(path):
    store, name = Store(path), "'; DROP TABLE wards; --"
    kept, erased = (store.create(x, x, {"text": x * 100}) for x in ("Kept", name))
    with closing(sqlite3.connect(path)) as db:
        (packed,) = db.execute("SELECT content FROM texts WHERE ward = ?", (erased,)).fetchone()
    assert name.encode() in path.read_bytes() and packed in path.read_bytes()
    store.erase(erased, 1)
    assert name.encode() not in path.read_bytes() and packed not in path.read_bytes()
    assert [x["id"] for x in store.wards()] == [kept] and list(path.parent.iterdir()) == [path]
    with pytest.raises(NoSuchWardError):
        store.load(erased)


@on_unix
def test_only_she_can_read_it(tmp_path, sample):
    with serving(options=(), XDG_DATA_HOME=str(tmp_path), HOME=str(tmp_path)):
        (made,) = tmp_path.rglob("wards.sqlite")
    sample.chmod(0o644)
    Store(sample)
    assert [stat.S_IMODE(x.stat().st_mode) for x in (made, made.parent, sample)] == [
        0o600,
        0o700,
        0o600,
    ]


def test_the_sample_of_each_schema_opens_whole(sample):
    page = Page(sample)
    (own,) = page.client.get("/api/home/wards").json["wards"]
    view = page.client.get(f"/api/home/wards/{own['id']}").json
    assert (view["name"], view["faults"], view["undo"]) == ("Test", [], "a, Wed 6 Jan: late")
    assert (
        view["roster"]["published"] and view["roster"]["changes"][0]["changes"][0]["after"] == "L"
    )


def test_a_stored_ward_gains_the_sheets_and_settings_added_since(sample):
    page = Page(sample)
    (own,) = page.client.get("/api/home/wards").json["wards"]
    page.path = f"/api/home/wards/{own['id']}"
    page.view = page.client.get(page.path).json
    page.change("add", sheet="Contract changes")
    for heading, text in (("Nurse", "a"), ("From", "1 Feb 2027"), ("Grade", "Senior")):
        page.change("set", sheet="Contract changes", line=0, heading=heading, text=text)
    assert [change.grade for change in page.ward().nurses[0].changes] == ["Senior"]


def test_a_migration_keeps_everything_and_one_that_fails_changes_nothing(sample, monkeypatch):
    before, added = sample.read_bytes(), "ALTER TABLE wards ADD COLUMN colour TEXT"
    monkeypatch.setattr(store_file, "MIGRATIONS", [*store_file.MIGRATIONS, (added, "NONSENSE")])
    with pytest.raises(StoreError):
        Store(sample)
    assert sample.read_bytes() == before
    store_file.MIGRATIONS[-1] = (added,)
    (own,) = Store(sample).wards()
    assert len(Store(sample).versions(own["id"])) == 3
    with closing(sqlite3.connect(sample)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (len(store_file.MIGRATIONS),)


def in_sql(statement):
    def spoil(path):
        with closing(sqlite3.connect(path)) as db:
            db.execute(statement)

    return spoil


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (in_sql("PRAGMA user_version = 99"), "saved by a newer offduty"),
        (in_sql("PRAGMA application_id = 7"), "not a store of offduty's"),
        (lambda path: path.write_text("Nurse,Grade\n" * 50), "is damaged"),
        (lambda path: path.write_text("x"), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "is damaged"),
        (
            lambda path: path.write_bytes(
                path.read_bytes()[:8192].ljust(path.stat().st_size, b"\xff")
            ),
            "is damaged",
        ),
    ],
)
def test_a_damaged_or_newer_store_gets_a_message_and_is_never_overwritten(sample, spoil, words):
    spoil(sample)
    before = sample.read_bytes()
    done = run("serve", "--port", 0, "--no-browser", "--store", sample)
    assert done.exit_code == 2 and words in done.stderr and "--store" in done.stderr
    assert sample.read_bytes() == before and list(sample.parent.iterdir()) == [sample]


def test_a_folder_or_two_stores_are_refused(tmp_path):
    for flags in (["--store", tmp_path], ["--store", tmp_path / "a", "--no-store"]):
        assert run("serve", "--port", 0, "--no-browser", *flags).exit_code == 2


def test_a_full_disk_gets_a_message_and_the_next_change_after_it_is_saved(path):
    page = Page(path).begin(WARD, roster(WARD, a="EEEEE--", b="EEEEE--"))
    page.store._db.execute("PRAGMA max_page_count = 1")  # no more than it has
    for turn in range(200):
        answer = page.send(change="type", cells=cells("a", on(0)), text="LN"[turn % 2])
        if answer.status_code != 200:
            break
        page.view = answer.json
    assert answer.status_code == 507 and "The disk is full" in answer.json["faults"][0]["message"]
    assert Page(path).client.get(page.path).json == page.view
    page.store._db.execute("PRAGMA max_page_count = 1000000")
    assert page.change("type", cells=cells("b", on(0)), text="L")["rows"][1]["shifts"][0] == "L"


@on_unix
def test_every_acknowledged_change_outlasts_200_kills(path):
    command = [sys.executable, "-m", "tests.support.killings", path, "200"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=400)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["acknowledged"] >= 20
