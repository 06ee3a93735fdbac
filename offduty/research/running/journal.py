"""The journal: one line of JSON for each finished run, written as soon as the run ends.

Lines are only ever added. One that a crash tore, or that is damaged, is passed over, and its run
is made again. Traces stay on the disk.
"""

import json
import os
import sys
import threading
import time
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock, Timeout

from offduty.research.running.runs import CheckedRun
from ward_model.errors import InputError
from ward_model.messages.research import Comparing
from ward_model.solving.result import TracePoint
from ward_model.solving.statistics import Statistics

JOURNAL, LOCK = "journal.jsonl", ".lock"
HEADER = b'{"format": "offduty-journal/1"}\n'
SYNC_EVERY = 5.0  # seconds. Only a power cut can lose a line that is written but not yet synced


class Journal:
    def __init__(self, file: BinaryIO, path: Path) -> None:
        self._file, self._path = file, path
        self._lock = threading.Lock()
        self._outcomes: dict[str, dict[int, CheckedRun]] = defaultdict(dict)
        self._places: dict[str, dict[int, int]] = defaultdict(dict)
        self._synced = time.monotonic()
        self._read()

    def outcomes(self, key: str) -> Mapping[int, CheckedRun]:
        """By seed, without their traces."""
        return self._outcomes.get(key, {})

    def trace(self, key: str, seed: int) -> tuple[TracePoint, ...]:
        self._file.seek(self._places[key][seed])
        return tuple(TracePoint(*point) for point in json.loads(self._file.readline())["trace"])

    def add(self, key: str, outcome: CheckedRun) -> None:
        fields = {"key": key, **outcome._asdict(), "statistics": outcome.statistics.given()}
        line = _sealed(json.dumps(fields, separators=(",", ":")).encode().removesuffix(b"}"))
        with self._lock:
            self._index(key, outcome, self._append(line))

    def _append(self, line: bytes) -> int:
        with _writing(self._path):
            place = self._file.seek(0, os.SEEK_END)
            self._file.write(line)
            self._file.flush()
            if time.monotonic() > self._synced + SYNC_EVERY:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        return place

    def _read(self) -> None:
        self._file.seek(0)
        line = self._file.readline(len(HEADER) + 1)
        if line != HEADER and HEADER.startswith(line):  # new, or torn as it was begun
            self._append(HEADER[len(line) :])
            return
        if line.rstrip() != HEADER.rstrip():
            raise InputError(Comparing.FOREIGN_JOURNAL(), str(self._path))
        place = len(line)
        for line in self._file:
            if line.rstrip() == _sealed(line.rpartition(b',"crc":')[0]).rstrip():
                fields = json.loads(line)
                did = fields.get("statistics", {})  # the first release wrote none
                fields["statistics"] = Statistics(*map(did.get, Statistics._fields))
                self._index(fields["key"], CheckedRun(*map(fields.get, CheckedRun._fields)), place)
            place += len(line)
        if not line.endswith(b"\n"):
            self._append(b"\n")

    def _index(self, key: str, outcome: CheckedRun, place: int) -> None:
        status, machine = sys.intern(outcome.status), sys.intern(outcome.machine)
        slim = outcome._replace(status=status, machine=machine, trace=())
        self._outcomes[key][outcome.seed] = slim
        self._places[key][outcome.seed] = place


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """Holds the folder against other comparisons. The system lets go if this process dies."""
    path = folder / JOURNAL
    with ExitStack() as stack:
        with _writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            try:
                stack.enter_context(FileLock(folder / LOCK, timeout=0))
            except Timeout:
                raise InputError(Comparing.FOLDER_IN_USE(), str(folder)) from None
        with _writing(path):
            file = path.open("a+b")
        try:
            yield Journal(file, path)
        finally:
            with _writing(path):
                file.close()


def _sealed(start: bytes) -> bytes:
    return b'%s,"crc":%d}\n' % (start, zlib.crc32(start))


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(Comparing.CANNOT_WRITE(reason=error.strerror), str(path)) from None
