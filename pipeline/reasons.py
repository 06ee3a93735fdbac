"""Why each bank shift is needed, in a ward manager's words. No solver is called."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from itertools import chain

from pipeline.period.reasons import SPARE, period_bank_reasons
from pipeline.stages.weekly_part import beyond_stages, in_plain_codes, weekly_part
from pipeline.tallies import obstacle, tally
from stage1_knapsack.table import Option, is_enough
from ward_model.errors import InputError
from ward_model.messages.formats import counted
from ward_model.roster import summary
from ward_model.roster.history import single_weeks
from ward_model.roster.model import Roster, Row
from ward_model.roster.summary import Booking
from ward_model.rules.rest import overlapping
from ward_model.shifts import (
    CODE_NAMES,
    DAY_SHIFTS,
    NIGHT,
    SHIFT_CODES,
    SICK,
    WEEKDAYS,
    WORKED,
    dates_from,
)
from ward_model.ward.model import Ward
from ward_model.weekly.legality import musts_of
from ward_model.weekly.patterns import load_of
from ward_model.weekly.week import Codes, NurseWeek, Week, week_of
from ward_model.wording import grade_or_higher, shift_counts


def bank_reasons(ward: Ward, roster: Roster) -> dict[Booking, str]:
    """Each bank shift, in date order, with its cause."""
    if beyond_stages(ward):
        return period_bank_reasons(ward, roster)
    ward, roster, reasons = weekly_part(ward), in_plain_codes(ward, roster), {}
    for rostered in single_weeks(ward, roster) if roster.bank_shifts else ():
        if not rostered.bank_shifts:
            continue
        try:
            week = week_of(ward, rostered.week_start, rostered.history)
        except InputError:
            week = None  # an edit to the week before has left somebody no legal week
        causes, booked = _Causes(ward, week, rostered), Counter[tuple[date, str, int]]()
        for booking in summary.bookings(ward, rostered):
            reasons[booking] = causes.reason(booking, booked)
            for grade in range(ward.grades.index(booking.grade), len(ward.grades)):
                booked[booking.date, SHIFT_CODES[booking.shift], grade] += 1
    return reasons


@dataclass(frozen=True)
class _Team:
    """The ward's own nurses of one grade or higher, on one day."""

    ward: Ward
    grade: int
    date: date
    day: int
    rows: list[Row]

    @property
    def label(self) -> str:
        return grade_or_higher(self.ward, self.ward.grades[self.grade])

    def needs(self, nurses: int, where: str) -> str:
        weekday = WEEKDAYS[self.date.weekday()]
        return f"{weekday} needs {counted(nurses, 'nurse')} ({self.label}){where}"

    def tally(self, causes: Iterable[str]) -> str:
        return tally(len(self.rows), causes)


class _Causes:
    """One week's shortages. Each is worked out once, however many bank shifts it explains."""

    def __init__(self, ward: Ward, week: Week | None, roster: Roster) -> None:
        own = [(row, _grade(ward, row)) for row in roster.rows if not row.bank]
        self._ward, self._roster = ward, roster
        self._rows = [[x for x, its in own if its <= grade] for grade in range(len(ward.grades))]
        self._short_days = cache(lambda *key: _short_days(week, self._team(*key[:2]), key[2]))
        self._short_week = cache(lambda *key: _short_week(week, self._team(key[0], 0), key[1]))
        self._in_use = cache(self._all_in_use)

    def reason(self, booking: Booking, booked: Counter[tuple[date, str, int]]) -> str:
        """`booked` counts the bank shifts explained already, by date, code and grade or higher."""
        day, code = (booking.date - self._roster.week_start).days, SHIFT_CODES[booking.shift]
        grades = range(self._ward.grades.index(booking.grade), len(self._ward.grades))
        by_day = (
            cause
            for grade in grades
            for codes, missing, cause in self._short_days(grade, day, code)
            if missing > sum(booked[booking.date, x, grade] for x in codes)
        )
        by_week = (self._short_week(grade, code) for grade in grades)
        in_use = (self._in_use(grade, day, booking.shift) for grade in grades)
        return next(filter(None, chain(by_day, by_week, in_use)), SPARE)

    def _team(self, grade: int, day: int) -> _Team:
        return _Team(self._ward, grade, self._roster.dates[day], day, self._rows[grade])

    def _all_in_use(self, grade: int, day: int, shift: str) -> str | None:
        team = self._team(grade, day)
        return _all_in_use(team, shift) if _is_tight(self._roster, team, shift) else None


def _grade(ward: Ward, row: Row) -> int:
    return ward.grades.index(summary.row_grade(ward, row, ward.start))


def _is_tight(roster: Roster, team: _Team, shift: str) -> bool:
    ward, code = team.ward, SHIFT_CODES[shift]
    on_duty = sum(x.shifts[team.day] == code and _grade(ward, x) <= team.grade for x in roster.rows)
    return on_duty <= ward.needed(shift, ward.grades[team.grade], team.date)


