"""What the reader makes of a sheet, whatever its layout: some dates, and a line for each person."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from offduty.files.cells import Cell
from offduty.files.reading.vocabulary import says_nobody, says_visitor
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED

BLANK = Cell(None, "")


@dataclass
class FileLine:
    """One nurse's cells, as the file has them."""

    nurse: Cell  # her id or, where the file gives none, her name
    codes: list[Cell]
    name: Cell = BLANK  # beside an id, with which it must agree
    grade: Cell = BLANK
    bank: bool | None = None  # None where the file does not say
    label: str = ""  # a name that is not checked, and is kept in case she has left
    groups: Sequence[Cell] = ()
    owed: Cell = BLANK  # before the roster
    posts: Cell = BLANK
    tallies: Mapping[str, Cell] = field(default_factory=dict)  # before the roster, too
    planned: Cell = BLANK
    beside: Sequence[Sequence[Cell]] = ()  # each code: any hours or times that the sheet gives
    heading: str = ""  # of the group of rows that it is in
    has_grade_column: bool = True
    contract: Cell = BLANK  # her hours a week
    fraction: Cell = BLANK  # of full time

    @property
    def shown_name(self) -> str:
        return self.name.text or self.nurse.text

    @property
    def is_named_bank(self) -> bool:
        return says_bank(self.nurse.text) or says_bank(self.name.text)

    @property
    def is_bank(self) -> bool:
        return bool(self.bank) or self.is_named_bank or says_bank(self.heading)

    @property
    def is_visitor(self) -> bool:
        """Whether the sheet shows that she is not on the staff, as it may a student."""
        is_marked = self.is_bank or self.grade.text == NOT_COUNTED or says_nobody(self.shown_name)
        return is_marked or any(map(says_visitor, (self.shown_name, self.heading, self.grade.text)))
