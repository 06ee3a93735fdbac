"""Writing styled cells on a sheet of the roster's workbook."""

from typing import Any, BinaryIO

from xlsxwriter import Workbook

from offduty.files.spreadsheets.xlsx_cells import A4, write_cell
from offduty.views.colours import FAINT_INK, INK, PANEL
from offduty.views.listings import Value

Style = dict[str, object]

MARGIN, FOOT_MARGIN = 0.4, 0.55  # inches
TITLE: Style = {"font_size": 16, "bold": True}
HEADING: Style = {"bold": True, "bg_color": PANEL}
FAINT: Style = {"font_color": FAINT_INK}
WRAPPED: Style = {"text_wrap": True, "valign": "top"}

_FONT: Style = {"font_name": "Arial", "font_size": 10}
_PLAIN: Style = _FONT | {"font_color": INK, "valign": "vcenter"}


def new_book(content: BinaryIO) -> Workbook:
    """Column widths go by the default font, so that is one which every machine has or matches."""
    return Workbook(content, {"in_memory": True, "default_format_properties": _FONT})


class SheetWriter:
    """Writes on one new sheet, which is set up for A4 landscape."""

    def __init__(self, book: Workbook, name: str) -> None:
        self.book, self.sheet = book, book.add_worksheet(name)
        self._formats: dict[frozenset[tuple[str, object]], Any] = {}
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(A4)
        self.sheet.set_landscape()
        self.sheet.set_margins(MARGIN, MARGIN, MARGIN, FOOT_MARGIN)
        self.sheet.set_footer("&L&8Printed &D&R&8Page &P of &N", {"margin": 0.3})

    def put(self, row: int, column: int, value: Value, style: Style, across: int = 1) -> None:
        """A value, in one cell or merged across several."""
        cell_format = self._format(style)
        if across > 1:
            self.sheet.merge_range(row, column, row, column + across - 1, "", cell_format)
        write_cell(self.sheet, row, column, value, cell_format)

    def formula(self, row: int, column: int, text: str, value: str | float, style: Style) -> None:
        """`value` is what shows in a preview, or until the spreadsheet works it out again."""
        self.sheet.write_formula(row, column, text, self._format(style), value)

    def highlight(
        self, area: tuple[int, int, int, int], condition: str, style: Style, cells: str = ""
    ) -> None:
        """Style each cell for as long as the condition, written for the first cell, holds.

        `cells` may list several in place of the area, with the first of them as that.
        """
        rule = {"type": "formula", "criteria": condition, "stop_if_true": True} | (
            {"multi_range": cells} if cells else {}
        )
        self.sheet.conditional_format(*area, rule | {"format": self.book.add_format(style)})

    def _format(self, style: Style) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(_PLAIN | style)
        return self._formats[key]
