"""The rows under a grid's dates, sorted into nurses, their hours, headings, totals and notes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from offduty.files.roster_readers.cell_codes import is_figure, times_in
from offduty.files.roster_readers.layout.grid_header import Header, is_headings
from offduty.files.roster_readers.layout.headings import is_aside, says_hours
from offduty.files.roster_readers.reader import BLANK, Line, RosterReader
from offduty.files.tables import SheetRow
from offduty.views.labels import printable
from offduty.views.sheet_words import NOT_COUNTED, TALLY_HEADINGS
from ward_model.messages.formats import counted

_YES, _NO = ("yes", "y", "true", "1", "x", "bank", "agency"), ("no", "n", "false", "0", "-")
_LONGEST_ENTRY = 24  # letters in a cell of somebody who is not on the staff list


@dataclass
class Block:
    """A header and the rows under it. A sheet may have several, one below another."""

    header: Header
    rows: list[SheetRow] = field(default_factory=list)


@dataclass
class Grid:
    """Each line has a cell for each of the dates, whatever the layout that it came in."""

    dates: tuple[date, ...]
    lines: list[Line]
    header: Header | None = None
    is_list: bool = False


def read_block(reader: RosterReader, block: Block) -> Grid:
    header, lines, band, heading = block.header, list[Line](), BLANK, ""
    reader.refuse_too_many(len(block.rows), header.row.sheet)
    columns = sorted(header.dates, key=header.dates.__getitem__)
    unread, hours_rows, above = set(header.others), [], None
    has_letters = any(not is_figure(x) for row in block.rows for x in _entries(header, row))
    for row in (x for x in block.rows if not header.is_weekdays(x)):
        name, nurse = (
            full_name({x: header.cell(row, x) for x in header.roles}),
            header.cell(row, "id"),
        )
        if nurse.blank and header.roles.keys() & {"name", "family"}:
            nurse, name = name, BLANK
        grade = header.cell(row, "grade")
        if above and _is_hours(reader, header, row, nurse, above):
            above.hours, above = [row.cell(column) for column in columns], None
            hours_rows.append(row)
        elif _is_nurse(reader, header, row, nurse, grade, has_letters):
            unread |= row.cells.keys() - {*header.dates, *header.roles.values(), *header.totals}
            above = Line(
                nurse,
                [row.cell(column) for column in columns],
                name,
                band if grade.blank and band.text else grade,
                bank_mark(reader, header.cell(row, "bank")),
                groups=[header.cell(row, "groups")],
                owed=header.cell(row, "owed"),
                tallies={name: header.cell(row, f"{name} before") for name in TALLY_HEADINGS},
                planned=header.cell(row, "planned"),
                heading=heading,
                has_grade_column="grade" in header.roles,
            )
            lines.append(above)
        else:
            cells, above = (
                [x for column, x in row.cells.items() if column not in header.totals],
                None,
            )
            if len({cell.place for cell in cells}) == 1 and not is_headings(row):
                band, heading = _grade_in(reader, cells[0]), cells[0].text.removesuffix(":")
                if band.text or reader.is_open:
                    continue
            if cells and not is_headings(row) and not is_our_label(reader, cells[0]):
                message = f"{quoted(cells[0].value)} is not a nurse's row, and was passed over."
                reader.note(row.place, message)
    if hours_rows and not reader.is_open:
        message = f"{counted(len(hours_rows), 'row')} of hours under the codes, from this one on,"
        reader.note(
            hours_rows[0].place, f"{message} changed nothing: the ward's shifts have hours."
        )
    for column in sorted(unread):
        reader.note(header.row.sheet, f"{header.describe(column)} was passed over.")
    return Grid(tuple(sorted(header.dates.values())), lines, header)


def full_name(cells: Mapping[str, Cell]) -> Cell:
    """From its one column, or from two. Beside either half, "Name" holds the other."""
    name = cells.get("name", BLANK)
    given, family = cells.get("given", name), cells.get("family", name)
    if given == family or given.blank or family.blank:
        return family if given.blank and family.place else given
    return family._replace(value=f"{given.text} {family.text}")


def is_our_label(reader: RosterReader, cell: Cell) -> bool:
    """Such as "Key: ..." or "Early or long day: any grade"."""
    opening, colon, _ = fold(cell.value).partition(": ")
    code_table = reader.ward.code_table
    names = [
        fold(printable(code_table.names[x])).partition(": ")[0] for x in code_table.worked if colon
    ]
    return bool(colon) and any(
        opening == x or opening.startswith(f"{x} or ") for x in ("cover", "key", *names)
    )


def has_codes(reader: RosterReader, header: Header, row: SheetRow) -> bool:
    coded = any(map(reader.code_in, _entries(header, row)))
    return coded and not is_headings(row) and not header.is_weekdays(row)  # S S is not sickness


def bank_mark(reader: RosterReader, cell: Cell) -> bool | None:
    """A "no" says nothing, since a row copied for a bank nurse brings one with it."""
    word = fold(cell.value)
    if not cell.blank and word not in (*_YES, *_NO):
        reader.fault(
            cell.place, cell.problem or f"{quoted(cell.value)} is not yes or no. Write one."
        )
    return word in _YES or None


def _entries(header: Header, row: SheetRow) -> list[Cell]:
    """Its cells under dates, less a label that is only merged into them."""
    label = next(iter(row.cells.values()))
    is_label = not label.merged and next(iter(row.cells)) not in header.dates
    return [
        cell
        for column, cell in row.cells.items()
        if column in header.dates and not (cell.merged and cell.place == label.place and is_label)
    ]


def _are_figures(entries: Sequence[Cell]) -> bool:
    return 2 * sum(map(is_figure, entries)) > len(entries)


def _is_hours(
    reader: RosterReader, header: Header, row: SheetRow, nurse: Cell, above: Line
) -> bool:
    """Whether this is a second row of the nurse above."""
    label, entries = next(iter(row.cells.values())), _entries(header, row)
    labels = [x.text for column, x in row.cells.items() if column not in header.dates]
    if any(map(says_hours, labels)) and (
        not reader.who.is_known(nurse) or nurse.text == above.nurse.text
    ):
        return not entries or _are_figures(entries)
    is_hers = nurse.text in ("", above.nurse.text) and not is_aside(label.text)
    is_coded = not reader.is_open and all(reader.codes.spelling.code(x.value) for x in entries)
    return is_hers and _are_figures(entries) and not is_coded and not is_our_label(reader, label)


def _is_nurse(
    reader: RosterReader, header: Header, row: SheetRow, nurse: Cell, grade: Cell, has_letters: bool
) -> bool:
    """A row with a shift in it is, so that a misspelt name is a fault and not a loss."""
    if reader.who.is_known(nurse) or (nurse.text and grade.text == NOT_COUNTED):
        return True
    label, entries = next(iter(row.cells.values())), _entries(header, row)
    if is_headings(row) or is_aside(nurse.text) or is_our_label(reader, label):
        return False
    coded = [x for x in entries if reader.code_in(x)]
    if entries and _are_figures(entries):
        is_timed = all(times_in(x.value) for x in coded)
        is_all = 2 * len(coded) > len(entries) and (
            not reader.is_open or is_timed or not has_letters
        )
        return is_all and bool(nurse.text)
    is_key = any("=" in x.text or len(x.text) > _LONGEST_ENTRY for x in entries if x not in coded)
    if nurse.blank or is_key or _is_code(reader, nurse):
        return bool(coded) and len(coded) == len(entries) and not (reader.is_open and nurse.blank)
    graded = grade.text and grade.place != nurse.place
    unmerged = any(not x.merged for x in entries)
    return bool(coded or graded or unmerged)


def _is_code(reader: RosterReader, label: Cell) -> bool:
    """As at the start of a line of the key."""
    return len(label.text) < 3 if reader.is_open else label.text in reader.ward.code_table.names


def _grade_in(reader: RosterReader, cell: Cell) -> Cell:
    """The grade in a heading such as "Seniors:", or else a blank."""
    word = fold(cell.value).removesuffix(":")
    grade = reader.grades.get(word) or reader.grades.get(word.removesuffix("s"))
    return Cell(grade, cell.place) if grade else BLANK
