"""Dates as people type them. Whether 4/1/2027 is in January or April is settled, never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from itertools import chain
from typing import NamedTuple

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.dates.forms import ORDERS, WEEKDAY_WORDS, Order, Parts, date_parts, range_parts
from ward_model.messages.cells import Dates
from ward_model.messages.formats import date_name
from ward_model.messages.message import Message

_DAYS_BEFORE, _DAYS_AFTER = 91, 274  # round `near`: where a date with no year falls
_LEAP_YEAR = date(2000, 1, 1)
_USUAL_CURE = Dates.NAME_THE_MONTH()
_WITH_TIME = re.compile(r"(.{6,}?)[ t](\d\d?:\d\d)(?::\d\d(?:\.\d+)?)?( ?[ap]m)?(?:z|[+-][\d:]+)?")
_LIST = re.compile(r"\d(?:st|nd|rd|th)?(?: ?[,&+] ?| and | )\d\d?(?!\d)(?![:.]\d)")


class DateSpan(NamedTuple):
    """From the first date to the last, inclusive."""

    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    def __str__(self) -> str:
        return " to ".join(map(date_name, dict.fromkeys(self)))


def read_date(
    value: object, order: Order | None = None, near: date | None = None, cure: Message = _USUAL_CURE
) -> date:
    """The date in a cell. `settle_order` finds the `order` of day and month in a whole file.

    `near` supplies a missing year. `cure` is the advice for a date that can be read in two ways.
    """
    if not isinstance(value, date) and not date_parts(value) and range_parts(value):
        raise CellError(Dates.A_RANGE(value=quoted(value)))
    return read_span(value, order, near, cure).first


def read_span(
    value: object, order: Order | None = None, near: date | None = None, cure: Message = _USUAL_CURE
) -> DateSpan:
    """As `read_date`, but the cell may also hold a range, such as "4-8 Jan"."""
    readings = span_readings(value, near)
    if not readings:
        raise CellError(_why_not_a_date(value, near))
    if order and order not in readings:
        raise CellError(Dates.OTHER_ORDER(value=quoted(value), order=order))
    span, *others = [readings[order]] if order else dict.fromkeys(readings.values())
    if others:
        raise CellError(Dates.AMBIGUOUS(value=quoted(value), one=span, other=others[0], cure=cure))
    if span.last < span.first:
        raise CellError(Dates.BACKWARDS(value=quoted(value)))
    return span


def settle_order(
    values: Iterable[object], start: date | None = None, days: int = 7
) -> Order | None:
    """The order of day and month that these dates show, or None if they leave it open.

    A date that can be read only one way settles it. Failing that, so do dates that fall in the
    `days` from `start` when read one way and not the other.
    """
    readings = [span_readings(value, start) for value in values]
    shown = {order for reading in readings if len(reading) == 1 for order in reading}
    if not shown and start:
        for reading in readings:
            inside = [
                order
                for order, span in reading.items()
                if any(0 <= (day - start).days < days for day in span)
            ]
            if len(inside) == 1:
                shown.update(inside)
    return shown.pop() if len(shown) == 1 else None


def date_readings(value: object, near: date | None = None) -> dict[Order, date]:
    """The date that the value would be in each order. Empty if it is no date in either."""
    if isinstance(value, datetime):
        return dict.fromkeys(ORDERS, value.date()) if value.time() == time() else {}
    if isinstance(value, date):
        return dict.fromkeys(ORDERS, value)
    return {
        order: day
        for order, parts in date_parts(value).items()
        if (day := _date(parts, near)) and parts.weekday in (None, day.weekday())
    }


def span_readings(value: object, near: date | None = None) -> dict[Order, DateSpan]:
    """As `date_readings`, for a date or a range. A backward range is kept, to be reported."""
    if isinstance(value, date) or date_parts(value):
        return {order: DateSpan(day, day) for order, day in date_readings(value, near).items()}
    return {
        order: span
        for order, ends in range_parts(value).items()
        if (span := _span(*ends, near))
        and all(end.weekday in (None, day.weekday()) for end, day in zip(ends, span, strict=True))
    }


def date_and_time(cell: Cell) -> tuple[Cell, Cell]:
    """The two parts of a cell that has both. Any other cell comes back as each."""
    if isinstance(cell.value, datetime) and cell.value.year > 1904:
        return cell._replace(value=cell.value.date()), cell._replace(value=cell.value.time())
    if found := _WITH_TIME.fullmatch(fold(cell.value)):
        return cell._replace(value=found[1]), cell._replace(value=found[2] + (found[3] or ""))
    return cell, cell


def read_weekday(value: object) -> int | None:
    """0 for "Monday", "Mon", "Mondays" or "every Monday", and so on. None for anything else."""
    word = fold(value).removeprefix("every ").removesuffix(".")
    return WEEKDAY_WORDS.get(word[:-1] if word.endswith("days") else word)


def _date(parts: Parts, near: date | None) -> date | None:
    """Without a year, the date in the three months before `near` or the nine after it."""
    if parts.year is not None:
        return _in_year(parts, parts.year)
    if near:
        for year in (near.year - 1, near.year, near.year + 1):
            found = _in_year(parts, year)
            if found and -_DAYS_BEFORE <= (found - near).days <= _DAYS_AFTER:
                return found
    return None


def _in_year(parts: Parts, year: int) -> date | None:
    with suppress(ValueError):
        return date(year, parts.month or 0, parts.day)
    return None


def _span(first: Parts, last: Parts, near: date | None) -> DateSpan | None:
    """An end with no year takes it from the other, across New Year if need be."""
    # "4 Feb - 8 Jan" is likelier a slip than eleven months, so it does not turn the year.
    turn = int((first.month or 0) - (last.month or 0) > 1)

    def starting_in(year: int) -> DateSpan | None:
        start = _in_year(first, year)
        end = _in_year(last, year + turn if last.year is None else last.year)
        return DateSpan(start, end) if start and end else None

    if first.year is not None:
        return starting_in(first.year)
    if last.year is not None:
        return starting_in(last.year - turn)
    if near is None or (start := _date(first, near)) is None:
        return None
    under_way = starting_in(start.year - 1)  # long leave, which began months ago
    if under_way and under_way.first <= near <= under_way.last:
        return under_way
    return starting_in(start.year)


def _why_not_a_date(value: object, near: date | None) -> Message:
    ends = [[parts] for parts in date_parts(value).values()] or range_parts(value).values()
    for end in chain.from_iterable(ends):
        if end.year is None and near is None and _date(end, _LEAP_YEAR):
            return Dates.NO_YEAR(value=quoted(value))
        if (day := _date(end, near)) and end.weekday not in (None, day.weekday()):
            return Dates.WRONG_WEEKDAY(value=quoted(value), day=day)
    if not ends and _LIST.search(fold(value)):
        return Dates.SEVERAL(value=quoted(value))
    return Dates.NOT_A_DATE(value=quoted(value))