def _short_days(week: Week | None, team: _Team, code: str) -> list[tuple[Codes, int, str]]:
    """Too few can work on the date at all, on its side of the clock, or in the shift itself.

    Each shortage has its shifts, the nurses missing and the cause.
    """
    if week is None:
        return []
    staff, found = {nurse.id: nurse for nurse in week.staff}, list[tuple[Codes, int, str]]()
    side = ((NIGHT,), " on the night") if code == NIGHT else (DAY_SHIFTS, " on days")
    for codes, where in ((WORKED, ""), side, ((code,), f" on the {CODE_NAMES[code]}")):
        needed = sum(week.demand[x][team.grade][team.day] for x in codes)
        barred = [
            row
            for row in team.rows
            if row.shifts[team.day] == SICK or not _can_work(staff[row.nurse], team.day, codes)
        ]
        if (missing := needed - len(team.rows) + len(barred)) > 0:
            causes = team.tally(_obstacle(team, row, codes) for row in barred)
            found.append((codes, missing, f"{team.needs(needed, where)}; {causes}."))
    return found


def _can_work(nurse: NurseWeek, day: int, codes: Iterable[str]) -> bool:
    slots = (day + 7 * (code == NIGHT) for code in codes if code in nurse.allowed[day])
    return any(pattern >> slot & 1 for slot in slots for pattern in nurse.costs)


def _obstacle(team: _Team, row: Row, codes: tuple[str, ...]) -> str:
    nurse = team.ward.nurse_by_id[row.nurse]
    if found := _commitment(team, row, codes):
        return found
    if not any(code in WORKED or code == SICK for code in row.shifts):
        return "are not due any shifts this week"
    if not nurse.mixed and codes != WORKED:
        side, other = ("nights", "days") if NIGHT in codes else ("days", "nights")
        if not getattr(nurse, side):
            return f"are not contracted for {side}"
        musts = musts_of(team.ward, nurse, team.date - timedelta(team.day))
        if any(x.needs_shift and (x.want == "night") != (NIGHT in codes) for x in musts):
            return f"must work {other} this week"
    return "cannot fit it round leave, must requests or rest"


def _commitment(team: _Team, row: Row, codes: tuple[str, ...]) -> str | None:
    return obstacle(team.ward, row.nurse, team.date, row.shifts[team.day], codes)


def _short_week(week: Week | None, team: _Team, code: str) -> str | None:
    """The contracts do not add up to the week's demand: stage 1's knapsack, for one grade."""
    if week is None:
        return None
    if any(SICK in row.shifts and not _sick_on_file(team.ward, row, week) for row in team.rows):
        return None  # the contracts below would count shifts that she has lost
    days = sum(sum(week.demand[code][team.grade]) for code in DAY_SHIFTS)
    nights = sum(week.demand[NIGHT][team.grade])
    loads = (set(map(load_of, x.costs)) for x in week.staff if x.grade <= team.grade)
    contracts_suffice = is_enough(
        [[[Option(*x, 0) for x in own] for own in loads]], [(days, nights)]
    )
    codes = [cell for row in team.rows for cell in row.shifts]
    given = sum(map(codes.count, DAY_SHIFTS)), codes.count(NIGHT)
    short_side = given[1] < nights if code == NIGHT else given[0] < days
    if contracts_suffice or not short_side:
        return None
    away = sum(
        bool(week.ward.leave_on(x.nurse, d)) for x in team.rows for d in dates_from(week.start, 7)
    )
    leave = f", after {counted(away, 'day')} of leave" * bool(away)
    needs = shift_counts(days, nights, "day shift")
    gives = shift_counts(*given, "day shift")
    contracts = f"the contracts of your {len(team.rows)} are used up by {gives}{leave}"
    if team.grade < week.num_grades - 1 and (given[0] > days or given[1] > nights):
        contracts += ". Some of those are cover for lower grades"
    return f"The week needs {needs} ({team.label}); {contracts if team.rows else team.tally(())}."


def _sick_on_file(ward: Ward, row: Row, week: Week) -> bool:
    days = zip(dates_from(week.start, 7), row.shifts, strict=True)
    return all(ward.leave_on(row.nurse, day) for day, code in days if code == SICK)


def _all_in_use(team: _Team, shift: str) -> str:
    """No one shortage is the cause, so say what the nurses who are not on it are doing."""
    code, ward = SHIFT_CODES[shift], team.ward
    others = [row for row in team.rows if row.shifts[team.day] != code]
    away = [found for row in others if (found := _commitment(team, row, (code,)))]
    causes = f" {team.tally(away).capitalize()}." if away else ""
    rest = "The others" if away else "Your other nurses"
    busy = f" {rest} are on another shift that day, or have all their shifts on other days."
    barred = " Quick returns are forbidden." * (ward.rules.quick_returns == "forbid")
    for first, second in sorted(x for x in overlapping(ward.code_table) if code in x):
        barred += f" The {CODE_NAMES[first]} overlaps the next day's {CODE_NAMES[second]}."
    needs = team.needs(ward.needed(shift, ward.grades[team.grade], team.date), f" on the {shift}")
    own = len(team.rows) - len(others)
    return f"{needs}, and has {own} of your own.{causes}{busy * (len(others) > len(away))}{barred}"
