"""Which of a sheet's dates are the roster's own. A few days of last month in front are history."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from offduty.files.roster_readers.layout.grid_lines import Grid
from offduty.files.roster_readers.reader import RosterReader
from ward_model.messages.formats import date_name

MOST_EXTRA = 10  # dates of the month before, or of the one after


def all_dates(reader: RosterReader, grids: Sequence[Grid]) -> list[date]:
    """In order, after a fault for any that is repeated or missing.

    Two sheets may share a date only if they share all, or if it is at the edge of a month.
    """
    places: dict[date, str] = {}
    for grid in {x.dates: x for x in grids}.values():
        columns = grid.header.dates.items() if grid.header else enumerate(grid.dates)
        own: dict[date, str] = {}
        for column, day in columns:
            place = grid.header.row.cell(column).place if grid.header else ""
            if day in own or (day in places and not is_overlap(grid, day)):
                message = f"{date_name(day)} has a column already ({(places | own)[day]})."
                reader.fault(place, f"{message} Correct the date, or delete one column.")
            own.setdefault(day, place)
        places |= {day: x for day, x in own.items() if not (day in places or is_overlap(grid, day))}
    days = sorted({day for grid in grids for day in grid.dates})
    for before, after in [(x, y) for x, y in pairwise(days) if (y - x).days > 1]:
        message = f"The dates jump from {date_name(before)} to {date_name(after)}."
        place = _after(grids, before) or places.get(after, "")
        reader.fault(place, f"{message} Give each day a column, with its date as the heading.")
    return days


def is_overlap(grid: Grid, day: date) -> bool:
    """Whether the grid is of one month, and only shows this date beside it."""
    month = _whole_month(grid.dates)
    return month is not None and not grid.dates[month.start] <= day <= grid.dates[month.stop - 1]


def own_dates(reader: RosterReader, grids: Sequence[Grid], days: Sequence[date]) -> range:
    """Their places among all the dates."""
    ward, own = reader.ward, range(len(days))
    month, lead = _whole_month(days), (ward.start - days[0]).days
    is_hers = any(x.is_list or (x.header and not x.header.is_ours) for x in grids)
    is_numbered = any(x.header and x.header.is_numbered for x in grids)
    # Five whole weeks may hold a month, and still be a roster of five weeks.
    is_monthly = ward.days == "month" or len(days) % 7 != 0
    is_monthly |= reader.is_open and month is not None and month.stop == len(days)
    if not ward.shifts:
        own = _own_weeks(reader, grids, days, month)
    elif is_hers and 0 < lead <= min(MOST_EXTRA, len(days) // 3) and not reader.is_open:
        own = range(lead, month.stop if month and month.start == lead else len(days))
    elif month and is_hers and is_monthly and (lead or reader.is_open or is_numbered):
        own = month if lead or reader.is_open or not month.start else own
    if own.stop < len(days):
        cut = f"{date_name(days[own.stop])} to {date_name(days[-1])}"
        why = "the month" if ward.shifts else "the ward's last whole week"
        reader.note("", f"The dates from {cut} come after {why}, and were passed over.")
    return own


def _own_weeks(
    reader: RosterReader, grids: Sequence[Grid], days: Sequence[date], month: range | None
) -> range:
    """A weekly ward's roster has whole weeks. Its history only has to end with one."""
    offset, count = (days[0] - reader.ward.start).days, len(days)
    first, end = -offset % 7, count - (offset + count) % 7
    if reader.allow_leavers:
        return range(end if end > 0 and offset + end >= 0 and (month or count % 7) else count)
    if offset < 0 and -offset <= MOST_EXTRA and end == count and -offset % 7:
        first = -offset
    if end > first and (month or (count % 7 and end == count)) and offset + first >= 0:
        return range(first, end)
    if count % 7 and not reader.faults:
        message = (
            f"There are {count} dates, from {date_name(days[0])} to {date_name(days[-1])}. A "
            "roster has whole weeks: add the missing days, or correct a heading that is not a date."
        )
        reader.fault(_after(grids, days[-1]) or "", message)
    return range(count)


def _whole_month(days: Sequence[date]) -> range | None:
    """The places of a calendar month's dates, if there are few others on either side."""
    firsts = [place for place, day in enumerate(days[: MOST_EXTRA + 1]) if day.day == 1]
    ends = [
        place + 1 for place, day in enumerate(days) if day.day == monthrange(day.year, day.month)[1]
    ]
    if firsts and ends and len(days) - ends[-1] <= MOST_EXTRA and ends[-1] - firsts[0] >= 28:
        return range(firsts[0], ends[-1])
    return None


def _after(grids: Sequence[Grid], day: date) -> str | None:
    """The place of a heading that follows this date's, and is not a date."""
    for header in filter(None, (grid.header for grid in grids)):
        for column, found in header.dates.items():
            if found == day and column + 1 not in {*header.dates, *header.roles.values()}:
                return header.row.cell(column + 1).place
    return None
