"""Stage 1's count of one week, which knows each nurse's legal patterns."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import product

from pipeline.reasons.shortages import (
    Obstacle,
    Shortage,
    obstacle,
    on_shifts,
    tally,
    team_of,
)
from pipeline.sickness import sick_days
from stage1_knapsack.table import Option, is_enough
from ward_model.errors import InputError
from ward_model.messages.formats import counted
from ward_model.messages.message import Message
from ward_model.messages.reasons import BankReasons, Obstacles
from ward_model.roster.model import Roster, Row
from ward_model.roster.summary import Booking, CoverCount
from ward_model.rules.rest import overlapping
from ward_model.shifts import (
    CODE_NAMES,
    DAY_SHIFTS,
    NIGHT,
    SICK,
    WORKED,
)
from ward_model.ward.model import Ward
from ward_model.ward.rows import ShiftDemand
from ward_model.weekly.legality import musts_of
from ward_model.weekly.patterns import load_of
from ward_model.weekly.week import NurseWeek, Week, WeekLine, week_of
from ward_model.wording import grade_or_higher, shift_counts


class WeekCount:
    def __init__(self, ward: Ward, roster: Roster) -> None:
        self.ward, self.roster, self.busy = ward, roster, BankReasons.BUSY_THIS_WEEK()
        self._week: Week | None = None
        with suppress(InputError):  # an edit to the week before has left somebody no legal week
            self._week = week_of(ward, roster.start, roster.history)
        self._teams = [
            team_of(ward, roster, ShiftDemand(ward.code_table.worked, grade=grade), roster.start)
            for grade in ward.grades
        ]
        # Each is worked out once, however many bank shifts it explains.
        self._short_date, self._short_week = cache(self._date_shortage), cache(self._week_shortage)

    def date_shortages(self, booking: Booking) -> list[Shortage]:
        """Too few can work on the date at all, on its side of the clock, or in the shift itself."""
        day, code = (booking.date - self.roster.start).days, booking.code
        scopes = dict.fromkeys([WORKED, (NIGHT,) if code == NIGHT else DAY_SHIFTS, (code,)])
        found = (
            self._short_date(grade, day, codes)
            for grade, codes in product(self._grades(booking), scopes)
        )
        return list(filter(None, found))

    def overall_shortage(self, booking: Booking, tight: CoverCount | None) -> Message | None:
        found = (self._short_week(grade, booking.code == NIGHT) for grade in self._grades(booking))
        return next(filter(None, found), None)

    def rules_in_the_way(self, shifts: Sequence[str]) -> list[Message]:
        is_forbidden = self.ward.rules.quick_returns == "forbid"
        rules = [BankReasons.NO_QUICK_RETURNS()] if is_forbidden else []
        return rules + [
            BankReasons.OVERLAP(first=CODE_NAMES[first], second=CODE_NAMES[second])
            for first, second in sorted(overlapping(self.ward.code_table))
            if first in shifts or second in shifts
        ]

    def _grades(self, booking: Booking) -> range:
        """Those that it is cover for, counted from the highest."""
        return range(self.ward.grades.index(booking.grade), len(self.ward.grades))

    def _date_shortage(self, grade: int, day: int, codes: WeekLine) -> Shortage | None:
        if not (week := self._week):
            return None
        staff, team = {nurse.id: nurse for nurse in week.staff}, self._teams[grade]
        needed = sum(week.demand[code][grade][day] for code in codes)
        barred = [
            row
            for row in team
            if row.shifts[day] == SICK or not _can_work(staff[row.nurse], day, codes)
        ]
        if (missing := needed - len(team) + len(barred)) <= 0:
            return None
        reason = BankReasons.SHORT_DATE(
            day=self.roster.dates[day],
            needed=needed,
            staff=grade_or_higher(self.ward, self.ward.grades[grade]),
            where=BankReasons.ON_DAYS() if codes == DAY_SHIFTS else on_shifts(self.ward, codes),
            tally=tally(len(team), (self._obstacle(row, day, codes) for row in barred)),
        )
        return Shortage((grade, day, codes), missing, reason.text)

    def _obstacle(self, row: Row, day: int, codes: WeekLine) -> Obstacle:
        ward, nurse, at_night = self.ward, self.ward.nurse_by_id[row.nurse], NIGHT in codes
        if found := obstacle(ward, row.nurse, self.roster.dates[day], row.shifts[day], codes):
            return found
        if not any(code in WORKED or code == SICK for code in row.shifts):
            return Obstacle(Obstacles.NOT_DUE)
        if not nurse.mixed and codes != WORKED:
            if not (nurse.nights if at_night else nurse.days):
                return Obstacle(Obstacles.NO_NIGHTS if at_night else Obstacles.NO_DAYS)
            musts = musts_of(ward, nurse, self.roster.start)
            if any(must.needs_shift and (must.want == "night") != at_night for must in musts):
                return Obstacle(Obstacles.ON_DAYS if at_night else Obstacles.ON_NIGHTS)
        return Obstacle(Obstacles.CANNOT_FIT)

    def _week_shortage(self, grade: int, at_night: bool) -> Message | None:
        """The contracts do not add up to the week's demand: stage 1's knapsack, for one grade."""
        ward, week, team = self.ward, self._week, self._teams[grade]
        newly_sick = {nurse for nurse, _ in sick_days(ward, self.roster)}
        if not week or any(row.nurse in newly_sick for row in team):
            return None  # the contracts below would count shifts that she has lost
        days = sum(sum(week.demand[code][grade]) for code in DAY_SHIFTS)
        nights = sum(week.demand[NIGHT][grade])
        loads = (set(map(load_of, nurse.costs)) for nurse in week.staff if nurse.grade <= grade)
        options = [[Option(*load, 0) for load in hers] for hers in loads]
        codes = [code for row in team for code in row.shifts]
        days_given, nights_given = sum(map(codes.count, DAY_SHIFTS)), codes.count(NIGHT)
        is_short = nights_given < nights if at_night else days_given < days
        if not is_short or is_enough([options], [(days, nights)]):
            return None
        away = sum(len(ward.leave_dates(row.nurse, self.roster.dates)) for row in team)
        covers_lower = grade < week.num_grades - 1 and (days_given > days or nights_given > nights)
        supply = BankReasons.CONTRACTS_USED(
            nurses=len(team),
            given=shift_counts(days_given, nights_given, "day shift"),
            leave=BankReasons.AFTER_LEAVE(leave=counted(away, "day")) if away else None,
            lower=BankReasons.LOWER_GRADES() if covers_lower else None,
        )
        return BankReasons.SHORT_WEEK(
            needed=shift_counts(days, nights, "day shift"),
            staff=grade_or_higher(ward, ward.grades[grade]),
            supply=supply if team else BankReasons.NOBODY(),
        )


def _can_work(nurse: NurseWeek, day: int, codes: Iterable[str]) -> bool:
    slots = (day + 7 if code == NIGHT else day for code in codes if code in nurse.allowed[day])
    return any(pattern >> slot & 1 for slot in slots for pattern in nurse.costs)
