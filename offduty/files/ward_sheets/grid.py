"""Requests and leave kept as a grid: a row for each nurse, a column for each date, and codes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from offduty.files.dates import date_readings, read_weekday
from offduty.files.spreadsheets.sheet import Sheet, SheetRow
from offduty.files.ward_formats.draft import Draft, Entry
from offduty.files.ward_formats.own_rows import own_words_of
from offduty.files.ward_formats.own_words import OwnWords
from offduty.files.ward_formats.wants import read_wants
from offduty.files.ward_sheets.headings import LEAVE, REQUESTS, Kind
from offduty.files.ward_sheets.table import HEADER_SEARCH_ROWS, Table, table_under
from offduty.files.ward_sheets.totals import TOTAL_REMARK, says_total
from ward_model.shifts import GRANTING, WEEKDAYS

_STRENGTH_LAST = re.compile(r"(.+?)[ :,(]*(\d+|!|must)\)?")
_STRENGTH_FIRST = re.compile(r"(must|!) ?(.+)")


@dataclass(frozen=True)
class Grid:
    """`days` has the heading, a date or a weekday, of each column of codes."""

    table: Table
    days: dict[int, Cell]

    def read(self, draft: Draft, kind: Kind) -> None:
        nurse_column, spelling = self.table.columns["nurse"], own_words_of(draft)
        draft.other_dates += self.days.values()
        for row in self.table.rows(draft, [nurse_column, *self.days]):
            counts = (
                x.problem or x.text.isdecimal() for i, x in row.cells.items() if i in self.days
            )
            if says_total(row.cell(nurse_column).text) and (found := list(counts)) and all(found):
                draft.remark(row.place, TOTAL_REMARK)
            elif not _labels_weekdays(row, nurse_column, self.days):
                for column, code in row.cells.items():
                    if column in self.days:
                        _read_code(
                            draft, spelling, kind, row.cell(nurse_column), self.days[column], code
                        )


def find_grid(sheet: Sheet, kind: Kind) -> Grid | None:
    """The grid under the row that has the most dates or, failing any, the most weekdays."""
    grids = list(_grids(sheet, kind))
    return max(grids, key=lambda grid: (_dates(grid.days), len(grid.days)), default=None)


def _grids(sheet: Sheet, kind: Kind) -> Iterator[Grid]:
    for row in sheet.rows[:HEADER_SEARCH_ROWS]:
        days = {column: cell for column, cell in row.cells.items() if _heads_a_day(cell)}
        if not days or len({cell.place for cell in days.values()}) < len(days):
            continue  # a merged cell is a title
        nurse = table_under(row, sheet, kind).columns.get("nurse")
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
    return any(date_readings(x, date(2000, 1, 1)) for x in (cell.value, value))


def _dates(days: dict[int, Cell]) -> int:
    return sum(read_weekday(cell.value) is None for cell in days.values())


def _labels_weekdays(row: SheetRow, nurse_column: int, days: dict[int, Cell]) -> bool:
    """Whether this is a row such as "M T W T F" under the dates."""
    labels = [fold(row.cell(column).value) for column in days]
    return row.cell(nurse_column).blank and all(
        label and any(name.lower().startswith(label) for name in WEEKDAYS) for label in labels
    )


def _read_code(
    draft: Draft, spelling: OwnWords, kind: Kind, nurse: Cell, day: Cell, code: Cell
) -> None:
    standing = read_weekday(day.value) is not None
    code_table, text = spelling.code_table, fold(code.value)[:60]
    want, strength = (text, "") if spelling.are_known(spelling.wish(text)[0]) else _split(text)
    is_leave = spelling.code(text) in code_table.kinds
    is_known = spelling.are_known(spelling.wish(want)[0])
    if code.problem:
        draft.fault(code.place, code.problem)
    elif is_leave and standing:
        draft.fault(code.place, "Leave needs a date. Head this column with one.")
    elif is_leave:
        draft.leave.append(Entry(code.place, {"nurse": nurse, "from": day, "kind": code}))
    elif kind is LEAVE or not (is_known or (code_table.weekly and read_wants(want)[0] in GRANTING)):
        annual, study, sick = code_table.leave.values()
        leave, last = f"{annual}, {study} or {sick}", code_table.worked[-1]
        shifts = "E, L, D, N" if code_table.weekly else ", ".join(code_table.worked)
        cure = f"Use {leave} for annual leave, a study day or sickness."
        if kind is not LEAVE:
            cure = (
                f'Use off, {shifts} or such as "no {last}", with a strength if you like, as in '
                f'"off 5" or "{last} must"; or {leave} for leave.'
            )
        draft.fault(code.place, f"{quoted(code.value)} is not a code. {cure}")
    else:
        cells = {"nurse": nurse, "weekday" if standing else "date": day}
        cells["want"] = Cell(want, code.place)
        if strength:
            cells["strength"] = Cell(strength, code.place)
        draft.requests.append(Entry(code.place, cells))


def _split(code: str) -> tuple[str, str]:
    if found := _STRENGTH_LAST.fullmatch(code):
        return found[1], found[2]
    if found := _STRENGTH_FIRST.fullmatch(code):
        return found[2], found[1]
    return code, ""
