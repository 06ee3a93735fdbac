"""Worker processes on this machine, which a solver may crash or hang without harm to the rest.

They are plain subprocesses on pipes. `multiprocessing` would run a researcher's script again in
each, could not send a notebook's functions, and would not say which run took a worker down.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from offduty.research.machine import hardware
from offduty.research.running.batches import Batch
from offduty.research.running.runs import ERROR, CheckedRun
from offduty.research.running.worker import DONE, SLICE
from ward_model.messages.research import FailedRuns

LOADING_ALLOWED = 300.0  # seconds
OVERRUN_ALLOWED = 5.0  # seconds past twice the time limit, after which a run is killed
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

Keep = Callable[[str, CheckedRun], None]


class WorkerPool:
    """Lends each calling thread a worker, starting one if none is idle."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._all: set[_Worker] = set()
        self._idle: list[_Worker] = []
        self._closed = False

    def run(self, batch: Batch, keep: Keep) -> tuple[int, int | None]:
        """Pass on each outcome as it comes. Returns how many, and a seed that needs another try.

        A run whose worker dies is tried once more, since the cause may have been outside it.
        """
        with self._lock:
            if self._closed:
                return 0, None
            worker = self._idle.pop() if self._idle else _Worker()
            self._all.add(worker)
        done = 0
        try:
            for outcome in worker.run(batch):
                keep(batch.key, outcome)
                done += 1
        except _WorkerLostError as lost:
            with self._lock:
                self._all.discard(worker)
            if self._closed or done == len(batch.seeds):
                return done, None
            seed = batch.seeds[done]
            if seed != batch.retried and not worker.overran:
                return done, seed
            keep(
                batch.key, CheckedRun(seed, ERROR, None, None, lost.seconds, lost.fault, hardware())
            )
            return done + 1, None
        with self._lock:
            self._idle.append(worker)
        return done, None

    def close(self) -> None:
        """End every worker now. Runs under way are dropped, not recorded."""
        with self._lock:
            self._closed = True
            workers, idle, self._idle = list(self._all), self._idle, []
        for worker in workers:
            worker.kill()
        for worker in idle:
            worker.close()


class _WorkerLostError(Exception):
    def __init__(self, fault: str, seconds: float) -> None:
        self.fault, self.seconds = fault, seconds


class _Worker:
    def __init__(self) -> None:
        self.overran = False
        self._holds = ""
        scratch = tempfile.mkdtemp(prefix="offduty-worker-")
        paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path)
        fixed = {"PYTHONPATH": paths, "TMPDIR": scratch}
        environment = {"PYTHONHASHSEED": "0", **ONE_THREAD, **os.environ, **fixed}
        self._process = _start(
            "-P",
            "-m",
            "offduty.research.running.worker",
            stdout=subprocess.PIPE,
            env=environment,
        )
        watchdog = str(Path(__file__).with_name("watchdog.py"))
        self._watchdog = _start("-I", "-S", watchdog, str(self._process.pid), scratch)

    def run(self, batch: Batch) -> Iterator[CheckedRun]:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        if self._holds == batch.problem.fingerprint:
            batch = batch._replace(problem=batch.problem._replace(content=b""))
        self._holds = batch.problem.fingerprint
        limit, started = batch.entrant.time_limit, time.perf_counter()
        try:
            with self._deadline(limit and LOADING_ALLOWED):
                requests.write(pickle.dumps(batch))
                requests.flush()
                pickle.load(replies)
            with self._deadline(limit and SLICE + 2 * limit + OVERRUN_ALLOWED):
                started = time.perf_counter()
                while (reply := pickle.load(replies)) != DONE:
                    yield reply
                    started = time.perf_counter()
        except (EOFError, OSError, pickle.UnpicklingError):
            seconds = time.perf_counter() - started
            raise _WorkerLostError(self._cause_of_death(), seconds) from None

    def kill(self) -> None:
        assert self._watchdog.stdin
        with suppress(OSError, ValueError), self._watchdog.stdin as word:  # told already, perhaps
            word.write(b"x")
        self._watchdog.wait()
        self._process.kill()  # in case the watchdog was killed first

    def close(self) -> None:
        self.kill()
        with suppress(OSError), self._process:  # closes its pipes, and waits for it
            pass

    def _cause_of_death(self) -> str:
        self.close()
        if self.overran:
            return str(FailedRuns.OVERRAN())
        status = self._process.returncode or 0
        return str(
            FailedRuns.SIGNALLED(signal=-status) if status < 0 else FailedRuns.EXITED(status=status)
        )

    @contextmanager
    def _deadline(self, seconds: float | None) -> Iterator[None]:
        def expire() -> None:
            self.overran = True
            self.kill()

        timer = threading.Timer(min(seconds or 0, threading.TIMEOUT_MAX), expire)
        if seconds:
            timer.start()
        try:
            yield
        finally:
            timer.cancel()


def _start(*arguments: str, **options: Any) -> "subprocess.Popen[bytes]":
    """In a group of its own, which the terminal's Ctrl-C does not reach."""
    if sys.platform == "win32":
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        [sys.executable, *arguments], stdin=subprocess.PIPE, start_new_session=True, **options
    )
