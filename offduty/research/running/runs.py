"""One timed run, and the check that takes nothing in its result on trust."""

import time
import traceback
from collections.abc import Sequence
from numbers import Integral, Real
from typing import NamedTuple

from ward_model.messages.message import Message
from ward_model.messages.research import FailedRuns
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.result import Result, TracePoint
from ward_model.solving.run import AnyProblem, Limits, Solver
from ward_model.solving.statistics import COUNTS, Statistics

NEAR = 3  # the cost of the slightest request: a roster this close to the optimum is acceptable
TRACE_POINTS = 24  # of costs, and as many again of bounds
LONGEST_FINDER = 60  # characters of `found_by`
INVALID = "invalid"  # the status of a run that claimed something false
ERROR = "error"  # and of one that gave no result


class CheckedRun(NamedTuple):
    """A checked run. `fault` says why it is invalid or in error, as text for the journal."""

    seed: int
    status: str
    cost: int | None
    bound: int | None
    seconds: float
    fault: str = ""
    machine: str = ""
    trace: tuple[TracePoint, ...] = ()
    statistics: Statistics = Statistics()


class _FalseClaimError(Exception):
    pass


def timed_run(
    solver: Solver, given: AnyProblem, original: AnyProblem, limits: Limits
) -> CheckedRun:
    """Solve `given`, and check the result against `original`, which no solver can have altered."""
    started = time.perf_counter()
    try:
        result = solver(given, limits)
    except (Exception, SystemExit) as error:
        seconds = round(time.perf_counter() - started, 6)
        return CheckedRun(limits.seed, ERROR, None, None, seconds, str(raised(error)))
    seconds = round(time.perf_counter() - started, 6)
    if isinstance(result, Result) and result.interrupted:
        raise KeyboardInterrupt
    try:
        cost, bound = _checked(result, original)
        trace = _thinned(result.trace, TracePoint(seconds, cost, bound))
        did = _plain(result.statistics)
    except _FalseClaimError as claim:
        fault = str(claim)
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        fault = str(FailedRuns.MALFORMED(reason=str(error)))
    else:
        status = "optimal" if cost is not None and cost == bound else str(result.status)
        return CheckedRun(limits.seed, status, cost, bound, seconds, trace=trace, statistics=did)
    return CheckedRun(limits.seed, INVALID, None, None, seconds, fault[:300])


def raised(error: BaseException) -> Message:
    """One line, with the place in the solver's code."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    kind, reason = type(error).__name__, str(error)
    return FailedRuns.RAISED(kind=kind, reason=reason, function=frame.name, line=frame.lineno)


def _checked(result: object, problem: AnyProblem) -> tuple[int | None, int | None]:
    if not isinstance(result, Result):
        raise _FalseClaimError(FailedRuns.NOT_A_RESULT(kind=type(result).__name__))
    cost = None
    if isinstance(problem, PeriodProblem):
        if result.rows is not None and (cost := problem.cost_of(result.rows)) is None:
            raise _FalseClaimError(FailedRuns.ILLEGAL_ROWS())
    elif result.patterns is not None and (cost := problem.cost_of(result.patterns)) is None:
        raise _FalseClaimError(FailedRuns.ILLEGAL_PATTERNS())
    bound = _whole(result.bound)
    if cost != result.cost:
        untrue = FailedRuns.COST_WITHOUT_ROSTER if cost is None else FailedRuns.FALSE_COST
        raise _FalseClaimError(untrue(claimed=result.cost, cost=cost))
    if cost is not None and bound is not None and bound > cost:
        raise _FalseClaimError(FailedRuns.BOUND_ABOVE_COST(bound=bound, cost=cost))
    with_roster = ("feasible", "optimal") if cost == bound else ("feasible",)
    if result.status not in (("infeasible", "unknown") if cost is None else with_roster):
        raise _FalseClaimError(
            FailedRuns.FALSE_STATUS(status=result.status, cost=cost, bound=bound)
        )
    return cost, bound


def _whole(bound: object) -> int | None:
    """Rounded down, which leaves any true bound true."""
    if bound is None:
        return None
    if not isinstance(bound, Real):
        raise TypeError(f"{bound!r} is not a number")
    return int(float(bound) // 1)


def _plain(given: Statistics) -> Statistics:
    """In types that JSON holds. Only the form can be checked: the counts are the solver's word."""
    counts = {name: count for name in COUNTS if (count := getattr(given, name)) is not None}
    for name, count in counts.items():
        if not isinstance(count, Integral) or not 0 <= int(count) < 2**63:
            raise ValueError(f"{count!r} is not a count of {name}")
    finder = None if given.found_by is None else str(given.found_by)[:LONGEST_FINDER]
    return Statistics(finder, **{name: int(count) for name, count in counts.items()})


def _thinned(trace: Sequence[TracePoint], last: TracePoint) -> tuple[TracePoint, ...]:
    """The improvements that the checked result bears out, each a cost or a bound, not both."""
    costs: list[TracePoint] = []
    bounds: list[TracePoint] = []
    best_cost, best_bound, moment = float("inf"), float("-inf"), 0.0
    for seconds, cost, bound in (*trace, last):
        moment = min(max(moment, float(seconds)), last.seconds)
        if cost is not None and last.cost is not None and last.cost <= cost < best_cost:
            best_cost = int(cost)
            costs.append(TracePoint(round(moment, 6), best_cost, None))
        if bound is not None and last.bound is not None and best_bound < bound <= last.bound:
            best_bound = int(bound)
            bounds.append(TracePoint(round(moment, 6), None, best_bound))
    return (*_sample(costs), *_sample(bounds))


def _sample(points: list[TracePoint]) -> list[TracePoint]:
    """The last few are all kept, so that the times to the optimum and to near it stay exact."""
    early, late = points[: -NEAR - 1], points[-NEAR - 1 :]
    return early[:: len(early) // (TRACE_POINTS - len(late)) + 1] + late
