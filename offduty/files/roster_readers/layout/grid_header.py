"""The row of dates at the top of a roster's grid, and what the other columns hold."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from offduty.files.cells import Cell, column_letters, quoted
from offduty.files.dates import ORDERS, Order, date_readings, read_weekday
from offduty.files.dates.calendar_words import first_weekdays
from offduty.files.roster_readers.cell_codes import is_figure
from offduty.files.roster_readers.layout.headings import MEMORY_ROLES, ROLES, role_of
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.tables import SheetRow
from offduty.files.ward_formats.words import key
from offduty.views.labels import HOURS_HEADINGS
from ward_model.errors import Fault
from ward_model.ward.model import Ward

_DIGIT = re.compile(r"\d")
_FEWEST_DATES = 5  # in a header: a week, less a slip or two
_NAMING = frozenset(("name", "id", "family"))
_ROWS_LOOKED_AT = 60  # to find the names, where no heading says where they are


@dataclass(frozen=True)
class Header:
    """`dates` and `roles` give each column that is read. `others` are the headings of the rest.

    `weekdays` is the row of them, if there is one. With `is_numbered` the dates are day numbers,
    and there may be `faults` and `remarks` on how they were read.
    """

    row: SheetRow
    dates: dict[int, date]
    roles: dict[str, int]
    totals: frozenset[int]
    others: dict[int, Cell]
    weekdays: SheetRow | None = None
    is_numbered: bool = False
    faults: Sequence[Fault] = ()
    remarks: Sequence[Fault] = ()

    @property
    def is_ours(self) -> bool:
        headings = [self.row.cell(column).text for column in range(3)]
        return headings == ["Nurse", "ID", "Grade"] and not self.is_numbered

    def cell(self, row: SheetRow, role: str) -> Cell:
        """A blank one if there is no such column, or if a label is only merged into it."""
        if role not in self.roles:
            return Cell(None, row.place)
        cell = row.cell(self.roles[role])
        return Cell(None, cell.place) if cell.merged and role != "grade" else cell

    def is_weekdays(self, row: SheetRow) -> bool:
        shown = self.weekdays
        return bool(shown and all(row.cell(x).text == shown.cell(x).text for x in self.dates))

    def describe(self, column: int) -> str:
        heading = self.others.get(column)
        named = f" ({quoted(heading.value)})" if heading and heading.text else ""
        line = f"Row {column + 1}" if self.row.turned else f"Column {column_letters(column)}"
        return line + named


def read_header(
    rows: Sequence[SheetRow], index: int, reader: RosterReader, near: date
) -> Header | None:
    """The header in this row, if it has dates in full. `near` supplies a missing year."""
    row, ward = rows[index], reader.ward
    # A period may be shorter than a week, and so may history. Its headings then show it.
    words = [ROLES.get(key(x.value)) for x in row.cells.values() if not _DIGIT.search(x.text)]
    is_headed = {"name", "id"} <= {*words}
    if reader.allow_leavers and words == ["name"]:  # unless it is a title, over a wider table
        is_headed = all(max(x.cells) <= max(row.cells) for x in rows[index + 1 : index + 4])
    fewest = 1 if is_headed and (ward.shifts or reader.allow_leavers) else _FEWEST_DATES
    cells = {
        x: cell for x, cell in row.cells.items() if not cell.merged and _DIGIT.search(cell.text)
    }
    dates = _dates(cells, near) if len({x.text for x in cells.values()}) >= fewest else {}
    return header_with(rows, index, dates, reader) if len(set(dates.values())) >= fewest else None


def header_with(
    rows: Sequence[SheetRow], index: int, dates: dict[int, date], reader: RosterReader
) -> Header | None:
    """Its headings may be in the row above or below the dates."""
    row, known = rows[index], _roles_on(reader.ward)
    weekdays, _ = weekday_row(rows, index, list(dates))
    below = [x for x in rows[index + 1 :][:1] if x is weekdays or is_headings(x)]
    roles, totals = dict[str, int](), set()
    for column, cell in [
        y for x in (row, *rows[max(index - 1, 0) : index], *below) for y in x.cells.items()
    ]:
        role = role_of(cell.value, known) if column not in dates else None
        if role == "total":
            totals.add(column)
        elif role and column not in roles.values():
            # Of "Nurse" and "Name" together, the first holds her id.
            if role == "name" and "name" in roles and "id" not in roles:
                roles["id"] = roles.pop("name")
            roles.setdefault(role, column)
    if _NAMING.isdisjoint(roles) or (roles.keys() & _NAMING == {"id"} and row.turned):
        if len(set(dates.values())) < len(dates) or _span(dates) > 2 * len(dates):
            return None  # a row of cover such as 3/2, or a list that has dates in it
        roles["name"] = _names_column(reader, rows[index + 1 :][:_ROWS_LOOKED_AT], dates, roles)
    used = {*dates, *roles.values(), *totals}
    others = {column: cell for column, cell in row.cells.items() if column not in used}
    return Header(row, dates, roles, frozenset(totals), others, weekdays)


def weekday_row(
    rows: Sequence[SheetRow], index: int, columns: Sequence[int]
) -> tuple[SheetRow | None, frozenset[int]]:
    """The one above or below these columns' dates, and the weekdays that its first could be."""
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
    """The one with most of the ward's nurses or, failing that, with the most different words."""
    free = sorted({x for row in rows for x in row.cells} - {*dates, *roles.values()})

    def likeness(column: int) -> tuple[int, int, bool, int]:
        cells = [row.cells[column] for row in rows if column in row.cells]
        words = [x for x in cells if not is_figure(x)]
        known = (sum(map(reader.who.is_known, x)) for x in (words, cells))
        return next(known), next(known), column < min(dates), len({x.text for x in words})

    return max(free, key=likeness, default=max(dates) + 1)


def _roles_on(ward: Ward) -> dict[str, str]:
    """A weekly ward's roster may have columns of its own that are only headed like later ones."""
    if ward.shifts:
        return dict.fromkeys(
            map(key, [*ward.code_table.worked, *HOURS_HEADINGS.values()]), "total"
        ) | {x: role for x, role in (ROLES | MEMORY_ROLES).items() if x != "owed"}
    unused = ("owed", *["groups"] * (not ward.groups))
    return {heading: role for heading, role in ROLES.items() if role not in unused}


def is_headings(row: SheetRow) -> bool:
    """True of a row of weekdays, or of headings such as "Nurse", with nothing else in it."""
    words = [cell.text for cell in row.cells.values()]
    weekdays = sum(read_weekday(word) is not None for word in words)
    initials = len(words) >= 7 and "".join(words).upper() in "MTWTFSS" * (len(words) // 7 + 2)
    roles = Counter(ROLES.get(key(word)) for word in words)
    return initials or weekdays >= 5 or (roles[None] == 0 and bool(roles["name"] or roles["id"]))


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
