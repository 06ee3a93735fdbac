"""A run of headings that count days: dates, day numbers or weekdays."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import mode

from offduty.files.dates.forms import Parts

FEWEST_DATES = 5  # a working week


@dataclass(frozen=True)
class Heading:
    """`parts` is None where the heading is only a weekday, or is mistyped."""

    column: int
    offset: int  # in days from the first, where each month is as long as the headings make it
    parts: Parts | None = None
    word: str = ""


@dataclass
class DateRun:
    """`weekdays` has those that the first date could be, by the words in or beside its headings."""

    row: int
    headings: list[Heading]
    weekdays: frozenset[int] = frozenset()
    beside: list[int] = field(default_factory=list)  # rows that repeat the dates, or have weekdays

    @property
    def stamped(self) -> list[Parts]:
        return [heading.parts for heading in self.headings if heading.parts]

    @property
    def has_months(self) -> bool:
        return 2 * sum(bool(parts.month) for parts in self.stamped) > len(self.stamped)

    @property
    def has_years(self) -> bool:
        return self.has_months and any(parts.year for parts in self.stamped)

    @property
    def has_numbers(self) -> bool:
        return bool(self.stamped)

    @property
    def width(self) -> int:
        """The columns that a date usually has."""
        gaps = [after.column - before.column for before, after in pairwise(self.headings)]
        return abs(mode(gaps)) if gaps else 1

    @property
    def columns(self) -> range:
        ends = sorted((self.headings[0].column, self.headings[-1].column))
        return range(ends[0], ends[1] + self.width)

    @property
    def is_bare(self) -> bool:
        """Whether it has only numbers, which might be anything."""
        return not (self.has_months or self.weekdays)

    @property
    def rows(self) -> list[int]:
        return sorted({self.row, *self.beside})

    def part(self, start: int, stop: int) -> "DateRun":
        """Of the headings with those indices."""
        later = self.headings[start].offset
        headings = [replace(one, offset=one.offset - later) for one in self.headings[start:stop]]
        weekdays = frozenset((day + later) % 7 for day in self.weekdays)
        return DateRun(self.row, headings, weekdays, self.beside)

    def over(self, columns: range) -> "DateRun | None":
        """The part that is over these columns, unless that would open with a mistyped heading."""
        inside = [index for index, one in enumerate(self.headings) if one.column in columns]
        part = self.part(inside[0], inside[-1] + 1) if inside else None
        return part if part and (part.headings[0].parts or not part.has_numbers) else None
