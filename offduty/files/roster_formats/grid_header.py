"""The row of dates at the top of a roster's grid, and what the other columns hold."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from offduty.files.cells import Cell, column_letters, quoted
from offduty.files.dates import ORDERS, Order, date_readings, read_weekday
from offduty.files.roster_formats.appearance import HOURS_HEADINGS
from offduty.files.roster_formats.draft import Draft
from offduty.files.tables import SheetRow
from offduty.files.ward_formats.words import key, spellings
from ward_model.shifts import date_name
from ward_model.ward import Ward

_ROLES = spellings(
    name="nurse, nurses, nurse name, full name, staff, staff name, staff member, employee, who",
    id="nurse id, staff id, staff no, staff number, employee id, employee number, ref",
    grade="band, role, level",
    bank="bank nurse, bank staff, is bank",
    total="e, l, n, totals, shifts, earlies, lates, nights",
    groups="group",
    owed="owed before",
)
_DIGIT = re.compile(r"\d")
_FEWEST_DATES = 5  # in a header: a week, less a slip or two


@dataclass(frozen=True)
class Header:
    """`dates` and `roles` give each column that is read. `others` are the headings of the rest."""

    row: SheetRow
    dates: dict[int, date]
    roles: dict[str, int]
    totals: frozenset[int]
    others: dict[int, Cell]

    def cell(self, row: SheetRow, role: str) -> Cell:
        """A blank one if there is no such column, or if a label is only merged into it."""
        if role not in self.roles:
            return Cell(None, row.place)
        cell = row.cell(self.roles[role])
        return Cell(None, cell.place) if cell.merged and role != "grade" else cell

    def describe(self, column: int) -> str:
        heading = self.others.get(column)
        named = f" ({quoted(heading.value)})" if heading and heading.text else ""
        return f"Column {column_letters(column)}{named}"


def read_header(rows: tuple[SheetRow, ...], index: int, ward: Ward) -> Header | None:
    """The header in this row, if it is one. Headings may be in the row above or below the dates."""
    row, known = rows[index], _roles_on(ward)
    # A period may be shorter than a week, and its headings then show the row for what it is.
    is_headed = ward.shifts and {"name", "id"} <= {
        known.get(key(x.value)) for x in row.cells.values()
    }
    fewest, near = 1 if is_headed else _FEWEST_DATES, ward.start
    cells = {
        x: cell for x, cell in row.cells.items() if not cell.merged and _DIGIT.search(cell.text)
    }
    dates = _dates(cells, near) if len({x.text for x in cells.values()}) >= fewest else {}
    if len(set(dates.values())) < fewest:
        return None
    neighbours = [*rows[max(index - 1, 0) : index], *filter(is_headings, rows[index + 1 :][:1])]
    roles, totals = dict[str, int](), set()
    for column, cell in [item for x in (row, *neighbours) for item in x.cells.items()]:
        role = known.get(key(cell.value)) if column not in dates else None
        if role == "total":
            totals.add(column)
        elif role and column not in roles.values():
            # Of "Nurse" and "Name" together, the first holds her id.
            if role == "name" and "name" in roles and "id" not in roles:
                roles["id"] = roles.pop("name")
            roles.setdefault(role, column)
    if not {"name", "id"} & roles.keys():
        if len(set(dates.values())) < len(dates) or _span(dates) > 2 * len(dates):
            return None  # a row of cover such as 3/2, or a list that has dates in it
        free = [column for column in range(min(dates)) if column not in roles.values()]
        filled = (x for x in free if any(x in below.cells for below in rows[index + 1 :][:3]))
        roles["name"] = next(filled, max(dates) + 1)
    used = {*dates, *roles.values(), *totals}
    others = {column: cell for column, cell in row.cells.items() if column not in used}
    return Header(row, dates, roles, frozenset(totals), others)


def _roles_on(ward: Ward) -> dict[str, str]:
    """A weekly ward's roster may have columns of its own that are only headed like later ones."""
    if ward.shifts:
        return dict.fromkeys(map(key, [*ward.book.worked, *HOURS_HEADINGS.values()]), "total") | {
            x: role for x, role in _ROLES.items() if x != "owed"
        }
    unused = ("owed", *["groups"] * (not ward.groups))
    return {heading: role for heading, role in _ROLES.items() if role not in unused}


def is_headings(row: SheetRow) -> bool:
    """True of a row of weekdays, or of headings such as "Nurse", with nothing else in it."""
    words = [cell.text for cell in row.cells.values()]
    weekdays = sum(read_weekday(word) is not None for word in words)
    initials = len(words) >= 7 and "".join(words).upper() in "MTWTFSS" * (len(words) // 7 + 2)
    roles = Counter(_ROLES.get(key(word)) for word in words)
    return initials or weekdays >= 5 or (roles[None] == 0 and bool(roles["name"] or roles["id"]))


def check_dates(draft: Draft, headers: list[Header]) -> list[date]:
    """All the dates in order, after a fault for any that is repeated or missing."""
    places: dict[date, str] = {}
    for header in headers:
        for column, day in header.dates.items():
            place = header.row.cell(column).place
            if day in places:
                message = f"{date_name(day)} has a column already ({places[day]})."
                draft.fault(place, f"{message} Correct the date, or delete one column.")
            places.setdefault(day, place)
    days = sorted(places)
    gaps = [(x, y) for x, y in pairwise(days) if (y - x).days > 1]
    for before, after in gaps:
        message = f"The dates jump from {date_name(before)} to {date_name(after)}."
        place = _after(headers, before) or places[after]
        draft.fault(place, f"{message} Give each day a column, with its date as the heading.")
    if len(days) % 7 and not (draft.faults or draft.ward.shifts):
        message = (
            f"There are {len(days)} dates, from {date_name(days[0])} to {date_name(days[-1])}. A "
            "roster has whole weeks: add the missing days, or correct a heading that is not a date."
        )
        draft.fault(_after(headers, days[-1]) or places[days[-1]], message)
    return days


def _after(headers: list[Header], day: date) -> str | None:
    """The place of a heading that follows this date's, and is not a date."""
    for header in headers:
        for column, found in header.dates.items():
            if found == day and column + 1 not in {*header.dates, *header.roles.values()}:
                return header.row.cell(column + 1).place
    return None


def _dates(cells: dict[int, Cell], near: date) -> dict[int, date]:
    """Days that run on settle the order of day and month, and the ward's weeks settle the year."""
    readings = [
        _read(cells, order, near + timedelta(days)) for days in (0, 270, -270) for order in ORDERS
    ]
    return min(
        filter(None, readings),
        key=lambda x: (-len(x), _span(x), (min(x.values()) - near).days % 7 != 0),
        default={},
    )


def _read(cells: dict[int, Cell], order: Order, near: date) -> dict[int, date]:
    dates = {}
    for column, cell in cells.items():
        if day := date_readings(cell.value, near).get(order):
            dates[column] = near = day
    return dates


def _span(dates: dict[int, date]) -> int:
    return (max(dates.values()) - min(dates.values())).days
