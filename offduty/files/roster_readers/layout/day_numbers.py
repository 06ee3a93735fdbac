"""Dates that are written as day numbers, under a title that has their month."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from offduty.files.cells import Cell, fold, quoted
from offduty.files.dates import date_readings
from offduty.files.dates.calendar_words import first_weekdays, month_named
from offduty.files.spreadsheets.sheet import SheetRow
from ward_model.errors import Fault
from ward_model.messages.layouts import GridDates
from ward_model.shifts import WEEKDAYS
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR

_WORD = r"[^\W\d_]{1,14}"
_DAY = re.compile(rf"(?:({_WORD})[.,]? ?)?(\d\d?)(?:st|nd|rd|th)?\.?(?: ?\(?({_WORD})\.?\)?)?")
_YEAR = re.compile(r"(?<!\d)(?:19|20|21)\d\d(?!\d)")
_IN_DIGITS = re.compile(
    r"(?<![\d/.-])(?:(\d\d?) ?[-/.] ?(20\d\d)|(20\d\d)[-/.](\d\d?))(?![\d/-]|\.\d)"
)
_SHORT_YEAR = re.compile(rf"({_WORD})\.?(?:-| ?')(\d\d)(?!\d)")  # as Excel shows July 2027: Jul-27

ByColumn = dict[int, date]


class Title(NamedTuple):
    """The months that some cells name, each with its year if that is beside it, and any years."""

    months: frozenset[tuple[int, int | None]] = frozenset()
    years: frozenset[int] = frozenset()

    def names(self, day: date) -> bool:
        # In "December/January 2028", the year is the later month's.
        later = day + timedelta(31) if len(self.months) > 1 else day
        year_fits = not self.years or not self.years.isdisjoint((day.year, later.year))
        return any(
            month == day.month and (day.year == year if year else year_fits)
            for month, year in self.months
        )


class DayNumbers(NamedTuple):
    row: SheetRow
    numbers: Mapping[int, int]  # by column
    weekdays: frozenset[int]  # that the first day could be, if the sheet shows weekdays


class Dating(NamedTuple):
    """The date of each column, with a remark on anything assumed. Or no dates, and the fault."""

    dates: ByColumn
    remarks: tuple[Fault, ...] = ()
    faults: tuple[Fault, ...] = ()


def day_numbers(row: SheetRow) -> DayNumbers | None:
    """None unless the row's numbers count days, but for a slip or two."""
    found = {
        column: day
        for column, cell in row.cells.items()
        if not cell.merged and (day := _DAY.fullmatch(fold(cell.value))) and 0 < int(day[2]) < 32
    }
    numbers = {column: int(day[2]) for column, day in found.items()}
    steps = [
        after == before + 1 or (after == 1 and before >= 28)
        for before, after in pairwise(numbers.values())
    ]
    if sum(steps) < max(4, 0.8 * len(steps)):
        return None
    run = list(found)[steps.index(True) : len(steps) - steps[::-1].index(True) + 1]
    words = [found[column][1] or found[column][3] or "" for column in run]
    weekdays = first_weekdays(words)
    if any(words) and not weekdays:
        return None  # such as Nurse 01, Nurse 02
    return DayNumbers(row, {column: numbers[column] for column in run}, frozenset(weekdays))


def title_of(cells: Iterable[Cell]) -> Title:
    months, years = set[tuple[int, int | None]](), set[int]()
    for cell in cells:
        readings = set(date_readings(cell.value).values())
        for day in readings:
            # A month that was typed as "July 2027" is saved as its first day.
            if (day.day == 1 or len(readings) == 1) and FIRST_YEAR <= day.year <= LAST_YEAR:
                months.add((day.month, day.year))
        if not readings:
            text = fold(cell.value)[:200]
            months.update(_months_in(text))
            years.update(map(int, _YEAR.findall(text)))
    return Title(frozenset(months), frozenset(years | {year for _, year in months if year}))


