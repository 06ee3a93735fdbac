"""The limits and sequences that a ward states for itself, and its limit on weekends running."""

import math
from calendar import monthrange
from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise

from ward_model import wording
from ward_model.checker.line import ONE_DAY, Finding, Line
from ward_model.messages.breaches import Findings
from ward_model.messages.message import Named
from ward_model.roster.hours import exact
from ward_model.shifts import OFF, dates_from, is_weekend
from ward_model.ward.codes import TICKS, ticks
from ward_model.ward.model import Nurse
from ward_model.ward.rows import HOURS, WEEKENDS, SequenceRule, WardRow, WorkLimit

_SATURDAY = date(2000, 1, 1)


def own_rule_findings(line: Line, nurse: Nurse) -> Iterator[Finding]:
    ward = line.ward
    for limit in (row for row in ward.limits if row.is_hard):
        if bound_dates := _dates_bound(line, nurse, limit):
            for window in _windows(line.roster.dates, limit):
                yield from _limit(line, nurse, limit, window, bound_dates)
    for sequence in (rule for rule in ward.sequences if rule.is_hard):
        if bound_dates := _dates_bound(line, nurse, sequence):
            yield from _sequence(line, sequence, bound_dates)
    if most := ward.rules.max_consecutive_weekends:
        yield from _weekends_running(line, most)


def bank_sequence_findings(line: Line) -> Iterator[Finding]:
    """A bank nurse keeps each sequence that leads from one of her shifts to another.

    Any other would ask her for a further shift, which she does not owe, or bar a shift from every
    bank nurse alike.
    """
    ward, row = line.ward, line.row
    worked = [day for day in line.cells if line.works(day)]
    for sequence in ward.sequences:
        if sequence.is_hard and sequence.applies(ward.grades, row.grade, row.groups):
            span = len(sequence.avoid) * ONE_DAY
            ends = {day for before, day in pairwise(worked) if day - before < span}
            yield from _sequence(line, sequence, ends)


def _dates_bound(line: Line, nurse: Nurse, row: WardRow) -> Collection[date]:
    """Those on which she has the grade and the group that the row is about."""

    def binds(contract: Nurse) -> bool:
        return row.applies(line.ward.grades, contract.grade, contract.groups, nurse.id)

    if not nurse.changes:
        return line.cells if binds(nurse) else ()
    return {day for day in line.cells if binds(nurse.on(day))}


def _windows(dates: Sequence[date], limit: WorkLimit) -> list[Sequence[date]]:
    if limit.per == "week":
        return [dates_from(monday, 7) for monday in dict.fromkeys(map(_monday, dates))]
    if limit.per == "month":
        firsts = dict.fromkeys(day.replace(day=1) for day in dates)
        return [dates_from(first, monthrange(first.year, first.month)[1]) for first in firsts]
    return [dates]


def _monday(day: date) -> date:
    return day - timedelta(day.weekday())


def _limit(
    line: Line,
    nurse: Nurse,
    limit: WorkLimit,
    window: Sequence[date],
    bound_dates: Collection[date],
) -> Iterator[Finding]:
    """No roster is blamed for what history, leave or sickness had settled."""
    ward, start, code_table = line.ward, line.roster.start, line.ward.code_table
    cells = {day: line.cells[day] for day in window if day in bound_dates}
    away = {
        day
        for day, code in cells.items()
        if (code != OFF and code in code_table.idle)
        or not nurse.employed_on(day)
        or (day >= start and ward.leave_on(nurse.id, day))
    }
    settled = {day: code for day, code in cells.items() if day < start}
    settled |= {day: OFF for day in away if day >= start}
    value, first = _count(line, limit, cells), max(window[0], start)
    amount = Named((value, *limit.count), wording.amount_text(ward, limit, float(value)))
    where = {
        "week": Findings.IN_WEEK(week=window[0]),
        "month": Findings.IN_MONTH(month=window[0]),
    }.get(limit.per)

    well = {day: code for day, code in cells.items() if code not in code_table.sick or day < start}
    most = max(exact(limit.most or 0), _count(line, limit, settled))
    if limit.most is not None and _count(line, limit, well) > most:
        yield "limit", first, Findings.OVER_LIMIT(amount=amount, window=where, most=limit.most)
    if not limit.least:
        return
    richest = max(
        [OFF, *code_table.worked], key=lambda code: _count(line, limit, {_SATURDAY: code})
    )
    counts_days_off = OFF in code_table.resolve(*limit.count)
    present = len(cells) if counts_days_off else len(cells) - len(away)
    least = exact(limit.least) * present / len(window)
    least = least if limit.counts(HOURS) else Fraction(math.floor(least))
    least = min(least, _count(line, limit, dict.fromkeys(cells, richest) | settled))
    if max(value, _count(line, limit, dict.fromkeys(cells, richest) | well)) < least:
        rounded = round(float(least), 2)
        yield "limit", first, Findings.UNDER_LIMIT(amount=amount, window=where, least=rounded)


def _count(line: Line, limit: WorkLimit, cells: dict[date, str]) -> Fraction:
    code_table = line.ward.code_table
    worked = {
        day: code_table.shifts[code] for day, code in cells.items() if code in code_table.shifts
    }
    if limit.counts(HOURS):
        return Fraction(sum(ticks(shift.paid) for shift in worked.values()), TICKS)
    if limit.counts(WEEKENDS):
        return Fraction(len({_monday(day) for day in worked if is_weekend(day)}))
    codes = code_table.resolve(*limit.count)
    return Fraction(sum(code in codes for code in cells.values()))


def _sequence(
    line: Line, sequence: SequenceRule, bound_dates: Collection[date]
) -> Iterator[Finding]:
    """Nobody chose a day of sickness, so one that completes a sequence is no breach."""
    code_table, days, codes = line.ward.code_table, list(line.cells), list(line.cells.values())
    steps = [code_table.resolve(word) for word in sequence.avoid]
    for end in range(len(steps), len(codes) + 1):
        found = codes[end - len(steps) : end]
        if found[-1] in code_table.sick or days[end - 1] not in bound_dates:
            continue
        if all(code in step for code, step in zip(found, steps, strict=True)):
            first, last = days[end - len(steps)], days[end - 1]
            finding = Findings.SEQUENCE(codes=found, first=first, last=last, avoid=sequence.avoid)
            yield "sequence", last, finding


def _weekends_running(line: Line, most: int) -> Iterator[Finding]:
    run, last = 0, None
    for day in (day for day in line.cells if is_weekend(day) and line.works(day)):
        if (monday := _monday(day)) != last:
            run, last = run + 1 if last == monday - 7 * ONE_DAY else 1, monday
            if run > most:
                finding = Findings.WEEKENDS_RUNNING(run=run, last=day, most=most)
                yield "max_consecutive_weekends", day, finding
