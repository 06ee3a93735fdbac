"""A nurse's contract as terms: her hours over the period, or her shifts in each week."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from ward_model.messages.clauses import Costs, HardRules
from ward_model.messages.message import Named
from ward_model.problems.period.terms import Mix, Total
from ward_model.roster.hours import falling_due, hours_by_cycle, leave_hours, room_after_join
from ward_model.rules.cells import is_away
from ward_model.rules.clauses import Cells, Clause, Family, bounded
from ward_model.rules.horizon import Horizon
from ward_model.rules.weekly_contract import shifts_owed
from ward_model.shifts import DAY_SHIFTS, NIGHT
from ward_model.ward.codes import TICKS, ticks
from ward_model.ward.model import Nurse
from ward_model.wording import loads_text

HALF_HOUR = TICKS // 2
FINEST_STEP = TICKS // 4  # a finer one would be overcharged, as each step costs a whole point
CATCH_UP_SHIFTS = 2  # of her longest, where the ward sets no catch_up_hours


class HoursRange(NamedTuple):
    """In ticks: what she is to work, with as much as one roster makes up, and the limits to it."""

    target: Fraction
    least: Fraction
    most: Fraction


def contract_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    if not horizon.ward.kind.counts_hours:
        yield from _weeks(horizon, nurse)
        return
    contracted = contracted_dates(horizon, nurse)
    if contracted.start:
        shifts = Cells(range(contracted.start), frozenset(horizon.ward.code_table.shifts), 1)
        yield Clause(Costs.WITHOUT_HOURS(), shifts)
    if contracted:
        yield from _hours(horizon, nurse, contracted)


def contracted_dates(horizon: Horizon, nurse: Nurse) -> range:
    """Those on which she has hours. A change can give her some, and none takes them away."""
    return range(sum(nurse.on(day).hours is None for day in horizon.dates), horizon.days)


def own_ticks(horizon: Horizon, nurse: Nurse) -> dict[str, int]:
    """The paid time of each shift that she works on some date."""
    code_table = horizon.ward.code_table
    contracts = dict.fromkeys(map(nurse.on, horizon.dates)) if nurse.changes else [nurse]
    codes = {code for contract in contracts for code in code_table.workable(contract.works)}
    return {code: code_table.ticks[code] for code in code_table.worked if code in codes}


def in_steps(amounts: Mapping[str, int]) -> tuple[dict[str, int], int]:
    """The amounts in their largest common step, and that step."""
    step = math.gcd(*amounts.values()) or 1
    return {code: amount // step for code, amount in amounts.items()}, step


def ticks_due(horizon: Horizon, nurse: Nurse) -> Fraction:
    """For these dates alone: what falls due on them, less her leave and the shifts lost."""
    ward, code_table, counted, on_leave, lost = (
        horizon.ward,
        horizon.ward.code_table,
        [],
        Fraction(0),
        0,
    )
    for day, idle in zip(horizon.dates, horizon.idle(nurse), strict=True):
        if not nurse.employed_on(day) or nurse.on(day).hours is None:
            continue
        leave, under = ward.leave_on(nurse.id, day), horizon.absences.get((nurse.id, day))
        if leave and (under is None or leave.hours is not None):
            on_leave += leave_hours(ward, nurse, day)
        elif under is not None:
            lost += code_table.ticks.get(under, 0)
        elif idle in code_table.kinds and idle not in code_table.sick:
            continue
        counted.append(day)
    return (falling_due(ward, nurse, *counted) - on_leave) * TICKS - lost


def tolerances(horizon: Horizon, nurse: Nurse) -> tuple[Fraction, Fraction]:
    """The ticks that she may work under her hours, and over them."""
    rules, usual = horizon.ward.rules, Fraction(max(own_ticks(horizon, nurse).values()), 2)
    under, over = (
        usual if hours is None else Fraction(ticks(hours))
        for hours in (rules.hours_under, rules.hours_over)
    )
    return under, over


def hours_range(horizon: Horizon, nurse: Nurse) -> HoursRange:
    rules, longest = horizon.ward.rules, max(own_ticks(horizon, nurse).values())
    under, over = tolerances(horizon, nurse)
    cap = CATCH_UP_SHIFTS * longest if rules.catch_up_hours is None else ticks(rules.catch_up_hours)
    due = ticks_due(horizon, nurse)
    target = due + min(max(ticks(horizon.carried(nurse)), -cap), cap)
    least, most = target - under, target + over
    contracted = contracted_dates(horizon, nurse)
    free = [horizon.dates[date] for date in horizon.present(nurse) if date in contracted]
    if nurse.id in horizon.excused:
        earlier = horizon.past(nurse.id).last_shifts
        room = room_after_join(horizon.ward, nurse, horizon.start, earlier, free)
        least, most = min(least, due - under), max(most, due + over)
        least = least if room is None else min(least, room * TICKS)
    if fixed := hours_by_cycle(horizon.ward, nurse, free):
        least, most = min(least, fixed.most * TICKS), max(most, fixed.least * TICKS)
    return HoursRange(target, min(least, Fraction(longest * len(free))), most)


def _hours(horizon: Horizon, nurse: Nurse, window: range) -> Iterator[Clause]:
    code_table, (due, low, high) = horizon.ward.code_table, hours_range(horizon, nurse)
    own = own_ticks(horizon, nurse) | {
        code: code_table.ticks[code] for code in code_table.paid_days_off
    }
    amounts, step = in_steps(own)
    least, most = math.ceil(low / step), math.floor(high / step)
    fewest, fullest = (round(max(float(limit), 0) / TICKS, 2) for limit in (low, high))
    what = HardRules.HOURS(due=due / TICKS, least=fewest, most=fullest)
    for total in bounded(Total(amounts, window), least, most):
        yield Clause(what, total, nurse.place, Family.CONTRACT)

    if least < most:
        apart = Fraction(step)
        if step < FINEST_STEP:
            amounts = {code: round(amount / HALF_HOUR) for code, amount in own.items()}
            apart = Fraction(step := HALF_HOUR)
        elif most == least + 1:  # the two totals that she may work differ by less than a step
            apart = abs(abs(most * step - due) - abs(least * step - due))
        price = math.ceil(horizon.ward.weights.hours_apart * apart / HALF_HOUR)
        nearest = round(min(max(due, low), high) / step)
        nearest = min(max(nearest, least), most) if amounts == in_steps(own)[0] else nearest
        for total in bounded(Total(amounts, window), nearest, nearest, price):
            yield Clause(Costs.HOURS_APART(), total)


def _weeks(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    """Leave that only a roster shows is not off her contract, nor is sickness."""
    ward = horizon.ward
    for first in range(0, horizon.days, 7):
        dates = horizon.dates[first : first + 7]
        away = sum(is_away(ward, nurse, day) for day in dates)
        owed = shifts_owed(nurse, away)
        what = HardRules.WEEK(owed=Named(owed, loads_text(owed)), week=dates[0])
        mix = Mix([DAY_SHIFTS, [NIGHT]], range(first, first + 7), owed)
        yield Clause(what, mix, nurse.place, Family.CONTRACT)
