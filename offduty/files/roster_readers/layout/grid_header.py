"""The row of dates at the top of a roster's grid, and what the other columns hold."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from offduty.files.cells import Cell, column_letters, quoted
from offduty.files.dates import date_readings, read_weekday
from offduty.files.dates.calendar_words import first_weekdays
from offduty.files.dates.forms import ORDERS, Order
from offduty.files.roster_readers.cell_codes import is_figure
from offduty.files.roster_readers.layout.headings import MEMORY_ROLES, NAMING_ROLES, ROLES, role_of
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.spreadsheets.sheet import SheetRow
from offduty.files.ward_formats.words import key
from offduty.views.labels import HOURS_HEADINGS
from ward_model.errors import Fault
from ward_model.messages.layouts import Layouts
from ward_model.messages.message import Message
from ward_model.ward.model import Ward

_DIGIT = re.compile(r"\d")
_FEWEST_DATES = 5  # in a header: a week, less a slip or two
_ROWS_LOOKED_AT = 60  # to find the names, where no heading says where they are


@dataclass(frozen=True)
class Header:
    row: SheetRow
    dates: dict[int, date]  # by column
    roles: dict[str, int]  # the column of each, such as "name" or "grade"
    totals: frozenset[int]  # columns
    others: dict[int, Cell]  # the headings of the columns that are not read
    weekdays: SheetRow | None = None
    is_numbered: bool = False  # its dates are day numbers, which may bring faults and remarks
    faults: Sequence[Fault] = ()
    remarks: Sequence[Fault] = ()

    @property
    def is_ours(self) -> bool:
        """Whether offduty wrote it."""
        headings = [self.row.cell(column).text for column in range(3)]
        return headings == ["Nurse", "ID", "Grade"] and not self.is_numbered

    def cell(self, row: SheetRow, role: str) -> Cell:
        """The row's cell for a role. It is blank if it is only part of a merged label."""
        if role not in self.roles:
            return Cell(None, row.place)
        cell = row.cell(self.roles[role])
        return Cell(None, cell.place) if cell.merged and role != "grade" else cell

    def is_weekdays(self, row: SheetRow) -> bool:
        shown = self.weekdays
        return shown is not None and all(
            row.cell(column).text == shown.cell(column).text for column in self.dates
        )

    def unread(self, column: int) -> Message:
        cell = self.others.get(column)
        heading = Layouts.HEADED(heading=quoted(cell.value)) if cell and cell.text else None
        if self.row.turned:
            return Layouts.ROW_UNREAD(number=column + 1, heading=heading)
        return Layouts.COLUMN_UNREAD(letters=column_letters(column), heading=heading)


def read_header(
    rows: Sequence[SheetRow], index: int, reader: RosterReader, near: date
) -> Header | None:
    """The header in this row, if it has dates in full. `near` supplies a missing year."""
    row = rows[index]
    words = (cell.value for cell in row.cells.values() if not _DIGIT.search(cell.text))
    roles = [ROLES.get(key(word)) for word in words]
    is_headed = {"name", "id"} <= {*roles}
    if reader.allow_leavers and roles == ["name"]:  # unless it is a title, over a wider table
        is_headed = all(max(below.cells) <= max(row.cells) for below in rows[index + 1 : index + 4])
    # A period or a history may have very few dates. Only its other headings then show the header.
    may_be_short = reader.ward.kind.step == 1 or reader.allow_leavers
    fewest = 1 if is_headed and may_be_short else _FEWEST_DATES
    cells = {
        column: cell
        for column, cell in row.cells.items()
        if not cell.merged and _DIGIT.search(cell.text)
    }
    dates = _dates(cells, near) if len({cell.text for cell in cells.values()}) >= fewest else {}
    return header_with(rows, index, dates, reader) if len(set(dates.values())) >= fewest else None


