"""Finding the roster in a file's sheets: dates across the top or down the side, or a list."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import dropwhile, takewhile
from pathlib import Path

from offduty.files.cells import Cell
from offduty.files.dates.calendar_words import is_weekday_word
from offduty.files.roster_readers.cell_codes import is_figure
from offduty.files.roster_readers.layout.day_numbers import (
    Title,
    dated,
    day_numbers,
    lost_days,
    title_of,
)
from offduty.files.roster_readers.layout.grid_header import (
    Header,
    header_with,
    read_header,
    weekday_row,
)
from offduty.files.roster_readers.layout.grid_lines import (
    Block,
    Grid,
    has_codes,
    is_our_label,
    read_block,
)
from offduty.files.roster_readers.layout.shift_list import read_list
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import turned
from offduty.files.tables import Sheet, SheetRow
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.errors import InputError

_OUR_SHEETS = {
    key(name)
    for name in (
        words.QUALITY_SHEET,
        *(words.BANK_SHEET, words.UNMET_SHEET, words.FAIRNESS_SHEET, words.NOTES_SHEET),
        *(words.CHOICES_SHEET, words.HISTORY_SHEET, words.CHANGES_SHEET, words.ACCEPTED_SHEET),
    )
}
_TITLE_CELLS = 4  # a row with more than these is no title


def find_grids(sheets: Sequence[Sheet], reader: RosterReader) -> list[Grid]:
    """Those of every sheet, except one that repeats the Roster sheet's or its original's."""
    grids: list[Grid] = []
    own_dates: set[date] = set()
    is_ward = {"staff", "demand"} <= {key(sheet.name) for sheet in sheets}
    for sheet in sorted(sheets, key=_precedence):
        name = plain_name(sheet) if len(sheets) > 1 else ""
        reader.notes += map(str, sheet.remarks)
        if name in _OUR_SHEETS or not sheet.rows:
            continue
        reader.comments |= sheet.comments
        notes, faults = len(reader.notes), len(reader.faults)
        # A ward's grid of requests looks much like a roster.
        may_be_roster = not is_ward or key(words.GRID_SHEET) in key(sheet.name)
        found = _grids(reader, sheet, grids) if may_be_roster else []
        taken, dates = ({day for grid in x for day in grid.dates} for x in (grids, found))
        why = ""
        if not found and len(reader.faults) == faults:
            why = "has no roster"
        elif dates & own_dates:
            why = f"repeats dates of the {words.GRID_SHEET} sheet"
        elif dates & taken and (
            original_name(sheet.name) or name == key(words.GRID_SHEET) or found[0].is_list
        ):
            why = "repeats another's dates"
        if why:
            del reader.notes[notes:], reader.faults[faults:]
            reader.note(sheet.label, f"This sheet {why}, and was passed over.")
            continue
        grids += found
        if len(sheets) > 1:
            note_doubts(reader, sheet)
        if name == key(words.GRID_SHEET):
            own_dates = dates
    if not grids:
        reader.stop_at_faults()
        cure = (
            'No roster was found. Give it a heading row with "Nurse" and then a date for each '
            "day, such as 4 Jan 2027, and a row for each nurse below. Or give it one shift a row, "
            'under "Date", "Nurse" and "Shift".'
        )
        raise InputError(
            "This is a ward, not a roster. Give a roster file." if is_ward else cure, reader.source
        )
    return grids


def plain_name(sheet: Sheet) -> str:
    """Blank for a copy, which must not pass for its original."""
    return "" if original_name(sheet.name) else key(sheet.name)


def note_doubts(reader: RosterReader, sheet: Sheet) -> None:
    if sheet.hidden or original_name(sheet.name):
        doubt = "hidden" if sheet.hidden else "named like a copy"
        reader.note(sheet.label, f"This sheet is {doubt}, and was read. Delete it if it is old.")


def _precedence(sheet: Sheet) -> tuple[bool, bool, bool]:
    is_copy = bool(original_name(sheet.name))
    return sheet.hidden, is_copy, plain_name(sheet) != key(words.GRID_SHEET)


def _grids(reader: RosterReader, sheet: Sheet, earlier: Sequence[Grid]) -> list[Grid]:
    """Dates in full settle the layout. Day numbers do so only if neither side has any."""
    widest = max(map(_width, sheet.rows))
    titles = list(takewhile(lambda x: _width(x) < max(2, 0.6 * widest), sheet.rows))
    names = [Cell(x, sheet.label) for x in (sheet.name, Path(reader.source).stem)]
    clues = [[x for row in titles for x in row.cells.values()], *([x] for x in names)]
    blocks = _dated_blocks(reader, sheet.rows, clues)
    if not blocks and (listed := read_list(reader, sheet)):
        return [listed]
    if not blocks:
        after, columns = (
            earlier[-1].dates[0] if earlier else None,
            turned(list(dropwhile(lambda x: _width(x) < min(widest, 3), sheet.rows))),
        )
        blocks = _dated_blocks(reader, columns, clues) or max(
            (_numbered_blocks(reader, rows, clues, after) for rows in (sheet.rows, columns)),
            key=lambda found: (_cells_in(reader, found), len(found) > 0),
        )
    for header in (block.header for block in blocks):
        reader.faults += header.faults
        reader.notes += map(str, header.remarks)
    return [read_block(reader, block) for block in blocks if block.header.dates]


def _width(row: SheetRow) -> int:
    return len({cell.place for cell in row.cells.values()})


def _dated_blocks(
    reader: RosterReader, rows: Sequence[SheetRow], clues: Sequence[Sequence[Cell]]
) -> list[Block]:
    # With no ward to supply a missing year, a title may.
    title = _title(clues) if reader.is_open else Title()
    month = min((month for month, _ in title.months), default=3)
    near = date(min(title.years), month, 1) if title.years else reader.ward.start
    headers = {
        index: header
        for index, row in enumerate(rows)
        if not is_our_label(reader, next(iter(row.cells.values())))
        and (header := read_header(rows, index, reader, near))
    }
    return _blocks(reader, rows, headers)


def _numbered_blocks(
    reader: RosterReader,
    rows: Sequence[SheetRow],
    clues: Sequence[Sequence[Cell]],
    after: date | None,
) -> list[Block]:
    headers: dict[int, Header] = {}
    near = reader.ward.start - timedelta(reader.allow_leavers)
    found = {index: days for index, row in enumerate(rows) if (days := day_numbers(row))}
    for index, days in found.items():
        shown, weekdays = weekday_row(rows, index, list(days.numbers))
        days = days._replace(weekdays=days.weekdays or weekdays)
        above = [x for x in rows[max(index - 4, 0) : index][::-1] if x is not shown]
        above = list(takewhile(lambda x: _is_title(reader, x), above)) if headers else above
        beside = [
            x
            for row in (days.row, shown)
            if row
            for column, x in row.cells.items()
            if column not in days.numbers
        ]
        own = [*beside, *(x for row in above if _is_title(reader, row) for x in row.cells.values())]
        title = _title([own, *clues])
        if headers and not title_of(own).months:
            title = Title()
        dating = dated(days, title, near, after, may_assume=not reader.is_open)
        header = header_with(rows, index, dating.dates, reader) if dating.dates else None
        faults = [dating.fault] if dating.fault else []
        if header:
            until = min((x for x in found if x > index), default=len(rows))
            coded = [x for x in rows[index + 1 : until] if has_codes(reader, header, x)]
            faults, after = lost_days(days, dating.dates, coded), min(dating.dates.values())
            header = replace(
                header, totals=header.totals | days.numbers.keys() - dating.dates.keys()
            )
        headers[index] = replace(
            header or Header(days.row, {}, {}, frozenset(), {}),
            is_numbered=True,
            faults=faults,
            remarks=[dating.assumed] if dating.assumed else [],
        )
    return _blocks(reader, rows, headers)


def _is_title(reader: RosterReader, row: SheetRow) -> bool:
    few = len({x.text for x in row.cells.values()}) <= _TITLE_CELLS
    return few and not any(map(reader.who.is_known, row.cells.values()))


def _title(clues: Sequence[Sequence[Cell]]) -> Title:
    """The months of the nearest cells that name any, and likewise the years."""
    found = Title()
    for title in map(title_of, clues):
        found = found._replace(
            years=found.years or title.years, months=found.months or title.months
        )
        if found.months and found.years:
            break
    return found


def _blocks(
    reader: RosterReader, rows: Sequence[SheetRow], headers: dict[int, Header]
) -> list[Block]:
    blocks, titles = list[Block](), list[SheetRow]()
    for index, row in enumerate(rows):
        if index in headers:
            blocks.append(Block(headers[index]))
        elif not any(headers[x].is_weekdays(row) for x in (index + 1,) if x in headers):
            (blocks[-1].rows if blocks else titles).append(row)
    if blocks and not reader.is_open:
        # A sort can carry a nurse's row above the dates, where it would pass for a title.
        header = blocks[0].header
        blocks[0].rows[:0] = [row for row in titles if has_codes(reader, header, row)]
    return blocks


def _cells_in(reader: RosterReader, blocks: Sequence[Block]) -> int:
    """Those that are a nurse's. Numbered rows can pass for days, and weekdays for names."""
    names = (x.header.cell(row, role) for x in blocks for row in x.rows for role in x.header.roles)
    if reader.is_open:
        words = {x.text for x in names if len(x.text) > 2 and not is_figure(x)}
    else:
        words = {x.text for x in names if reader.who.is_known(x) and not x.text.isdecimal()}
    return (
        len(words)
        * sum(len(block.header.dates) for block in blocks)
        * (not all(map(is_weekday_word, words)))
    )
