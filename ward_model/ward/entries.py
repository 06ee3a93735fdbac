"""A ward's nurses, their leave and requests, and a weekly ward's demand.

Each entry's `place` is where it stands in its file, such as "Staff, row 5", for messages.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Literal

from ward_model.shifts import GRANTING, OFF
from ward_model.ward.codes import OFF_WORD
from ward_model.ward.rows import (
    Strength,
    as_words,
    weekday_names,
)

Shift = Literal["early", "late", "night"]
Want = Literal["off", "early", "late", "day", "night", "no early", "no late", "no day", "no night"]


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
    refuses it. A weekly ward also has single words, such as "early" or "no night". A standing
    request may hold only from a `first` date, or until a `last`.

    >>> never_wednesday_nights = Request("a", 2, ["N"], "must", avoid=True)
    """

    nurse: str
    when: date | int
    want: Want | Sequence[str]
    strength: Strength
    place: str = field(default="", compare=False, repr=False, kw_only=True)
    avoid: bool = field(default=False, kw_only=True)
    first: date | None = field(default=None, kw_only=True)
    last: date | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if isinstance(self.want, list):
            object.__setattr__(self, "want", tuple(self.want))

    def on(self, day: date) -> "Request":
        """The same wish, for that date alone."""
        return replace(self, when=day, first=None, last=None)

    def holds_on(self, day: date) -> bool:
        return (self.first or day) <= day <= (self.last or day)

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
