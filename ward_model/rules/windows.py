"""The windows of dates in which a limit counts, and the weekends in them."""

from calendar import monthrange
from collections.abc import Iterable

from ward_model.rules.horizon import Horizon
from ward_model.shifts import SATURDAY, SUNDAY
from ward_model.ward.model import Nurse
from ward_model.ward.rows import WEEKENDS, WorkLimit


def windows_of(horizon: Horizon, limit: WorkLimit, known: int) -> list[range]:
    """All that the period bears on, whole, given so many `known` dates of history."""
    # A pattern is settled only on its last date, so one that began before the period may end in it.
    reach = max(len(limit.pattern) - 1, 0)
    if limit.per == "period":
        return [range(horizon.days)]
    if (length := limit.length) is None:
        days = {date: horizon.day(date) for date in range(-reach, horizon.days)}
        months = {
            date + 1 - day.day: monthrange(day.year, day.month)[1] for date, day in days.items()
        }
        return [range(first, first + size) for first, size in months.items()]

    saturday = int(limit.counts(WEEKENDS))  # which may lie just before the dates of its weekend
    if limit.rolling:
        last = horizon.days - length - reach
        firsts = range(min(max(1 - length - reach, -known - saturday), last), last + 1)
    else:
        earliest = horizon.day(-reach - saturday)
        block = limit.window_start(earliest, horizon.ward.origin_of(limit))
        firsts = range((block - horizon.start).days, horizon.days, length)
    if not saturday:
        return [range(first, first + length) for first in firsts]

    def edge(date: int) -> int:
        """A weekend goes with its Saturday."""
        return date + 1 if horizon.weekday(date) == SUNDAY else date

    return list(dict.fromkeys(range(edge(first), edge(first + length)) for first in firsts))


def weekends_in(horizon: Horizon, nurse: Nurse, window: Iterable[int]) -> tuple[int, list[int]]:
    """The window's weekends that she has worked already, and the dates of those still open."""
    earlier, shifts = horizon.past(nurse.id).last_shifts, horizon.ward.code_table.worked
    dates = [
        date
        for date in window
        if -len(earlier) <= date < horizon.days and horizon.weekday(date) >= SATURDAY
    ]
    worked = {monday_of(horizon, date) for date in dates if date < 0 and earlier[date] in shifts}
    still_open = [date for date in dates if date >= 0 and monday_of(horizon, date) not in worked]
    return len(worked), still_open


def monday_of(horizon: Horizon, date: int) -> int:
    return date - horizon.weekday(date)
