"""Reading the sheet that carries earlier weeks' tallies from one roster to the next."""

from datetime import date

from offduty.files.cells import fold
from offduty.files.dates import date_readings
from offduty.files.roster_formats.draft import BLANK, TALLIES, Draft
from offduty.files.roster_formats.sheet_words import (
    HISTORY_HEADINGS,
    HISTORY_TITLE,
    OWED_BEFORE_HEADING,
)
from offduty.files.tables import Sheet
from offduty.files.ward_formats.words import key
from ward_model.shifts import date_name

_FIELDS = {key(heading): name for name, heading in HISTORY_HEADINGS.items()}
_FIELDS[key(OWED_BEFORE_HEADING)] = "owes"


def read_history(draft: Draft, sheet: Sheet, start: date) -> None:
    columns: dict[str, int] = {}
    for row in sheet.rows:
        if columns:
            cells = {name: row.cell(column) for name, column in columns.items()}
            last = cells["last_shifts"]
            codes = [last._replace(value=x) for x in last.text.replace(",", " ").split()]
            tallies = {name: draft.number(cells[name]) or 0 for name in TALLIES if name in cells}
            draft.remember(
                cells["nurse"], tallies, [last] if last.problem else codes, cells.get("owes", BLANK)
            )
            continue
        title = fold(row.cell(0).value).removeprefix(fold(HISTORY_TITLE))
        if (before := date_readings(title).get("day first", start)) != start:
            # As when a workbook is copied, and given the next month's dates.
            message = f"This is the history before {date_name(before)}, but the roster starts on"
            draft.note(sheet.label, f"{message} {date_name(start)}. It was passed over.")
            return
        found = {
            _FIELDS[x]: i for i, cell in row.cells.items() if (x := key(cell.value)) in _FIELDS
        }
        if {*found, "nights"} >= {*HISTORY_HEADINGS}:  # older workbooks have no nights
            columns = found
    if sheet.rows and not columns:
        headings = ", ".join(HISTORY_HEADINGS.values())
        message = f"Its headings are missing. Put them back ({headings}), or rename the sheet."
        draft.fault(sheet.label, message)
