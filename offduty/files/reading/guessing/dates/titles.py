"""The months, years and dates that a title, a sheet's name or a file's name gives."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from offduty.files.cells import Cell, fold
from offduty.files.dates import date_readings, settle_order
from offduty.files.dates.calendar_words import month_named
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR

Month = tuple[int, int | None]  # with its year, if that is beside it

_ANY_YEAR = r"(?:19[89]|20\d)\d"
_YEAR = re.compile(rf"(?<![\d:]){_ANY_YEAR}(?!\d)")
_CLOCK = r"[0-2]\d[0134][05]"  # such as 2000, which is no year in "1200-2000"
_CLOCK_TIMES = re.compile(rf"(?<!\d)(?!20[2-9]\d ?- ?20[2-9]){_CLOCK} ?- ?{_CLOCK}(?!\d)")
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
_NAME = r"[^\W\d_]{3,14}"
_DATE = re.compile(
    r"(?<!\d)(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d{4}|\d\d)|20\d{6}"
    rf"|{_DAY}[- ]?(?:of |de )?{_NAME}\.?[-, ]*(?:de )?{_ANY_YEAR}"
    rf"|{_NAME}\.? {_DAY},? {_ANY_YEAR})(?!\d)"
)
_DAY_AND_MONTH = re.compile(
    rf"(?<!\d)({_DAY})[- ]?(?:of |de )?({_NAME})|({_NAME})\.? ({_DAY})(?!\d)"
)
_MONTH_FIRST = re.compile(r"(?<![\d/.-])(\d\d?) ?[-/._] ?(20\d\d)(?![\d/-]|\.\d)")
_YEAR_FIRST = re.compile(r"(?<![\d/.])(20\d\d)(?:[-/._ ](\d\d?)|(\d\d))(?![\d/]|[-.]\d)")
_ERA_YEAR = r"\d{4}|\u4ee4\u548c ?\d\d?"
_EAST_ASIAN = re.compile(
    rf"(?:({_ERA_YEAR}) ?[\u5e74\ub144]\D{{0,2}})?(?<!\d)(\d\d?) ?[\u6708\uc6d4]"
)
# Excel shows July 2027 as Jul-27.
_SHORT_YEAR = re.compile(r"\.?(?:-| ?'| ?)(\d\d)(?![\w,]| \d{4}| ?-)")
_BUDDHIST_ERA, _REIWA = 543, 2018  # years ahead of ours, and the year before the era's first


class Title(NamedTuple):
    """`days` has the month and the day of any dates that it gives."""

    months: frozenset[Month] = frozenset()
    years: frozenset[int] = frozenset()
    days: frozenset[tuple[int, int]] = frozenset()

    def names(self, day: date) -> bool:
        return any(month == day.month and year in (None, day.year) for month, year in self.months)

    def or_else(self, other: "Title") -> "Title":
        """With whatever it lacks taken from one that is less to be trusted."""
        months, days = (self.months, self.days) if self.months else (other.months, other.days)
        return Title(months, self.years or other.years, days)


def title_of(rows: Iterable[Iterable[Cell]]) -> Title:
    """A month and its year may be in neighbouring cells."""
    dates, months, years, days = set[date](), set[Month](), set[int](), set[tuple[int, int]]()
    for row in rows:
        cells = [cell for cell in row if not cell.merged]
        whole = [set(date_readings(cell.value).values()) for cell in cells]
        dates.update(*whole)
        texts = [
            fold(cell.value)[:200] for cell, found in zip(cells, whole, strict=True) if not found
        ]
        text = _CLOCK_TIMES.sub(" ", unicodedata.normalize("NFKC", " | ".join(texts)))
        text = re.sub(
            r"(?<!\d)25[5-9]\d(?!\d)", lambda year: str(int(year[0]) - _BUDDHIST_ERA), text
        )
        spelt = [found[0] for found in _DATE.finditer(text) if date_readings(found[0])]
        order = settle_order(spelt)
        for typed in spelt:
            dates.update(day for way, day in date_readings(typed).items() if order in (None, way))
            text = text.replace(typed, " ")
        months.update(_months_in_digits(text.replace(" | ", " ")), _months_in_words(text))
        years.update(map(int, _YEAR.findall(text)))
        days.update(_days_in(text))
    dates = {day for day in dates if FIRST_YEAR <= day.year <= LAST_YEAR}
    months.update((day.month, day.year) for day in dates)
    years.update(year for _, year in months if year)
    days.update((day.month, day.day) for day in dates)
    return Title(frozenset(months), frozenset(years), frozenset(days))


def _months_in_digits(text: str) -> Iterator[Month]:
    pairs = [(month, year) for month, year in _MONTH_FIRST.findall(text)]
    pairs += [(month or joined, year) for year, month, joined in _YEAR_FIRST.findall(text)]
    for year, month in _EAST_ASIAN.findall(text):
        pairs.append((month, year if year.isdecimal() or not year else _REIWA + int(year[2:])))
    return (
        (int(month), int(year) if year else None) for month, year in pairs if 0 < int(month) < 13
    )


def _months_in_words(text: str) -> Iterator[Month]:
    for found in re.finditer(r"[^\W\d_]{3,14}|[\u0e00-\u0e4f]{3,30}", text):
        before, rest = text[: found.start()], text[found.end() :]
        beside = re.match(rf"[-_/., |]*(?:del? )?({_ANY_YEAR})(?!\d)", rest)
        short = _SHORT_YEAR.match(rest)
        # After a hyphen or an apostrophe, two digits are a year. After a space they may be a day.
        is_year = short and not short[0].lstrip(". ").isdecimal()
        year = int(beside[1]) if beside else 2000 + int(short[1]) if short and is_year else None
        # Cut short, a month is too like other words, unless it stands alone or beside a number.
        is_numbered = re.search(r"\d(?:st|nd|rd|th)?[-_. ]*$", before) or re.match(
            r"[-_. ']*\d", rest
        )
        is_alone = before.strip(". ")[-1:] in "|" and rest.strip(". ")[:1] in "|"
        if month := month_named(found[0], in_full=not (year or is_numbered or is_alone)):
            yield month, year


def _days_in(text: str) -> Iterator[tuple[int, int]]:
    for day, word, word_first, day_last in _DAY_AND_MONTH.findall(text):
        with suppress(ValueError):
            if month := month_named(word or word_first):
                yield month, int((day or day_last).rstrip("stndrh."))
