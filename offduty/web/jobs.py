"""The running jobs. Each has a worker to itself."""

import threading
from contextlib import suppress
from dataclasses import dataclass, field

from offduty.web.documents import Document, pack_error
from offduty.web.tasks import Order
from offduty.web.worker import Worker
from ward_model.messages.page import Server

MOST_RUNNING = 4
SECONDS_KEPT = 600  # an answer that no tab collects


class BusyError(Exception):
    """Every worker that is allowed is at work."""


@dataclass
class _Job:
    worker: Worker | None  # None once it has finished
    report: Document = field(default_factory=lambda: {"state": "starting"})
    dismissed: threading.Event = field(default_factory=threading.Event)


class Jobs:
    """One warm worker waits for the next job. A job that finds none waiting starts its own."""

    def __init__(self) -> None:
        self._jobs: dict[str, _Job] = {}
        self._spare: Worker | None = None
        self._lock = threading.RLock()

    def warm_up(self) -> None:
        with self._lock:
            if not (self._spare and self._spare.alive):
                self._spare = Worker()

    def start(self, name: str, order: Order) -> None:
        """The tab picks a name that nobody can guess. Asking twice starts the job once."""
        with self._lock:
            if name in self._jobs:
                return
            if sum(job.worker is not None for job in self._jobs.values()) >= MOST_RUNNING:
                raise BusyError(Server.BUSY(count=MOST_RUNNING))
            self.warm_up()
            job, self._spare = _Job(self._spare), None
            self._jobs[name] = job
        threading.Thread(target=self._follow, args=(name, job, order), daemon=True).start()

    def report(self, name: str) -> Document | None:
        job = self._jobs.get(name)
        return job.report if job else None

    def dismiss(self, name: str) -> None:
        """Forget a job, and stop it if it is still running."""
        with self._lock:
            if job := self._jobs.pop(name, None):
                job.dismissed.set()
                if job.worker:
                    job.worker.stop()
                    self.warm_up()

    def close(self) -> None:
        with self._lock:
            for worker in filter(None, [self._spare, *(job.worker for job in self._jobs.values())]):
                worker.stop()

    def _follow(self, name: str, job: _Job, order: Order) -> None:
        worker, last = job.worker, {"state": "failed"} | pack_error(Server.WORKER_DIED())
        assert worker
        with suppress(EOFError, OSError):
            worker.order(order)
            while (report := worker.report())["state"] == "running":
                job.report = report
            last = report
        with self._lock:
            if self._spare or job.dismissed.is_set():
                worker.stop()
            else:
                self._spare = worker
            job.worker, job.report = None, last
        job.dismissed.wait(SECONDS_KEPT)
        self.dismiss(name)
