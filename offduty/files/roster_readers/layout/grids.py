"""Finding the roster in a file's sheets: dates across the top or down the side, or a list."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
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
    GridBlock,
    SheetGrid,
    has_codes,
    is_our_label,
    read_block,
)
from offduty.files.roster_readers.layout.shift_list import read_list
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet, SheetRow, turned
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.messages.layouts import Layouts

_OUR_SHEETS = {
    key(name)
    for name in (
        words.QUALITY_SHEET,
        *(words.BANK_SHEET, words.UNMET_SHEET, words.FAIRNESS_SHEET, words.NOTES_SHEET),
        *(words.CHOICES_SHEET, words.HISTORY_SHEET, words.CHANGES_SHEET, words.ACCEPTED_SHEET),
    )
}
_TITLE_CELLS = 4  # a row with more than these is no title

# Cells that may name the month and the year, in groups from the likeliest down.
Clues = Sequence[Sequence[Cell]]


def find_grids(sheets: Sequence[Sheet], reader: RosterReader) -> list[SheetGrid]:
    """The grids of every sheet, but for a sheet that only repeats another's dates."""
    grids: list[SheetGrid] = []
    main_dates: set[date] = set()  # of the sheet named Roster
    is_ward = {"staff", "demand"} <= {key(sheet.name) for sheet in sheets}
    for sheet in sorted(sheets, key=_precedence):
        name = plain_name(sheet) if len(sheets) > 1 else ""
        reader.remarks += sheet.remarks
        if name in _OUR_SHEETS or not sheet.rows:
            continue
        reader.comments |= sheet.comments
        remarks, faults = len(reader.remarks), len(reader.faults)
        # A ward's grid of requests looks much like a roster.
        may_be_roster = not is_ward or key(words.GRID_SHEET) in key(sheet.name)
        found = _grids(reader, sheet, grids) if may_be_roster else []
        taken, dates = ({day for grid in some for day in grid.dates} for some in (grids, found))
        is_main, why_not = name == key(words.GRID_SHEET), None
        if not found and len(reader.faults) == faults:
            why_not = Layouts.SHEET_WITHOUT_ROSTER()
        elif dates & main_dates:
            why_not = Layouts.SHEET_REPEATS_MAIN(sheet=words.GRID_SHEET)
        elif dates & taken and (original_name(sheet.name) or is_main or found[0].is_list):
            why_not = Layouts.SHEET_REPEATS()
        if why_not:
            del reader.remarks[remarks:], reader.faults[faults:]
            reader.remark(sheet.label, why_not)
            continue
        grids += found
        if len(sheets) > 1:
            remark_if_doubtful(reader, sheet)
        if is_main:
            main_dates = dates
    if not grids:
        reader.stop_at_faults()
        reader.refuse("", Layouts.IS_A_WARD() if is_ward else Layouts.NO_ROSTER())
    return grids


def plain_name(sheet: Sheet) -> str:
    """The words of its name. Blank for a copy, which must not pass for its original."""
    return "" if original_name(sheet.name) else key(sheet.name)


def remark_if_doubtful(reader: RosterReader, sheet: Sheet) -> None:
    if sheet.hidden or original_name(sheet.name):
        reader.remark(
            sheet.label, Layouts.SHEET_HIDDEN() if sheet.hidden else Layouts.SHEET_COPIED()
        )


def _precedence(sheet: Sheet) -> tuple[bool, bool, bool]:
    is_copy = bool(original_name(sheet.name))
    return sheet.hidden, is_copy, plain_name(sheet) != key(words.GRID_SHEET)


def _grids(reader: RosterReader, sheet: Sheet, earlier: Sequence[SheetGrid]) -> list[SheetGrid]:
    """Try dates across the top, a list, dates down the side, and then day numbers either way."""
    widest = max(row.width for row in sheet.rows)
    titles = takewhile(lambda row: row.width < max(2, 0.6 * widest), sheet.rows)
    clues = [[cell for row in titles for cell in row.cells.values()]]
    clues += [[Cell(name, sheet.label)] for name in (sheet.name, Path(reader.source).stem)]
    blocks = _dated_blocks(reader, sheet.rows, clues)
    if not blocks and (listed := read_list(reader, sheet)):
        return [listed]
    if not blocks:
        after = earlier[-1].dates[0] if earlier else None
        columns = turned(list(dropwhile(lambda row: row.width < min(widest, 3), sheet.rows)))
        blocks = _dated_blocks(reader, columns, clues) or max(
            (_numbered_blocks(reader, rows, clues, after) for rows in (sheet.rows, columns)),
            key=lambda found: (_nurse_days(reader, found), len(found) > 0),
        )
    for block in blocks:
        reader.faults += block.header.faults
        reader.remarks += block.header.remarks
    return [read_block(reader, block) for block in blocks if block.header.dates]


