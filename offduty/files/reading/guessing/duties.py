"""Sheets that have a line for each duty, and names in their cells."""

from collections import Counter
from collections.abc import Sequence

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.blocks import Block, Line
from offduty.files.reading.cell_codes import times_within
from offduty.files.reading.context import Context
from offduty.files.reading.name_cells import names_in_cell
from offduty.files.reading.questions import Question
from offduty.files.reading.vocabulary import is_aside, meaning_in, named_by
from ward_model.messages.readings import Questions, Unread
from ward_model.ward.reading import NAMES_IN_CELLS, Reading

_DATES_LOOKED_AT, _ROWS_LOOKED_AT = 35, 60


class NameEvidence:
    """Whether a block's cells hold names. Codes are short and repeat on a date, and names do not."""

    def __init__(self, block: Block, rows: Sequence[int], context: Context) -> None:
        self.block, self.context = block, context
        table, rows = block.table, rows[:_ROWS_LOOKED_AT]
        labels = (table.cell(row, block.names_column) for row in rows)
        self.labels = [cell for cell in labels if cell.text]
        self.by_date = [
            [
                cell
                for row in rows
                for at in slot
                if (cell := table.cells[row].get(at)) and not cell.merged
            ]
            for slot in block.slots[:_DATES_LOOKED_AT]
        ]
        cells = {cell.text: cell for cells in self.by_date for cell in cells}
        self.names = {text: self._names(cell) for text, cell in cells.items()}
        self.entries = [
            cell for cells in self.by_date for cell in cells if any(map(str.isalpha, cell.text))
        ]

    @property
    def is_certain(self) -> bool:
        """Whether the ward knows the names."""
        known = {
            text
            for text, names in self.names.items()
            if any(self.context.is_nurse(Cell(name, "")) for name in names)
        }
        return 2 * sum(cell.text in known for cell in self.entries) > len(self.entries)

    @property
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
        duties = sum(bool(meaning_in(cell.text) or times_within(cell.text)) for cell in self.labels)
        is_of_duties = 2 * duties >= len(self.labels)
        different = len(set[str]().union(*on_dates))
        return is_of_duties or (repeats < 0.3 and different > 2)

    def question(self) -> Question:
        examples = list({names[0]: None for names in self.names.values() if names})[:2]
        first = next(cell for cell in self.entries if self.names[cell.text])
        what = Questions.NAMES_IN_CELLS(examples=list(map(quoted, examples)))
        return Question("layout", first.place, what, Reading(layout=NAMES_IN_CELLS))

    def _names(self, cell: Cell) -> list[str]:
        """Those that could not be codes."""
        if self.context.is_code(cell.text) or times_within(cell.text):
            return []
        return [
            name
            for name in names_in_cell(cell, self.context)
            if self.context.is_nurse(Cell(name, "")) or _is_wordy(name)
        ]


def sort_duties(block: Block, rows: Sequence[int], context: Context) -> None:
    """Each row with names in it is a line. Its duty is what the columns before the dates say."""
    table, dated = block.table, set(block.entry_columns)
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
