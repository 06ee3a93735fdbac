"""A ward: its staff, the cover it needs, and their leave and requests.

Each entry's `place` is where it stands in its file, such as "Staff, row 5", for messages.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Literal

from ward_model.errors import Fault
from ward_model.shifts import GRANTING, OFF, STUDY, WORKED
from ward_model.ward.codes import OFF_WORD, CodeTable, OwnCode, ShiftType, make_code_table
from ward_model.ward.kind import PERIOD, WEEKLY, WardKind
from ward_model.ward.rows import (
    SequenceRule,
    ShiftDemand,
    Strength,
    WorkLimit,
    as_words,
    weekday_names,
)
from ward_model.ward.rules import Rules
from ward_model.ward.settings import ShiftTimes, Weights

Shift = Literal["early", "late", "night"]
Want = Literal["off", "early", "late", "day", "night", "no early", "no late", "no day", "no night"]
SUNDAY = 6


@dataclass(frozen=True)
class ContractChange:
    """What a nurse's contract has from the date on which it `starts`. None leaves a part as it was.

    >>> part_time = ContractChange(date(2027, 3, 15), hours=24)
    """

    starts: date
    hours: float | None = None
    grade: str | None = None
    groups: Sequence[str] | None = None
    works: Sequence[str] | None = None
    place: str = field(default="", compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        for name in ("groups", "works"):
            if (words := getattr(self, name)) is not None:
                object.__setattr__(self, name, as_words(words))

    @property
    def parts(self) -> dict[str, Any]:
        """Those that it changes, by their names in `Nurse`."""
        names = ("hours", "grade", "groups", "works")
        return {name: value for name in names if (value := getattr(self, name)) is not None}


@dataclass(frozen=True)
class Nurse:
    """A nurse and her contract.

    On a weekly ward she works `days` day shifts or `nights` nights a week, and a 0 rules that side
    out. Each (days, nights) pair in `mixed` is one more kind of week that she may work. On a period
    ward she is due `hours` a week, and `owes` so many at the start. Without `hours` she works as
    she is needed. `works` has the only shifts that she works, and `starts` and `ends` are her first
    and last days on the ward. Her `working_days` take the place of the ward's. Each of her
    `changes` alters the contract from a date, and `on` gives the one that holds on any date.

    >>> weekly = Nurse("a", "Nurse A", "Senior", days=5, nights=4)
    >>> hourly = Nurse("b", "Nurse B", "Senior", hours=37.5, groups=["In charge"], works=["LD"])
    """

    id: str
    name: str
    grade: str
    days: int = 0
    nights: int = 0
    prefers: Literal["days", "nights"] | None = None
    mixed: tuple[tuple[int, int], ...] = ()
    starts: date | None = None
    ends: date | None = None
    place: str = field(default="", compare=False, repr=False, kw_only=True)
    hours: float | None = field(default=None, kw_only=True)
    owes: float = field(default=0, kw_only=True)
    groups: Sequence[str] = field(default=(), kw_only=True)
    works: Sequence[str] = field(default=(), kw_only=True)
    working_days: Sequence[str] = field(default=(), kw_only=True)
    changes: Sequence[ContractChange] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        for name in ("groups", "works"):
            object.__setattr__(self, name, as_words(getattr(self, name)))
        object.__setattr__(self, "working_days", weekday_names(self.working_days or ()))
        object.__setattr__(self, "changes", tuple(self.changes))

    def __hash__(self) -> int:
        return hash(self.id)  # much quicker than hashing every field

    @property
    def most_nights(self) -> int:
        """In any one week of her contract."""
        return max([self.nights, *(nights for _, nights in self.mixed)])

    @property
    def likeness(self) -> Hashable:
        """*Like nurses* have the same grade, groups, contract, shifts and liking."""
        contract = self.hours, self.days, self.nights, self.mixed
        return self.grade, frozenset(self.groups), contract, frozenset(self.works), self.prefers

    def employed_on(self, day: date) -> bool:
        return (self.starts or day) <= day <= (self.ends or day)

    def on(self, day: date) -> "Nurse":
        """With the hours, grade, groups and shifts that she has on that date."""
        if not self.changes:
            return self
        return self.contracts[sum(change.starts <= day for change in self.changes)]

    @cached_property
    def contracts(self) -> tuple["Nurse", ...]:
        """She as she is at first, and after each of her changes in turn."""
        contracts = [replace(self, changes=()) if self.changes else self]
        # By its text, so that a start that is no date is left for validation to name.
        for change in sorted(self.changes, key=lambda change: str(change.starts)):
            contracts.append(replace(contracts[-1], **change.parts))
        return tuple(contracts)


@dataclass(frozen=True)
class Demand:
    """Nurses of this grade or higher that a shift needs, for the seven days from `week_start`."""

    shift: Shift
    grade: str
    counts: tuple[int, ...]
    place: str = field(default="", compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class DatedDemand:
    """Replaces the usual count for one shift and grade on one date."""

    shift: Shift
    grade: str
    date: date
    count: int
    place: str = field(default="", compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Leave:
    """Days away from the ward, from `first` to `last` inclusive.

    On a period ward each counts the hours that fall due on it, unless `hours` gives those of all.
    `code` is one of the ward's own codes for this kind of leave, for the roster to show.
    """

    nurse: str
    first: date
    last: date
    kind: Literal["annual", "study", "sick"] = "annual"
    place: str = field(default="", compare=False, repr=False, kw_only=True)
    hours: float | None = field(default=None, kw_only=True)
    code: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class Request:
    """A wish for one date or, as a standing request, for one weekday (0 is Monday) every week.

    `want` is a list of words (codes, "work" or "off"), any of which grants it or, with `avoid`,
    refuses it. A weekly ward also has single words, such as "early" or "no night".

    >>> never_wednesday_nights = Request("a", 2, ["N"], "must", avoid=True)
    """

    nurse: str
    when: date | int
    want: Want | Sequence[str]
    strength: Strength
    place: str = field(default="", compare=False, repr=False, kw_only=True)
    avoid: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if isinstance(self.want, list):
            object.__setattr__(self, "want", tuple(self.want))

    @property
    def word(self) -> str:
        """A weekly ward's single word, or "" for a list."""
        return self.want if isinstance(self.want, str) else ""

    @property
    def needs_shift(self) -> bool:
        """Whether only a shift grants it. A day off grants the rest."""
        return (
            OFF not in GRANTING[self.word] if self.word else (OFF_WORD in self.want) == self.avoid
        )

    @property
    def rank(self) -> int:
        """The strength as a number, with `must` above the rest."""
        return 6 if self.strength == "must" else self.strength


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

    @property
    def start(self) -> date:
        return self.week_start

    @property
    def kind(self) -> WardKind:
        return PERIOD if self.shifts else WEEKLY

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
        asked = (x.group for x in self.demand if isinstance(x, ShiftDemand) and x.group)
        return tuple(dict.fromkeys([*self.lowest_grades, *asked]))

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
        return frozenset([*self._leave, *(x.nurse for x in self.requests if x.strength == "must")])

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
        if standing and self.nurse_by_id[nurse].employed_on(day) and not self.leave_on(nurse, day):
            # A `must` for the very date is an agreed exception to her usual week.
            return dated if any(x.strength == "must" for x in dated) else dated + standing
        return dated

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
