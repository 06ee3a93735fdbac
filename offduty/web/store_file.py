"""Opening the store's file: who may read it, its schema, and what to say when it fails."""

import json
import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ward_model.messages.page import Storage

APPLICATION_ID = int.from_bytes(b"offd")
# The schema's version is the number of these that a file has had. Only ever add to the end.
MIGRATIONS = [
    (
        "CREATE TABLE wards (id TEXT PRIMARY KEY, head INTEGER NOT NULL, revision INTEGER NOT "
        "NULL)",
        "CREATE TABLE versions (ward TEXT NOT NULL REFERENCES wards ON DELETE CASCADE, "
        "number INTEGER NOT NULL, parent INTEGER, name TEXT NOT NULL, label TEXT NOT NULL, "
        "saved TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (ward, number))",
        "CREATE INDEX later_versions ON versions (ward, parent)",
        "CREATE TABLE texts (ward TEXT NOT NULL REFERENCES wards ON DELETE CASCADE, "
        "digest TEXT NOT NULL, content BLOB NOT NULL, PRIMARY KEY (ward, digest))",
    ),
]
_SETTINGS = (
    "foreign_keys = ON",
    "secure_delete = ON",
    "synchronous = EXTRA",
    "temp_store = MEMORY",
)
_ELSEWHERE = Storage.USE_ANOTHER()


class StoreError(Exception):
    """The store cannot be read or written. The message gives the cure."""


def usual_path() -> Path:
    from platformdirs import user_data_path

    return user_data_path("offduty", appauthor=False) / "wards.sqlite"


def connect(path: Path | None) -> sqlite3.Connection:
    """To a store of the latest schema, made or migrated if need be. Any other file is refused."""
    with explained(path):
        if path and not path.exists():
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
        db = sqlite3.connect(path or ":memory:", isolation_level=None, check_same_thread=False)
        try:
            for setting in _SETTINGS:
                db.execute(f"PRAGMA {setting}")
            version = _version(db, path)
            if path and path.stat().st_mode & 0o077:
                path.chmod(0o600)
            if version < len(MIGRATIONS):
                _migrate(db, path)
        except BaseException:
            db.close()
            raise
    return db


@contextmanager
def explained(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StoreError(
            Storage.UNUSABLE(path=path, reason=error.strerror, cure=_ELSEWHERE)
        ) from None
    except sqlite3.OperationalError as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            cure = Storage.DISK_FULL()
        elif name.startswith("SQLITE_BUSY"):
            cure = Storage.IN_USE()
        else:
            cure = Storage.CHECK_ACCESS(reason=str(error))
        raise StoreError(Storage.NOT_SAVED(path=path, cure=cure)) from None
    except (sqlite3.DatabaseError, zlib.error, json.JSONDecodeError):
        raise StoreError(Storage.DAMAGED(path=path, cure=_ELSEWHERE)) from None


def _version(db: sqlite3.Connection, path: Path | None) -> int:
    owner, version, pages = (
        int(db.execute(f"PRAGMA {name}").fetchone()[0])
        for name in ("application_id", "user_version", "schema_version")
    )
    # SQLite takes a file of one byte for an empty one.
    is_new = not (owner or version or pages) and not (path and path.stat().st_size == 1)
    if not is_new and (owner != APPLICATION_ID or version < 1):
        raise StoreError(Storage.DAMAGED(path=path, cure=_ELSEWHERE))
    if version > len(MIGRATIONS):
        raise StoreError(Storage.NEWER(path=path, cure=_ELSEWHERE))
    if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise StoreError(Storage.DAMAGED(path=path, cure=_ELSEWHERE))
    return version


def _migrate(db: sqlite3.Connection, path: Path | None) -> None:
    """In one transaction, so that a file is never left between two versions."""
    db.execute("BEGIN IMMEDIATE")
    with db:
        for statements in MIGRATIONS[_version(db, path) :]:
            for statement in statements:
                db.execute(statement)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
