"""The rules on runs and rest, which hold for bank nurses too."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

from ward_model.checker.line import ONE_DAY, Finding, Line
from ward_model.messages.formats import counted, day_name, hours_text
from ward_model.shifts import EARLY, LATE


def rest_findings(line: Line) -> Iterator[Finding]:
    yield from _between_shifts(line)
    yield from _after_nights(line)
    yield from _runs(line)


def _between_shifts(line: Line) -> Iterator[Finding]:
    code_table, rules, cells = line.ward.code_table, line.ward.rules, line.cells
    asked, zone = (
        rules.hours_of("rest_hours", code_table.weekly),
        ZoneInfo(line.ward.times.time_zone),
    )
    for day, later in pairwise(filter(line.works, cells)):
        (_, end), (start, _) = _span(line, day), _span(line, later)
        was_night = cells[day] in code_table.nights
        # On a weekly ward, a day shift after a night has a rule of its own.
        if start < end and not (code_table.weekly and was_night):
            words = f"from {start:%H:%M}, which overlaps {_shift_of(line, day)}, until {end:%H:%M}"
            yield "overlap", later, f"{line.doing(later)} {words}"
            continue
        rules_here = {"rest_hours": asked}
        if was_night and not _goes_on(line, day):
            rules_here["rest_hours_after_nights"] = rules.rest_hours_after_nights
        for rule, hours in rules_here.items():
            if hours is not None and (rest := _hours_between(zone, end, start)) < hours:
                needs = f"but needs {hours_text(hours)} of rest"
                words = f"{hours_text(rest)} after {_shift_of(line, day)}, {needs}"
                yield rule, later, f"{line.doing(later)}, {words}"
                break


def _shift_of(line: Line, day: date) -> str:
    return f"her {line.ward.code_table.names[line.cells[day]]} of {day_name(day)}"


def _span(line: Line, day: date) -> tuple[datetime, datetime]:
    shift = line.ward.code_table.shifts[line.cells[day]]
    start, end = datetime.combine(day, shift.start), datetime.combine(day, shift.end)
    return start, end + ONE_DAY if shift.runs_into_next_date else end


@lru_cache(maxsize=4096)  # most nurses have the same few gaps
def _hours_between(zone: ZoneInfo, end: datetime, start: datetime) -> float:
    """By the wall clock or in fact, whichever is less."""
    true_end, true_start = (x.replace(tzinfo=zone).astimezone(UTC) for x in (end, start))
    return min(start - end, true_start - true_end) / timedelta(hours=1)


def _goes_on(line: Line, night: date) -> bool:
    """Whether her block has another night. Sickness in the middle of one does not end it."""
    code_table, back = line.ward.code_table, night + ONE_DAY
    while line.cells.get(back) in code_table.sick:
        back += ONE_DAY
    return line.cells.get(back) in code_table.nights


def _after_nights(line: Line) -> Iterator[Finding]:
    code_table, rules = line.ward.code_table, line.ward.rules
    for day, code in line.cells.items():
        morrow = day + ONE_DAY
        if rules.quick_returns == "forbid" and (code, line.cells.get(morrow)) == (LATE, EARLY):
            yield "quick_returns", morrow, f"{line.doing(morrow)}, straight after a late"
        if code not in code_table.nights or _goes_on(line, day):
            continue
        if code_table.weekly and line.works(morrow):
            yield "day_after_night", morrow, f"{line.doing(morrow)}, straight after a night"
            continue
        for later in (morrow + timedelta(x) for x in range(rules.days_off_after_nights)):
            if line.works(later) or line.cells.get(later) in code_table.study:
                words = f"but needs {counted(rules.days_off_after_nights, 'day')} off after nights"
                yield "days_off_after_nights", later, f"{line.doing(later)}, {words}"
                break


def _runs(line: Line) -> Iterator[Finding]:
    code_table, rules, cells = line.ward.code_table, line.ward.rules, line.cells
    at_work = (
        code_table.study.union(code_table.worked)
        if code_table.weekly
        else frozenset(code_table.worked)
    )
    for rule, noun, codes, most in (
        ("max_consecutive_days", "day", at_work, rules.max_consecutive_days),
        ("max_consecutive_nights", "night", code_table.nights, rules.max_consecutive_nights),
    ):
        counts = {day: code in codes for day, code in cells.items()}
        for on, days in groupby(cells, counts.get):
            run = list(days)
            # A long course alone is nothing that a roster could cure.
            if on and most and len(run) > most and any(map(line.works, run)):
                span = f"from {day_name(run[0])} to {day_name(run[-1])}"
                words = f"works {counted(len(run), noun)} in a row, {span}; the most is {most}"
                yield rule, run[-1], words
