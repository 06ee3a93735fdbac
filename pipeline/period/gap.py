"""How far a period's roster is from the best, by an exact solver that starts from it."""

import time
from dataclasses import dataclass

from pipeline.gap import EXACT_SECONDS, Gap
from pipeline.period.model import PeriodModel
from pipeline.period.search import EXACT, LexicographicSearch, PeriodResult
from ward_model.solving.deadline import NEVER, Deadline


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
    model: PeriodModel, period_result: PeriodResult, deadline: Deadline = NEVER
) -> PeriodGap:
    began, solution = time.perf_counter(), period_result.solution
    deadline = Deadline.after(min(deadline.seconds_left, EXACT_SECONDS))
    search = LexicographicSearch(model, EXACT, deadline=deadline)
    fewest, bank_bound = search.fewest_bank(solution)
    cheapest, bound = search.with_bank_fixed(solution, deadline)
    if search.interrupted:
        raise KeyboardInterrupt
    return PeriodGap(
        Gap(model.work_of(solution.bank), model.work_of(fewest.bank), bank_bound),
        Gap(period_result.cost, model.cost_of(cheapest) or 0, bound),
        EXACT,
        time.perf_counter() - began,
    )
