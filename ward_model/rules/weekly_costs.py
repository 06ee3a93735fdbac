"""The weights that only a weekly ward has, as terms that hold across the joins of its weeks."""

import math
from collections.abc import Iterator

from ward_model.messages.clauses import Costs
from ward_model.problems.period.terms import Sequence, Total
from ward_model.rules.clauses import Clause, bounded
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import weekends_running
from ward_model.rules.soft_runs import NEEDLESS_SHIFT
from ward_model.rules.weekly_contract import extra_shifts, shifts_owed
from ward_model.shifts import DAY_SHIFTS, EARLY, LATE, NIGHT, QUICK_RETURN, WORKED
from ward_model.ward.model import Nurse, Request, Ward

# The three stages weigh a request against one week's soft rules, and `period` against far more. So
# that it refuses no more of them than the stages do, it charges so many times their weights.
REQUEST_EMPHASIS = 4
QUICK_RETURN_PRICE = 101  # above that of any request for an early or a late, as in stage 3
EASY_WEEKENDS = 2  # running
BLOCKS_BACK_TO_BACK = ((3, 3), (4, 2), (2, 4))  # nights on each side of a lone day off


def weekly_request_price(ward: Ward, request: Request) -> int:
    price, granting = REQUEST_EMPHASIS * ward.weights.request(request.rank), ward.granting(request)
    tells_earlies_from_lates = (EARLY in granting) != (LATE in granting)
    return min(price, QUICK_RETURN_PRICE - 1) if tells_earlies_from_lates else price


def weekly_cost_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    """Its sequences are still of a roster's codes."""
    ward = horizon.ward
    code_table, weights = ward.code_table, ward.weights
    for edge in ([LATE, code_table.idle], [code_table.idle, EARLY]):
        yield Clause(Costs.SHORT_BREAKS(), Sequence(edge, weights.short_break))
    if ward.rules.quick_returns == "avoid":
        yield Clause(Costs.QUICK_RETURNS(), Sequence(QUICK_RETURN, QUICK_RETURN_PRICE))
    for total in weekends_running(horizon, nurse, EASY_WEEKENDS, weights.weekends_running):
        yield Clause(Costs.WEEKENDS_RUNNING(), total)
    for between in range(1, 6) if nurse.most_nights > 1 else ():
        starts = [date for date in range(horizon.days) if date % 7 + between + 1 < 7]
        block = [NIGHT, *[code_table.idle.union(DAY_SHIFTS)] * between, NIGHT]
        yield Clause(Costs.SPLIT_NIGHTS(), Sequence(block, weights.split_nights, starts))
    # One day's rest does not end a run of nights. Such blocks meet only at the join of two weeks.
    for before, after in BLOCKS_BACK_TO_BACK if nurse.most_nights > 2 else ():
        steps = [*[NIGHT] * before, code_table.idle, *[NIGHT] * after]
        yield Clause(Costs.LONG_RUN(), Sequence(steps, 2 * weights.long_run + weights.split_nights))
    for first in range(0, horizon.days, 7):
        yield from _week(horizon, nurse, range(first, first + 7))


def _week(horizon: Horizon, nurse: Nurse, week: range) -> Iterator[Clause]:
    weights = horizon.ward.weights
    away = 7 - len(set(horizon.present(nurse)).intersection(week))
    owed, extra = shifts_owed(nurse, away), extra_shifts(nurse, away)
    if side := nurse.prefers:
        disliked = dict.fromkeys([NIGHT] if side == "days" else DAY_SHIFTS, 1)
        for total in bounded(Total(disliked, week, per_stretch=True), 0, 0, weights.disliked_side):
            yield Clause(Costs.PREFERS(side=side), total)
    if extra:
        usual = max(sum(load) for load in owed if load not in extra)
        for total in bounded(Total(dict.fromkeys(WORKED, 1), week), 0, usual, NEEDLESS_SHIFT):
            yield Clause(Costs.NEEDLESS_SHIFTS(), total)
    if all(not horizon.asked_dates[code].isdisjoint(week) for code in DAY_SHIFTS):
        days = max(days for days, _ in owed)
        for code in DAY_SHIFTS:
            for most in range(math.ceil(days / 2), days):  # each further one costs more
                for total in bounded(Total({code: 1}, week), 0, most, weights.uneven_mix):
                    yield Clause(Costs.UNEVEN_MIX(), total)
