"""The rows under a grid's dates, with what each shows beside the others."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from offduty.files.cells import Cell, fold
from offduty.files.dates.calendar_words import first_weekdays
from offduty.files.reading.blocks import NAMING_ROLES, Block
from offduty.files.reading.cell_codes import is_figure, times_within
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.labels import is_row_of_headings
from offduty.files.reading.table import NO_VALUE
from offduty.files.reading.vocabulary import (
    is_aside,
    is_only_a_group,
    may_be_name,
    names_a_duty,
    says_hours,
)
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED


class Kind(Enum):
    PERSON = auto()
    MORE = auto()  # of the line above
    LABEL = auto()  # alone: a heading, a note, or somebody with no shifts
    FIGURES = auto()
    NAMELESS = auto()
    UNLIKE = auto()  # the rest, though it has a label and entries
    ASIDE = auto()
    SPARE = auto()
    HEADINGS = auto()


@dataclass(eq=False)
class Row:
    """`entries` are its texts under the dates. With `is_joined` its label is merged upwards."""

    number: int
    label: Cell
    entries: dict[int, str]
    is_joined: bool
    is_known: bool
    is_of_figures: bool = False
    kind: Kind = Kind.LABEL

    @property
    def name(self) -> str:
        return self.label.text


class Rows(list[Row]):
    """Each gets the kind that it seems to be by itself. `met` has names from the blocks above."""

    def __init__(
        self, block: Block, numbers: Sequence[int], context: Context, met: Container[str]
    ) -> None:
        self.block, self.context, self._dated = block, context, set(block.entry_columns)
        super().__init__(self._row(number, met) for number in numbers)
        self.labels = Counter(row.name for row in self if not row.is_joined)
        texts = {text for row in self for text in row.entries.values()}
        figures = {text for text in texts if text == NO_VALUE or is_figure(text)}
        self._idle = {text for text in texts if not any(map(str.isalnum, text))} - figures
        for row in self:
            telling = [text in figures for text in row.entries.values() if text not in self._idle]
            row.is_of_figures = 2 * sum(telling) > len(telling)
        labelled = [row for row in self if row.name and row.entries and not self._is_aside(row)]
        labelled = [row for row in labelled if not row.is_joined] or labelled
        in_letters = sum(len(row.entries) for row in labelled if not row.is_of_figures)
        block.is_of_figures = 4 * in_letters < sum(len(row.entries) for row in labelled)
        usual = [row for row in labelled if row.is_of_figures == block.is_of_figures]
        long_lines = (row.name for row in usual if self._is_long_line(row))
        self._names = {fold(name) for name in long_lines if len(name) > 3 and may_be_name(name)}
        usual = [row for row in usual if not self._lists_the_staff(row)]
        self._rows_with = Counter(text for row in usual for text in self._unmerged(row))
        # The lines of a rolling rota may be lettered, as its shifts are.
        self._are_lettered = 2 * sum(self._is_code(row.name) for row in usual) > len(usual)
        for row in self:
            row.kind = self._kind(row)

    def fits(self, row: Row) -> bool:
        """Whether most of its entries are codes, going by the ward or by other rows."""
        counts = Counter(row.entries.values())
        own = int(bool(row.name) and row.is_of_figures == self.block.is_of_figures)
        shared = (
            text for text in counts if self._rows_with[text] > own or self.context.is_code(text)
        )
        return 2 * sum(map(counts.__getitem__, shared)) > counts.total()

    def is_of_a_code(self, row: Row) -> bool:
        """Whether its label is a shift, as in a key or over a row of totals."""
        if self._is_long_line(row):  # her name may be a word, or be in others' cells
            return False
        return self._is_code(row.name) and (row.is_of_figures or not self._are_lettered)

    def has_details(self, row: Row) -> bool:
        """Whether it has more than a label beside the dates, such as a grade or a total."""
        block = self.block
        beside = {
            cell.place
            for at, cell in block.table.cells[row.number].items()
            if at in block.columns and at not in self._dated
            if at < block.entry_columns[0] or is_figure(cell.text)
        }
        return len(beside) > 1

    def detail(self, row: Row, role: str) -> str:
        roles = self.block.roles
        return self.block.table.text(row.number, roles[role]) if role in roles else ""

    def words_in_front(self, row: Row) -> list[str]:
        """Its label, and any other words in front of the dates."""
        block = self.block
        front = range(block.columns.start, block.entry_columns[0])
        texts = (text for at, text in block.table.texts[row.number].items() if at in front)
        return [text for text in (row.name, *texts) if text and not is_figure(text)]

    def _row(self, number: int, met: Container[str]) -> Row:
        table, roles, column = self.block.table, self.block.roles, self.block.names_column
        cells = (table.cell(number, roles[role]) for role in NAMING_ROLES if role in roles)
        naming = [cell for cell in cells if not cell.blank]
        label = naming[0] if naming else table.cell(number, column)._replace(value=None)
        entries = {at: text for at, text in table.texts[number].items() if at in self._dated}
        if label.text in entries.values():  # it may be merged across the dates
            entries = {
                at: entries[at] for at in entries if table.cell(number, at).place != label.place
            }
        is_joined = label.merged and label.place == table.cell(number - 1, column).place
        is_known = label.text in met or any(map(self.context.is_nurse, naming))
        return Row(number, label, entries, is_joined, is_known)

    def _kind(self, row: Row) -> Kind:
        if row.is_known or self._is_marked(row):
            return Kind.PERSON
        if is_row_of_headings(self.block, row.number) or self._is_weekdays(row):
            return Kind.HEADINGS
        if self._is_aside(row):
            return Kind.ASIDE
        if not row.entries or (is_only_a_group(row.name) and not self.fits(row)):
            return Kind.LABEL if row.name or self.words_in_front(row) else Kind.SPARE
        if self._is_counts(row):
            return Kind.FIGURES
        is_idle = self._idle.issuperset(row.entries.values())
        if not row.name:
            return Kind.SPARE if is_idle else Kind.NAMELESS
        if self.is_of_a_code(row) or self._lists_the_staff(row):
            return Kind.ASIDE
        return Kind.PERSON if is_idle or self.fits(row) else Kind.UNLIKE

    def _is_marked(self, row: Row) -> bool:
        """Whether its other columns show that it is somebody's, as in offduty's own files."""
        is_bank = fold(self.detail(row, "bank")) == "yes" or (
            self.block.is_ours and says_bank(row.name)
        )
        return is_bank or bool(row.name and self.detail(row, "grade") == NOT_COUNTED)

    def _is_aside(self, row: Row) -> bool:
        """By its label, unless it is full of letters: "HR2" may be somebody, and not hours."""
        if self._is_long_line(row) and not self.block.is_ours:
            return False
        label = next(iter(self.words_in_front(row)), "")
        # Under its own grid, offduty writes such as "Early: any grade".
        is_our_label = ": " in label and (self.block.is_ours or row.is_of_figures)
        return is_our_label or is_aside(label) or says_hours(label)

    def _is_weekdays(self, row: Row) -> bool:
        words = list(row.entries.values())
        if len(words) < max(5, 0.8 * len(self.block.slots)) or words[7:] != words[:-7]:
            return False
        return bool(first_weekdays(dict(enumerate(words)), slips=0))

    def _is_counts(self, row: Row) -> bool:
        """Where some codes are numbers, somebody's row has letters too."""
        if not row.is_of_figures or self.is_of_a_code(row) or self.block.is_of_figures:
            return row.is_of_figures and self.is_of_a_code(row)
        has_letters = not all(
            is_figure(text) or text in self._idle for text in set(row.entries.values())
        )
        return not (has_letters and self.fits(row))

    def _lists_the_staff(self, row: Row) -> bool:
        """As a table of totals beside the roster does."""
        named = sum(text.casefold() in self._names for text in row.entries.values())
        return 4 * named > len(row.entries) and not self.block.is_given

    def _is_long_line(self, row: Row) -> bool:
        """Whether it has a label, and too many entries of letters for a key."""
        is_long = len(row.entries) > max(2, len(self.block.slots) / 4)
        return is_long and bool(row.name) and not row.is_of_figures

    def _is_code(self, label: str) -> bool:
        if is_figure(label):
            return False
        is_used = label in self._rows_with or self.context.is_code(label)
        return bool(label) and (is_used or names_a_duty(label) or times_within(label) is not None)

    def _unmerged(self, row: Row) -> set[str]:
        cells = self.block.table.cells[row.number]
        return {text for at, text in row.entries.items() if not cells[at].merged}
