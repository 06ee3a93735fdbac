"""Where the spare work goes, when contracts call for more than the ward's demand.

It is spread evenly over the shifts that have demand, and kept off those that have none.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ward_model.messages.clauses import Costs
from ward_model.problems.period.terms import OFF, Total
from ward_model.rules.clauses import Cells, Clause, bounded
from ward_model.rules.contracts import hours_range
from ward_model.rules.cover import least_work
from ward_model.rules.horizon import Horizon
from ward_model.rules.soft_runs import NEEDLESS_SHIFT
from ward_model.rules.weekly_contract import shifts_owed
from ward_model.rules.workload import (
    own_codes,
    paid_days_due,
    room_for_shifts,
    usual_ticks,
    works_as_needed,
)
from ward_model.ward.demand import Need, Staffing, staffing_of
from ward_model.ward.model import Nurse
from ward_model.ward.rows import ShiftDemand

CROWDING = 10  # times the weight, for each nurse more than two above an even spread
LEVEL_PRECISION = 1e-3  # in nurses


class EvenSpread(NamedTuple):
    """The nurses on one shift on each date, if the spare work were spread evenly, rounded down."""

    staffing: Staffing
    on_duty: tuple[int, ...]

    def as_need(self) -> Need:
        row = ShiftDemand(self.staffing.shifts)
        return Need(row, self.on_duty, (None,) * len(self.on_duty))


def even_spreads(horizon: Horizon) -> list[EvenSpread]:
    """A weekly contract is spread over its own week's day shifts, as nights come a week at once."""
    code_table, staffings = horizon.ward.code_table, staffing_of(horizon.ward, horizon.needs)
    if horizon.ward.kind.counts_hours:
        level = _level(staffings, _spare_ticks(horizon, staffings), code_table.ticks)
        # An unpaid shift takes up no spare hours.
        is_paid = {
            each: min(map(code_table.ticks.__getitem__, each.shifts)) > 0 for each in staffings
        }
        levels = {each: [level if is_paid[each] else 0] * horizon.days for each in staffings}
    else:
        by_day = [each for each in staffings if code_table.nights.isdisjoint(each.shifts)]
        weeks = (range(first, first + 7) for first in range(0, horizon.days, 7))
        daily = [level for week in weeks for level in [_week_level(horizon, staffings, week)] * 7]
        levels = defaultdict(lambda: [0.0] * horizon.days, dict.fromkeys(by_day, daily))
    return [
        EvenSpread(
            staffing,
            tuple(
                asked and asked + math.floor(min(level, staffing.room(date)))
                for date, (asked, level) in enumerate(
                    zip(staffing.asked, levels[staffing], strict=True)
                )
            ),
        )
        for staffing in staffings
    ]


def spare_needs(horizon: Horizon, spreads: Sequence[EvenSpread]) -> Iterator[Need]:
    """Soft rows: each shift has its even number or one more, and crowding costs far more."""
    weight, nights = horizon.ward.weights.uneven_cover, horizon.ward.code_table.nights
    for staffing, even in spreads if weight else ():
        row, nobody = ShiftDemand(staffing.shifts, strength=1), (0,) * horizon.days
        is_night = not nights.isdisjoint(staffing.shifts)
        pairs = zip(even, staffing.asked, strict=True)
        least = nobody if is_night else tuple(n if n > asked else 0 for n, asked in pairs)
        yield Need(row, least, tuple(n + 1 if n else None for n in even), weight)
        yield Need(row, nobody, tuple(n + 2 if n else None for n in even), CROWDING * weight)


def unasked_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    """A shift that has no demand on its date, or a paid day off, unless it is asked for."""
    code_table, asked_dates = horizon.ward.code_table, horizon.asked_dates
    open_dates = frozenset[int]().union(*asked_dates.values())
    named = _named_cells(horizon, nurse)
    for code in code_table.shifts if open_dates else code_table.paid_days_off:
        welcome = open_dates if _is_supernumerary(horizon, nurse, code) else asked_dates[code]
        unwelcome = (date for date in range(horizon.days) if date not in welcome)
        dates = [date for date in unwelcome if (date, code) not in named]
        if code in code_table.paid_days_off and (due := paid_days_due(horizon, nurse, code)):
            totals = bounded(Total({code: 1}, dates), 0, due, NEEDLESS_SHIFT)
            yield from (Clause(Costs.NEEDLESS_SHIFTS(), total) for total in totals)
        elif dates:
            yield Clause(Costs.NEEDLESS_SHIFTS(), Cells(dates, frozenset([code]), NEEDLESS_SHIFT))


