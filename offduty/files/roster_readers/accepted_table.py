"""Reading the accepted breaches: a sheet of the workbook, or the last lines of a CSV file."""

from dataclasses import replace

from offduty.files.cells import Cell, CellError, fold
from offduty.files.dates import date_readings, read_date
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.spreadsheets.sheet import Sheet
from offduty.views.sheet_words import ACCEPTED_HEADINGS
from ward_model.messages.roster_files import RosterFiles
from ward_model.roster.additions import Acceptance


def take_accepted(reader: RosterReader, sheet: Sheet) -> Sheet:
    """Read any that the sheet has, and give the rest of it."""
    headings = list(map(fold, ACCEPTED_HEADINGS))
    for index, row in enumerate(sheet.rows):
        if fold(next(iter(row.cells.values())).value) == headings[0]:
            columns = {fold(cell.value): column for column, cell in row.cells.items()}
            # Earlier releases wrote no last column, of facts.
            columns.setdefault(headings[-1], max(columns.values()) + 1)
            if missing := [name for name in ACCEPTED_HEADINGS if fold(name) not in columns]:
                reader.fault(row.place, RosterFiles.ACCEPTED_WITHOUT_HEADING(heading=missing[0]))
            for below in () if missing else sheet.rows[index + 1 :]:
                add_accepted(reader, *(below.cell(columns[heading]) for heading in headings))
            return replace(sheet, rows=sheet.rows[:index])
    return sheet


def add_accepted(
    reader: RosterReader,
    message: Cell,
    reason: Cell,
    rule: Cell,
    nurse: Cell,
    day: Cell,
    facts: Cell,
) -> None:
    for cell in (message, reason, rule):
        if not cell.text:
            reader.fault(cell.place, cell.problem or RosterFiles.ACCEPTED_INCOMPLETE())
    try:
        # A spreadsheet may have rewritten the date, so either order may be meant.
        readings = date_readings(day.value, reader.ward.start).values()
        date = min(readings, key=lambda reading: abs(reading - reader.ward.start), default=None)
        date = date or (read_date(day.value) if day.text else None)
        who = reader.who.known(nurse) or nurse.text or None
        reader.accepted.append(
            Acceptance(reason.text, rule.text, message.text, who, date, facts.text)
        )
    except CellError as error:
        reader.fault(day.place, error.what)
