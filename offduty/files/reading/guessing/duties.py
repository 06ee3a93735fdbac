"""Sheets that have a line for each duty, and names in their cells."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.blocks import Block, Line
from offduty.files.reading.cell_codes import times_in, times_within
from offduty.files.reading.context import Context
from offduty.files.reading.name_cells import are_surnames_first, names_in_cell
from offduty.files.reading.questions import Question
from offduty.files.reading.vocabulary import is_aside, meaning_in, named_by
from ward_model.messages.readings import Questions, Unread
from ward_model.ward.reading import NAMES_IN_CELLS, Reading

_DATES_LOOKED_AT, _ROWS_LOOKED_AT = 35, 60


class NameEvidence:
    """Whether a block's cells hold names. Codes are short and repeat on a date, unlike names."""

    def __init__(self, block: Block, rows: Sequence[int], context: Context) -> None:
        self.context, table, rows = context, block.table, rows[:_ROWS_LOOKED_AT]
        labels = (table.cell(row, block.names_column) for row in rows)
        self.labels = [cell for cell in labels if cell.text]
        duties = sum(bool(meaning_in(cell.text) or times_within(cell.text)) for cell in self.labels)
        self.duty_share = duties / len(self.labels) if self.labels else 1
        self.by_date = [
            [
                cell
                for row in rows
                for at in slot
                if (cell := table.cells[row].get(at)) and not cell.merged
            ]
            for slot in block.slots[:_DATES_LOOKED_AT]
        ]
        self.entries = [cell for cell in chain(*self.by_date) if any(map(str.isalpha, cell.text))]
        different = {cell.text: cell for cell in chain(*self.by_date)}
        # A few people are on a few shifts, but a few duties go round many people.
        is_varied = (
            len({cell.text for cell in self.entries if cell.text.isalpha()})
            > 2 * max(map(len, self.by_date)) + 1
        )
        self.may_be_initials = self.duty_share > 1 / 3 or is_varied
        self.names = {text: self._names(cell) for text, cell in different.items()}

    @cached_property
    def is_certain(self) -> bool:
        """Whether the ward knows the names."""
        known = {text for text, names in self.names.items() if any(map(self._is_nurse, names))}
        return 2 * sum(cell.text in known for cell in self.entries) > len(self.entries)

    @cached_property
    def is_likely(self) -> bool:
        if 2 * sum(map(self.context.is_nurse, self.labels)) > len(self.labels):
            return False
        named = [cell for cell in self.entries if self.names[cell.text]]
        if named and any(named_by("headings", cell.text) == "name" for cell in self.labels):
            return True
        if len(named) < max(0.6 * len(self.entries), 3):
            return False
        on_dates = [
            Counter(fold(name) for cell in cells for name in self.names[cell.text])
            for cells in self.by_date
        ]
        repeats = 1 - sum(map(len, on_dates)) / sum(names.total() for names in on_dates)
        return self.duty_share >= 0.5 or (repeats < 0.3 and len(set(chain(*on_dates))) > 2)

    def has_people_as_labels(self, duties: Block) -> bool:
        """Whether its labels are the names that are in another block's cells."""
        table, dated = duties.table, set(duties.entry_columns)
        names = {
            text
            for row in duties.line_rows()
            for at, text in table.texts[row].items()
            if at in dated
        }
        return 2 * sum(cell.text in names for cell in self.labels) > len(self.labels)

    def question(self) -> Question:
        examples = list({names[0]: None for names in self.names.values() if names})[:2]
        first = next(cell for cell in self.entries if self.names[cell.text])
        what = Questions.NAMES_IN_CELLS(examples=list(map(quoted, examples)))
        return Question("layout", first.place, what, Reading(layout=NAMES_IN_CELLS))

    def _names(self, cell: Cell) -> list[str]:
        """Those that could not be codes. Initials may be names, on other evidence."""
        if self.context.is_code(cell.text) or times_in(cell.text):
            return []
        return [
            name
            for name in names_in_cell(cell, self.context)
            if self._is_nurse(name)
            or _is_wordy(name)
            or (self.may_be_initials and len(name) > 1 and not meaning_in(name))
        ]

    def _is_nurse(self, name: str) -> bool:
        return self.context.is_nurse(Cell(name, ""))


def sort_duties(block: Block, rows: Sequence[int], context: Context) -> None:
    """Each row with names in it is a line. Its duty is what the columns before the dates say."""
    table, dated = block.table, set(block.entry_columns)
    block.layout = NAMES_IN_CELLS
    has_names: dict[str, bool] = {}
    headed = {row: table.text(row, block.names_column) for row in rows}
    # With several rows a date, one column may give the shift, and others the people on it.
    shifts = [row for row, text in headed.items() if named_by("list_headings", text) == "shift"]
    people = [row for row, text in headed.items() if named_by("headings", text) == "name"]
    block.parts_row = shifts[0] if shifts and len(block.slots[0]) > 1 else block.parts_row
    for row in (row for row in rows if row != block.parts_row):
        entries = [cell for at, cell in table.cells[row].items() if at in dated]
        for cell in (cell for cell in entries if cell.text not in has_names):
            has_names[cell.text] = bool(names_in_cell(cell, context))
        label = table.cell(row, block.names_column)
        named = [cell for cell in entries if has_names[cell.text] and cell.place != label.place]
        if (
            named
            and (row in people or not people)
            and not is_aside(label.text if block.names_column not in dated else "")
        ):
            block.lines.append(Line(row))
        else:
            block.unread[row] = Unread.NO_NAMES if entries else Unread.HEADING
    labels = Counter(
        at
        for line in block.lines
        for at, cell in table.cells[line.row].items()
        if block.columns.start <= at < block.entry_columns[0] and not _is_title(block, line.row, at)
    )
    block.labels = sorted(at for at, count in labels.items() if 4 * count >= len(block.lines))[-3:]
    block.labels = [] if people and block.parts_row is not None else block.labels
    block.roles.clear()
    block.has_surnames_first = are_surnames_first(
        cell for row in block.line_rows() for at, cell in table.cells[row].items() if at in dated
    )


def _is_title(block: Block, row: int, column: int) -> bool:
    """Whether the cell is merged with one beside the dates."""
    place = block.table.cell(row, column).place
    return any(block.table.cell(other, column).place == place for other in block.date_rows)


def _is_wordy(name: str) -> bool:
    letters = sum(map(str.isalpha, name))
    is_long = (
        letters > 4
        or (letters > 2 and not name.isupper())
        or (letters > 1 and not name.isascii() and name.upper() == name.lower())
    )
    return is_long and not meaning_in(name)
