"""The rows with which a ward states its own cover, limits and sequences.

A *word* in them is a shift's code, "work" (any shift) or "off" (any date without one).
"""

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ward_model.shifts import WEEKDAYS

Strength = int | Literal["must"]
HOURS, WEEKENDS = "hours", "weekends"
SPANS = ("period", "week", "month")  # of a limit


def as_words(words: str | Iterable[str]) -> tuple[str, ...]:
    return (words,) if isinstance(words, str) else tuple(words)


def weekday_names(days: str | Iterable[str | int]) -> tuple[str, ...]:
    """From Monday on, given names or numbers (0 is Monday). Anything else is kept, at the end."""
    given = [days] if isinstance(days, str) else days
    names = [WEEKDAYS[day] if type(day) is int and 0 <= day < 7 else str(day) for day in given]
    return tuple(dict.fromkeys([*(day for day in WEEKDAYS if day in names), *names]))


@dataclass(frozen=True, kw_only=True)
class WardRow:
    """Whom a row is about: everybody, or those of a `grade` or higher, a `group`, or one `nurse`.

    A `strength` of 1 to 5 costs what such a request costs, and "must" is hard.
    """

    grade: str | None = None
    group: str | None = None
    nurse: str | None = None
    strength: Strength = "must"
    place: str = field(default="", compare=False, repr=False)

    @property
    def is_hard(self) -> bool:
        return self.strength == "must"

    def applies(
        self, grades: Sequence[str], grade: str, groups: Collection[str], nurse: str | None = None
    ) -> bool:
        """To somebody of this grade and these groups. A bank nurse has no id."""
        return (
            self.nurse in (None, nurse)
            and (self.group is None or self.group in groups)
            and (self.grade is None or grades.index(grade) <= grades.index(self.grade))
        )


@dataclass(frozen=True)
class ShiftDemand(WardRow):
    """Nurses on any of these `shifts`: at least `counts`, and at most `most`.

    Each is one number, or seven from Monday to Sunday. With a `date`, what it gives replaces that
    of the usual row with the same shifts, staff and strength.

    >>> ShiftDemand(["E", "LD"], 4, grade="Staff nurse").counts
    (4, 4, 4, 4, 4, 4, 4)
    """

    shifts: Sequence[str]
    counts: int | Sequence[int] | None = None
    most: int | Sequence[int] | None = None
    date: datetime.date | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "shifts", as_words(self.shifts))
        for name in ("counts", "most"):
            if (given := getattr(self, name)) is not None:
                week = tuple(given) if isinstance(given, Iterable) else (given,) * 7
                object.__setattr__(self, name, week)

    def week(self, name: Literal["counts", "most"]) -> tuple[int, ...]:
        """Those numbers from Monday to Sunday, or none."""
        return getattr(self, name) or ()


@dataclass(frozen=True)
class WorkLimit(WardRow):
    """How much each nurse has of what it counts, in the "period", each "week" or each "month".

    `count` is words, "hours", or "weekends": those with a shift on the Saturday or the Sunday.
    Weeks run from Monday, and months are the calendar's. `least` shrinks with leave, and where
    the roster cuts a week or a month.

    >>> eight_nights = WorkLimit(["N"], "period", most=8, group="Rotating")
    """

    count: str | Sequence[str]
    per: Literal["period", "week", "month"] = "period"
    least: float | None = None
    most: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "count", as_words(self.count))

    def counts(self, word: str) -> bool:
        return self.count == (word,)

    def window_start(self, day: datetime.date) -> datetime.date:
        """For a limit by the week or the month, the first date of the one that has this date."""
        return day - datetime.timedelta(day.weekday() if self.per == "week" else day.day - 1)


@dataclass(frozen=True)
class SequenceRule(WardRow):
    """Words on consecutive dates to `avoid`. A step such as "E/LD" is either.

    >>> lone_night = SequenceRule(["off", "N", "off"], strength=2)
    """

    avoid: Sequence[str]

    def __post_init__(self) -> None:
        object.__setattr__(self, "avoid", as_words(self.avoid))
