"""Reading what a workbook remembers: earlier rosters' tallies, and its own plan."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from offduty.files.cells import Cell, CellError, fold
from offduty.files.dates import date_readings
from offduty.files.reading.lines import BLANK
from offduty.files.roster_readers.reader import TALLIES, RosterReader
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views.sheet_words import (
    HISTORY_HEADINGS,
    HISTORY_TITLE,
    OWED_BEFORE_HEADING,
    SHARES_HEADING,
)
from ward_model.messages.roster_files import RosterFiles

_FIELDS = {key(heading): name for name, heading in HISTORY_HEADINGS.items()}
_FIELDS |= {key(OWED_BEFORE_HEADING): "owes", key(SHARES_HEADING): "shares"}
_LATER_FIELDS = ("nights", "holidays", "shifts")  # which older workbooks lack


def read_history(reader: RosterReader, sheet: Sheet, start: date) -> None:
    rows = iter(sheet.rows)
    for row in rows:
        title = fold(row.cell(0).value).removeprefix(fold(HISTORY_TITLE))
        if (before := date_readings(title).get("day first", start)) != start:
            # As when a workbook is copied, and given the next month's dates.
            reader.remark(
                sheet.label, RosterFiles.HISTORY_OF_OTHER_DATES(before=before, start=start)
            )
            return
        headings = {key(cell.value): column for column, cell in row.cells.items()}
        columns = {_FIELDS[heading]: headings[heading] for heading in headings.keys() & _FIELDS}
        if {*columns, *_LATER_FIELDS} >= {*HISTORY_HEADINGS}:
            for below in rows:
                _remember(reader, {name: below.cell(column) for name, column in columns.items()})
            return
    if sheet.rows:
        message = RosterFiles.HISTORY_WITHOUT_HEADINGS(headings=list(HISTORY_HEADINGS.values()))
        reader.fault(sheet.label, message)


def _remember(reader: RosterReader, cells: dict[str, Cell]) -> None:
    last = cells["last_shifts"]
    codes = [last._replace(value=code) for code in last.text.replace(",", " ").split()]
    tallies = reader.tallies({name: cells[name] for name in TALLIES if name in cells})
    owes = cells.get("owes", BLANK)
    reader.remember(cells["nurse"], tallies, [last] if last.problem else codes, owes)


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
