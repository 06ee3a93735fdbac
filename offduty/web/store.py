"""Where the page keeps wards: an SQLite file that holds every version of each.

A version's state is JSON. Its long texts are kept once each, since most versions share them.
"""

import json
import os
import secrets
import sqlite3
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from offduty.web.store_file import StoreError, connect, explained
from ward_model.messages.page import Storage

LONG_TEXT = 400  # characters
MOST_LISTED = 500  # versions

State = dict[str, Any]


class StaleError(Exception):
    """The ward has changed since the caller last saw it."""


class NoSuchWardError(Exception):
    """It has been erased, or it never was."""


class Saved(NamedTuple):
    """`revision` rises with every change, undoing too. `undo` and `redo` name what they would."""

    state: State
    revision: int
    undo: str | None
    redo: str | None


class Store:
    """A change is on the disk when its method returns. With no path, nothing ever is."""

    def __init__(self, path: Path | None) -> None:
        self.path, self._lock = path, threading.Lock()
        self._db = connect(path)

    def close(self) -> None:
        self._db.close()

    def wards(self) -> list[dict[str, str]]:
        with self._transaction("DEFERRED") as db:
            found = db.execute(
                "SELECT id, name, saved FROM wards JOIN versions ON ward = id AND number = head "
                "ORDER BY saved DESC"
            )
            return [dict(zip(("id", "name", "saved"), row, strict=True)) for row in found]

    def create(self, name: str, label: str, state: State) -> str:
        ward = secrets.token_hex(8)
        with self._transaction() as db:
            db.execute("INSERT INTO wards VALUES (?, 0, 0)", (ward,))
            self._add(ward, None, name, label, state)
        return ward

    def load(self, ward: str, revision: int | None = None) -> Saved:
        """Given a `revision`, the ward must still be at that."""
        with self._transaction("DEFERRED"):
            head, revision = self._head(ward, revision)
            parent, label, state = self._version(ward, head, "parent, label, state")
            later = self._later(ward, head)
            whole = json.loads(state, object_hook=lambda fields: self._text(ward, fields))
            return Saved(whole, revision, label if parent else None, later and later[1])

    def save(self, ward: str, revision: int, name: str, label: str, state: State) -> None:
        with self._transaction():
            self._add(ward, self._head(ward, revision)[0], name, label, state)

    def undo(self, ward: str, revision: int) -> None:
        with self._transaction():
            if parent := self._version(ward, self._head(ward, revision)[0], "parent")[0]:
                self._move(ward, parent)

    def redo(self, ward: str, revision: int) -> None:
        with self._transaction():
            if later := self._later(ward, self._head(ward, revision)[0]):
                self._move(ward, later[0])

    def versions(self, ward: str) -> list[dict[str, object]]:
        """The latest first. Those that were undone are there too."""
        with self._transaction("DEFERRED") as db:
            found = db.execute(
                "SELECT number, label, saved, number = ? FROM versions WHERE ward = ? "
                "ORDER BY number DESC LIMIT ?",
                (self._head(ward)[0], ward, MOST_LISTED),
            )
            return [
                dict(zip(("number", "label", "saved", "is_now"), row, strict=True)) for row in found
            ]

    def restore(self, ward: str, revision: int, number: int) -> None:
        """As a new version, so that this too can be undone."""
        with self._transaction():
            head = self._head(ward, revision)[0]
            name, label, state = self._version(ward, number, "name, label, state")
            self._add(ward, head, name, f"Went back to: {label}"[:200], json.loads(state))

    def erase(self, ward: str, revision: int) -> None:
        """The file's freed pages are zeroed, so nothing of the ward is left in it."""
        with self._transaction() as db:
            self._head(ward, revision)
            db.execute("DELETE FROM wards WHERE id = ?", (ward,))

    @contextmanager
    def _transaction(self, kind: str = "IMMEDIATE") -> Iterator[sqlite3.Connection]:
        with self._lock, explained(self.path):
            if self.path and not os.path.exists(self.path):  # noqa: PTH110 (it never raises)
                raise StoreError(Storage.MOVED(path=self.path))
            self._db.execute(f"BEGIN {kind}")
            with self._db:
                yield self._db

    def _head(self, ward: str, revision: int | None = None) -> tuple[int, int]:
        found = self._db.execute(
            "SELECT head, revision FROM wards WHERE id = ?", (ward,)
        ).fetchone()
        if found is None:
            raise NoSuchWardError(Storage.NO_SUCH_WARD())
        if revision not in (None, found[1]):
            raise StaleError(Storage.STALE())
        return found[0], found[1]

    def _version(self, ward: str, number: int, columns: str) -> tuple[Any, ...]:
        query = f"SELECT {columns} FROM versions WHERE ward = ? AND number = ?"
        if (found := self._db.execute(query, (ward, min(abs(number), 2**62))).fetchone()) is None:
            raise NoSuchWardError(Storage.NO_SUCH_VERSION())
        return tuple(found)

    def _later(self, ward: str, number: int) -> Any:
        return self._db.execute(
            "SELECT number, label FROM versions WHERE ward = ? AND parent = ? ORDER BY number DESC",
            (ward, number),
        ).fetchone()

    def _add(self, ward: str, parent: int | None, name: str, label: str, state: State) -> None:
        query = "SELECT coalesce(max(number), 0) + 1 FROM versions WHERE ward = ?"
        (number,), now = self._db.execute(query, (ward,)).fetchone(), datetime.now().astimezone()
        name, label = (text.encode(errors="replace").decode() for text in (name, label))
        self._db.execute(
            "INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?)",
            (
                ward,
                number,
                parent,
                name,
                label,
                now.isoformat(),
                json.dumps(self._short(ward, state)),
            ),
        )
        self._move(ward, number)

    def _move(self, ward: str, head: int) -> None:
        query = "UPDATE wards SET head = ?, revision = revision + 1 WHERE id = ?"
        self._db.execute(query, (head, ward))

    def _short(self, ward: str, value: Any) -> Any:
        """The value, with each long text put away and its digest in its place."""
        if isinstance(value, dict):
            return {name: self._short(ward, item) for name, item in value.items()}
        if isinstance(value, list | tuple):
            return [self._short(ward, item) for item in value]
        if not isinstance(value, str) or len(value) < LONG_TEXT:
            return value
        content = value.encode(errors="surrogatepass")
        key = ward, sha256(content).hexdigest()
        if not self._db.execute(
            "SELECT 1 FROM texts WHERE ward = ? AND digest = ?", key
        ).fetchone():
            self._db.execute("INSERT INTO texts VALUES (?, ?, ?)", (*key, zlib.compress(content)))
        return {"digest": key[1]}

    def _text(self, ward: str, fields: State) -> object:
        if fields.keys() != {"digest"}:
            return fields
        query = "SELECT content FROM texts WHERE ward = ? AND digest = ?"
        (packed,) = self._db.execute(query, (ward, fields["digest"])).fetchone() or (b"",)
        return zlib.decompress(packed).decode(errors="surrogatepass")