def dated(
    days: DayNumbers, title: Title, near: date, after: date | None, may_assume: bool
) -> Dating:
    """Give the numbers the month that the title names, or else the one that fits best.

    Args:
        near: the date that the roster is likeliest to have.
        after: the first date of the grid above this one, if there is one.
        may_assume: whether `near` may stand in for a month that nothing names.
    """
    place = days.row.cell(next(iter(days.numbers))).place
    around = title.years or {(after or near).year}
    years = sorted({year + step for year in around for step in (-1, 0, 1)})
    in_each_month = (_from(days, year, month) for year in years for month in range(1, 13))
    readings = list(filter(None, in_each_month))

    def slips(dates: ByColumn) -> int:
        gaps = sum((later - day).days != 1 for day, later in pairwise(dates.values()))
        return gaps + (len(dates) < len(days.numbers))

    def is_wrong_day(dates: ByColumn) -> bool:
        return bool(days.weekdays) and min(dates.values()).weekday() not in days.weekdays

    def distance(dates: ByColumn) -> int:
        return min(abs((day - near).days) for day in dates.values())

    def misfit_to_title(dates: ByColumn) -> tuple[int, ...]:
        named = Counter(day.month for day in dates.values() if title.names(day))
        most_in_one = max(named.values(), default=0)
        return -len(named), slips(dates), is_wrong_day(dates), -most_in_one, distance(dates)

    basis = None  # of an assumption
    if title.months:
        best = min(readings, key=misfit_to_title)
        if (
            not len(title.months)
            == len(title.years)
            == len({day.month for day in best.values()})
            == 1
        ):
            basis = GridDates.BY_TITLE() if title.years else GridDates.BY_TITLE_WITHOUT_YEAR()
    elif after:
        later = (dates for dates in readings if min(dates.values()) >= after)
        best = min(later, key=lambda dates: min(dates.values()))
    else:
        basis = GridDates.BY_WARD()
        best = min(
            readings, key=lambda dates: (slips(dates) > 0, is_wrong_day(dates), distance(dates))
        )
        if not may_assume or slips(best) or distance(best) > (100 if days.weekdays else 0):
            return Dating({}, faults=(Fault(place, GridDates.NO_MONTH()),))
    first, last = min(best.values()), max(best.values())
    if is_wrong_day(best):
        message = GridDates.WRONG_WEEKDAY(day=first, weekday=WEEKDAYS[min(days.weekdays)])
        return Dating({}, faults=(Fault(place, message),))
    assumed = Fault(place, GridDates.ASSUMED(first=first, last=last, basis=basis))
    return Dating(best, (assumed,) if basis else ())


def lost_days(days: DayNumbers, dates: ByColumn, rows: Sequence[SheetRow]) -> list[Fault]:
    """A template keeps a 31 in a shorter month. That is a fault only if something is under it."""
    return [
        Fault(
            days.row.cell(column).place,
            GridDates.NO_SUCH_DAY(number=number, value=quoted(cell.value)),
        )
        for column, number in days.numbers.items()
        if column not in dates
        and (cell := next((row.cells[column] for row in rows if column in row.cells), None))
    ]


def _months_in(text: str) -> Iterable[tuple[int, int | None]]:
    for month, year, year_first, month_last in _IN_DIGITS.findall(text):
        if 1 <= (number := int(month or month_last)) <= 12:
            yield number, int(year or year_first)
    for found in re.finditer(r"[^\W\d_]{3,14}", text):
        rest, short = text[found.end() :], _SHORT_YEAR.match(text, found.start())
        beside = re.match(r"[-_/., ]*(?:del? )?((?:19|20|21)\d\d)(?!\d)", rest)
        its_year = int(beside[1]) if beside else 2000 + int(short[2]) if short else None
        follows_number = text[: found.start()].strip(". ")[-1:].isdigit()
        # Cut short, a month is too like other words, unless it stands alone or beside a number.
        may_be_short = its_year or follows_number or found[0] == text.strip(". ")
        if named := month_named(found[0], in_full=not may_be_short):
            yield named, its_year


def _from(days: DayNumbers, year: int, month: int) -> ByColumn:
    """The dates, if the first is in this month."""
    dates, before = {}, 0
    for column, number in days.numbers.items():
        if number < before - 20:
            year, month = year + month // 12, month % 12 + 1
        with suppress(ValueError):
            dates[column] = date(year, month, number)
        before = number
    return dates
