"""Workbooks in Excel's old format, by Calamine. It gives no comments from them."""

import io

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from offduty.files.spreadsheets.archive import check_sheet_count
from offduty.files.spreadsheets.calamine import calamine_faults
from offduty.files.spreadsheets.sheet import MAX_AREA, Sheet, SheetBuilder


def read_xls(content: bytes) -> list[Sheet]:
    sheets, room = [], MAX_AREA
    with calamine_faults():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        check_sheet_count(len(book.sheets_metadata))
        for about in (one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet):
            found = book.get_sheet_by_name(about.name)
            builder = SheetBuilder(
                about.name, about.name, room, about.visible != SheetVisibleEnum.Visible
            )
            if found.end:
                builder.reach(found.end[0] + 1, found.end[1])
            for row, values in enumerate(found.to_python(skip_empty_area=False), 1):
                for column, value in enumerate(values):
                    if value != "":
                        builder.put(row, column, value)
            for (top, left), (bottom, right) in found.merged_cell_ranges or ():
                builder.merges.append((range(top + 1, bottom + 2), range(left, right + 1)))
            sheets.append(builder.sheet())
            room = builder.room_left
    return sheets
