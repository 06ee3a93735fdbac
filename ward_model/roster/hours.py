"""Each nurse's hours due, worked and owed, read off a period ward's roster.

docs/hours.md has the rules. In short: her hours fall due date by date, leave that was known when
the roster was made counts the hours that fall due on it, and an absence from a roster that is made
counts the shift that it takes.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF, WEEKDAYS, dates_from
from ward_model.ward.codes import TICKS, ticks
from ward_model.ward.cycles import cycles_of, dated_musts, in_force, steps_on
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import HOURS, Cycle

NO_HOURS = Fraction(0)
CYCLE_TOLERANCE = 0.1  # of her hours a week


class HoursSpan(NamedTuple):
    least: Fraction
    most: Fraction


@dataclass(frozen=True)
class Hours:
    """`due` includes what she owed at the start. It is None if her contract has no hours."""

    due: Fraction | None
    worked: Fraction

    @property
    def owed(self) -> Fraction | None:
        """At the end. Below 0, the ward owes her."""
        return None if self.due is None else self.due - self.worked

    def rounded(self) -> dict[str, float | None]:
        figures = {"due": self.due, "worked": self.worked, "owed": self.owed}
        return {
            name: None if hours is None else round(float(hours), 2)
            for name, hours in figures.items()
        }


def exact(hours: float) -> Fraction:
    return Fraction(ticks(hours), TICKS)


def hours_of(ward: Ward, roster: Roster, row: Row) -> Hours:
    """Sickness whose lost shifts nobody remembers excuses up to one shift a date."""
    code_table = ward.code_table
    worked = _paid(ward, *row.shifts)
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    if nurse is None or nurse.on(roster.end).hours is None:
        return Hours(None, worked)
    due, counted, unexplained_sick_days = exact(roster.owed_before(nurse)), [], 0
    plan = planned_line(ward, roster, row)
    for day, code, planned in zip(roster.dates, row.shifts, plan, strict=True):
        if not nurse.employed_on(day):
            continue
        if nurse.on(day).hours is None:  # until she has hours, she is due whatever she works
            due += _paid(ward, code)
            continue
        counted.append(day)
        leave, was_known = ward.leave_on(nurse.id, day), planned in code_table.kinds
        if leave and (was_known or leave.hours is not None):
            due -= leave_hours(ward, nurse, day)
        elif was_known and code in code_table.sick:
            unexplained_sick_days += 1
        elif was_known:
            due -= falling_due(ward, nurse, day)
        elif code != planned:  # an absence, which counts what it took
            due -= _paid(ward, planned)
    due += falling_due(ward, nurse, *counted)
    excused = unexplained_sick_days * longest_shift(ward, nurse, roster.dates)
    return Hours(min(due, max(worked, due - excused)), worked)


def planned_line(ward: Ward, roster: Roster, row: Row) -> tuple[str, ...]:
    """Her codes, with the shift or the day off that lies under each absence.

    A code for leave here is leave that was known when the roster was made, or an absence from a
    roster whose file did not remember what it took.
    """
    code_table, dates, line = ward.code_table, roster.dates, list(row.shifts)
    remembered = row.planned if len(row.planned) >= len(row.shifts) else None
    on_leave = ward.leave_dates(row.nurse, dates)
    # Leave that still has a shift in it was entered after the roster was made.
    came_later = {
        ward.leave_on(row.nurse, dates[at]) for at in on_leave if line[at] in code_table.shifts
    }
    for index in {
        *on_leave,
        *(index for index, code in enumerate(line) if code in code_table.kinds),
    }:
        day, code = dates[index], line[index]
        if remembered and (code not in code_table.shifts or remembered[index] in code_table.kinds):
            line[index] = remembered[index]
        elif code == OFF and ward.leave_on(row.nurse, day) not in came_later:
            line[index] = ward.idle_code(row.nurse, day)
    for index in nights_lost(ward, row.nurse, dates, remembered) if remembered else ():
        if row.shifts[index] == OFF:
            line[index] = row.planned[index]
    return tuple(line)


def nights_lost(ward: Ward, nurse: str, dates: Sequence[date], planned: Sequence[str]) -> list[int]:
    """The dates of her planned nights that leave which came later takes, as they run into it."""
    code_table = ward.code_table
    return [
        first_away - 1
        for first_away in ([] if ward.rules.night_before_leave else ward.leave_dates(nurse, dates))
        if first_away
        and planned[first_away - 1] in code_table.overnight
        and planned[first_away] not in code_table.kinds
        and ward.idle_code(nurse, dates[first_away]) not in code_table.sick
    ]


def with_plan_remembered(ward: Ward, roster: Roster) -> Roster:
    """Ready for absences to be written over its shifts. Only a period ward counts hours."""
    if not ward.kind.counts_hours:
        return roster
    rows = (
        row if row.bank else replace(row, planned=planned_line(ward, roster, row))
        for row in roster.rows
    )
    return replace(roster, rows=tuple(rows))


def falling_due(ward: Ward, nurse: Nurse, *days: date) -> Fraction:
    """The parts of her week's hours that belong to these dates."""
    parts = len(nurse.working_days or ward.rules.working_days) or 7
    weeks = Counter(nurse.on(day).hours for day in days if _is_working_day(ward, nurse, day))
    return Fraction(sum(ticks(hours or 0) * count for hours, count in weeks.items()), TICKS * parts)


