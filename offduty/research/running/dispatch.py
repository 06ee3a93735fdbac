"""Keeps every worker busy, here or on a cluster, until all runs are done."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any, Protocol

from offduty.research.running.batches import Batch
from offduty.research.running.worker_pool import Keep, WorkerPool

POLL = 0.2  # seconds. On Windows, Ctrl-C is seen only between waits


class Workforce(Protocol):
    """Where batches run. Each finished run goes to the `keep` that it was made with."""

    def slots(self) -> int:
        """How many runs go on at once."""

    def submit(self, batch: Batch) -> Future[Any]: ...

    def collect(self, batch: Batch, future: Future[Any]) -> tuple[int, int | None]:
        """How many of the batch's runs are done, and a seed that needs another try."""

    def close(self) -> None: ...


class LocalWorkforce:
    def __init__(self, jobs: int, keep: Keep) -> None:
        self._jobs, self._keep = jobs, keep
        self._pool = WorkerPool()
        self._threads = ThreadPoolExecutor(jobs)

    def slots(self) -> int:
        return self._jobs

    def submit(self, batch: Batch) -> Future[tuple[int, int | None]]:
        return self._threads.submit(self._pool.run, batch, self._keep)

    def collect(
        self, batch: Batch, future: Future[tuple[int, int | None]]
    ) -> tuple[int, int | None]:
        return future.result()

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown(cancel_futures=True)
        self._pool.close()  # a worker may have gone idle since


def run_batches(batches: Iterator[Batch], workforce: Workforce) -> None:
    """Batches are drawn only as they are needed, so that few problems are in memory at once."""
    handed_back: deque[Batch] = deque()
    under_way: dict[Future[Any], Batch] = {}
    while True:
        while len(under_way) < 2 * workforce.slots():
            batch = handed_back.popleft() if handed_back else next(batches, None)
            if batch is None:
                break
            under_way[workforce.submit(batch)] = batch
        if not under_way:
            return
        for future in wait(under_way, POLL, FIRST_COMPLETED).done:
            batch = under_way.pop(future)
            done, retried = workforce.collect(batch, future)
            rest = batch.seeds[done:]
            shares = min(len(rest), workforce.slots())
            handed_back.extend(
                batch._replace(seeds=rest[share::shares], retried=retried)
                for share in range(shares)
            )
