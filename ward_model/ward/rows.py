"""The rows with which a ward states its own cover and rules. docs/own-rules.md has their meanings.

A *word* in them is a shift's code, "work" (any shift), "off" (any date without one), "rest" (a day
off that is not leave) or "leave". "E/L" is either, and "no E/L" is anything else.
"""

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ward_model.shifts import WEEKDAYS

Strength = int | Literal["must"]
HOURS, WEEKENDS = "hours", "weekends"
SPANS = ("period", "week", "month")  # of a limit, beside a number of days
HOLIDAY = "holiday"
_MONDAY = datetime.date(2001, 1, 1)

Days = Sequence[str | datetime.date]  # weekdays by name, "holiday" and dates. With none, every date


def as_words(words: str | Iterable[str]) -> tuple[str, ...]:
    return (words,) if isinstance(words, str) else tuple(words)


def weekday_names(days: str | Iterable[str | int]) -> tuple[str, ...]:
    """From Monday on, given names or numbers (0 is Monday). Anything else is kept, at the end."""
    given = [days] if isinstance(days, str) else days
    names = [WEEKDAYS[day] if type(day) is int and 0 <= day < 7 else str(day) for day in given]
    return tuple(dict.fromkeys([*(day for day in WEEKDAYS if day in names), *names]))


def _as_days(days: object) -> Days:
    given: Iterable[Any] = days if isinstance(days, list | tuple | set | frozenset) else [days]
    return tuple(WEEKDAYS[day] if type(day) is int and 0 <= day < 7 else day for day in given)


@dataclass(frozen=True, kw_only=True)
class Who:
    """Everybody, or those of a `grade` or higher, those in a `group`, or one `nurse`.

    >>> Who(group="Preceptor").applies(["Nurse"], "Nurse", ["Preceptor"])
    True
    """

    grade: str | None = None
    group: str | None = None
    nurse: str | None = None

    def applies(
        self, grades: Sequence[str], grade: str, groups: Collection[str], nurse: str | None = None
    ) -> bool:
        """To somebody of this grade and these groups. A bank nurse has no id."""
        return (
            self.nurse in (None, nurse)
            and (self.group is None or self.group in groups)
            and (self.grade is None or grades.index(grade) <= grades.index(self.grade))
        )


@dataclass(frozen=True, kw_only=True)
class WardRow(Who):
    """A `strength` of 1 to 5 costs what such a request costs, and "must" is hard."""

    strength: Strength = "must"
    place: str = field(default="", compare=False, repr=False)

    @property
    def is_hard(self) -> bool:
        return self.strength == "must"

    @property
    def rank(self) -> int:
        """The strength as a number, with "must" above the rest."""
        return 6 if self.strength == "must" else self.strength

    @property
    def who(self) -> Who:
        return Who(grade=self.grade, group=self.group, nurse=self.nurse)


@dataclass(frozen=True)
class ShiftDemand(WardRow):
    """Nurses on any of these `shifts`: at least `counts`, and at most `most`.

    Each is one number, or seven from Monday to Sunday. With a `date`, what it gives replaces that
    of the usual row with the same shifts, staff, strength and post. With a `post`, so many of them
    hold it, and nobody holds two.

    >>> ShiftDemand(["E", "LD"], 4, grade="Staff nurse").counts
    (4, 4, 4, 4, 4, 4, 4)
    """

    shifts: Sequence[str]
    counts: int | Sequence[int] | None = None
    most: int | Sequence[int] | None = None
    date: datetime.date | None = field(default=None, kw_only=True)
    post: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "shifts", as_words(self.shifts))
        for name in ("counts", "most"):
            if (given := getattr(self, name)) is not None:
                week = tuple(given) if isinstance(given, Iterable) else (given,) * 7
                object.__setattr__(self, name, week)

    def week(self, name: Literal["counts", "most"]) -> tuple[int, ...]:
        """Those numbers from Monday to Sunday, or none."""
        return getattr(self, name) or ()

    def shifts_for(
        self, grades: Sequence[str], grade: str, groups: Collection[str], nurse: str | None = None
    ) -> Collection[str]:
        """Those on which somebody of this grade and these groups counts for it."""
        return self.shifts if self.applies(grades, grade, groups, nurse) else ()


