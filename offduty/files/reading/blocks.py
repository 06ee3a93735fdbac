"""A reading in full: which cells hold what. Guessing makes these, and the reader follows them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from offduty.files.reading.questions import Question
from offduty.files.reading.table import Table
from ward_model.errors import Fault
from ward_model.messages.readings import Unread
from ward_model.ward.reading import GRID, NAMES_IN_CELLS, SHIFT_LIST, Reading

NAMING_ROLES = ("name", "family", "given", "id")


@dataclass
class Line:
    """The rows of one person or, where the cells hold names, of one duty.

    `more` has any rows under her first, as of hours. The label of one of those may be her
    surname, or her grade. `heading` stands over the group of rows that she is in.
    """

    row: int
    more: list[int] = field(default_factory=list)
    heading: str = ""
    surname_row: int | None = None
    grade_row: int | None = None


@dataclass(eq=False)
class Block:
    """Some dates, and the lines under them. A sheet may have several.

    Args:
        rows, columns: all that it reaches, with its headings and totals.
        slots: the columns under each heading of a date. A list has none.
        dates: the date of each slot. None for such as a template's 31 in a shorter month.
        date_rows: those that have its dates or their weekdays.
        parts_row: the one that heads the parts of each date, such as Start and End.
        roles: the column of each, such as "name", "grade" or, in a list, "shift".
        labels: where the cells hold names, the columns that say what each line's duty is. In a
            list, any more columns of names.
        totals: columns that are known to need no reading.
        unread: why each other row is passed over.
        row_dates: in a list, the date of each line's row.
    """

    table: Table
    rows: range
    columns: range
    layout: str = GRID
    slots: Sequence[Sequence[int]] = ()
    dates: Sequence[date | None] = ()
    date_rows: list[int] = field(default_factory=list)
    parts_row: int | None = None
    roles: dict[str, int] = field(default_factory=dict)
    labels: list[int] = field(default_factory=list)
    totals: set[int] = field(default_factory=set)
    lines: list[Line] = field(default_factory=list)
    unread: dict[int, Unread] = field(default_factory=dict)
    row_dates: dict[int, date] = field(default_factory=dict)
    is_ours: bool = False  # offduty wrote it
    is_numbered: bool = False  # its dates have no months of their own
    is_of_figures: bool = False
    has_surnames_first: bool = False  # in cells that hold names, each with a comma after it
    is_given: bool = False  # she has said which rows it has
    shown_first: date | None = None  # what the sheet seems to say, where she has said otherwise
    questions: list[Question] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)  # which no answer can settle

    @property
    def days(self) -> list[date]:
        return sorted({*filter(None, self.dates), *self.row_dates.values()})

    @property
    def names_column(self) -> int:
        named = (self.roles[role] for role in NAMING_ROLES if role in self.roles)
        return next(named, self.labels[-1] if self.labels else self.entry_columns[0])

    @cached_property
    def entry_columns(self) -> list[int]:
        if self.layout == SHIFT_LIST:
            return [self.roles[role] for role in ("shift", "start", "end") if role in self.roles]
        return sorted(column for columns in self.slots for column in columns)

    @property
    def names(self) -> list[str]:
        """The label of each line."""
        return [self.table.text(line.row, self.names_column) for line in self.lines]

    def line_rows(self) -> Iterator[int]:
        for line in self.lines:
            yield from (line.row, *line.more)

    def heading_after(self, day: date) -> str:
        """The place of the heading next to this date's, which may be mistyped."""
        if day not in self.dates:
            return ""
        return self.table.cell(
            max(self.date_rows[0], 0), self.slots[self.dates.index(day)][-1] + 1
        ).place

    @property
    def reading(self) -> Reading:
        """As she would give it."""
        sheet = self.table.sheet
        return Reading(
            sheet.name if sheet.label else None,
            *self.ranges(),
            self.days[0],
            self.layout,
            misdated=self.shown_first,
        )

    def ranges(self) -> tuple[str, str]:
        """Those of its names and of its cells, as she would give them."""
        rows = list(self.line_rows()) or [self.rows.stop]
        cells = self.table.address(rows, self.entry_columns)
        if self.layout == NAMES_IN_CELLS:
            return cells, cells
        return self.table.address(rows, [self.names_column]), cells
