"""Dates that are written as day numbers, under a title that has their month."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from offduty.files.cells import Cell, fold, quoted
from offduty.files.dates import date_readings
from offduty.files.dates.calendar_words import first_weekdays, month_named
from offduty.files.tables import SheetRow
from ward_model.errors import Fault
from ward_model.messages.formats import date_name
from ward_model.shifts import WEEKDAYS
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR

_WORD = r"[^\W\d_]{1,14}"
_DAY = re.compile(rf"(?:({_WORD})[.,]? ?)?(\d\d?)(?:st|nd|rd|th)?\.?(?: ?\(?({_WORD})\.?\)?)?")
_YEAR = re.compile(r"(?<!\d)(?:19|20|21)\d\d(?!\d)")
_IN_DIGITS = re.compile(
    r"(?<![\d/.-])(?:(\d\d?) ?[-/.] ?(20\d\d)|(20\d\d)[-/.](\d\d?))(?![\d/-]|\.\d)"
)
_SHORT_YEAR = re.compile(rf"({_WORD})\.?(?:-| ?')(\d\d)(?!\d)")  # as Excel shows July 2027: Jul-27
_TYPE_IT = 'Type the month and the year above them, such as "July 2027".'


class Title(NamedTuple):
    """The months that some cells name, each with its year if that is beside it, and any years."""

    months: frozenset[tuple[int, int | None]] = frozenset()
    years: frozenset[int] = frozenset()
    place: str = ""


class DayNumbers(NamedTuple):
    """`weekdays` has what the first could be, by the weekdays that go with them, if any do."""

    row: SheetRow
    numbers: Mapping[int, int]  # by column
    weekdays: frozenset[int]


@dataclass
class Dating:
    """The date of each column, or else the fault. `assumed` says what had to be, if anything."""

    dates: dict[int, date] = field(default_factory=dict)
    assumed: Fault | None = None
    fault: Fault | None = None


def day_numbers(row: SheetRow) -> DayNumbers | None:
    """None unless its numbers count days, but for a slip or two."""
    found = {
        column: day
        for column, cell in row.cells.items()
        if not cell.merged and (day := _DAY.fullmatch(fold(cell.value))) and 0 < int(day[2]) < 32
    }
    steps = [
        y == x + 1 or (y == 1 and x >= 28) for x, y in pairwise(int(x[2]) for x in found.values())
    ]
    if sum(steps) < max(4, 0.8 * len(steps)):
        return None
    run = list(found)[steps.index(True) : len(steps) - steps[::-1].index(True) + 1]
    words = [found[column][1] or found[column][3] for column in run]
    weekdays = first_weekdays([x or "" for x in words])
    if any(words) and not weekdays:
        return None  # such as Nurse 01, Nurse 02
    return DayNumbers(row, {x: int(found[x][2]) for x in run}, frozenset(weekdays))


def title_of(cells: Iterable[Cell]) -> Title:
    months, years, place = set[tuple[int, int | None]](), set[int](), ""
    for cell in cells:
        text = fold(cell.value)[:200]
        if readings := set(date_readings(cell.value).values()):
            # A month that was typed as "July 2027" is saved as its first day.
            own: set[tuple[int, int | None]] = {
                (x.month, x.year) for x in readings if x.day == 1 or len(readings) == 1
            }
            own = {x for x in own if FIRST_YEAR <= (x[1] or 0) <= LAST_YEAR}
        else:
            own = set(_months_in(text))
            years.update(map(int, _YEAR.findall(text)))
        months |= own
        place = place or (cell.place if own else "")
    return Title(frozenset(months), frozenset(years | {y for _, y in months if y}), place)


def dated(
    days: DayNumbers, title: Title, near: date, after: date | None, may_assume: bool
) -> Dating:
    """Args:
    near: the date that the roster is likeliest to have.
    after: the first date of the grid above this one, if there is one.
    may_assume: whether `near` may stand in for a month that nothing names.
    """
    place = days.row.cell(next(iter(days.numbers))).place
    around = {*title.years} or {(after or near).year}
    years = sorted({year + step for year in around for step in (-1, 0, 1)})
    readings = [x for year in years for month in range(1, 13) if (x := _from(days, year, month))]

    def slips(dates: Mapping[int, date]) -> int:
        gaps = sum((y - x).days != 1 for x, y in pairwise(dates.values()))
        return gaps + (len(dates) < len(days.numbers))

    def is_wrong_day(dates: Mapping[int, date]) -> bool:
        return bool(days.weekdays) and min(dates.values()).weekday() not in days.weekdays

    def distance(dates: Mapping[int, date]) -> int:
        return min(abs((day - near).days) for day in dates.values())

    if title.months:
        ranks = [
            (-_named(title, x), slips(x), is_wrong_day(x), -_most_named(title, x)) for x in readings
        ]
        best = min(zip(readings, ranks, strict=True), key=lambda x: (x[1], distance(x[0])))[0]
        is_plain = (
            len(title.months) == len(title.years) == 1 == len({x.month for x in best.values()})
        )
        why = "by the title" if title.years else "by the title, which has no year"
    elif after:
        later = [x for x in readings if min(x.values()) >= after]
        best, is_plain, why = min(later, key=lambda x: min(x.values())), True, ""
    else:
        best = min(readings, key=lambda x: (slips(x) > 0, is_wrong_day(x), distance(x)))
        is_plain, why = False, "by the ward's start, as no title has their month"
        if not may_assume or slips(best) or distance(best) > (100 if days.weekdays else 0):
            return Dating(fault=Fault(place, f"The dates are only day numbers. {_TYPE_IT}"))
    first, last = min(best.values()), max(best.values())
    if is_wrong_day(best):
        shown = f"but the sheet has a {WEEKDAYS[min(days.weekdays)]} there"
        message = f"This would be {date_name(first)}, {shown}. Correct the title or the weekdays."
        return Dating(fault=Fault(place, message))
    message = f"The day numbers were read as {date_name(first)} to {date_name(last)}, {why}."
    return Dating(best, None if is_plain else Fault(place, message))


def lost_days(days: DayNumbers, dates: Mapping[int, date], rows: Sequence[SheetRow]) -> list[Fault]:
    """A template keeps a 31 in a shorter month. That is no fault while it is empty."""
    return [
        Fault(
            days.row.cell(column).place,
            f"That month has no day {number}, but there is {quoted(cell.value)} under it. Correct "
            "the title, or clear that day.",
        )
        for column, number in days.numbers.items()
        if column not in dates
        and (cell := next((x.cells[column] for x in rows if column in x.cells), None))
    ]


def _months_in(text: str) -> Iterable[tuple[int, int | None]]:
    for month, year, year_first, month_last in _IN_DIGITS.findall(text):
        if 1 <= (number := int(month or month_last)) <= 12:
            yield number, int(year or year_first)
    for found in re.finditer(r"[^\W\d_]{3,14}", text):
        rest, short = text[found.end() :], _SHORT_YEAR.match(text, found.start())
        beside = re.match(r"[-_/., ]*(?:del? )?((?:19|20|21)\d\d)(?!\d)", rest)
        own = int(beside[1]) if beside else 2000 + int(short[2]) if short else None
        # Cut short, a month is too like other words, unless it stands alone or beside a number.
        is_clear = (
            own or found[0] == text.strip(". ") or text[: found.start()].strip(". ")[-1:].isdigit()
        )
        if named := month_named(found[0], in_full=not is_clear):
            yield named, own


def _from(days: DayNumbers, year: int, month: int) -> dict[int, date]:
    """The dates, if the first is in this month."""
    dates, before = {}, 0
    for column, number in days.numbers.items():
        if number < before - 20:
            year, month = year + month // 12, month % 12 + 1
        with suppress(ValueError):
            dates[column] = date(year, month, number)
        before = number
    return dates


def _is_named(title: Title, day: date) -> bool:
    return any(
        month == day.month and (day.year == year if year else _may_be_in(title, day))
        for month, year in title.months
    )


def _may_be_in(title: Title, day: date) -> bool:
    """In "December/January 2028", the year is the later month's."""
    later = day + timedelta(31) if len(title.months) > 1 else day
    return not title.years or not title.years.isdisjoint((day.year, later.year))


def _named(title: Title, dates: Mapping[int, date]) -> int:
    return len({day.month for day in dates.values() if _is_named(title, day)})


def _most_named(title: Title, dates: Mapping[int, date]) -> int:
    """The dates in the named month that has most of them."""
    counts = Counter(day.month for day in dates.values() if _is_named(title, day))
    return max(counts.values(), default=0)
