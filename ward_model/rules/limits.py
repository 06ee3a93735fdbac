"""A ward's limits, and its rule on weekends running, as totals."""

import math
from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction

from ward_model.codes import TICKS, ticks
from ward_model.period.terms import OFF, Total
from ward_model.rules.clauses import Clause, bounded, price_of
from ward_model.rules.contracts import in_steps
from ward_model.rules.horizon import Horizon
from ward_model.ward import Nurse
from ward_model.ward_rows import HOURS, WEEKENDS, WorkLimit
from ward_model.wording import limit_text


def limit_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    ward = horizon.ward
    mondays = range(-horizon.weekday(0), horizon.days, 7)
    for limit in ward.limits:
        if limit.applies(ward.grades, nurse.grade, nurse.groups, nurse.id):
            text = limit_text(ward, limit)
            words = f"She has {text}." if limit.is_hard else f"not {text}"
            weeks = [range(monday, monday + 7) for monday in mondays]
            for window in [range(horizon.days)] if limit.per == "period" else weeks:
                yield from (
                    Clause(words, x, limit.place) for x in _totals(horizon, nurse, limit, window)
                )
    if most := ward.rules.max_consecutive_weekends:
        words = f"The rules have max_consecutive_weekends = {most}."
        yield from (Clause(words, x) for x in weekends_running(horizon, nurse, most, None))


def weekends_running(
    horizon: Horizon, nurse: Nurse, most: int, price: int | None
) -> Iterator[Total]:
    """In any weekends that are one more than the most, she has one off."""
    for end in range(7 - horizon.weekday(0), horizon.days + 7, 7):
        before, open_dates = _weekends(horizon, nurse, range(end - 7 * (most + 1), end))
        shifts = dict.fromkeys(horizon.ward.book.worked, 1)
        yield from bounded(shifts, open_dates, 0, most - before, price, per_stretch=True)


def _weekends(horizon: Horizon, nurse: Nurse, window: range) -> tuple[int, list[int]]:
    """The window's weekends that she has worked already, and the dates of those still open."""
    earlier, shifts = horizon.past(nurse.id).last_shifts, horizon.ward.book.shifts
    dates = horizon.weekend_dates(max(window.start, -len(earlier)), min(window.stop, horizon.days))
    worked = {_monday(horizon, x) for x in dates if x < 0 and earlier[x] in shifts}
    return len(worked), [x for x in dates if x >= 0 and _monday(horizon, x) not in worked]


def _monday(horizon: Horizon, date: int) -> int:
    return date - horizon.weekday(date)


def _totals(horizon: Horizon, nurse: Nurse, limit: WorkLimit, window: range) -> list[Total]:
    book, earlier = horizon.ward.book, horizon.past(nurse.id).last_shifts
    past = range(max(window.start, -len(earlier)), 0)
    dates = list(range(max(window.start, 0), min(window.stop, horizon.days)))
    present = set(horizon.present(nurse)).intersection(dates)
    price, step = price_of(limit.strength, horizon.ward.weights), TICKS
    if limit.counts(HOURS):
        amounts, step = in_steps(book.ticks)
        price = price and math.ceil(price / max(1, *amounts.values()))  # for each shift's worth
    else:
        counted = book.worked if limit.counts(WEEKENDS) else book.meant(*limit.count)
        amounts = {code: 1 for code in (OFF, *book.worked) if code in counted}

    if OFF in amounts:
        known, away = len(past) + len(dates), len(dates) - len(present)
    else:
        was_there = (
            earlier[x] in (OFF, *book.worked) and nurse.employed_on(horizon.start + timedelta(x))
            for x in past
        )
        known, away = sum(was_there) + len(present), 0
    if limit.counts(WEEKENDS):
        before, dates = _weekends(horizon, nurse, window)
        reachable = len({_monday(horizon, x) for x in present.intersection(dates)})
    else:
        before = sum(amounts.get(OFF if earlier[x] in book.idle else earlier[x], 0) for x in past)
        reachable = away + len(present) * max(amounts.values())

    share = Fraction(ticks(limit.least or 0) * known, step * len(window))
    least = min((math.ceil if limit.counts(HOURS) else math.floor)(share) - before, reachable)
    most = None if limit.most is None else max(ticks(limit.most) // step - before, away)
    return bounded(amounts, dates, least, most, price, per_stretch=limit.counts(WEEKENDS))
