"""The hard rules, read straight off a roster.

This shares no logic with the patterns or with any solver, so that a fault in them shows up here.
"""

import datetime
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby, pairwise

from ward_model import summary, wording
from ward_model.errors import Fault, InputError, suggestion
from ward_model.roster import Roster, Row
from ward_model.shifts import (
    ANNUAL_LEAVE,
    CODE_NAMES,
    DAY_SHIFTS,
    EARLY,
    GRANTING,
    LATE,
    LEAVE_CODES,
    NIGHT,
    SICK,
    STUDY,
    WORKED,
    counted,
    date_name,
    day_name,
)
from ward_model.ward import Nurse, Ward

ONE_DAY = timedelta(1)
Cells = dict[date, str]
Finding = tuple[str, date, str]  # the rule, the date, and the words that follow her name


@dataclass(frozen=True)
class Breach:
    """One broken rule. `nurse` is an id, and a contract's `date` is the first of its week."""

    rule: str
    message: str
    nurse: str | None = None
    date: datetime.date | None = None
    shift: str | None = None


def breaches(ward: Ward, roster: Roster) -> list[Breach]:
    """Every hard rule that the roster breaks, by date."""
    refuse_misfit(ward, roster)
    found = [*_missing_rows(ward, roster), *_short_cover(ward, roster)]
    earlier = {past.nurse: past.last_shifts for past in roster.history}
    for row in roster.rows:
        found += _row_breaches(ward, roster, row, earlier.get(row.nurse, ()))
    return sorted(found, key=lambda breach: breach.date or date.min)


def refuse_misfit(ward: Ward, roster: Roster) -> None:
    """Raise if the roster cannot be read as one for this ward at all."""
    faults = []
    offset = (roster.week_start - ward.week_start).days
    if offset < 0 or offset % 7:
        message = (
            f"The roster starts on {date_name(roster.week_start)}, but the ward's weeks start on "
            f"{date_name(ward.week_start)}. Use the ward file that it was made from."
        )
        faults.append(Fault("week_start", message))
    rows = Counter(row.nurse for row in roster.rows)
    for row in roster.rows:
        faults += [Fault(row.nurse, message) for message in _row_faults(ward, roster, row)]
    faults += [Fault(x, "She has several rows. Keep one.") for x, n in rows.items() if n > 1]
    if faults:
        raise InputError(faults, roster.source)


def _row_faults(ward: Ward, roster: Roster, row: Row) -> Iterator[str]:
    if row.bank and row.grade not in ward.grades:
        yield f'The ward has no grade "{row.grade}". {suggestion(row.grade, ward.grades)}'
    if not row.bank and row.nurse not in ward.nurse_by_id:
        yield f"The ward has no such nurse. {suggestion(row.nurse, ward.nurse_by_id)}"
    if len(row.shifts) != 7 * roster.weeks:
        yield f"She has {counted(len(row.shifts), 'code')}. Give her {7 * roster.weeks}."
    for code in sorted(set(row.shifts) - set(CODE_NAMES)):
        yield f'"{code}" is not a shift code. Use one of: {", ".join(CODE_NAMES)}.'


def _missing_rows(ward: Ward, roster: Roster) -> Iterator[Breach]:
    listed = {row.nurse for row in roster.rows if not row.bank}
    for nurse in ward.nurses:
        if nurse.id not in listed and any(map(nurse.employed_on, roster.dates)):
            yield Breach("staff", f"{wording.nurse_name(nurse)} has no row.", nurse.id)


def _short_cover(ward: Ward, roster: Roster) -> Iterator[Breach]:
    for row in summary.cover(ward, roster):
        for day, needed, on_duty in zip(roster.dates, row.needed, row.on_duty, strict=True):
            if on_duty < needed:
                message = (
                    f"The {row.shift} on {day_name(day)} needs {counted(needed, 'nurse')} "
                    f"({wording.grade_or_higher(ward, row.grade)}), and has {on_duty}."
                )
                yield Breach("cover", message, None, day, row.shift)


def _row_breaches(ward: Ward, roster: Roster, row: Row, earlier: tuple[str, ...]) -> list[Breach]:
    first = roster.week_start - timedelta(len(earlier))
    cells = {first + timedelta(index): code for index, code in enumerate(earlier + row.shifts)}
    nurse = None if row.bank else ward.nurse_by_id[row.nurse]
    findings: list[Finding] = []
    if nurse:
        for day in roster.dates:
            leave = ward.leave_on(nurse.id, day)
            if leave and cells[day] not in (*WORKED, SICK):
                cells[day] = LEAVE_CODES[leave.kind]
            findings += _absence(ward, nurse, day, cells[day])
            findings += _musts(ward, nurse, day, cells[day])
        for start in roster.dates[::7]:
            findings += _contract(ward, nurse, start, cells)
    findings += [*_overlaps(ward, cells), *_rest(ward, cells), *_runs(ward, cells)]
    name = wording.nurse_name(nurse) if nurse else summary.row_name(ward, row)
    return [
        Breach(rule, f"{name} {words}.", row.nurse, day, _shift_at_fault(rule, cells[day]))
        for rule, day, words in findings
        if day >= roster.week_start
    ]


