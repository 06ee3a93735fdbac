"""The rules on runs and rest, which hold for bank nurses too."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from ward_model.checker.line import ONE_DAY, Finding, Line
from ward_model.messages.breaches import Findings
from ward_model.shifts import EARLY, LATE


def rest_findings(line: Line) -> Iterator[Finding]:
    yield from _between_shifts(line)
    yield from _after_nights(line)
    yield from _runs(line)


def _between_shifts(line: Line) -> Iterator[Finding]:
    ward, rules = line.ward, line.ward.rules
    asked = ward.kind.usual_rest if rules.rest_hours is None else rules.rest_hours
    zone = ZoneInfo(ward.times.time_zone)
    for day, later in pairwise(filter(line.works, line.cells)):
        (_, end), (start, _) = _span(line, day), _span(line, later)
        was_night = line.cells[day] in ward.code_table.nights
        # Among the three built-in shifts, a day shift after a night has a rule of its own.
        if start < end and (ward.kind.has_own_shifts or not was_night):
            pair = _pair(line, day, later)
            yield "overlap", later, Findings.OVERLAP(**pair, starts=start.time(), ends=end.time())
            continue
        own = ward.code_table.shifts[line.cells[day]].rest_after
        rules_here: dict[str, float | None]
        rules_here = {"rest_hours": asked} if own is None else {"rest_after": own}
        if was_night and not _goes_on(line, day):
            rules_here["rest_hours_after_nights"] = rules.rest_hours_after_nights
        for rule, hours in rules_here.items():
            if hours is not None and (rest := _hours_between(zone, end, start)) < hours:
                pair = _pair(line, day, later)
                yield rule, later, Findings.SHORT_REST(**pair, rest=rest, least=hours)
                break


def _pair(line: Line, day: date, later: date) -> dict[str, object]:
    return {"doing": line.doing(later), "before": line.shift(day), "since": day}


def _span(line: Line, day: date) -> tuple[datetime, datetime]:
    shift = line.ward.code_table.shifts[line.cells[day]]
    start, end = datetime.combine(day, shift.start), datetime.combine(day, shift.end)
    return start, end + ONE_DAY if shift.runs_into_next_date else end


@lru_cache(maxsize=4096)  # most nurses have the same few gaps
def _hours_between(zone: ZoneInfo, end: datetime, start: datetime) -> float:
    """By the wall clock or in fact, whichever is less."""
    true_end, true_start = (at.replace(tzinfo=zone).astimezone(UTC) for at in (end, start))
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
            yield "quick_returns", morrow, Findings.QUICK_RETURN(doing=line.doing(morrow))
        if code not in code_table.nights or _goes_on(line, day):
            continue
        if line.works(morrow) and not line.ward.kind.has_own_shifts:
            yield "day_after_night", morrow, Findings.DAY_AFTER_NIGHT(doing=line.doing(morrow))
            continue
        for later in (morrow + timedelta(days) for days in range(rules.days_off_after_nights)):
            if line.works(later) or line.cells.get(later) in code_table.study:
                doing, least = line.doing(later), rules.days_off_after_nights
                yield (
                    "days_off_after_nights",
                    later,
                    Findings.FEW_DAYS_OFF(doing=doing, least=least),
                )
                break


def _runs(line: Line) -> Iterator[Finding]:
    code_table, rules = line.ward.code_table, line.ward.rules
    at_work = {*code_table.worked, *(code_table.study if line.ward.kind.study_is_work else ())}
    for rule, codes, sentence in (
        ("max_consecutive_days", at_work, Findings.DAYS_IN_A_ROW),
        ("max_consecutive_nights", code_table.nights, Findings.NIGHTS_IN_A_ROW),
    ):
        most = getattr(rules, rule)
        for run in line.runs(codes) if most else ():
            # A long course alone is nothing that a roster could cure.
            if len(run) > most and any(map(line.works, run)):
                yield rule, run[-1], sentence(run=len(run), first=run[0], last=run[-1], most=most)
