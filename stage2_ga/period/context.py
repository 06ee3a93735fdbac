"""What every step of the search shares: clock, memory, threads, random numbers and cost scale."""

import signal
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TypeVar

import numpy as np

from stage2_ga.parameters import Parameters
from stage2_ga.period.graph import UNIT
from ward_model.limits import MAX_COST
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.deadline import Deadline
from ward_model.solving.random_stream import new_stream
from ward_model.solving.run import Run

Item = TypeVar("Item")
Made = TypeVar("Made")


class RunOverError(Exception):
    """There is a proof, or the time is up, or Ctrl-C was pressed."""


class SearchContext:
    """`work` is an estimate of the time spent, in about nanoseconds.

    The search shares out its effort by `work` and not by the clock, so one seed always gives one
    run. `cost_scale` is a small cost of the problem, in `UNIT`s. Penalties, pulls and step sizes
    are multiples of it, so they suit problems whose costs differ by orders of magnitude.
    """

    def __init__(
        self, run: Run, seed: int, cost_scale: int, megabytes: int, threads: Executor | None = None
    ) -> None:
        self.run, self.cost_scale, self.work = run, cost_scale, 0
        self.megabytes, self.spent = megabytes, Counter[str]()
        self.rng = np.random.default_rng(seed)
        self.stream = new_stream(int(self.rng.integers(2**63)))
        self._threads = threads

    def check(self) -> None:
        if self.run.finished:
            raise RunOverError

    @contextmanager
    def spending_on(self, purpose: str) -> Iterator[None]:
        """Add the block's work to `spent`."""
        before = self.work
        yield
        self.spent[purpose] += self.work - before

    def each(self, task: Callable[[Item], Made], items: Iterable[Item]) -> list[Made]:
        """The task's result for each item, in order. It must draw no random numbers."""

        def checked(item: Item) -> Made:
            self.check()
            return task(item)

        return list((self._threads.map if self._threads else map)(checked, items))

    def deadline(self, share: float) -> Deadline:
        return Deadline.after(self.run.seconds_left * share)

    def paced(self, steps: int, share: float) -> Iterator[float]:
        """Progress from 0 to 1, in fewer steps if they pass this share of the time left."""
        deadline, progress = self.deadline(share), 0.0
        allowed = deadline.seconds_left
        while progress < 1:
            yield progress
            late = 0.0 if allowed == np.inf else 1 - deadline.seconds_left / max(allowed, 1e-9)
            progress = max(progress + 1 / steps + 1e-9, late)
        yield 1.0


@contextmanager
def search_context(
    problem: PeriodProblem, run: Run, seed: int, parameters: Parameters
) -> Iterator[SearchContext]:
    """Within the block, Ctrl-C only marks the run as interrupted.

    Numba runs Python code to hand back an array, and an exception there can crash the process.
    """
    threads = parameters.threads
    with ExitStack() as stack:
        pool = (
            stack.enter_context(ThreadPoolExecutor(threads, "offduty-ga")) if threads > 1 else None
        )
        handler = signal.getsignal(signal.SIGINT)
        if callable(handler) and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, partial(_mark_interruption, run, handler))
            stack.callback(signal.signal, signal.SIGINT, handler)
        yield SearchContext(run, seed, _cost_scale(problem), parameters.memory, pool)


def _mark_interruption(run: Run, handler: Callable[..., object], *signalled: object) -> None:
    try:
        handler(*signalled)
    except KeyboardInterrupt:
        run.interrupted = True


def _cost_scale(problem: PeriodProblem) -> int:
    """The tenth percentile of the distinct costs in the problem, in `UNIT`s."""
    costs: set[int | None] = set()
    for terms in problem.nurses:
        above = (
            terms.costs - terms.costs.min(axis=1, where=terms.costs >= 0, initial=MAX_COST)[:, None]
        )
        costs.update(np.unique(above[above > 0]).tolist())
        costs.update(sequence.cost for sequence in terms.sequences)
        for total in terms.totals:
            costs.update(price and price * total.step for price in (total.under, total.over))
    costs.update(price for line in problem.cover for price in (line.under, line.over))
    kinds = sorted(cost for cost in costs if cost) or [1]
    return UNIT * min(kinds[len(kinds) // 10], MAX_COST)