def _named_cells(horizon: Horizon, nurse: Nurse) -> set[tuple[int, str]]:
    """Each date and code that a request or a cycle asks for, where a day off would not do."""
    ward = horizon.ward
    wanted = [
        (date, ward.granting(request))
        for date, day in enumerate(horizon.dates)
        for request in ward.requests_on(nurse.id, day)
    ]
    wanted += [
        (date, ward.code_table.resolve(step.word))
        for date, steps in horizon.cycle_steps(nurse).items()
        for step in steps
    ]
    return {(date, code) for date, codes in wanted if OFF not in codes for code in codes}


def _is_supernumerary(horizon: Horizon, nurse: Nurse, code: str) -> bool:
    """Whether she is meant to work this shift over and above the numbers, as a student is.

    It never has a least, and either a row makes room on it or none of her shifts has a least.
    """
    ward = horizon.ward
    if not ward.kind.has_own_shifts or horizon.asked_dates[code] or code in ward.code_table.rest:
        return False
    has_room = any(need.row.shifts == (code,) and any(need.most) for need in horizon.needs)
    return has_room or not _gives_cover(horizon, nurse)


def _gives_cover(horizon: Horizon, nurse: Nurse) -> bool:
    return any(horizon.asked_dates[code] for code in own_codes(horizon, nurse))


def _spare_ticks(horizon: Horizon, staffings: Sequence[Staffing]) -> float:
    code_table, supply = horizon.ward.code_table, 0.0
    for nurse in (contract for contract in horizon.nurses if _gives_cover(horizon, contract)):
        if works_as_needed(horizon, nurse):
            least = room_for_shifts(horizon, nurse, code_table.worked).least
            supply += least * usual_ticks(horizon, nurse)
        else:
            paid_rest = sum(
                paid_days_due(horizon, nurse, code) * code_table.ticks[code]
                for code in code_table.paid_days_off
            )
            supply += max(float(hours_range(horizon, nurse).target) - paid_rest, 0)
    needs = [EvenSpread(staffing, staffing.asked).as_need() for staffing in staffings]
    return supply - sum(least_work(needs, date, code_table.ticks) for date in range(horizon.days))


def _level(staffings: Sequence[Staffing], spare: float, lengths: dict[str, int]) -> float:
    """The nurses more on every shift that use up the spare time. A full shift takes no more."""
    one_each = [Need(ShiftDemand(each.shifts), (1,), (None,)) for each in staffings]
    shortest = {each: min(lengths[code] for code in each.shifts) for each in staffings}
    # A long day may serve two shifts at once, so their lengths do not simply add up.
    overlap = least_work(one_each, 0, lengths) / max(sum(shortest.values()), 1)
    slots = [
        (overlap * shortest[staffing], staffing.room(date))
        for staffing in staffings
        for date, asked in enumerate(staffing.asked)
        if asked and overlap * shortest[staffing]
    ]
    low, high = 0.0, max(spare, 0) / min((length for length, _ in slots), default=math.inf)
    while high - low > LEVEL_PRECISION:
        middle = (low + high) / 2
        used = sum(length * min(middle, room) for length, room in slots)
        low, high = (middle, high) if used <= spare else (low, middle)
    return high


def _week_level(horizon: Horizon, staffings: Sequence[Staffing], week: range) -> float:
    nights, on_days = 0, []
    for staffing in staffings:
        asked = [staffing.asked[date] for date in week if staffing.asked[date]]
        if horizon.ward.code_table.nights.isdisjoint(staffing.shifts):
            on_days += asked
        else:
            nights += sum(asked)
    return max(_day_shifts(horizon, week, nights) - sum(on_days), 0) / max(len(on_days), 1)


def _day_shifts(horizon: Horizon, week: range, nights: int) -> float:
    """About how many the staff have in the week, once so many nights are covered."""
    days, either_days, either_nights = 0, 0, 0
    for nurse in horizon.nurses:
        owed = shifts_owed(nurse, 7 - len(set(horizon.present(nurse)).intersection(week)))
        (usual_days, usual_nights), most_nights = owed[0], max(load[1] for load in owed)
        days, nights = days + usual_days, nights - usual_nights
        if most_nights > usual_nights:
            either_days += usual_days - min(load[0] for load in owed)
            either_nights += most_nights - usual_nights
    return days - either_days * min(max(nights, 0) / max(either_nights, 1), 1)
