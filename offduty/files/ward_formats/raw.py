"""A ward as its file has it: cells sorted into entries, and not yet understood."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from offduty.files.cells import Cell, CellError
from offduty.files.ward_formats.parts.field import Part
from ward_model.errors import Fault
from ward_model.messages.message import Message
from ward_model.messages.ward_files import Entries
from ward_model.ward.kind import WEEKLY, WardKind

Value = TypeVar("Value")


@dataclass
class RawEntry:
    """One nurse, demand row, spell of leave or the like. Its cells go by their fields' names.

    `items` are a nurse's mixed weeks, a demand row's counts from the first day of the week, or the
    shifts that a weekly ward's request avoids. A cell that holds a list has a tuple as its value.
    A reader files a cell under any other name by which validation may blame it.
    """

    place: str
    cells: dict[str, Cell] = field(default_factory=dict)
    items: list["RawEntry"] = field(default_factory=list)

    def cell(self, name: str) -> Cell:
        return self.cells.get(name) or Cell(None, self.place)

    def has(self, name: str) -> bool:
        return name in self.cells and not self.cells[name].blank


@dataclass
class RawWard:
    """`raw[part]` has that part's entries. `settings` has the ward's name and start too."""

    source: str
    date_cure: Message  # for a date that has two readings
    kind: WardKind = WEEKLY
    settings: RawEntry = field(default_factory=lambda: RawEntry(""))
    entries: dict[str, list[RawEntry]] = field(default_factory=lambda: defaultdict(list))
    other_dates: list[Cell] = field(default_factory=list)  # a grid's headings, used or not
    faults: list[Fault] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)
    has_staff: bool = False  # until the list of nurses could be read

    def __getitem__(self, part: Part) -> list[RawEntry]:
        return self.entries[part.name]

    def fault(self, place: str, message: Message | str) -> None:
        self.faults.append(Fault(place, message))

    def remark(self, place: str, message: Message) -> None:
        self.remarks.append(Fault(place, message))

    def read(
        self, cell: Cell, needed: str, convert: Callable[[object], Value], spare: Value
    ) -> Value:
        """The cell's value. After a fault `spare` stands in, so that the other checks can go on."""
        try:
            if cell.problem or cell.blank:
                raise CellError(cell.problem or Entries.MISSING(needed=needed))
            return convert(cell.value)
        except CellError as error:
            self.fault(cell.place, error.what)
            return spare
