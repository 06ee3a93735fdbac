"""Workbooks in Excel's old format, by xlrd. Calamine can end the process on a damaged one."""

import io

import xlrd

from offduty.files.spreadsheets.archive import check_sheet_count
from offduty.files.spreadsheets.sheet import MAX_AREA, Sheet, SheetBuilder
from ward_model.errors import InputError
from ward_model.messages.cells import CellValues
from ward_model.messages.files import Workbooks

_LAST_SERIAL = 2_958_466  # the first day of the year 10000


def read_xls(content: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,  # for the merged cells
            on_demand=True,
            ragged_rows=True,
        )
        check_sheet_count(book.nsheets)
        sheets, room = [], MAX_AREA
        for found in book.sheets():
            builder = SheetBuilder(
                found.name, found.name, room, bool(found.visibility), book.datemode == 1
            )
            _collect(found, builder)
            sheets.append(builder.sheet())
            room = builder.room_left
    except InputError:
        raise
    except Exception:  # xlrd has no one type of error for a damaged file
        raise InputError(Workbooks.OLD_UNREADABLE()) from None
    return sheets


def _collect(found: xlrd.sheet.Sheet, builder: SheetBuilder) -> None:
    for row, cells in enumerate(found.get_rows(), 1):
        for column, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                shown = xlrd.error_text_from_code[int(cell.value)]
                builder.put(row, column, None, CellValues.FORMULA_ERROR(shown=shown))
            elif cell.ctype == xlrd.XL_CELL_DATE:
                builder.put(row, column, _moment(float(cell.value), builder.from_1904))
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                builder.put(row, column, bool(cell.value))
            elif cell.value != "":
                builder.put(row, column, cell.value)
    for top, below, left, beyond in found.merged_cells:
        builder.merges.append((range(top + 1, below + 1), range(left, beyond)))
    for (row, column), note in found.cell_note_map.items():
        builder.comment(row + 1, column, note.text)


def _moment(serial: float, from_1904: bool) -> object:
    """A time of day or a date, as the other formats give them."""
    if not 0 <= serial < _LAST_SERIAL:
        return serial
    moment = xlrd.xldate_as_datetime(serial, 1 if from_1904 else 0)
    if serial < 1:
        return moment.time()
    return moment if serial % 1 else moment.date()
