"""A sheet seen either way round, so that the rest of the package takes dates to run across."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from offduty.files.cells import Cell
from offduty.files.spreadsheets.sheet import Sheet, cell_place
from ward_model.errors import SheetPlace
from ward_model.ward.areas import Area

OUR_HEADINGS = ["Nurse", "ID", "Grade"]  # in front of the dates, in the files that offduty writes
NO_VALUE = "#"  # stands for the text of a formula that gives an error


@dataclass(frozen=True, eq=False)
class Table:
    """The filled cells and their texts, by row and then by column. Both count from 0.

    If it is `turned`, its rows are the sheet's columns.
    """

    sheet: Sheet
    cells: dict[int, dict[int, Cell]]
    texts: dict[int, dict[int, str]]
    turned: bool = False

    def cell(self, row: int, column: int) -> Cell:
        """Any cell, blank or not."""
        if found := self.cells.get(row, {}).get(column):
            return found
        row, column = (column, row) if self.turned else (row, column)
        return Cell(None, cell_place(self.sheet.label, row + 1, column))

    def text(self, row: int, column: int) -> str:
        return self.texts.get(row, {}).get(column, "")

    def rows_in(self, rows: range) -> list[int]:
        """Those that have content."""
        return [row for row in self.cells if row in rows]

    def place_of(self, row: int) -> SheetPlace:
        at = (None, row) if self.turned else (row + 1, None)
        return cell_place(self.sheet.label, *at)

    def facing(self, area: Area) -> Area:
        """One of the sheet's areas as this table has it, or the reverse."""
        return area.turned() if self.turned else area

    def address(self, rows: Iterable[int], columns: Iterable[int]) -> str:
        """Of the sheet's least area that has these."""
        return str(self.facing(Area(span(rows), span(columns))))


def span(numbers: Iterable[int]) -> range:
    ordered = sorted(numbers)
    return range(ordered[0], ordered[-1] + 1)


def both_ways(sheet: Sheet) -> tuple[Table, Table]:
    """As it stands, and turned."""
    cells = {row.number - 1: row.cells for row in sheet.rows}
    texts = {
        row: {column: cell.text or NO_VALUE for column, cell in filled.items()}
        for row, filled in cells.items()
    }
    turned_cells: dict[int, dict[int, Cell]] = defaultdict(dict)
    turned_texts: dict[int, dict[int, str]] = defaultdict(dict)
    for row, filled in cells.items():
        for (column, cell), text in zip(filled.items(), texts[row].values(), strict=True):
            turned_cells[column][row], turned_texts[column][row] = cell, text
    in_order = dict(sorted(turned_cells.items())), dict(sorted(turned_texts.items()))
    return Table(sheet, cells, texts), Table(sheet, *in_order, turned=True)


def is_our_sheet(sheet: Sheet) -> bool:
    return any(
        [row.cell(column).text for column in range(3)] == OUR_HEADINGS for row in sheet.rows[:3]
    )
