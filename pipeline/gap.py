"""How far a roster is from the best, by either method, as exact solvers find and prove it."""

import time
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from pipeline.solvers import exact_solver, load_solver
from pipeline.stages.week import SolvedWeek
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.run import Limits

if TYPE_CHECKING:
    from pipeline.period.model import PeriodModel
    from pipeline.period.search import PeriodResult

EXACT_SECONDS = 60.0
PERIOD_PROVER = "cpsat"


@dataclass(frozen=True)
class Gap:
    """A cost beside the best that an exact model found, and that model's proven bound."""

    cost: int
    best: int
    bound: int

    @property
    def optimum(self) -> int | None:
        return self.best if self.best == self.bound else None

    @property
    def most(self) -> int:
        """The gap where the optimum is proved, and otherwise the most that it can be."""
        return self.cost - self.bound


@dataclass(frozen=True)
class WeekGap:
    """`stage2` is against `exact_solver`. `whole_week` adds stage 3's cost, against CP-SAT."""

    start: date
    solver: str
    seconds: float
    exact_solver: str
    exact_seconds: float
    stage2: Gap
    whole_week: Gap
    counted_by: str  # stage 1's part that settled the bank shifts
    split_by: str


def measure_gap(solved: SolvedWeek, deadline: Deadline = NEVER) -> WeekGap:
    from pipeline.stages import whole_week  # CP-SAT is slow to import

    week, prover = solved.staffing.week, exact_solver()
    seconds = min(deadline.share(0.5).time_limit or EXACT_SECONDS, EXACT_SECONDS)
    exact = load_solver(prover)(solved.staffing.problem(), Limits(time_limit=seconds))
    if exact.interrupted:
        raise KeyboardInterrupt
    best = solved.cost if exact.cost is None else min(exact.cost, solved.cost)
    whole = whole_week.best_week(week, solved.rows, deadline)
    return WeekGap(
        week.start,
        solved.solver,
        solved.seconds,
        prover,
        exact.seconds,
        Gap(solved.cost, best, exact.bound or 0),
        Gap(week.cost(solved.rows), week.cost(whole.rows), whole.bound),
        solved.staffing.counted_by,
        solved.split_by,
    )


@dataclass(frozen=True)
class PeriodGap:
    """`bank` is in the model's steps, and `cost` is given the roster's bank shifts.

    Their bounds are the exact solver's own or, for `bank`, stage 1's.
    """

    bank: Gap
    cost: Gap
    exact_solver: str
    exact_seconds: float


def measure_period_gap(
    model: "PeriodModel", result: "PeriodResult", deadline: Deadline = NEVER
) -> PeriodGap:
    from pipeline.period.search import LexicographicSearch  # `stages` has no need of it

    began, solution = time.perf_counter(), result.solution
    deadline = Deadline.after(min(deadline.seconds_left, EXACT_SECONDS))
    search = LexicographicSearch(model, PERIOD_PROVER, deadline=deadline)
    fewest, bank_bound = search.fewest_bank(solution)
    cheapest, bound = search.with_bank_fixed(solution, deadline)
    if search.interrupted:
        raise KeyboardInterrupt
    return PeriodGap(
        Gap(model.work_of(solution.bank), model.work_of(fewest.bank), bank_bound),
        Gap(result.cost, model.cost_of(cheapest) or 0, bound),
        PERIOD_PROVER,
        time.perf_counter() - began,
    )
