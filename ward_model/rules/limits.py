"""A ward's limits, and its rule on weekends running, as totals."""

import math
from calendar import monthrange
from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from fractions import Fraction

from ward_model.messages.clauses import Costs, HardRules
from ward_model.messages.message import Named
from ward_model.problems.period.terms import OFF, Total
from ward_model.rules.clauses import Clause, bounded, price_of, rising
from ward_model.rules.contracts import in_steps
from ward_model.rules.horizon import Horizon
from ward_model.ward.codes import TICKS, ticks
from ward_model.ward.model import Nurse
from ward_model.ward.rows import HOURS, WEEKENDS, WorkLimit
from ward_model.wording import limit_text

# A soft limit's price rises with each of so many shifts past it. A short window has room for few.
RISING_STEPS = {"period": 6, "month": 4, "week": 2}


def limit_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    ward = horizon.ward
    for limit in ward.limits:
        if bound_dates := horizon.dates_bound(nurse, limit):
            named = Named(
                (limit.count, limit.per, limit.least, limit.most), limit_text(ward, limit)
            )
            what = HardRules.LIMIT(limit=named) if limit.is_hard else Costs.LIMIT(limit=named)
            present = set(horizon.present(nurse)).intersection(bound_dates)
            for window in _windows(horizon, limit):
                for total in _totals(horizon, nurse, limit, window, bound_dates, present):
                    yield Clause(what, total, limit.place)
    if most := ward.rules.max_consecutive_weekends:
        what = HardRules.SETTING(setting="max_consecutive_weekends", value=most)
        yield from (Clause(what, total) for total in weekends_running(horizon, nurse, most, None))


def _windows(horizon: Horizon, limit: WorkLimit) -> list[range]:
    """Whole weeks and months, which may begin before the first date and end after the last."""
    if limit.per == "week":
        return [range(monday, monday + 7) for monday in range(-horizon.weekday(0), horizon.days, 7)]
    if limit.per == "month":
        firsts = {date + 1 - day.day: day for date, day in enumerate(horizon.dates)}
        return [
            range(first, first + monthrange(day.year, day.month)[1])
            for first, day in firsts.items()
        ]
    return [range(horizon.days)]


def weekends_running(
    horizon: Horizon, nurse: Nurse, most: int, price: int | None
) -> Iterator[Total]:
    """In any weekends that are one more than the most, she has one off."""
    for end in range(7 - horizon.weekday(0), horizon.days + 7, 7):
        before, open_dates = _weekends(horizon, nurse, range(end - 7 * (most + 1), end))
        shifts = dict.fromkeys(horizon.ward.code_table.worked, 1)
        yield from bounded(shifts, open_dates, 0, most - before, price, per_stretch=True)


def _weekends(horizon: Horizon, nurse: Nurse, window: Iterable[int]) -> tuple[int, list[int]]:
    """The window's weekends that she has worked already, and the dates of those still open."""
    earlier, shifts = horizon.past(nurse.id).last_shifts, horizon.ward.code_table.shifts
    dates = [
        date
        for date in window
        if -len(earlier) <= date < horizon.days and horizon.weekday(date) >= 5
    ]
    worked = {_monday(horizon, date) for date in dates if date < 0 and earlier[date] in shifts}
    return len(worked), [
        date for date in dates if date >= 0 and _monday(horizon, date) not in worked
    ]


def _monday(horizon: Horizon, date: int) -> int:
    return date - horizon.weekday(date)


def _totals(
    horizon: Horizon,
    nurse: Nurse,
    limit: WorkLimit,
    window: range,
    bound_dates: Collection[int],
    present_dates: set[int],
) -> list[Total]:
    code_table, earlier = horizon.ward.code_table, horizon.past(nurse.id).last_shifts
    past = [date for date in window if date < 0 and date in bound_dates]
    dates = [date for date in window if date >= 0 and date in bound_dates]
    present = present_dates.intersection(dates)
    price, step = price_of(limit.strength, horizon.ward.weights), TICKS
    if limit.counts(HOURS):
        amounts, step = in_steps(code_table.ticks)
        price = price and math.ceil(price / max(1, *amounts.values()))  # for each shift's worth
    else:
        counted = code_table.worked if limit.counts(WEEKENDS) else code_table.resolve(*limit.count)
        amounts = {code: 1 for code in (OFF, *code_table.worked) if code in counted}

    if OFF in amounts:
        known, away = len(past) + len(dates), len(dates) - len(present)
    else:
        was_there = (
            earlier[date] in (OFF, *code_table.worked)
            and nurse.employed_on(horizon.start + timedelta(date))
            for date in past
        )
        known, away = sum(was_there) + len(present), 0
    if limit.counts(WEEKENDS):
        before, dates = _weekends(horizon, nurse, past + dates)
        reachable = len({_monday(horizon, date) for date in present.intersection(dates)})
    else:
        before = sum(
            amounts.get(OFF if earlier[date] in code_table.idle else earlier[date], 0)
            for date in past
        )
        reachable = away + len(present) * max(amounts.values())

    share = Fraction(ticks(limit.least or 0) * known, step * len(window))
    least = min((math.ceil if limit.counts(HOURS) else math.floor)(share) - before, reachable)
    most = None if limit.most is None else max(ticks(limit.most) // step - before, away)
    per_stretch = limit.counts(WEEKENDS)
    if price is None:
        return bounded(amounts, dates, least, most, per_stretch=per_stretch)
    a_shift = max(1, *amounts.values())
    steps = range(0, RISING_STEPS[limit.per] * a_shift, a_shift)
    return rising(amounts, dates, least, most, price, steps, per_stretch=per_stretch)