@dataclass(frozen=True)
class WorkLimit(WardRow):
    """How much each nurse has of something, in each window of dates.

    Args:
        count: words, "hours", or "weekends": those with a shift on the Saturday or the Sunday.
        per: "period", "week", a calendar "month", or a number of days.
        least, most: `least` shrinks with leave, and where the roster cuts a window.
        pattern: words on consecutive dates, in place of `count`. Each start counts once.
        minus: words whose dates are taken off the count.
        first: a date on which one of the blocks of so many days starts. By default the ward's.
        rolling: any so many days in a row, in place of blocks.
        on: only these days count.

    >>> eight_nights = WorkLimit(["N"], "period", most=8, group="Rotating")
    >>> sixty_hours = WorkLimit("hours", 7, most=60, rolling=True)
    """

    count: str | Sequence[str] = ()
    per: Literal["period", "week", "month"] | int = "period"
    least: float | None = None
    most: float | None = None
    pattern: Sequence[str] = field(default=(), kw_only=True)
    minus: Sequence[str] = field(default=(), kw_only=True)
    first: datetime.date | None = field(default=None, kw_only=True)
    rolling: bool = field(default=False, kw_only=True)
    on: Days = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        for name in ("count", "pattern", "minus"):
            object.__setattr__(self, name, as_words(getattr(self, name)))
        object.__setattr__(self, "on", _as_days(self.on))

    def counts(self, word: str) -> bool:
        return self.count == (word,)

    @property
    def is_plain(self) -> bool:
        """Whether it simply adds up some codes on every date."""
        return not (self.pattern or self.minus or self.on)

    @property
    def length(self) -> int | None:
        """The days in each window, where all have the same."""
        return self.per if isinstance(self.per, int) else {"week": 7}.get(self.per)

    def window_start(self, day: datetime.date, origin: datetime.date = _MONDAY) -> datetime.date:
        """The first date of the month, or of the block counted from `origin`, that has this one."""
        into_it = (day - origin).days % self.length if self.length else day.day - 1
        return day - datetime.timedelta(into_it)


@dataclass(frozen=True)
class SequenceRule(WardRow):
    """Words on consecutive dates to `avoid`. With `on`, only where they start on such a day.

    >>> lone_night = SequenceRule(["off", "N", "off"], strength=2)
    """

    avoid: Sequence[str]
    on: Days = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "avoid", as_words(self.avoid))
        object.__setattr__(self, "on", _as_days(self.on))


@dataclass(frozen=True, kw_only=True)
class PairRule(WardRow):
    """She has a shift only `together` with one of some others, or is always `apart` from them.

    It holds from `first` to `last`, among the ward's own staff. Nobody is her own partner.

    >>> supervised = PairRule(group="Novice", together=Who(group="Preceptor"))
    """

    together: Who | None = None
    apart: Who | None = None
    first: datetime.date | None = None
    last: datetime.date | None = None

    @property
    def others(self) -> Who:
        return self.together or self.apart or Who()

    def holds_on(self, day: datetime.date) -> bool:
        return (self.first or day) <= day <= (self.last or day)


@dataclass(frozen=True)
class Cycle(WardRow):
    """A fixed rota. Its `line` has a word for each date, and repeats from `first` until `last`.

    >>> two_on_two_off = Cycle(["D", "D", "off", "off"], datetime.date(2027, 1, 4), nurse="a")
    """

    line: Sequence[str]
    first: datetime.date
    last: datetime.date | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "line", as_words(self.line))


@dataclass(frozen=True)
class FairShare(WardRow):
    """The cells with these words, `on` these days, are shared fairly among those who can have them.

    A share is always a price and never a hard rule, so "must" counts as a strength of 5.

    >>> on_call = FairShare(["OC"])
    """

    count: str | Sequence[str]
    on: Days = field(default=(), kw_only=True)
    strength: Strength = field(default=3, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "count", as_words(self.count))
        object.__setattr__(self, "on", _as_days(self.on))

    @property
    def key(self) -> str:
        """What history remembers it by, such as "N on Friday"."""
        days = [f"on {', '.join(map(str, self.on))}"] if self.on else []
        return " ".join([", ".join(self.count), *days])