def _shift_at_fault(rule: str, code: str) -> str | None:
    return CODE_NAMES[code] if code in WORKED and rule != "contract" else None


def _doing(code: str, day: date) -> str:
    if code in WORKED:
        return f"works the {CODE_NAMES[code]} on {day_name(day)}"
    return f"{'has a study day' if code == STUDY else 'is off'} on {day_name(day)}"


def _absence(ward: Ward, nurse: Nurse, day: date, code: str) -> Iterator[Finding]:
    if code in WORKED and not nurse.employed_on(day):
        yield "staff", day, f"{_doing(code, day)}, when she is not on the ward's staff"
    elif code in WORKED and ward.leave_on(nurse.id, day):
        yield "leave", day, f"{_doing(code, day)}, a day of leave"
    elif (
        code == NIGHT and (leave := ward.leave_on(nurse.id, day + ONE_DAY)) and leave.kind != "sick"
    ):
        yield "leave", day, f"{_doing(code, day)}, the night before a day of leave"


def _musts(ward: Ward, nurse: Nurse, day: date, code: str) -> Iterator[Finding]:
    for request in ward.requests_on(nurse.id, day):
        excused = code == SICK or (request.want == "off" and code not in WORKED)
        if request.strength == "must" and not excused and code not in GRANTING[request.want]:
            yield "must", day, f"{_doing(code, day)}, but must have {wording.WANTS[request.want]}"


def _contract(ward: Ward, nurse: Nurse, start: date, cells: Cells) -> Iterator[Finding]:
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
    words = (
        f"works {wording.shift_counts(days, nights)} in the week of {day_name(start)}, "
        f"but owes {' or '.join(wording.shift_counts(*option) for option in owed)}"
    )
    if ANNUAL_LEAVE in present or STUDY in present:
        words += ". Her row shows leave that is not in the ward file: add it there"
    yield "contract", start, words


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


def _overlaps(ward: Ward, cells: Cells) -> Iterator[Finding]:
    def moment(day: date, edge: str) -> datetime.datetime:
        clock = getattr(ward.times, f"{CODE_NAMES[cells[day]]}_{edge}")
        return datetime.datetime.combine(day, clock)

    for day, morrow in pairwise(cells):
        # A day shift after a night has a rule of its own.
        if cells[day] in DAY_SHIFTS and cells[morrow] in WORKED:
            end, next_start = moment(day, "end"), moment(morrow, "start")
            if end <= moment(day, "start") and next_start < end + ONE_DAY:
                words = (
                    f"{_doing(cells[morrow], morrow)} from {next_start:%H:%M}, which overlaps her "
                    f"{CODE_NAMES[cells[day]]} of {day_name(day)}, until {end:%H:%M}"
                )
                yield "overlap", morrow, words


def _rest(ward: Ward, cells: Cells) -> Iterator[Finding]:
    days_off = ward.rules.days_off_after_nights
    for day, code in cells.items():
        morrow = day + ONE_DAY
        following = cells.get(morrow, "")
        if code == LATE and following == EARLY and ward.rules.quick_returns == "forbid":
            yield "quick_returns", morrow, f"{_doing(EARLY, morrow)}, straight after a late"
        if code != NIGHT or following == NIGHT:
            continue
        if following in DAY_SHIFTS:
            yield "day_after_night", morrow, f"{_doing(following, morrow)}, straight after a night"
            continue
        back = morrow
        while cells.get(back) == SICK:
            back += ONE_DAY
        if cells.get(back) == NIGHT:
            continue  # sickness in the middle of a block does not end it
        for later in (day + timedelta(offset + 1) for offset in range(days_off)):
            if cells.get(later) in (*WORKED, STUDY):
                words = f"but needs {counted(days_off, 'day')} off after nights"
                yield "days_off_after_nights", later, f"{_doing(cells[later], later)}, {words}"
                break


def _runs(ward: Ward, cells: Cells) -> Iterator[Finding]:
    for rule, noun, codes, most in (
        ("max_consecutive_days", "day", (*WORKED, STUDY), ward.rules.max_consecutive_days),
        ("max_consecutive_nights", "night", (NIGHT,), ward.rules.max_consecutive_nights),
    ):
        counts = {day: code in codes for day, code in cells.items()}
        for on, days in groupby(cells, counts.get):
            run = {day: cells[day] for day in days}
            # A long course alone is nothing that a roster could cure.
            if on and most and len(run) > most and set(run.values()) != {STUDY}:
                span = f"from {day_name(min(run))} to {day_name(max(run))}"
                words = f"works {counted(len(run), noun)} in a row, {span}; the most is {most}"
                yield rule, max(run), words
