"""A process that runs tasks one at a time, so that no solve holds up the server."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing import get_context, resource_tracker
from queue import Empty, SimpleQueue
from typing import Any, NoReturn, Protocol

import offduty
from offduty.web.documents import Document, pack_error
from offduty.web.tasks import Order, report_on
from ward_model.messages.page import Server

POLL = 0.5  # seconds
SECONDS_TO_STOP = 2

log = logging.getLogger("offduty")


class Pipe(Protocol):
    """One end of a `multiprocessing.Pipe`, whose class differs on Windows."""

    def send(self, obj: Any) -> None: ...
    def recv(self) -> Any: ...
    def close(self) -> None: ...


class Worker:
    """The server's end. The process warms its solvers as soon as it starts."""

    def __init__(self) -> None:
        context = get_context("spawn")
        their_orders, self._orders = context.Pipe(duplex=False)
        self._reports, their_reports = context.Pipe(duplex=False)
        self._process = context.Process(
            target=_work, args=(their_orders, their_reports), daemon=True
        )
        with _holding_ctrl_c():
            self._process.start()
        their_orders.close()
        their_reports.close()

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    def order(self, order: Order) -> None:
        self._orders.send(order)

    def report(self) -> Document:
        """Waits for the next one. `EOFError` means that the process has ended."""
        return dict(self._reports.recv())

    def stop(self) -> None:
        """Closing the pipe is the signal, so a worker also stops if the server is killed."""
        self._orders.close()


@contextmanager
def _holding_ctrl_c() -> Iterator[None]:
    """A process started in here does not hear the terminal's Ctrl-C until it is ready to."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # its first start would let the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _stop_quietly(*_: object) -> NoReturn:
    """A library that is cut short may raise or print anything, and none of it is news to her."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    raise KeyboardInterrupt


def _work(orders: Pipe, reports: Pipe) -> None:
    queue: SimpleQueue[Order] = SimpleQueue()
    with suppress(KeyboardInterrupt, BrokenPipeError):
        signal.signal(signal.SIGINT, _stop_quietly)  # even if a background job inherits "ignore"
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        threading.Thread(target=_listen, args=(orders, queue), daemon=True).start()
        _warm_up()
        while True:
            with suppress(Empty):  # on Windows, a wait without a timeout ignores the signal to stop
                reports.send(_run(queue.get(timeout=POLL), reports))


def _listen(orders: Pipe, queue: SimpleQueue[Order]) -> None:
    with suppress(EOFError, OSError):
        while True:
            queue.put(orders.recv())
    signal.raise_signal(signal.SIGINT)  # as at Ctrl-C, each solver clears up after itself
    time.sleep(SECONDS_TO_STOP)
    os._exit(0)


def _warm_up() -> None:
    offduty.schedule(offduty.generate_ward(nurses=8))
    import_module("ward_model.solving.exact.cpsat")  # for repairs


def _run(order: Order, reports: Pipe) -> Document:
    def progress(done: int, total: int) -> None:
        reports.send({"state": "running", "done": done, "total": total})

    progress(0, 0)
    try:
        return report_on(order, progress)
    except BrokenPipeError:
        raise
    except Exception:
        log.exception("The task %s failed.", order.task)
        return {"state": "failed"} | pack_error(Server.UNEXPECTED())
