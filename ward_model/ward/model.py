"""A ward, and the look-ups on it. Its entries may be imported from here too."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Literal

from ward_model.errors import Fault
from ward_model.shifts import GRANTING, OFF, STUDY, SUNDAY, WEEKDAYS, WORKED
from ward_model.ward.codes import CodeTable, OwnCode, ShiftType, make_code_table
from ward_model.ward.entries import ContractChange, DatedDemand, Demand, Leave, Nurse, Request
from ward_model.ward.kind import PERIOD, WEEKLY, WardKind
from ward_model.ward.reading import Reading
from ward_model.ward.rows import (
    HOLIDAY,
    Cycle,
    Days,
    FairShare,
    PairRule,
    SequenceRule,
    ShiftDemand,
    Who,
    WorkLimit,
)
from ward_model.ward.rules import Rules
from ward_model.ward.settings import ShiftTimes, Weights

__all__ = ["ContractChange", "DatedDemand", "Demand", "Leave", "Nurse", "Request", "Ward"]


@dataclass(frozen=True)
class Ward:
    """Everything that a roster is made from. docs/ward-files.md gives each part's meaning.

    A ward with `shifts` of its own is a *period ward*, and is rostered for `days` dates, or a
    "month", from `week_start`, which may be any weekday. Any other is a *weekly ward*, with
    earlies, lates and nights at its `times`. `grades` runs from highest to lowest. Other entries
    name a nurse by her id. `holidays` take Sunday's demand. `source` is the file that the ward was
    read from, and `remarks` are what its reader passed over without refusing the file.

    >>> from datetime import time
    >>> ward = Ward(
    ...     "Clinic", date(2027, 2, 1), ("Nurse",), (Nurse("a", "A", "Nurse", hours=16),),
    ...     (ShiftDemand(["D"], [1, 0, 1, 0, 0, 0, 0]),),
    ...     shifts=(ShiftType("D", "Day", time(9), time(17)),), days="month",
    ... )
    >>> ward.days_from(ward.start)
    28
    """

    name: str
    week_start: date
    grades: tuple[str, ...]
    nurses: tuple[Nurse, ...]
    demand: tuple[Demand | DatedDemand | ShiftDemand, ...]
    leave: tuple[Leave, ...] = ()
    requests: tuple[Request, ...] = ()
    rules: Rules = field(default_factory=Rules)
    weights: Weights = field(default_factory=Weights)
    times: ShiftTimes = field(default_factory=ShiftTimes)
    source: str = field(default="", compare=False, repr=False, kw_only=True)
    remarks: tuple[Fault, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    shifts: tuple[ShiftType, ...] = field(default=(), kw_only=True)
    days: int | Literal["month"] | None = field(default=None, kw_only=True)
    limits: tuple[WorkLimit, ...] = field(default=(), kw_only=True)
    sequences: tuple[SequenceRule, ...] = field(default=(), kw_only=True)
    holidays: tuple[date, ...] = field(default=(), kw_only=True)
    codes: tuple[OwnCode, ...] = field(default=(), kw_only=True)
    pairs: tuple[PairRule, ...] = field(default=(), kw_only=True)
    cycles: tuple[Cycle, ...] = field(default=(), kw_only=True)
    shares: tuple[FairShare, ...] = field(default=(), kw_only=True)
    readings: tuple[Reading, ...] = field(default=(), kw_only=True)

    @property
    def start(self) -> date:
        return self.week_start

    @property
    def kind(self) -> WardKind:
        return PERIOD if self.shifts else WEEKLY

    @property
    def avoids_quick_returns(self) -> bool:
        """Whether they are a soft rule. Only the built-in late and early make one."""
        return self.rules.quick_returns == "avoid" and not self.kind.has_own_shifts

    def days_from(self, start: date) -> int:
        """The length of a roster that starts then. A month runs to the same day of the next."""
        if self.days != "month":
            return self.days or self.kind.usual_days
        year, month = divmod(12 * start.year + start.month, 12)
        first, after = date(year, month + 1, 1), date(year + month // 11, (month + 1) % 12 + 1, 1)
        return (min(first + timedelta(start.day - 1), after) - start).days

    @cached_property
    def code_table(self) -> CodeTable:
        return make_code_table(tuple(self.shifts), tuple(self.codes), self.times)

    @property
    def book(self) -> CodeTable:
        """The name that `code_table` had in earlier releases."""
        return self.code_table

    @cached_property
    def groups(self) -> tuple[str, ...]:
        """Those of its nurses, and any that only bank staff could fill."""
        asked = (row.group for row in self.demand if isinstance(row, ShiftDemand) and row.group)
        return tuple(dict.fromkeys([*self.lowest_grades, *asked]))

    @cached_property
    def posts(self) -> tuple[str, ...]:
        named = (row.post for row in self.demand if isinstance(row, ShiftDemand) and row.post)
        return tuple(dict.fromkeys(named))

    @cached_property
    def lowest_grades(self) -> dict[str, str]:
        """For each group that has nurses, the lowest grade among them."""
        ranks = {grade: rank for rank, grade in enumerate(self.grades)}
        lowest: dict[str, str] = {}
        for nurse in self.nurses:
            for contract in nurse.contracts:
                for group in contract.groups:
                    if ranks.get(contract.grade, 0) >= ranks.get(lowest.get(group, ""), 0):
                        lowest[group] = contract.grade
        return lowest

    @cached_property
    def nurse_by_id(self) -> dict[str, Nurse]:
        return {nurse.id: nurse for nurse in self.nurses}

    @cached_property
    def with_leave_or_musts(self) -> frozenset[str]:
        """Those nurses' ids."""
        return frozenset(
            [
                *self._leave,
                *(request.nurse for request in self.requests if request.strength == "must"),
            ]
        )

    @cached_property
    def diaries(self) -> dict[tuple[Nurse, date], Any]:
        """For `legality.diary_of`: each week is looked at from the weeks before it too."""
        return {}

    def needed(self, shift: str, grade: str, day: date) -> int:
        """Nurses of this grade or higher that a weekly ward asks for in one shift."""
        dated = self._counts.get((shift, grade, day))
        place = (self.demand_weekday(day) - self.week_start.weekday()) % 7
        return self._counts.get((shift, grade, place), 0) if dated is None else dated

    def demand_weekday(self, day: date) -> int:
        return SUNDAY if day in self._holidays else day.weekday()

    def is_holiday(self, day: date) -> bool:
        return day in self._holidays

    def is_among(self, day: date, days: Days) -> bool:
        """Whether a row's `on` takes in this date."""
        is_named = not days or day in days or WEEKDAYS[day.weekday()] in days
        return is_named or (HOLIDAY in days and self.is_holiday(day))

    def origin_of(self, limit: WorkLimit) -> date:
        """A date on which one of the limit's weeks, or of its blocks of days, starts."""
        if limit.per != "week":
            return limit.first or self.start
        return self.start + timedelta(WEEKDAYS.index(self.rules.week_starts) - self.start.weekday())

    def takes_in(self, who: Who, nurse: Nurse, day: date) -> bool:
        """Whether she is one of those, by the contract that she has on that date."""
        contract = nurse.on(day)
        return who.applies(self.grades, contract.grade, contract.groups, nurse.id)

    def shared_codes(self, share: FairShare) -> frozenset[str]:
        """The shifts that are dealt out. To share days off is to share all the others."""
        codes, shifts = self.code_table.resolve(*share.count), frozenset(self.code_table.shifts)
        return shifts - codes if OFF in codes else shifts & codes

    def granting(self, request: Request) -> frozenset[str]:
        """The roster's codes that grant it."""
        code_table = self.code_table
        if request.word:
            codes = GRANTING[request.word]
            idle = code_table.idle if STUDY in codes else code_table.idle - code_table.study
            return frozenset(codes) | idle if OFF in codes else frozenset(codes)
        named = code_table.resolve(*request.want)
        return code_table.idle.union(code_table.worked) - named if request.avoid else named

    def word_for(self, request: Request) -> str:
        """A weekly ward's single word for what it asks, or "" if there is none."""
        cells = {OFF, *WORKED}
        granted = self.granting(request) & cells
        words = (word for word, codes in GRANTING.items() if cells.intersection(codes) == granted)
        return request.word or next(words, "")

    def idle_code(self, nurse: str, day: date) -> str:
        """What her cell shows on that date if she has no shift."""
        leave = self.leave_on(nurse, day)
        return (leave.code or self.code_table.leave[leave.kind]) if leave else OFF

    def leave_on(self, nurse: str, day: date) -> Leave | None:
        for leave in self._leave.get(nurse, ()):
            if leave.first <= day <= leave.last:
                return leave
        return None

    def leave_dates(self, nurse: str, dates: Sequence[date]) -> list[int]:
        """The places, among these consecutive dates, of those on which she has leave."""
        spells = (
            range(
                max((leave.first - dates[0]).days, 0),
                min((leave.last - dates[0]).days + 1, len(dates)),
            )
            for leave in (self._leave.get(nurse, ()) if dates else ())
        )
        return sorted(set().union(*spells))

    def requests_on(self, nurse: str, day: date) -> list[Request]:
        """Her requests for the day. A standing request lapses while she is away."""
        dated = self._requests.get((nurse, day), [])
        standing = self._requests.get((nurse, day.weekday()))
        if (
            not standing
            or self.leave_on(nurse, day)
            or not self.nurse_by_id[nurse].employed_on(day)
        ):
            return dated
        if any(request.strength == "must" for request in dated):
            return dated  # an agreed exception to her usual week
        return dated + [request for request in standing if request.holds_on(day)]

    @cached_property
    def _counts(self) -> dict[tuple[str, str, date | int], int]:
        counts: dict[tuple[str, str, date | int], int] = {}
        for row in self.demand:
            if isinstance(row, DatedDemand):
                counts[row.shift, row.grade, row.date] = row.count
            elif isinstance(row, Demand):
                counts |= {(row.shift, row.grade, day): n for day, n in enumerate(row.counts)}
        return counts

    @cached_property
    def _holidays(self) -> frozenset[date]:
        return frozenset(self.holidays)

    @cached_property
    def _leave(self) -> dict[str, list[Leave]]:
        by_nurse: dict[str, list[Leave]] = {}
        for leave in self.leave:
            by_nurse.setdefault(leave.nurse, []).append(leave)
        return by_nurse

    @cached_property
    def _requests(self) -> dict[tuple[str, date | int], list[Request]]:
        by_day: dict[tuple[str, date | int], list[Request]] = {}
        for request in self.requests:
            by_day.setdefault((request.nurse, request.when), []).append(request)
        return by_day
