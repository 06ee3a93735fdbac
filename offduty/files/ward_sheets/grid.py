"""Requests and leave kept as a grid: a row for each nurse, a column for each date, and codes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from offduty.files.dates import date_readings, read_weekday
from offduty.files.spreadsheets.sheet import Sheet, SheetRow
from offduty.files.ward_formats.codes import read_codes
from offduty.files.ward_formats.own_words import OwnWords
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.parts.staff import LEAVE, REQUESTS
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.wants import read_wants
from offduty.files.ward_sheets.table import HEADER_SEARCH_ROWS, Table, table_under
from offduty.files.ward_sheets.totals import says_total
from ward_model.messages.ward_files import WardSheets
from ward_model.shifts import GRANTING, WEEKDAYS

_STRENGTH_LAST = re.compile(r"(.+?)[ :,(]*(\d+|!|must)\)?")
_STRENGTH_FIRST = re.compile(r"(must|!) ?(.+)")


@dataclass(frozen=True)
class Grid:
    """`days` has the heading, a date or a weekday, of each column of codes."""

    table: Table
    days: dict[int, Cell]

    def read(self, raw: RawWard, part: Part) -> None:
        nurse_column, spelling = self.table.columns["nurse"], read_codes(raw)[2]
        raw.other_dates += self.days.values()
        for row in self.table.rows(raw, [nurse_column, *self.days]):
            counts = (
                cell.problem or cell.text.isdecimal()
                for i, cell in row.cells.items()
                if i in self.days
            )
            if says_total(row.cell(nurse_column).text) and (found := list(counts)) and all(found):
                raw.remark(row.place, WardSheets.TOTALS())
            elif not _labels_weekdays(row, nurse_column, self.days):
                for column, code in row.cells.items():
                    if column in self.days:
                        _read_code(
                            raw, spelling, part, row.cell(nurse_column), self.days[column], code
                        )


def find_grid(sheet: Sheet, part: Part) -> Grid | None:
    """The grid under the row that has the most dates or, failing any, the most weekdays."""
    grids = list(_grids(sheet, part))
    return max(grids, key=lambda grid: (_dates(grid.days), len(grid.days)), default=None)


def _grids(sheet: Sheet, part: Part) -> Iterator[Grid]:
    for row in sheet.rows[:HEADER_SEARCH_ROWS]:
        days = {column: cell for column, cell in row.cells.items() if _heads_a_day(cell)}
        if not days or len({cell.place for cell in days.values()}) < len(days):
            continue  # a merged cell is a title
        nurse = table_under(row, sheet, part).columns.get("nurse")
        if nurse is None and len(days) > 2:  # two dates could be a row of leave with no headings
            nurse = min(min(other.cells) for other in sheet.rows)  # whatever the corner says
        if nurse is not None and nurse < min(days):
            # A mistyped date must be reported, and not passed over as an extra column.
            days |= {
                column: cell
                for column, cell in row.cells.items()
                if column > nurse and (cell.problem or re.search(r"\d", cell.text))
            }
            yield Grid(Table(sheet, REQUESTS, row, {"nurse": nurse}), days)


def _heads_a_day(cell: Cell) -> bool:
    if read_weekday(cell.value) is not None:
        return True
    # Without a year, "Mon 4 Jan" can be checked only once the roster's start is known.
    value = re.sub(r"^[a-z]+\W* (?=\d\d?\D+\w+$)", "", fold(cell.value))
    return any(date_readings(typed, date(2000, 1, 1)) for typed in (cell.value, value))


def _dates(days: dict[int, Cell]) -> int:
    return sum(read_weekday(cell.value) is None for cell in days.values())


def _labels_weekdays(row: SheetRow, nurse_column: int, days: dict[int, Cell]) -> bool:
    """Whether this is a row such as "M T W T F" under the dates."""
    labels = [fold(row.cell(column).value) for column in days]
    return row.cell(nurse_column).blank and all(
        label and any(name.lower().startswith(label) for name in WEEKDAYS) for label in labels
    )


def _read_code(
    raw: RawWard, spelling: OwnWords, part: Part, nurse: Cell, day: Cell, code: Cell
) -> None:
    standing = read_weekday(day.value) is not None
    code_table, text = spelling.code_table, fold(code.value)[:60]
    want, strength = (text, "") if spelling.are_known(spelling.wish(text)[0]) else _split(text)
    is_leave = spelling.code(text) in code_table.kinds
    is_weekly = not code_table.kind.has_own_shifts
    is_known = spelling.are_known(spelling.wish(want)[0])
    if code.problem:
        raw.fault(code.place, code.problem)
    elif is_leave and standing:
        raw.fault(code.place, WardSheets.UNDATED_LEAVE())
    elif is_leave:
        raw[LEAVE].append(RawEntry(code.place, {"nurse": nurse, "from": day, "kind": code}))
    elif part is LEAVE:
        raw.fault(
            code.place, WardSheets.NOT_A_LEAVE_CODE(value=quoted(code.value), **code_table.leave)
        )
    elif not (is_known or (is_weekly and read_wants(want)[0] in GRANTING)):
        shifts = tuple("ELDN") if is_weekly else code_table.worked
        fields = {"value": quoted(code.value), "shifts": shifts, "last": shifts[-1]}
        raw.fault(code.place, WardSheets.NOT_A_CODE(**fields, **code_table.leave))
    else:
        cells = {"nurse": nurse, "weekday" if standing else "date": day}
        cells["want"] = Cell(want, code.place)
        if strength:
            cells["strength"] = Cell(strength, code.place)
        raw[REQUESTS].append(RawEntry(code.place, cells))


def _split(code: str) -> tuple[str, str]:
    if found := _STRENGTH_LAST.fullmatch(code):
        return found[1], found[2]
    if found := _STRENGTH_FIRST.fullmatch(code):
        return found[2], found[1]
    return code, ""
