"""A ward file's dates, all read with one order of day and month."""

from datetime import date

from offduty.files.cells import Cell, CellError, quoted
from offduty.files.dates import (
    ORDERS,
    Order,
    Span,
    date_readings,
    read_date,
    read_span,
    settle_order,
    span_readings,
)
from offduty.files.ward_formats.draft import Draft, Entry
from offduty.files.ward_formats.words import NOTHING, key
from ward_model.limits import MAX_ENTRIES
from ward_model.messages.formats import counted, date_name
from ward_model.shifts import dates_from

_DATE_FIELDS = ("starts", "ends", "date", "from", "to")
_YEAR = 366  # days
_FAR_LISTED = 3  # for each of the ward's lists
_ORDER_WORDS = {
    "day first": ("day first", "dmy", "d m y", "dd mm yyyy", "day month", "day month year", "uk"),
    "month first": (
        "month first",
        "mdy",
        "m d y",
        "mm dd yyyy",
        "month day",
        "month day year",
        "us",
    ),
}


class WardDates:
    """The order comes from the setting, or a date that has only one reading, or the period."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.start: date | None = None
        first = draft.settings.cell("week_start")
        entries = (*draft.nurses, *draft.changes, *draft.demand, *draft.leave)
        entries += (*draft.requests, *draft.holidays)
        dated = (x.cells[name] for x in entries for name in _DATE_FIELDS if name in x.cells)
        cells = (first, *dated, *draft.other_dates)
        distinct: dict[object, Cell] = {}
        for cell in cells:
            distinct.setdefault(cell.value, cell)
        self.order = self._setting() or self._settle(first, list(distinct.values()))
        self.known: dict[object, Span] = {}
        self.spread = 0  # entries made from ranges
        self.start = draft.read(first, "the first day of the roster", self._date, None)

    def read(self, cell: Cell, what: str, spare: date) -> date:
        return self.draft.read(cell, what, self._date, spare)

    def span(self, cell: Cell, what: str) -> Span:
        """A date or a range. After a fault, `date.min` stands in."""
        return self.draft.read(cell, what, self._span, Span(date.min, date.min))

    def each(self, cell: Cell, what: str) -> tuple[date, ...]:
        """The date, or every date of a range, for an entry that is repeated on each."""
        return self.draft.read(cell, what, self._each, (date.min,))

    def remark_on_far_dates(self) -> None:
        """A slip in the year would otherwise move an entry out of the roster unseen."""
        draft = self.draft
        for entries in (draft.nurses, draft.demand, draft.leave, draft.requests):
            far = list(dict.fromkeys(filter(None, map(self._far_cell, entries))))
            for place, span in far[:_FAR_LISTED]:
                distance = (
                    f"more than a year from the roster's start, {date_name(self.start or date.min)}"
                )
                draft.remark(place, f"This is {span}: {distance}. Check the year.")
            if rest := far[_FAR_LISTED:]:
                more = counted(len(rest), "more date")
                draft.remark(rest[0][0], f"Also more than a year away: {more}, from this one on.")

    def _far_cell(self, entry: Entry) -> tuple[str, Span] | None:
        for cell in (entry.cells[name] for name in _DATE_FIELDS if name in entry.cells):
            span = self.known.get(cell.value)
            if span and self.start and any(abs((x - self.start).days) > _YEAR for x in span):
                return cell.place, span
        return None

    def _date(self, value: object) -> date:
        day = read_date(value, self.order, self.start, self.draft.date_cure)
        self.known[value] = Span(day, day)
        return day

    def _span(self, value: object) -> Span:
        if value not in self.known:
            self.known[value] = read_span(value, self.order, self.start, self.draft.date_cure)
        return self.known[value]

    def _each(self, value: object) -> tuple[date, ...]:
        span = self._span(value)
        if span.days > _YEAR:
            raise CellError(f"{quoted(value)} is longer than a year. Check it, or split it.")
        self.spread += span.days - 1
        if span.days > 1 and self.spread > MAX_ENTRIES:
            raise CellError(f"The ranges come to over {MAX_ENTRIES:,} dates. Shorten some.")
        return dates_from(span.first, span.days)

    def _setting(self) -> Order | None:
        cell = self.draft.settings.cell("date_order")
        if key(cell.value) in NOTHING and not cell.problem:
            return None
        return self.draft.read(cell, "the order", _order, None)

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
            reason = "that fits the roster's first week"
        if order:
            cell, found = doubtful[0]
            self.draft.remark(
                cell.place,
                f"Dates were read {order}, because {reason}: {quoted(cell.value)} is "
                f"{found[order]}.",
            )
        return order


def _order_of_start(
    starts: dict[Order, date], readings: list[dict[Order, Span]]
) -> tuple[Order | None, str]:
    """The order that puts more of the file's dates in the first week, or that starts on Monday."""
    inside = {
        order: sum(0 <= (x[order].first - start).days < 7 for x in readings if order in x)
        for order, start in starts.items()
    }
    fitting = [order for order in starts if inside[order] > 1]  # the start itself is one
    if len(fitting) == 1:
        return fitting[0], "that fits the roster's first week"
    mondays = [order for order, start in starts.items() if start.weekday() == 0]
    return mondays[0] if len(mondays) == 1 else None, "the roster then starts on a Monday"


def _order(value: object) -> Order:
    for order in ORDERS:
        if key(value) in _ORDER_WORDS[order]:
            return order
    raise CellError(f'{quoted(value)} is not an order. Use "day first" or "month first".')