def leave_hours(ward: Ward, nurse: Nurse, day: date) -> Fraction:
    """What the ward file's leave on this date counts for."""
    leave = ward.leave_on(nurse.id, day)
    if leave is None:
        return NO_HOURS
    if leave.hours is None:
        return falling_due(ward, nurse, day)
    length = (leave.last - leave.first).days + 1
    if nurse.working_days or ward.rules.working_days:
        working = [
            date for date in dates_from(leave.first, length) if _is_working_day(ward, nurse, date)
        ]
        if working:
            return exact(leave.hours) / len(working) if day in working else NO_HOURS
    return exact(leave.hours) / length


def longest_shift(ward: Ward, nurse: Nurse, dates: Sequence[date]) -> Fraction:
    """Of those that she works on any of these dates."""
    contracts = dict.fromkeys(map(nurse.on, dates)) if nurse.changes and dates else [nurse]
    codes = (code for contract in contracts for code in ward.code_table.workable(contract.works))
    return Fraction(max(ward.code_table.ticks[code] for code in codes), TICKS)


def room_after_join(
    ward: Ward, nurse: Nurse, start: date, earlier: Sequence[str], free: Collection[date]
) -> Fraction | None:
    """The hours that she can be asked for, where the roster before has used up part of a limit.

    Hours fall due date by date, but a hard limit on a week's work runs across the join. This is
    what such limits leave on her `free` dates, less a shift for her other rules. None if no limit
    is partly used.
    """
    contract, longest = nurse.on(start), longest_shift(ward, nurse, [start])
    shifts = ward.code_table.workable(contract.works)
    before = [(start - timedelta(back), code) for back, code in enumerate(reversed(earlier), 1)]
    rooms = []
    for limit in ward.limits:
        if not (
            limit.is_hard and limit.is_plain and limit.per != "period" and limit.most is not None
        ):
            continue
        is_on_all_work = limit.counts(HOURS) or shifts <= ward.code_table.resolve(*limit.count)
        if not (is_on_all_work and ward.takes_in(limit, nurse, start)):
            continue
        # A rolling limit holds in blocks of its length wherever they start.
        overlaps = range(min(limit.length or 0, len(earlier) + 1))
        rolled = [start - timedelta(back) for back in overlaps]
        for origin in rolled if limit.rolling else [ward.origin_of(limit)]:
            first = limit.window_start(start, origin)
            worked = [
                code for day, code in before if day >= first and code in ward.code_table.worked
            ]
            if not worked:
                continue
            most, used = exact(limit.most), _paid(ward, *worked)
            if not limit.counts(HOURS):
                most, used = most * longest, len(worked) * longest
            windows = Counter(limit.window_start(day, origin) for day in free)
            room = (
                min(dates * longest, max(most - used, NO_HOURS) if window == first else most)
                for window, dates in windows.items()
            )
            rooms.append(sum(room, NO_HOURS) - longest)
    return min(rooms, default=None)


def hours_by_cycle(ward: Ward, nurse: Nurse, free: Iterable[date]) -> HoursSpan | None:
    """The hours that her hard cycles leave her on her `free` dates, if they come before her hours.

    They do where a whole turn of each gives about the hours of her contract. What a roster then
    leaves over, by cutting a turn or by where her leave falls, stays owed.
    """
    cycles, code_table = cycles_of(ward, nurse), ward.code_table
    if not cycles or any(contract.hours is None for contract in nurse.contracts):
        return None
    least, most, suits = NO_HOURS, NO_HOURS, cache(partial(_suits, ward))
    for day in free:
        hard = [cycle for cycle in in_force(ward, nurse, cycles, day) if cycle.is_hard]
        if not all(suits(nurse.on(day), cycle) for cycle in hard):
            return None
        steps = [step for step in steps_on(ward, nurse, cycles, day) if step.cycle in hard]
        allowed = [code_table.resolve(step.word) for step in steps]
        allowed += map(ward.granting, dated_musts(ward, nurse, day))
        span = _span(ward, nurse.on(day), *allowed)
        # Where her cycle gives way, no shift is looked for in its place.
        least, most = least + span.least, most + (span.least if hard and not steps else span.most)
    return HoursSpan(least, most)


def _suits(ward: Ward, contract: Nurse, cycle: Cycle) -> bool:
    spans = [_span(ward, contract, ward.code_table.resolve(word)) for word in cycle.line]
    least, most = (7 * sum(ends) / len(spans) for ends in zip(*spans, strict=True))
    hours = contract.hours or 0
    return bool(least <= hours * (1 + CYCLE_TOLERANCE) and most >= hours * (1 - CYCLE_TOLERANCE))


def _span(ward: Ward, contract: Nurse, *allowed: frozenset[str]) -> HoursSpan:
    """Of one date on which her code is in all of these sets."""
    code_table = ward.code_table
    hers = code_table.rest.union(code_table.workable(contract.works))
    paid = [_paid(ward, code) for code in hers.intersection(*allowed)] or [NO_HOURS]
    return HoursSpan(min(paid), max(paid))


def _is_working_day(ward: Ward, nurse: Nurse, day: date) -> bool:
    working_days = nurse.working_days or ward.rules.working_days
    return not working_days or (
        WEEKDAYS[day.weekday()] in working_days and not ward.is_holiday(day)
    )


def _paid(ward: Ward, *codes: str) -> Fraction:
    return Fraction(sum(ward.code_table.ticks.get(code, 0) for code in codes), TICKS)
