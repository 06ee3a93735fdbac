"""The rows under a grid's dates, sorted into nurses, their hours, headings, totals and notes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from offduty.files.roster_readers.cell_codes import is_figure, times_in
from offduty.files.roster_readers.layout.grid_header import Header, is_headings
from offduty.files.roster_readers.layout.headings import is_aside, says_hours
from offduty.files.roster_readers.reader import BLANK, RosterReader
from offduty.files.roster_readers.rows import FileLine
from offduty.files.spreadsheets.sheet import SheetRow
from offduty.views.labels import printable
from offduty.views.sheet_words import NOT_COUNTED, TALLY_HEADINGS
from ward_model.messages.cells import CellValues
from ward_model.messages.layouts import Layouts

_YES, _NO = ("yes", "y", "true", "1", "x", "bank", "agency"), ("no", "n", "false", "0", "-")
_LONGEST_ENTRY = 24  # letters in a cell of somebody who is not on the staff list


@dataclass
class GridBlock:
    """A header and the rows under it. A sheet may have several, one below another."""

    header: Header
    rows: list[SheetRow] = field(default_factory=list)


@dataclass
class SheetGrid:
    """Each line has a cell for each of the dates, whatever the layout that it came in."""

    dates: tuple[date, ...]
    lines: list[FileLine]
    header: Header | None = None
    is_list: bool = False


def read_block(reader: RosterReader, block: GridBlock) -> SheetGrid:
    header, lines = block.header, list[FileLine]()
    reader.refuse_too_many(len(block.rows), header.row.sheet)
    columns = sorted(header.dates, key=header.dates.__getitem__)
    has_letters = any(not is_figure(cell) for row in block.rows for cell in _entries(header, row))
    unread, hours_rows = set(header.others), []
    heading, heading_grade = "", BLANK  # over the present group of rows
    above = None  # the line in the row before, while it may still get a row of hours
    for row in (row for row in block.rows if not header.is_weekdays(row)):
        name = full_name({role: header.cell(row, role) for role in header.roles})
        nurse, grade = header.cell(row, "id"), header.cell(row, "grade")
        if nurse.blank and header.roles.keys() & {"name", "family"}:
            nurse, name = name, BLANK
        if above and _is_hours(reader, header, row, nurse, above):
            above.hours, above = [row.cell(column) for column in columns], None
            hours_rows.append(row)
        elif _is_nurse(reader, header, row, nurse, grade, has_letters):
            unread |= row.cells.keys() - {*header.dates, *header.roles.values(), *header.totals}
            above = FileLine(
                nurse,
                [row.cell(column) for column in columns],
                name,
                heading_grade if grade.blank and heading_grade.text else grade,
                bank_mark(reader, header.cell(row, "bank")),
                groups=[header.cell(row, "groups")],
                owed=header.cell(row, "owed"),
                tallies={
                    name: header.cell(row, f"{name} before") for name in (*TALLY_HEADINGS, "shares")
                },
                posts=header.cell(row, "posts"),
                planned=header.cell(row, "planned"),
                heading=heading,
                has_grade_column="grade" in header.roles,
            )
            lines.append(above)
        else:
            above = None
            cells = [cell for column, cell in row.cells.items() if column not in header.totals]
            if not cells or is_headings(row):
                continue
            if len({cell.place for cell in cells}) == 1:
                heading, heading_grade = (
                    cells[0].text.removesuffix(":"),
                    _grade_in(reader, cells[0]),
                )
                if heading_grade.text or reader.is_drafting:
                    continue
            if not is_our_label(reader, cells[0]):
                reader.remark(row.place, Layouts.NOT_A_NURSE(label=quoted(cells[0].value)))
    if hours_rows and not reader.is_drafting:
        reader.remark(hours_rows[0].place, Layouts.HOURS_ROWS(rows=len(hours_rows)))
    for column in sorted(unread):
        reader.remark(header.row.sheet, header.unread(column))
    return SheetGrid(tuple(sorted(header.dates.values())), lines, header)


def full_name(cells: Mapping[str, Cell]) -> Cell:
    """A name from one column or two. Beside a given name or a surname, "Name" is the other."""
    name = cells.get("name", BLANK)
    given, family = cells.get("given", name), cells.get("family", name)
    if given == family or given.blank or family.blank:
        return family if given.blank and family.place else given
    return family._replace(value=f"{given.text} {family.text}")


def is_our_label(reader: RosterReader, cell: Cell) -> bool:
    """Whether offduty wrote it under a grid, as "Key: ..." or "Early or long day: any grade"."""
    opening, colon, _ = fold(cell.value).partition(": ")
    if not colon:
        return False
    code_table = reader.ward.code_table
    shifts = (
        fold(printable(code_table.names[code])).partition(": ")[0] for code in code_table.worked
    )
    return any(f"{opening} or ".startswith(f"{word} or ") for word in ("cover", "key", *shifts))


def has_codes(reader: RosterReader, header: Header, row: SheetRow) -> bool:
    coded = any(map(reader.code_in, _entries(header, row)))
    return coded and not is_headings(row) and not header.is_weekdays(row)  # "S" may be Sunday


def bank_mark(reader: RosterReader, cell: Cell) -> bool | None:
    """A "no" says nothing, since a row copied for a bank nurse brings one with it."""
    word = fold(cell.value)
    if not cell.blank and word not in (*_YES, *_NO):
        reader.fault(cell.place, cell.problem or CellValues.NOT_YES_OR_NO(value=quoted(cell.value)))
    return word in _YES or None


def _entries(header: Header, row: SheetRow) -> list[Cell]:
    """The row's cells under the dates, less any that are part of its merged label."""
    label = row.first
    is_label = not label.merged and next(iter(row.cells)) not in header.dates
    return [
        cell
        for column, cell in row.cells.items()
        if column in header.dates and not (cell.merged and cell.place == label.place and is_label)
    ]


