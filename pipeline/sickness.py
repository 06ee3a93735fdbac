"""Sick days, written into a copy of the ward so that they outlast solving again.

A `must` request keeps her off, and days of leave take her lost shifts off what she owes. But leave
bars the night before, so it may conflict with a night that she must work. Then days that she must
have off stand in for her sick days, or fewer days count as leave.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations

from ward_model.roster.hours import planned_line
from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF, dates_from
from ward_model.ward.codes import TICKS
from ward_model.ward.model import Leave, Request, Ward
from ward_model.weekly.conflicts import must_faults
from ward_model.weekly.legality import diary_of
from ward_model.weekly.patterns import load_of, pattern_of

PLACE = "Sick day"


def typed_days(ward: Ward, roster: Roster, *codes: str) -> list[tuple[str, date]]:
    """The nurse and date of each cell with one of these codes, where the ward file has no leave."""
    cells = roster.own_cells().items()
    return [cell for cell, code in cells if code in codes and not ward.leave_on(*cell)]


def sick_days(ward: Ward, roster: Roster) -> list[tuple[str, date]]:
    """The nurse and date of each one that the ward file does not know of."""
    return typed_days(ward, roster, *ward.code_table.sick)


def with_sickness(ward: Ward, roster: Roster) -> Ward:
    """Sickness excuses her from her own requests for those days."""
    sick = sick_days(ward, roster)
    if ward.kind.counts_hours:
        planned = _planned_cells(ward, roster)
        lost = {cell: _hours_lost(ward, planned[cell]) for cell in sick}
        spells = (
            Leave(nurse, day, day, "sick", place=PLACE, hours=lost[nurse, day])
            for nurse, day in sick
        )
        return replace(ward, leave=(*ward.leave, *spells))
    excused = set[tuple[str, date | int]](sick)
    requests = [
        request for request in ward.requests if (request.nurse, request.when) not in excused
    ]
    requests += [Request(nurse, day, "off", "must", place=PLACE) for nurse, day in sick]
    ward = replace(ward, requests=tuple(requests))
    by_week = defaultdict(list)
    for nurse, day in sick:
        by_week[nurse, day - timedelta((day - roster.week_start).days % 7)].append(day)
    for (nurse, start), days in by_week.items():
        alone = replace(ward, nurses=(ward.nurse_by_id[nurse],))
        ward = _with_leave(ward, nurse, _days_of_leave(alone, roster, start, days))
    return ward


def marked_sick(ward: Ward, old: Roster, new: Roster) -> Roster:
    """The new roster with the old one's sick days, and none of those that stood in for them."""
    sick, dates = set(sick_days(ward, old)), new.dates
    cells, planned = old.own_cells(), _planned_cells(ward, old)
    stand_ins = set(sick_days(ward, new)) - sick

    def marked(row: Row) -> Row:
        codes = (
            cells[row.nurse, day]
            if (row.nurse, day) in sick
            else OFF
            if (row.nurse, day) in stand_ins
            else code
            for day, code in zip(dates, row.shifts, strict=True)
        )
        plan = (
            planned[row.nurse, day] if (row.nurse, day) in sick else code
            for day, code in zip(dates, row.planned, strict=False)
        )
        return replace(row, shifts=tuple(codes), planned=tuple(plan))

    return replace(new, rows=tuple(map(marked, new.rows)))


def _planned_cells(ward: Ward, roster: Roster) -> dict[tuple[str, date], str]:
    return {
        (row.nurse, day): code
        for row in roster.rows
        for day, code in zip(roster.dates, planned_line(ward, roster, row), strict=True)
    }


def _hours_lost(ward: Ward, planned: str) -> float | None:
    """None where the roster does not remember what the sickness took."""
    return (
        None if planned in ward.code_table.kinds else ward.code_table.ticks.get(planned, 0) / TICKS
    )


def _days_of_leave(alone: Ward, roster: Roster, start: date, sick: list[date]) -> list[date]:
    """For a ward of one nurse, the days that leave her this week and the one before legal."""
    nurse, weeks = alone.nurses[0].id, {start, max(start - timedelta(7), roster.week_start)}
    days = sick + [
        day
        for day in dates_from(start, 7)
        if day not in sick
        and not alone.leave_on(nurse, day)
        and any(
            (request.strength, request.want) == ("must", "off")
            for request in alone.requests_on(nurse, day)
        )
    ]
    lost = _days_lost(alone, roster, start, sick)
    for size in sorted(range(len(days) + 1), key=lambda size: abs(size - lost)):
        for chosen in combinations(days, size):
            trial = _with_leave(alone, nurse, chosen)
            if not any(must_faults(trial, week) for week in weeks):
                return list(chosen)
    return sick  # her requests conflict whatever is chosen, and the solve will name them


def _days_lost(alone: Ward, roster: Roster, start: date, sick: list[date]) -> int:
    """The days of leave after which she owes what she now works. A sick day off loses no shift."""
    (nurse,), first = alone.nurses, (start - roster.week_start).days
    codes = next(row.shifts for row in roster.rows if row.nurse == nurse.id)
    load = load_of(pattern_of(codes[first : first + 7]))
    for lost in range(len(sick)):
        if load in diary_of(_with_leave(alone, nurse.id, sick[:lost]), nurse, start).owed:
            return lost
    return len(sick)


def _with_leave(ward: Ward, nurse: str, days: Sequence[date]) -> Ward:
    spells = (Leave(nurse, day, day, "sick", place=PLACE) for day in days)
    return replace(ward, leave=(*ward.leave, *spells))
