"""The limits of one solver run, and the book-keeping that all solvers share."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from types import TracebackType
from typing import Any, Self

from ward_model.errors import InputError
from ward_model.limits import MAX_SEED
from ward_model.messages.solvers import Solvers
from ward_model.problems.patterns import Problem, pattern_text
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.ctrl_c import is_ctrl_c
from ward_model.solving.deadline import Deadline
from ward_model.solving.result import Result, Status, TracePoint
from ward_model.solving.statistics import Statistics


@dataclass(frozen=True)
class Limits:
    """A run's seed and time limit in seconds, and whether to keep its convergence trace.

    `progress` is called with each point of that trace as it is reached, whether it is kept or not.
    `start` is a solution that is known, as `Run.offer` takes it, and `floor` a proven bound. With
    `overtime`, `ga` on a period goes on past the time limit, in haste, until it has a solution.
    """

    seed: int = 0
    time_limit: float | None = None
    trace: bool = False
    progress: Callable[[TracePoint], None] | None = field(default=None, compare=False, repr=False)
    start: Sequence[Any] | None = field(default=None, repr=False, kw_only=True)
    floor: int | None = field(default=None, kw_only=True)
    overtime: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if not 0 <= self.seed <= MAX_SEED:
            raise InputError(Solvers.SEED(seed=self.seed, most=MAX_SEED))
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(Solvers.TIME_LIMIT(seconds=self.time_limit))

    @property
    def overrun(self) -> float:
        """Seconds past the time limit that a solver may take to stop, leaving some to tidy up."""
        return 0.6 * max(0.2, 0.1 * (self.time_limit or 0))


AnyProblem = Problem | PeriodProblem
Solver = Callable[[Any, Limits], Result]  # of either kind of problem, or of both


class Run:
    """Keeps a run's clock, counts, best solution and bound, and makes a true `Result` of them.

    Ctrl-C inside the `with` block ends the block, and the best so far stands:

        with Run(problem, limits) as run:
            while not run.finished:
                run.offer(search())
        return run.result()
    """

    def __init__(self, problem: AnyProblem, limits: Limits) -> None:
        self.bound: int | None = None
        self.interrupted = False
        self._problem = problem
        self._limits = limits
        self.started = time.perf_counter()
        self.deadline = Deadline(self.started + (limits.time_limit or math.inf))
        self._best: tuple[int, list[Any], str | None] | None = None
        self._counts: dict[str, int] = {}
        self._infeasible = False
        self._trace: list[TracePoint] = []
        if limits.floor is not None:
            self.prove(limits.floor)
        if limits.start is not None:
            self.offer(limits.start, found_by="given start")

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> bool:
        stopped = is_ctrl_c(error)
        self.interrupted |= stopped
        return stopped

    @property
    def cost(self) -> int | None:
        return self._best[0] if self._best else None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        """Infinite without a time limit."""
        return (self._limits.time_limit or math.inf) - self.seconds

    @property
    def status(self) -> Status:
        if self._best is None:
            return "infeasible" if self._infeasible else "unknown"
        return "optimal" if self.cost == self.bound else "feasible"

    @property
    def finished(self) -> bool:
        """There is a proof, or there is no time left, or Ctrl-C was pressed."""
        is_late = self.seconds_left <= 0 and not (self._limits.overtime and self._best is None)
        return self.status in ("optimal", "infeasible") or is_late or self.interrupted

    def count(self, **work: int) -> None:
        """Add to these counts of `Statistics`. One that is never given stays None."""
        for name, more in work.items():
            self._counts[name] = self._counts.get(name, 0) + int(more)

    def offer(
        self, solution: Iterable[Any], seconds: float | None = None, *, found_by: str | None = None
    ) -> bool:
        """Keep a solution if it is the best yet.

        It has a pattern mask for each nurse or, for a period, the places of her codes in `codes`.
        `seconds` dates a solution that was found earlier than now, and `found_by` names its maker.
        """
        problem = self._problem
        spelt: list[Any]
        if isinstance(problem, PeriodProblem):
            spelt = [[problem.codes[code] for code in row] for row in solution]
        else:
            spelt = [pattern_text(mask, problem.num_slots) for mask in solution]
        cost = problem.cost_of(spelt)
        if cost is None or (self._best is not None and cost >= self._best[0]):
            return False
        self._best = (cost, spelt, found_by)
        self._note(seconds)
        return True

    def prove(self, bound: int) -> None:
        """Record that no solution costs less than this."""
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self._note(None)

    def prove_infeasible(self) -> None:
        self._infeasible = True

    def settle_without_nurses(self) -> None:
        """The empty roster is the only one, so it is either optimal or proof that there is none."""
        if self.offer([]) or self.cost is not None:
            self.prove(self.cost or 0)
        else:
            self.prove_infeasible()

    def result(self) -> Result:
        cost, spelt, found_by = self._best or (None, None, None)
        if cost is not None and (self._infeasible or (self.bound or 0) > cost):
            raise AssertionError("a solver's proof contradicts its own solution")
        bound = None if self._infeasible else self.bound
        trace, did = tuple(self._trace), Statistics(found_by, **self._counts)
        patterns, rows = (
            (None, spelt) if isinstance(self._problem, PeriodProblem) else (spelt, None)
        )
        return Result(
            self.status, cost, bound, self.seconds, patterns, trace, self.interrupted, did, rows
        )

    def _note(self, seconds: float | None) -> None:
        point = TracePoint(self.seconds if seconds is None else seconds, self.cost, self.bound)
        if self._limits.trace:
            self._trace.append(point)
        if self._limits.progress:
            self._limits.progress(point)
