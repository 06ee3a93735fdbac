"""A ward: its staff, the cover it needs, and their leave and requests.

Each entry's `place` is where it stands in its file, such as "Staff, row 5", for messages.
"""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Literal

from ward_model.errors import Fault
from ward_model.rest import RestRules, rest_rules
from ward_model.settings import Rules, ShiftTimes, Weights
from ward_model.shifts import GRANTING, OFF

Shift = Literal["early", "late", "night"]
Want = Literal["off", "early", "late", "day", "night", "no early", "no late", "no day", "no night"]
Strength = int | Literal["must"]


@dataclass(frozen=True)
class Nurse:
    """She works `days` day shifts or `nights` nights a week. A 0 rules that side out.

    Each (days, nights) pair in `mixed` is one more kind of week that she may work. `starts` and
    `ends` are her first and last days on the ward.
    """

    id: str
    name: str
    grade: str
    days: int
    nights: int
    prefers: Literal["days", "nights"] | None = None
    mixed: tuple[tuple[int, int], ...] = ()
    starts: date | None = None
    ends: date | None = None
    place: str = field(default="", compare=False, repr=False, kw_only=True)

    def __hash__(self) -> int:
        return hash(self.id)  # much quicker than hashing every field

    @property
    def most_nights(self) -> int:
        """In any one week of her contract."""
        return max([self.nights, *(nights for _, nights in self.mixed)])

    def employed_on(self, day: date) -> bool:
        return (self.starts or day) <= day <= (self.ends or day)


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
    """Days away from the ward, from `first` to `last` inclusive."""

    nurse: str
    first: date
    last: date
    kind: Literal["annual", "study", "sick"] = "annual"
    place: str = field(default="", compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Request:
    """A wish for one date or, as a standing request, for one weekday (0 is Monday) every week.

    A `want` such as "no night" is an avoid: anything else on that date grants it.
    """

    nurse: str
    when: date | int
    want: Want
    strength: Strength
    place: str = field(default="", compare=False, repr=False, kw_only=True)

    @property
    def needs_shift(self) -> bool:
        """Whether only a shift grants it. A day off grants the rest."""
        return OFF not in GRANTING[self.want]

    @property
    def rank(self) -> int:
        """The strength as a number, with `must` above the rest."""
        return 6 if self.strength == "must" else self.strength


@dataclass(frozen=True)
class Ward:
    """Everything that a roster is made from. `grades` runs from highest to lowest.

    Leave and requests name a nurse by her id. `source` is the file that the ward was read from,
    and `remarks` are what its reader passed over without refusing the file.
    """

    name: str
    week_start: date
    grades: tuple[str, ...]
    nurses: tuple[Nurse, ...]
    demand: tuple[Demand | DatedDemand, ...]
    leave: tuple[Leave, ...] = ()
    requests: tuple[Request, ...] = ()
    rules: Rules = field(default_factory=Rules)
    weights: Weights = field(default_factory=Weights)
    times: ShiftTimes = field(default_factory=ShiftTimes)
    source: str = field(default="", compare=False, repr=False, kw_only=True)
    remarks: tuple[Fault, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    @cached_property
    def nurse_by_id(self) -> dict[str, Nurse]:
        return {nurse.id: nurse for nurse in self.nurses}

    @cached_property
    def diaries(self) -> dict[tuple[Nurse, date], Any]:
        """For `legality.diary_of`: each week is looked at from the weeks before it too."""
        return {}

    @cached_property
    def rest(self) -> RestRules:
        return rest_rules(self.rules, self.times)

    def needed(self, shift: str, grade: str, day: date) -> int:
        """Nurses of this grade or higher that the ward asks for in one shift."""
        dated = self._counts.get((shift, grade, day))
        usual = self._counts.get((shift, grade, (day - self.week_start).days % 7), 0)
        return usual if dated is None else dated

    def leave_on(self, nurse: str, day: date) -> Leave | None:
        for leave in self._leave.get(nurse, ()):
            if leave.first <= day <= leave.last:
                return leave
        return None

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
            else:
                counts |= {(row.shift, row.grade, day): n for day, n in enumerate(row.counts)}
        return counts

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
