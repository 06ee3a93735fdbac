"""A roster from a workbook or a CSV file, as we wrote it or as somebody has since changed it."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.roster_formats import sheet_words as words
from offduty.files.roster_formats.appearance import printable, says_bank
from offduty.files.roster_formats.draft import Draft, Line
from offduty.files.roster_formats.grid_header import Header, check_dates, is_headings, read_header
from offduty.files.roster_formats.history_sheet import read_history
from offduty.files.spreadsheets.copies import original_name
from offduty.files.tables import Sheet, SheetRow
from offduty.files.ward_formats.words import key
from ward_model import roster as model
from ward_model.errors import InputError
from ward_model.limits import MAX_WEEKS
from ward_model.shifts import OFF

_DERIVED_SHEETS = (words.BANK_SHEET, words.UNMET_SHEET, words.FAIRNESS_SHEET, words.NOTES_SHEET)
_OUR_SHEETS = {key(x) for x in (*_DERIVED_SHEETS, words.CHOICES_SHEET, words.HISTORY_SHEET)}
_YES, _NO = ("yes", "y", "true", "1", "x", "bank", "agency"), ("no", "n", "false", "0", "-")


@dataclass
class _Block:
    """A header and the rows under it. A sheet may have several, one below another."""

    header: Header
    rows: list[SheetRow] = field(default_factory=list)


def roster_from_tables(sheets: list[Sheet], draft: Draft) -> model.Roster:
    blocks = _blocks(sheets, draft)
    periods: dict[tuple[date, ...], list[_Block]] = defaultdict(list)
    for block in blocks:
        periods[tuple(sorted(block.header.dates.values()))].append(block)
    dates = check_dates(draft, [same[0].header for same in periods.values()])
    if len(dates) > 7 * MAX_WEEKS:
        message = f"It has {len(dates)} dates, and the limit is {MAX_WEEKS} weeks. Split it."
        raise InputError(message, draft.source)

    rows: dict[str, model.Row] = {}
    codes: dict[str, dict[date, str]] = defaultdict(dict)
    for days, same in periods.items():
        lines = [line for block in same for line in _lines(draft, block)]
        for line, row in zip(lines, draft.rows(lines, days), strict=True):
            first = rows.setdefault(row.nurse, row)
            if row.bank and first.grade != row.grade and days[0] not in codes[row.nurse]:
                message = f"{quoted(row.nurse)} is {quoted(first.grade)} in another week."
                draft.fault(line.nurse.place, f"{message} Renumber this bank row.")
            codes[row.nurse].update(zip(days, row.shifts, strict=True))
    draft.refuse_too_many(len(rows), "")
    for sheet in sheets:
        if len(sheets) > 1 and _plain_name(sheet) == key(words.HISTORY_SHEET):
            _note_doubts(draft, sheet)
            read_history(draft, sheet, dates[0])

    # The ward's own order, so that sorting the rows makes no difference to the roster.
    order = {nurse: index for index, nurse in enumerate(draft.ward.nurse_by_id)}
    whole = [
        replace(rows[nurse], shifts=tuple(codes[nurse].get(day, OFF) for day in dates))
        for nurse in sorted(rows, key=lambda x: (order.get(x, len(order)), len(x), x))
    ]
    return draft.roster(dates[0], len(dates), whole)


def _blocks(sheets: list[Sheet], draft: Draft) -> list[_Block]:
    """The grids of every sheet, except one that repeats the Roster sheet's or its original's."""
    blocks: list[_Block] = []
    own_dates: set[date] = set()
    is_ward = {"staff", "demand"} <= {key(sheet.name) for sheet in sheets}
    for sheet in sorted(sheets, key=_precedence):
        name = _plain_name(sheet) if len(sheets) > 1 else ""
        draft.notes += map(str, sheet.remarks)
        if name in _OUR_SHEETS or not sheet.rows:
            continue
        # A ward's grid of requests looks much like a roster.
        may_be_roster = not is_ward or key(words.GRID_SHEET) in key(sheet.name)
        found = _sheet_blocks(draft, sheet) if may_be_roster else []
        taken = {day for block in blocks for day in block.header.dates.values()}
        dates = {day for block in found for day in block.header.dates.values()}
        if not found:
            draft.note(sheet.label, "This sheet has no roster, and was passed over.")
        elif dates & own_dates:
            message = f"This sheet repeats dates of the {words.GRID_SHEET} sheet"
            draft.note(sheet.label, f"{message}, and was passed over.")
        elif dates & taken and (original_name(sheet.name) or name == key(words.GRID_SHEET)):
            draft.note(sheet.label, "This sheet repeats another's dates, and was passed over.")
        else:
            blocks += found
            if len(sheets) > 1:
                _note_doubts(draft, sheet)
            if name == key(words.GRID_SHEET):
                own_dates = dates
    if not blocks:
        cure = (
            'No roster was found. Give it a heading row with "Nurse" and then a date for each '
            "day, such as 4 Jan 2027, and a row for each nurse below."
        )
        raise InputError(
            "This is a ward, not a roster. Give a roster file." if is_ward else cure, draft.source
        )
    return blocks


def _plain_name(sheet: Sheet) -> str:
    """Blank for a copy, which must not pass for its original."""
    return "" if original_name(sheet.name) else key(sheet.name)


def _precedence(sheet: Sheet) -> tuple[bool, bool, bool]:
    is_copy = bool(original_name(sheet.name))
    return sheet.hidden, is_copy, _plain_name(sheet) != key(words.GRID_SHEET)


def _note_doubts(draft: Draft, sheet: Sheet) -> None:
    if sheet.hidden or original_name(sheet.name):
        doubt = "hidden" if sheet.hidden else "named like a copy"
        draft.note(sheet.label, f"This sheet is {doubt}, and was read. Delete it if it is old.")


def _sheet_blocks(draft: Draft, sheet: Sheet) -> list[_Block]:
    blocks, titles = list[_Block](), list[SheetRow]()
    for index, row in enumerate(sheet.rows):
        ours = _is_our_label(draft, next(iter(row.cells.values())))
        if not ours and (header := read_header(sheet.rows, index, draft.ward)):
            blocks.append(_Block(header))
        else:
            (blocks[-1].rows if blocks else titles).append(row)
    if blocks:
        # A sort can carry a nurse's row above the dates, where it would pass for a title.
        header = blocks[0].header
        blocks[0].rows[:0] = [row for row in titles if _has_codes(draft, header, row)]
    return blocks


def _lines(draft: Draft, block: _Block) -> list[Line]:
    header, lines, band = block.header, [], Cell(None, "")
    draft.refuse_too_many(len(block.rows), header.row.sheet)
    columns = sorted(header.dates, key=header.dates.__getitem__)
    read = {*header.dates, *header.roles.values(), *header.totals}
    unread = set(header.others)
    for row in block.rows:
        name, nurse, grade = (header.cell(row, role) for role in ("name", "id", "grade"))
        if nurse.blank and "name" in header.roles:
            nurse, name = name, Cell(None, "")
        if _is_nurse(draft, header, row, nurse, grade):
            unread |= row.cells.keys() - read
            codes = [row.cell(column) for column in columns]
            grade = band if grade.blank and band.text else grade
            bank, groups = _bank_mark(draft, header.cell(row, "bank")), [header.cell(row, "groups")]
            lines.append(
                Line(nurse, codes, name, grade, bank, groups=groups, owed=header.cell(row, "owed"))
            )
            continue
        cells = [cell for column, cell in row.cells.items() if column not in header.totals]
        if len({cell.place for cell in cells}) == 1 and (found := _grade_in(draft, cells[0])):
            band = found
        elif cells and not is_headings(row) and not _is_our_label(draft, cells[0]):
            draft.note(
                row.place, f"{quoted(cells[0].value)} is not a nurse's row, and was passed over."
            )
    for column in sorted(unread):
        draft.note(header.row.sheet, f"{header.describe(column)} was passed over.")
    return lines


def _is_our_label(draft: Draft, cell: Cell) -> bool:
    """Such as "Key: ..." or "Early or long day: any grade"."""
    opening, colon, _ = fold(cell.value).partition(": ")
    names = (
        [
            fold(printable(draft.ward.book.names[x])).partition(": ")[0]
            for x in draft.ward.book.worked
        ]
        if colon
        else []
    )
    return bool(colon) and any(
        opening == x or opening.startswith(f"{x} or ") for x in ("cover", "key", *names)
    )


def _is_nurse(draft: Draft, header: Header, row: SheetRow, nurse: Cell, grade: Cell) -> bool:
    """A row with a shift in it always is, so that a misspelt name is a fault and not a loss."""
    if _has_codes(draft, header, row):
        return True
    try:
        if draft.known(nurse):
            return True
    except CellError:
        return True
    graded = grade.text and grade.place != nurse.place and not is_headings(row)
    typed = any(column in row.cells and not row.cells[column].merged for column in header.dates)
    return bool(nurse.text and (graded or (typed and says_bank(nurse.text))))


def _has_codes(draft: Draft, header: Header, row: SheetRow) -> bool:
    label = next(iter(row.cells.values()))
    coded = any(
        draft.code_in(cell) and not (cell.merged and cell.place == label.place)
        for column, cell in row.cells.items()
        if column in header.dates
    )
    return coded and not is_headings(row)  # in "M T W T F S S", nobody is sick


def _grade_in(draft: Draft, cell: Cell) -> Cell | None:
    """The grade in a heading such as "Seniors:"."""
    word = fold(cell.value).removesuffix(":")
    grade = draft.grades.get(word) or draft.grades.get(word.removesuffix("s"))
    return Cell(grade, cell.place) if grade else None


def _bank_mark(draft: Draft, cell: Cell) -> bool | None:
    """A "no" says nothing, since a row copied for a bank nurse brings one with it."""
    word = fold(cell.value)
    if not cell.blank and word not in (*_YES, *_NO):
        draft.fault(
            cell.place, cell.problem or f"{quoted(cell.value)} is not yes or no. Write one."
        )
    return word in _YES or None
