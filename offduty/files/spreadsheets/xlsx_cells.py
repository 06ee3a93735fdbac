"""Writing cells with XlsxWriter, such that users' text is never anything but text."""

from datetime import date, time
from typing import Any

A4 = 9  # Excel's number for the paper size
# The prefix pins the language. Without it, months follow the reader's own.
DATE_FORMAT, DAY_FORMAT, SHORT_DAY_FORMAT = (
    f"[$-809]{shown}" for shown in ("ddd d mmm yyyy", "ddd d mmm", "d mmm")
)


def write_cell(
    sheet: Any, row: int, column: int, value: str | float | date | time | None, cell_format: Any
) -> None:
    if value is None or value == "":
        sheet.write_blank(row, column, None, cell_format)
    elif isinstance(value, str):
        # XlsxWriter would take "<r>...</r>" for its own markup, but not with a space after.
        text = f"{value} " if value.endswith("</r>") else value
        sheet.write_string(row, column, text, cell_format)
    elif isinstance(value, date | time):
        sheet.write_datetime(row, column, value, cell_format)
    else:
        sheet.write_number(row, column, value, cell_format)
