"""A repair's small period problems, solved by CP-SAT, which needs nothing compiled."""

from collections.abc import Iterable, Sequence

from ward_model.problems.period.problem import PeriodProblem
from ward_model.rules.clauses import Clause
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import one_nurse_problem
from ward_model.solving.exact import solve_exactly
from ward_model.solving.result import Result
from ward_model.solving.run import Limits


def solved(
    problem: PeriodProblem, start: Sequence[Sequence[int]] | None = None, effort: float = 0.0
) -> Result:
    """`effort` is work and not time, so one input gives one answer. With 0 it runs to a proof."""
    result = solve_exactly(problem, Limits(start=start, floor=0), search="direct", effort=effort)
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def has_no_row(horizon: Horizon, clauses: Iterable[Clause]) -> bool:
    return solved(one_nurse_problem(horizon, clauses)).rows is None