def _dated_blocks(reader: RosterReader, rows: Sequence[SheetRow], clues: Clues) -> list[GridBlock]:
    # With no ward to supply a missing year, a title may.
    title = _title(clues) if reader.is_drafting else Title()
    month = min((month for month, _ in title.months), default=3)
    near = date(min(title.years), month, 1) if title.years else reader.ward.start
    headers = {
        index: header
        for index, row in enumerate(rows)
        if not is_our_label(reader, row.first)
        and (header := read_header(rows, index, reader, near))
    }
    return _blocks(reader, rows, headers)


def _numbered_blocks(
    reader: RosterReader, rows: Sequence[SheetRow], clues: Clues, after: date | None
) -> list[GridBlock]:
    headers: dict[int, Header] = {}
    near = reader.ward.start - timedelta(1 if reader.allow_leavers else 0)  # history ends then
    found = {index: days for index, row in enumerate(rows) if (days := day_numbers(row))}
    for index, days in found.items():
        shown, weekdays = weekday_row(rows, index, list(days.numbers))
        days = days._replace(weekdays=days.weekdays or weekdays)
        above = [row for row in rows[max(index - 4, 0) : index][::-1] if row is not shown]
        # A later block's title stops at the last row of the block before it.
        titles = (takewhile if headers else filter)(partial(_is_title, reader), above)
        nearby = [cell for row in titles for cell in row.cells.values()]
        for row in filter(None, (days.row, shown)):
            nearby += [cell for column, cell in row.cells.items() if column not in days.numbers]
        title = Title() if headers and not title_of(nearby).months else _title([nearby, *clues])
        dates, remarks, faults = dated(days, title, near, after, may_assume=not reader.is_drafting)
        if header := header_with(rows, index, dates, reader) if dates else None:
            until = min((later for later in found if later > index), default=len(rows))
            coded = [row for row in rows[index + 1 : until] if has_codes(reader, header, row)]
            faults, after = tuple(lost_days(days, dates, coded)), min(dates.values())
            header = replace(header, totals=header.totals | days.numbers.keys() - dates.keys())
        header = header or Header(days.row, {}, {}, frozenset(), {})
        headers[index] = replace(header, is_numbered=True, faults=faults, remarks=remarks)
    return _blocks(reader, rows, headers)


def _is_title(reader: RosterReader, row: SheetRow) -> bool:
    is_short = len({cell.text for cell in row.cells.values()}) <= _TITLE_CELLS
    return is_short and not any(map(reader.who.is_known, row.cells.values()))


def _title(clues: Clues) -> Title:
    """The months of the first group of cells that names any, and likewise the years."""
    found = Title()
    for title in map(title_of, clues):
        found = Title(found.months or title.months, found.years or title.years)
        if found.months and found.years:
            break
    return found


def _blocks(
    reader: RosterReader, rows: Sequence[SheetRow], headers: dict[int, Header]
) -> list[GridBlock]:
    blocks, titles = list[GridBlock](), list[SheetRow]()
    for index, row in enumerate(rows):
        if index in headers:
            blocks.append(GridBlock(headers[index]))
        elif not (index + 1 in headers and headers[index + 1].is_weekdays(row)):
            (blocks[-1].rows if blocks else titles).append(row)
    if blocks and not reader.is_drafting:
        # A sort can carry a nurse's row above the dates, where it would pass for a title.
        header = blocks[0].header
        blocks[0].rows[:0] = [row for row in titles if has_codes(reader, header, row)]
    return blocks


def _nurse_days(reader: RosterReader, blocks: Sequence[GridBlock]) -> int:
    """Nurses times dates, which is greatest when a sheet is read the right way round.

    The wrong way round, numbered rows can pass for days, and weekdays for names.
    """
    cells = (
        block.header.cell(row, role)
        for block in blocks
        for row in block.rows
        for role in block.header.roles
    )
    if reader.is_drafting:
        names = {cell.text for cell in cells if len(cell.text) > 2 and not is_figure(cell)}
    else:
        names = {
            cell.text for cell in filter(reader.who.is_known, cells) if not cell.text.isdecimal()
        }
    dates = sum(len(block.header.dates) for block in blocks)
    return 0 if all(map(is_weekday_word, names)) else len(names) * dates
