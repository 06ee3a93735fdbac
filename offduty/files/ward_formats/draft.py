"""A ward as its file has it: cells sorted into entries, and not yet understood."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from offduty.files.cells import Cell, CellError
from ward_model.errors import Fault
from ward_model.messages.message import Message

Value = TypeVar("Value")

UNCONFIRMED = "Guesses are still marked here. Check them, and then clear the marks."


@dataclass
class Entry:
    """One nurse, demand row, spell of leave or request. Its cells go by their JSON names.

    `parts` are a nurse's mixed weeks, a demand row's counts from the first day of the week, or the
    shifts that a weekly ward's request avoids. A cell that holds a list has a tuple as its value.
    """

    place: str
    cells: dict[str, Cell] = field(default_factory=dict)
    parts: list["Entry"] = field(default_factory=list)

    def cell(self, name: str) -> Cell:
        return self.cells.get(name) or Cell(None, self.place)

    def has(self, name: str) -> bool:
        return not self.cell(name).blank


@dataclass
class Draft:
    """`settings` holds the ward's name and start too, and has the place ""."""

    source: str
    settings: Entry = field(default_factory=lambda: Entry(""))
    grades: list[Cell] = field(default_factory=list)
    nurses: list[Entry] = field(default_factory=list)
    changes: list[Entry] = field(default_factory=list)  # to nurses' contracts
    demand: list[Entry] = field(default_factory=list)
    leave: list[Entry] = field(default_factory=list)
    requests: list[Entry] = field(default_factory=list)
    shifts: list[Entry] = field(default_factory=list)
    codes: list[Entry] = field(default_factory=list)
    limits: list[Entry] = field(default_factory=list)
    sequences: list[Entry] = field(default_factory=list)
    holidays: list[Entry] = field(default_factory=list)
    is_period: bool = False
    other_dates: list[Cell] = field(default_factory=list)  # a grid's headings, used or not
    faults: list[Fault] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)
    date_cure: str = "Write it as year-month-day, such as 2027-01-04."
    has_staff: bool = True  # False when the list of nurses could not be read at all

    def fault(self, place: str, message: Message | str) -> None:
        self.faults.append(Fault(place, message))

    def remark(self, place: str, message: str) -> None:
        self.remarks.append(Fault(place, message))

    def read(
        self, cell: Cell, what: str, convert: Callable[[object], Value], spare: Value
    ) -> Value:
        """The cell's value. After a fault `spare` stands in, so that the other checks can go on."""
        try:
            if cell.problem or cell.blank:
                raise CellError(cell.problem or f"This is missing. Fill in {what}.")
            return convert(cell.value)
        except CellError as error:
            self.fault(cell.place, str(error))
            return spare

    def optional(self, entry: Entry, name: str, convert: Callable[[object], Value]) -> Value | None:
        """None for a blank cell, or after a fault."""
        return self.read(entry.cell(name), name, convert, None) if entry.has(name) else None
