"""A ward file's dates, all read with one order of day and month."""

from datetime import date

from offduty.files.cells import Cell, CellError, quoted
from offduty.files.dates import (
    DateSpan,
    date_readings,
    read_date,
    read_span,
    settle_order,
    span_readings,
)
from offduty.files.dates.forms import ORDERS, Order
from offduty.files.ward_formats.parts import IN_FAULT_ORDER
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.raw import RawWard
from offduty.files.ward_formats.words import NOTHING, key
from ward_model.limits import MAX_ENTRIES
from ward_model.messages.message import Sentence
from ward_model.messages.ward_files import Calendar
from ward_model.shifts import dates_from

_YEAR = 366  # days
_FAR_LISTED = 3  # for each of the ward's lists
_ORDER_WORDS = {
    "day first": "day first, dmy, d m y, dd mm yyyy, day month, day month year, uk",
    "month first": "month first, mdy, m d y, mm dd yyyy, month day, month day year, us",
}


class WardDates:
    """The order comes from the setting, or a date that has only one reading, or the period."""

    def __init__(self, raw: RawWard) -> None:
        self.raw = raw
        self.start: date | None = None
        first = raw.settings.cell("week_start")
        dated = (cell for part in IN_FAULT_ORDER for row in _date_cells(raw, part) for cell in row)
        distinct: dict[object, Cell] = {}
        for cell in (first, *dated, *raw.other_dates):
            distinct.setdefault(cell.value, cell)
        self.order = self._setting() or self._settle(first, list(distinct.values()))
        self.known: dict[object, DateSpan] = {}
        self.spread = 0  # entries made from ranges
        self.start = raw.read(first, "the first day of the roster", self.day, None)

    def day(self, value: object) -> date:
        day = read_date(value, self.order, self.start, self.raw.date_cure)
        self.known[value] = DateSpan(day, day)
        return day

    def span(self, value: object) -> DateSpan:
        """A date or a range."""
        if value not in self.known:
            self.known[value] = read_span(value, self.order, self.start, self.raw.date_cure)
        return self.known[value]

    def each(self, value: object) -> tuple[date, ...]:
        """The date, or every date of a range, for an entry that is repeated on each."""
        span = self.span(value)
        if span.days > _YEAR:
            raise CellError(Calendar.OVER_A_YEAR(value=quoted(value)))
        self.spread += span.days - 1
        if span.days > 1 and self.spread > MAX_ENTRIES:
            raise CellError(Calendar.TOO_MANY_DATES(most=MAX_ENTRIES))
        return dates_from(span.first, span.days)

    def remark_on_far_dates(self) -> None:
        """A slip in the year would otherwise move an entry out of the roster unseen."""
        for part in (part for part in IN_FAULT_ORDER if part.version == 1):
            far = list(dict.fromkeys(filter(None, map(self._far, _date_cells(self.raw, part)))))
            for place, span in far[:_FAR_LISTED]:
                self.raw.remark(place, Calendar.FAR(span=span, start=self.start))
            if rest := far[_FAR_LISTED:]:
                self.raw.remark(rest[0][0], Calendar.MORE_FAR(count=len(rest)))

    def _far(self, cells: list[Cell]) -> tuple[str, DateSpan] | None:
        for cell in cells:
            span = self.known.get(cell.value)
            if span and self.start and any(abs((day - self.start).days) > _YEAR for day in span):
                return cell.place, span
        return None

    def _setting(self) -> Order | None:
        cell = self.raw.settings.cell("date_order")
        if key(cell.value) in NOTHING and not cell.problem:
            return None
        return self.raw.read(cell, "the order", _order, None)

    def _settle(self, first: Cell, cells: list[Cell]) -> Order | None:
        starts = date_readings(first.value)
        near = next(iter(starts.values()), None)
        readings = [(cell, span_readings(cell.value, near)) for cell in cells]
        doubtful = [(cell, found) for cell, found in readings if len(set(found.values())) > 1]
        shown = {order for _, found in readings if len(found) == 1 for order in found}
        if not doubtful or len(shown) > 1:
            return None
        if shown:
            return shown.pop()
        if len(set(starts.values())) > 1:
            order, reason = _order_of_start(starts, [found for _, found in readings])
        else:
            # Only the first week is sure to be rostered. Later leave would make a poor witness.
            order = settle_order((cell.value for cell, _ in doubtful), near)
            reason = Calendar.ORDER_BY_WEEK
        if order:
            cell, found = doubtful[0]
            self.raw.remark(
                cell.place, reason(order=order, value=quoted(cell.value), span=found[order])
            )
        return order


def _date_cells(raw: RawWard, part: Part) -> list[list[Cell]]:
    """Those of each entry."""
    names = [field.name for field in part.fields if field.holds in ("date", "dates")]
    return [[entry.cells[name] for name in names if name in entry.cells] for entry in raw[part]]


def _order_of_start(
    starts: dict[Order, date], readings: list[dict[Order, DateSpan]]
) -> tuple[Order | None, Sentence]:
    """The order that puts more of the file's dates in the first week, or that starts on Monday."""
    inside = {
        order: sum(
            0 <= (spans[order].first - start).days < 7 for spans in readings if order in spans
        )
        for order, start in starts.items()
    }
    fitting = [order for order in starts if inside[order] > 1]  # the start itself is one
    if len(fitting) == 1:
        return fitting[0], Calendar.ORDER_BY_WEEK
    mondays = [order for order, start in starts.items() if start.weekday() == 0]
    return mondays[0] if len(mondays) == 1 else None, Calendar.ORDER_BY_MONDAY


def _order(value: object) -> Order:
    for order in ORDERS:
        if key(value) in _ORDER_WORDS[order].split(", "):
            return order
    raise CellError(Calendar.NOT_AN_ORDER(value=quoted(value)))
