"""Runs batches on a Dask cluster. Each task carries its problem, so no disk is shared.

A task hands its batch to a worker process of our own, as on one machine. So a solver cannot take
a Dask worker down, and the threads of one Dask worker do not slow each other's runs.
"""

import logging
import sys
import threading
import time
import uuid
import warnings
from concurrent.futures import CancelledError, Future
from contextlib import suppress

import distributed

from offduty.research.machine import SOLVING_LIBRARIES, code_version
from offduty.research.running.batches import Batch
from offduty.research.running.runs import CheckedRun
from offduty.research.running.worker_pool import Keep, WorkerPool
from ward_model.errors import InputError
from ward_model.messages.research import Clusters

PATIENCE = 30.0  # seconds to wait for the scheduler, or for a cluster without workers
IDLE_ALLOWED = 60.0  # seconds, after which the processes of a client that vanished are ended
RECOUNT = 2.0  # seconds between counts of the cluster's workers

Reply = tuple[list[CheckedRun], int | None]

_dask_log = logging.getLogger("distributed.client")


class DaskWorkforce:
    def __init__(self, address: str, keep: Keep) -> None:
        self._address, self._keep = address, keep
        self._name = uuid.uuid4().hex
        self._slots, self._counted, self._last_staffed = 0, float("-inf"), time.monotonic()
        try:
            self._client = distributed.Client(address, timeout=PATIENCE / 3, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(Clusters.NO_ANSWER(reason=str(error)), address) from None
        _dask_log.addFilter(_has_no_traceback)
        self._executor = self._client.get_executor(pure=False)

    def slots(self) -> int:
        now = time.monotonic()
        if now > self._counted + RECOUNT:
            if self._client.status != "running":
                raise InputError(Clusters.SCHEDULER_GONE(), self._address)
            with suppress(OSError):
                self._slots, self._counted = sum(self._client.nthreads().values()), now
            if self._slots:
                self._last_staffed = now
            elif now > self._last_staffed + PATIENCE:
                raise InputError(Clusters.NO_WORKERS(), self._address)
        return max(self._slots, 1)

    def submit(self, batch: Batch) -> Future[Reply]:
        version = _version(batch)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            # Dask would take a tuple apart, in search of tasks.
            task = _Task(self._name, batch, version)
            future: Future[Reply] = self._executor.submit(task)
        return future

    def collect(self, batch: Batch, future: Future[Reply]) -> tuple[int, int | None]:
        try:
            outcomes, retried = future.result()
        except distributed.KilledWorker:
            return 0, batch.retried  # no solver runs in a Dask worker, so none is to blame
        except InputError:
            raise
        except (CancelledError, OSError):
            raise InputError(Clusters.SCHEDULER_GONE(), self._address) from None
        for outcome in outcomes:
            self._keep(batch.key, outcome)
        return len(outcomes), retried

    def close(self) -> None:
        with suppress(Exception):  # the cluster may be gone
            self._executor.shutdown(wait=False)
            self._client.run(_dismiss, self._name, on_error="ignore", callback_timeout=5)
        self._client.close()
        _dask_log.removeFilter(_has_no_traceback)


class _Task:
    """Called on a Dask worker."""

    def __init__(self, client: str, batch: Batch, version: object) -> None:
        self.client, self.batch, self.version = client, batch, version

    def __call__(self) -> Reply:
        if _version(self.batch) != self.version:
            raise InputError(Clusters.OTHER_CODE(libraries=SOLVING_LIBRARIES))
        outcomes: list[CheckedRun] = []
        with _lock:
            visit = _visits[self.client] = _visits.get(self.client) or _Visit(self.client)
            visit.tasks += 1
        try:
            _, retried = visit.pool.run(self.batch, lambda _, outcome: outcomes.append(outcome))
        finally:
            with _lock:
                visit.tasks -= 1
                visit.last_used = time.monotonic()
        return outcomes, retried


class _Visit:
    """One client's worker processes on this Dask worker."""

    def __init__(self, client: str) -> None:
        self.pool, self.tasks, self.last_used = WorkerPool(), 0, time.monotonic()
        threading.Thread(target=self._expire, args=(client,), daemon=True).start()

    def _expire(self, client: str) -> None:
        while self.tasks or time.monotonic() < self.last_used + IDLE_ALLOWED:
            time.sleep(RECOUNT)
        with _lock:
            del _visits[client]
        self.pool.close()


_lock = threading.Lock()
_visits: dict[str, _Visit] = {}


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs one when its scheduler goes, and we say that in a line."""
    return not record.exc_info


def _dismiss(client: str) -> None:
    if visit := _visits.get(client):
        visit.pool.close()


def _version(batch: Batch) -> object:
    return sys.version_info[:2], code_version(batch.entrant.solver)
