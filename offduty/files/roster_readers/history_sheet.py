"""Reading what a workbook remembers: earlier rosters' tallies, and its own plan."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from offduty.files.cells import CellError, fold
from offduty.files.dates import date_readings
from offduty.files.roster_readers.reader import BLANK, TALLIES, RosterReader
from offduty.files.tables import Sheet
from offduty.files.ward_formats.words import key
from offduty.views.sheet_words import (
    HISTORY_HEADINGS,
    HISTORY_TITLE,
    OWED_BEFORE_HEADING,
)
from ward_model.messages.formats import date_name

_FIELDS = {key(heading): name for name, heading in HISTORY_HEADINGS.items()}
_FIELDS[key(OWED_BEFORE_HEADING)] = "owes"
_LATER_FIELDS = ("nights", "holidays", "shifts")  # which older workbooks lack


def read_history(reader: RosterReader, sheet: Sheet, start: date) -> None:
    columns: dict[str, int] = {}
    for row in sheet.rows:
        if columns:
            cells = {name: row.cell(column) for name, column in columns.items()}
            last = cells["last_shifts"]
            codes = [last._replace(value=x) for x in last.text.replace(",", " ").split()]
            tallies = reader.tallies({name: cells[name] for name in TALLIES if name in cells})
            reader.remember(
                cells["nurse"], tallies, [last] if last.problem else codes, cells.get("owes", BLANK)
            )
            continue
        title = fold(row.cell(0).value).removeprefix(fold(HISTORY_TITLE))
        if (before := date_readings(title).get("day first", start)) != start:
            # As when a workbook is copied, and given the next month's dates.
            message = f"This is the history before {date_name(before)}, but the roster starts on"
            reader.note(sheet.label, f"{message} {date_name(start)}. It was passed over.")
            return
        found = {
            _FIELDS[x]: i for i, cell in row.cells.items() if (x := key(cell.value)) in _FIELDS
        }
        if {*found, *_LATER_FIELDS} >= {*HISTORY_HEADINGS}:
            columns = found
    if sheet.rows and not columns:
        headings = ", ".join(HISTORY_HEADINGS.values())
        message = f"Its headings are missing. Put them back ({headings}), or rename the sheet."
        reader.fault(sheet.label, message)


def read_plan(
    reader: RosterReader, sheet: Sheet, dates: Sequence[date]
) -> dict[str, tuple[str, ...]]:
    """Each nurse's line before any absence, from the workbook's hidden sheet."""
    plans = {}
    for row in sheet.rows:
        with suppress(CellError):
            if nurse := reader.who.known(row.cell(0)):
                plans[nurse] = reader.planned(row.cell(1), dates)
    return plans
