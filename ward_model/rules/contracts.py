"""A nurse's contract as terms: her hours over the period, or her shifts in each week."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

from ward_model.codes import TICKS, ticks
from ward_model.period.terms import Mix
from ward_model.rules.cells import is_away
from ward_model.rules.clauses import Cells, Clause, bounded
from ward_model.rules.horizon import Horizon
from ward_model.rules.weekly_contract import shifts_owed
from ward_model.shifts import DAY_SHIFTS, NIGHT, day_name
from ward_model.ward import Nurse
from ward_model.wording import hours_text, shift_counts

HALF_HOUR = TICKS // 2
FINEST_STEP = TICKS // 4  # a finer one would be overcharged, as each step costs a whole point


def contract_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    if horizon.ward.book.weekly:
        yield from _weeks(horizon, nurse)
    elif nurse.hours is None:
        shifts = Cells(range(horizon.days), frozenset(horizon.ward.book.worked), 1)
        yield Clause("shifts without contracted hours", shifts)
    else:
        yield from _hours(horizon, nurse)


def own_ticks(horizon: Horizon, nurse: Nurse) -> dict[str, int]:
    """The paid time of each shift that she works."""
    book = horizon.ward.book
    return {
        x: book.ticks[x] for x in book.worked if not nurse.works or x in book.meant(*nurse.works)
    }


def in_steps(amounts: Mapping[str, int]) -> tuple[dict[str, int], int]:
    """The amounts in their largest common step, and that step."""
    step = math.gcd(*amounts.values()) or 1
    return {code: amount // step for code, amount in amounts.items()}, step


def ticks_due(horizon: Horizon, nurse: Nurse) -> Fraction:
    """Her week's hours for each seven dates, with what she owes, and less her leave."""
    ward, seventh = horizon.ward, Fraction(ticks(nurse.hours or 0), 7)
    owes = horizon.past(nurse.id).owes
    due = Fraction(ticks(nurse.owes if owes is None else owes))
    for day in filter(nurse.employed_on, horizon.dates):
        if leave := ward.leave_on(nurse.id, day):
            dates = (leave.last - leave.first).days + 1
            due += 0 if leave.hours is None else seventh - Fraction(ticks(leave.hours), dates)
        elif horizon.typed.get((nurse.id, day), "") not in ward.book.idle - ward.book.sick:
            due += seventh
    return due


def _hours(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    rules, own, window = horizon.ward.rules, own_ticks(horizon, nurse), range(horizon.days)
    (amounts, step), longest, due = in_steps(own), max(own.values()), ticks_due(horizon, nurse)
    under, over = (
        Fraction(longest, 2) if x is None else ticks(x)
        for x in (rules.hours_under, rules.hours_over)
    )
    low, high = min(due - under, Fraction(longest * len(horizon.present(nurse)))), due + over
    least, most = math.ceil(low / step), math.floor(high / step)
    span = f"{round(max(float(low), 0) / TICKS, 2):g} to {round(max(float(high), 0) / TICKS, 2):g}"
    words = (
        f"She is due {hours_text(due / TICKS)}, and so works from {span} (hours_under, hours_over)."
    )
    yield from (Clause(words, x, nurse.place) for x in bounded(amounts, window, least, most))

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
        for total in bounded(amounts, window, nearest, nearest, price):
            yield Clause("distance from her hours", total)


def _weeks(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    """Leave that only a roster shows is not off her contract, nor is sickness."""
    ward = horizon.ward
    for first in range(0, horizon.days, 7):
        dates = horizon.dates[first : first + 7]
        away = sum(is_away(ward, nurse, x) for x in dates)
        owed = shifts_owed(nurse, away)
        loads = " or ".join(shift_counts(*load) for load in owed)
        words = f"She owes {loads} in the week of {day_name(dates[0])}."
        yield Clause(words, Mix([DAY_SHIFTS, [NIGHT]], range(first, first + 7), owed), nurse.place)
