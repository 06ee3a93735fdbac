"""Which of a sheet's dates are the roster's. It may also show a few of the months on each side."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from offduty.files.roster_readers.layout.grid_lines import SheetGrid
from offduty.files.roster_readers.reader import RosterReader
from ward_model.messages.layouts import GridDates

MOST_EXTRA = 10  # dates of the month before, or of the one after


def all_dates(reader: RosterReader, grids: Sequence[SheetGrid]) -> list[date]:
    """The grids' dates in order. One that is repeated or missing is a fault.

    Two sheets may share a date only if they share all, or if it is at the edge of a month.
    """
    places: dict[date, str] = {}
    for grid in {grid.dates: grid for grid in grids}.values():
        columns = grid.header.dates.items() if grid.header else enumerate(grid.dates)
        here: dict[date, str] = {}
        for column, day in columns:
            place = grid.header.row.cell(column).place if grid.header else ""
            if day in here or (day in places and not is_overlap(grid, day)):
                reader.fault(place, GridDates.TWICE(day=day, first=(places | here)[day]))
            here.setdefault(day, place)
        places = {day: here[day] for day in here if not is_overlap(grid, day)} | places
    days = sorted({day for grid in grids for day in grid.dates})
    for before, after in pairwise(days):
        if (after - before).days > 1:
            place = _heading_after(grids, before) or places.get(after, "")
            reader.fault(place, GridDates.GAP(before=before, after=after))
    return days


def is_overlap(grid: SheetGrid, day: date) -> bool:
    """Whether the grid is of one calendar month, and this date is outside that month."""
    month = _whole_month(grid.dates)
    return month is not None and not grid.dates[month.start] <= day <= grid.dates[month.stop - 1]


def roster_dates(reader: RosterReader, grids: Sequence[SheetGrid], days: Sequence[date]) -> range:
    """The indices of the roster's dates among all the `days`."""
    if reader.ward.kind.step == 7:
        kept, cut = _whole_weeks(reader, grids, days), GridDates.AFTER_THE_WEEKS
    else:
        kept, cut = _period(reader, grids, days), GridDates.AFTER_THE_MONTH
    if kept.stop < len(days):
        reader.remark("", cut(first=days[kept.stop], last=days[-1]))
    return kept


def _period(reader: RosterReader, grids: Sequence[SheetGrid], days: Sequence[date]) -> range:
    """From the ward's start if that is near the front, or else a calendar month, or else all."""
    ward, everything = reader.ward, range(len(days))
    if all(grid.header and grid.header.is_ours for grid in grids):
        return everything
    month, lead = _whole_month(days), (ward.start - days[0]).days
    if 0 < lead <= min(MOST_EXTRA, len(days) // 3) and not reader.is_drafting:
        return range(lead, month.stop if month and month.start == lead else len(days))
    if month is None:
        return everything
    # Five whole weeks may hold a month, and still be a roster of five weeks.
    is_monthly = ward.days == "month" or len(days) % 7 != 0
    if reader.is_drafting:
        return month if is_monthly or month.stop == len(days) else everything
    is_numbered = any(grid.header and grid.header.is_numbered for grid in grids)
    return month if is_monthly and (lead or (is_numbered and not month.start)) else everything


def _whole_weeks(reader: RosterReader, grids: Sequence[SheetGrid], days: Sequence[date]) -> range:
    """A weekly ward's roster has whole weeks. Its history only has to end with one."""
    month, offset, count = _whole_month(days), (days[0] - reader.ward.start).days, len(days)
    first, end = -offset % 7, count - (offset + count) % 7
    if reader.allow_leavers:
        return range(end if end > 0 and offset + end >= 0 and (month or count % 7) else count)
    if offset < 0 and -offset <= MOST_EXTRA and end == count and -offset % 7:
        first = -offset
    if end > first and (month or (count % 7 and end == count)) and offset + first >= 0:
        return range(first, end)
    if count % 7 and not reader.faults:
        message = GridDates.PART_OF_A_WEEK(dates=count, first=days[0], last=days[-1])
        reader.fault(_heading_after(grids, days[-1]), message)
    return range(count)


def _whole_month(days: Sequence[date]) -> range | None:
    """The indices of a calendar month's dates, if there are few others on either side."""
    firsts = [index for index, day in enumerate(days[: MOST_EXTRA + 1]) if day.day == 1]
    ends = [
        index for index, day in enumerate(days, 1) if day.day == monthrange(day.year, day.month)[1]
    ]
    if firsts and ends and len(days) - ends[-1] <= MOST_EXTRA and ends[-1] - firsts[0] >= 28:
        return range(firsts[0], ends[-1])
    return None


def _heading_after(grids: Sequence[SheetGrid], day: date) -> str:
    """The place of the heading next to this date's, if that was not read. It may be mistyped."""
    for header in filter(None, (grid.header for grid in grids)):
        for column, found in header.dates.items():
            if found == day and column + 1 not in {*header.dates, *header.roles.values()}:
                return header.row.cell(column + 1).place
    return ""
