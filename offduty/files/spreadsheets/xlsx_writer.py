"""Forms as an Excel workbook."""

import io
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from xlsxwriter import Workbook

from offduty.files.spreadsheets import form as forms
from offduty.files.spreadsheets.form import CellStyle, DropDown, Form, Lookup
from offduty.files.spreadsheets.xlsx_cells import A4, DATE_FORMAT, DAY_FORMAT, write_cell
from ward_model.ward.areas import column_letters

_SHOWN = {"text": "@", "date": DATE_FORMAT, "day": DAY_FORMAT, "time": "hh:mm", "": "General"}
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


def xlsx_bytes(sheets: Sequence[Form]) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"author": "offduty"})

        @cache
        def cell_format(style: str, guarded: bool) -> Any:
            cell = forms.STYLES[style]
            return book.add_format(_shown(cell) | _drawn(cell) | {"quote_prefix": guarded})

        for form in sheets:
            sheet = book.add_worksheet(form.name)
            _lay_out(book, sheet, form)
            _fill(sheet, form, cell_format)
    return content.getvalue()


def _shown(cell: CellStyle) -> dict[str, object]:
    """What a column's blank cells have too, ready for her to type in."""
    aligned = {"align": cell.align, "valign": "vcenter", "text_wrap": cell.wraps}
    return {"num_format": _SHOWN[cell.shows], **aligned}


def _drawn(cell: CellStyle) -> dict[str, object]:
    fill = {"bg_color": f"#{cell.fill}"} if cell.fill else {}
    box = {"border": 1, "border_color": f"#{forms.RULE_COLOUR}"}
    return {"bold": cell.bold, "font_color": f"#{cell.colour}", **fill, **box}


def _fill(sheet: Any, form: Form, cell_format: Callable[[str, bool], Any]) -> None:
    for index, column in enumerate(form.columns):
        write_cell(sheet, 0, index, column.heading, cell_format(forms.heading_style(column), False))
    for number, row in enumerate(form.rows, 1):
        if (lines := form.lines(row)) > 1:
            sheet.set_row(number, 15 * lines + 3)
        for index, value in enumerate(row[: len(form.columns)]):
            # Or else "=1+1" would become a formula when she edits it.
            guarded = isinstance(value, str) and value.startswith(_FORMULA_STARTS)
            style = form.style(number - 1, index, value)
            write_cell(sheet, number, index, value, cell_format(style, guarded))


def _lay_out(book: Workbook, sheet: Any, form: Form) -> None:
    for index, column in enumerate(form.columns):
        blank = book.add_format(_shown(forms.STYLES[column.holds]))
        sheet.set_column(index, index, column.width + 1.3, blank)
        if column.hint:
            hint = {"validate": "any", "input_message": column.hint}
            sheet.data_validation(0, index, 0, index, hint)
    for drop_down in form.drop_downs:
        rows, index = form.rows_of(drop_down), drop_down.column
        sheet.data_validation(rows.start + 1, index, rows.stop, index, _validation(drop_down))
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, form.frozen_columns)
    sheet.repeat_rows(0)
    sheet.set_paper(A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _validation(drop_down: DropDown) -> dict[str, object]:
    choices = drop_down.choices
    if isinstance(choices, Lookup):
        letters = column_letters(choices.column)
        source: object = f"='{choices.sheet}'!${letters}$2:${letters}${choices.rows + 1}"
    else:
        # Excel's lists hold 255 characters.
        lengths = accumulate(len(choice) + 1 for choice in choices)
        source = list(choices[: sum(length <= 255 for length in lengths)])
    error = {"show_error": drop_down.strict, "error_message": "Choose from the list."}
    return {"validate": "list", "source": source, **error}