def _are_figures(entries: Sequence[Cell]) -> bool:
    return 2 * sum(map(is_figure, entries)) > len(entries)


def _is_hours(
    reader: RosterReader, header: Header, row: SheetRow, nurse: Cell, above: FileLine
) -> bool:
    """Whether this is a second row of the nurse above, with the hours of her shifts."""
    entries, is_same = _entries(header, row), nurse.text == above.nurse.text
    labels = [cell.text for column, cell in row.cells.items() if column not in header.dates]
    if any(map(says_hours, labels)) and (not reader.who.is_known(nurse) or is_same):
        return not entries or _are_figures(entries)
    if (nurse.text and not is_same) or is_aside(row.first.text) or is_our_label(reader, row.first):
        return False
    is_coded = all(reader.codes.spelling.code(cell.value) for cell in entries)
    return _are_figures(entries) and (reader.is_drafting or not is_coded)


def _is_nurse(
    reader: RosterReader, header: Header, row: SheetRow, nurse: Cell, grade: Cell, has_letters: bool
) -> bool:
    """Any row with a shift counts, so that a misspelt name is reported and not silently lost.

    `has_letters` says whether the grid has any entry that is not a figure.
    """
    if reader.who.is_known(nurse) or (nurse.text and grade.text == NOT_COUNTED):
        return True
    if is_headings(row) or is_aside(nurse.text) or is_our_label(reader, row.first):
        return False
    entries = _entries(header, row)
    coded = [cell for cell in entries if reader.code_in(cell)]
    if _are_figures(entries):
        # With no ward, any figure passes for a code, so among letters this is a row of totals.
        if reader.is_drafting and has_letters and not all(times_in(cell.value) for cell in coded):
            return False
        return 2 * len(coded) > len(entries) and bool(nurse.text)
    texts = (cell.text for cell in entries if cell not in coded)
    is_key = any("=" in text or len(text) > _LONGEST_ENTRY for text in texts)
    if nurse.blank or is_key or _is_code(reader, nurse):
        return 0 < len(coded) == len(entries) and not (reader.is_drafting and nurse.blank)
    has_grade = grade.text and grade.place != nurse.place
    return bool(coded or has_grade or any(not cell.merged for cell in entries))


def _is_code(reader: RosterReader, label: Cell) -> bool:
    """Whether a row's label is a code, as in a key under the grid."""
    return len(label.text) < 3 if reader.is_drafting else label.text in reader.ward.code_table.names


def _grade_in(reader: RosterReader, cell: Cell) -> Cell:
    """The grade in a heading such as "Seniors:", or else a blank."""
    word = fold(cell.value).removesuffix(":")
    grade = reader.grades.get(word) or reader.grades.get(word.removesuffix("s"))
    return Cell(grade, cell.place) if grade else BLANK
