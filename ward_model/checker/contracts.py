"""A nurse's contract: her shifts in each week, or her hours over the period."""

import math
from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction

from ward_model import wording
from ward_model.checker.line import Finding, Line
from ward_model.messages.breaches import Findings
from ward_model.messages.message import Named
from ward_model.roster.hours import (
    NO_HOURS,
    exact,
    hours_by_cycle,
    hours_of,
    leave_hours,
    longest_shift,
    planned_line,
    room_after_join,
)
from ward_model.shifts import ANNUAL_LEAVE, DAY_SHIFTS, NIGHT, OFF, SICK, STUDY
from ward_model.ward.model import Nurse


def contract_findings(line: Line, nurse: Nurse) -> Iterator[Finding]:
    if line.ward.kind.counts_hours:
        yield from _hours(line, nurse)
    else:
        for start in line.roster.dates[::7]:
            yield from _week(line, nurse, start)


def _hours(line: Line, nurse: Nurse) -> Iterator[Finding]:
    ward, dates = line.ward, line.roster.dates
    hours, longest = hours_of(ward, line.roster, line.row), longest_shift(ward, nurse, dates)
    if hours.due is None:
        return
    under, over = (
        longest / 2 if allowed is None else exact(allowed)
        for allowed in (ward.rules.hours_under, ward.rules.hours_over)
    )
    least, most = hours.due - under, hours.due + over
    # Unless the roster remembers what leave took, it is in doubt which of the two came first.
    for day, planned in zip(dates, planned_line(ward, line.roster, line.row), strict=True):
        leave = ward.leave_on(nurse.id, day)
        if leave and (planned in ward.code_table.kinds or not line.row.planned):
            credit = leave_hours(ward, nurse, day)
            if leave.kind == "sick":
                least, most = least - max(longest - credit, NO_HOURS), most + credit
            if planned not in ward.code_table.kinds:
                least -= credit
    free = [
        day
        for day in dates
        if nurse.employed_on(day) and (line.is_paid(day) or line.cells[day] == OFF)
    ]

    # What earlier rosters have left her may have no room in this one, and then it stays owed.
    carried = exact(line.roster.owed_before(nurse))
    room = room_after_join(ward, nurse, dates[0], line.roster.codes_before(nurse.id), free)
    within_reach, highest = min(least, longest * len(free)), max(most, most - carried, NO_HOURS)
    lowest = min(within_reach, least - carried, least if room is None else room)
    if fixed := hours_by_cycle(
        ward, nurse, (day for day in free if not ward.leave_on(nurse.id, day))
    ):
        lowest, highest = min(lowest, fixed.most), max(highest, fixed.least)
    if not lowest <= hours.worked <= highest:
        least, most = max(within_reach, NO_HOURS), max(most, NO_HOURS)
        finding = Findings.HOURS(worked=hours.worked, due=hours.due, least=least, most=most)
        yield "hours", dates[0], finding


def _week(line: Line, nurse: Nurse, start: date) -> Iterator[Finding]:
    ward = line.ward
    cells = {
        day: ward.code_table.plain(code)
        for day, code in line.cells.items()
        if 0 <= (day - start).days < 7
    }
    week = [start + timedelta(offset) for offset in range(7)]
    on_staff = [day for day in week if nurse.employed_on(day)]
    present = [cells[day] for day in on_staff if not ward.leave_on(nurse.id, day)]
    owed = _owed(nurse, away=7 - len(present))
    days = sum(cells[day] in DAY_SHIFTS for day in week)
    nights = sum(cells[day] == NIGHT for day in week)
    # Each day off sick may have cost her a shift, which she then does not owe. Sickness in the
    # ward file may have been known in advance, like leave, or may have been written in later.
    sick = [cells[day] for day in on_staff].count(SICK)
    unforeseen = _owed(nurse, away=7 - len(present) - sick + present.count(SICK))
    for loads, lost in ((owed, present.count(SICK)), (unforeseen, sick)):
        if any(days <= d and nights <= n and d + n - days - nights <= lost for d, n in loads):
            return
    has_typed_leave = ANNUAL_LEAVE in present or STUDY in present
    finding = (Findings.WEEK_WITH_TYPED_LEAVE if has_typed_leave else Findings.WEEK)(
        load=Named((days, nights), wording.shift_counts(days, nights)),
        week=start,
        owed=Named(tuple(owed), wording.loads_text(owed)),
    )
    yield "contract", start, finding


def _owed(nurse: Nurse, away: int) -> list[tuple[int, int]]:
    """The (days, nights) that would each fulfil her contract in a week with days away."""
    if away == 7:
        return [(0, 0)]
    owed = []
    if nurse.days:
        days = max(nurse.days - away, 0)
        owed.append((days, 0))
        if nurse.nights and days:
            in_proportion = Fraction(nurse.nights * days, nurse.days)
            owed.append((0, max(math.floor(in_proportion + Fraction(1, 2)), 1)))
    elif nurse.nights:
        owed.append((0, max(nurse.nights - away, 0)))
    for days, nights in nurse.mixed:
        left = max(days + nights - away, 0)
        owed.append((max(left - nights, 0), min(nights, left)))
    return list(dict.fromkeys(owed)) or [(0, 0)]
