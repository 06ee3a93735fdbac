"""The base of the readers that go on after a fault, so as to report all of a file's at once."""

from collections.abc import Callable, Iterable
from typing import NoReturn, TypeVar

from offduty.files.cells import Cell, CellError
from ward_model.errors import Fault, InputError, distinct
from ward_model.messages.message import Message
from ward_model.messages.roster_files import RosterFiles

MOST_FAULTS = 200  # after which a reader may give up, so that a wrong file is refused quickly

Value = TypeVar("Value")


class FaultCollector:
    """`source` names the file. A faulty value is read as a stand-in, and the reading goes on."""

    groups_repeats = True  # into one fault, with a count

    def __init__(self, source: str) -> None:
        self.source = source
        self.faults: list[Fault] = []

    def fault(self, place: str, message: Message | str) -> None:
        self.faults.append(Fault(place, message))

    def stop_at_faults(self) -> None:
        if self.faults:
            faults = distinct(self.faults) if self.groups_repeats else self.faults
            raise InputError(faults, self.source)

    def refuse(self, place: str, message: Message | str) -> NoReturn:
        """Stop with this fault alone."""
        raise InputError([Fault(place, message)], self.source)

    def read(self, cell: Cell, convert: Callable[[object], Value]) -> Value | None:
        """The cell's converted value. None for a blank cell, or after a fault."""
        try:
            if cell.problem:
                raise CellError(cell.problem)
            return convert(cell.value) if cell.text else None
        except CellError as error:
            self.fault(cell.place, error.what)
            return None


def remark_texts(remarks: Iterable[Fault]) -> tuple[str, ...]:
    """Each once, with its place."""
    return tuple(
        RosterFiles.REMARK(place=remark.place, what=remark.what).text
        if remark.place
        else remark.message
        for remark in dict.fromkeys(remarks)
    )