def header_with(
    rows: Sequence[SheetRow], index: int, dates: dict[int, date], reader: RosterReader
) -> Header | None:
    """The header that has these dates. Its other headings may be in the row above or below."""
    row, known = rows[index], _roles_on(reader.ward)
    weekdays, _ = weekday_row(rows, index, list(dates))
    heading_rows = [row, *rows[max(index - 1, 0) : index]]
    heading_rows += [
        below for below in rows[index + 1 :][:1] if below is weekdays or is_headings(below)
    ]
    roles, totals = dict[str, int](), set()
    for column, cell in (item for headings in heading_rows for item in headings.cells.items()):
        role = role_of(cell.value, known) if column not in dates else None
        if role == "total":
            totals.add(column)
        elif role and column not in roles.values():
            # Of "Nurse" and "Name" together, the first holds her id.
            if role == "name" and "name" in roles and "id" not in roles:
                roles["id"] = roles.pop("name")
            roles.setdefault(role, column)
    if NAMING_ROLES.isdisjoint(roles) or (roles.keys() & NAMING_ROLES == {"id"} and row.turned):
        if len(set(dates.values())) < len(dates) or _span(dates) > 2 * len(dates):
            return None  # a row of cover such as 3/2, or a list that has dates in it
        roles["name"] = _names_column(reader, rows[index + 1 :][:_ROWS_LOOKED_AT], dates, roles)
    used = {*dates, *roles.values(), *totals}
    others = {column: cell for column, cell in row.cells.items() if column not in used}
    return Header(row, dates, roles, frozenset(totals), others, weekdays)


def weekday_row(
    rows: Sequence[SheetRow], index: int, columns: Sequence[int]
) -> tuple[SheetRow | None, frozenset[int]]:
    """The row of weekdays next to these dates, if any, and the weekdays that the first could be."""
    for row in (*rows[max(index - 1, 0) : index], *rows[index + 1 :][:1]):
        words = [row.cell(column).text for column in columns]
        # A template has no weekday for the days that its month lacks.
        while len(words) > 28 and not words[-1]:
            words.pop()
        if len(words) >= _FEWEST_DATES and (first := first_weekdays(words)):
            return row, frozenset(first)
    return None, frozenset()


def _names_column(
    reader: RosterReader, rows: Sequence[SheetRow], dates: dict[int, date], roles: dict[str, int]
) -> int:
    """The column with most of the ward's nurses or, failing that, the most different words."""
    free = sorted({column for row in rows for column in row.cells} - {*dates, *roles.values()})

    def likeness(column: int) -> tuple[int, int, bool, int]:
        cells = [row.cells[column] for row in rows if column in row.cells]
        words = [cell for cell in cells if not is_figure(cell)]
        by_name, in_all = (sum(map(reader.who.is_known, some)) for some in (words, cells))
        return by_name, in_all, column < min(dates), len({cell.text for cell in words})

    return max(free, key=likeness, default=max(dates) + 1)


def _roles_on(ward: Ward) -> dict[str, str]:
    """The roles by heading. One that means nothing on this ward is left to the manager's use."""
    if ward.kind.counts_hours:
        totals = map(key, [*ward.code_table.worked, *HOURS_HEADINGS.values()])
        # "Owed" is the total after the roster. Only "Owed before" is read.
        roles = {heading: role for heading, role in ROLES.items() if heading != "owed"}
        return dict.fromkeys(totals, "total") | roles | MEMORY_ROLES
    unused = ("owed",) if ward.groups else ("owed", "groups")
    return {heading: role for heading, role in ROLES.items() if role not in unused}


def is_headings(row: SheetRow) -> bool:
    """True of a row of weekdays, or of headings such as "Nurse", with nothing else in it."""
    words = [cell.text for cell in row.cells.values()]
    weekdays = sum(read_weekday(word) is not None for word in words)
    initials = len(words) >= 7 and "".join(words).upper() in "MTWTFSS" * (len(words) // 7 + 2)
    roles = Counter(ROLES.get(key(word)) for word in words)
    return initials or weekdays >= 5 or (roles[None] == 0 and bool(roles["name"] or roles["id"]))


def _dates(cells: dict[int, Cell], near: date) -> dict[int, date]:
    """The reading with the most dates, then the closest together, then on the ward's weekday."""
    readings = [
        _read(cells, order, near + timedelta(days)) for days in (0, 270, -270) for order in ORDERS
    ]
    return min(
        filter(None, readings),
        key=lambda dates: (-len(dates), _span(dates), (min(dates.values()) - near).days % 7 != 0),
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
