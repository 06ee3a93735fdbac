"""What the readers of all three layouts share: a person's name and details, and the account."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from offduty.files.cells import Cell, CellError, clock_time, fold, quoted
from offduty.files.reading.blocks import NAMING_ROLES, Block, Line
from offduty.files.reading.cell_codes import (
    times_text,
)
from offduty.files.reading.context import Context
from offduty.files.reading.lines import BLANK, FileLine
from offduty.views.sheet_words import TALLY_HEADINGS
from ward_model.errors import Fault
from ward_model.messages.cells import CellValues
from ward_model.messages.readings import Unread
from ward_model.ward.reading import GRID

Use = Literal["name", "date", "cell", "detail", "key"]
Entry = tuple[Cell, Sequence[Cell]]  # a code, and any hours or times beside it

NO_ENTRY: Entry = BLANK, ()
_YES, _NO = ("yes", "y", "true", "1", "x", "bank", "agency"), ("no", "n", "false", "0", "-")
_OF_A_SHIFT = ("date", "shift", "start", "end", "hours", "note")  # roles in a list


@dataclass
class BlockLines:
    """Each line has a cell for each of the dates. `used` has what each cell is, by its place."""

    block: Block
    dates: list[date]
    lines: list[FileLine] = field(default_factory=list)
    used: dict[str, Use] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)

    def leave_out(self, indices: Sequence[int], reason: Unread) -> None:
        """Take some lines back. Only in a grid do they have rows of their own."""
        block = self.block
        if block.layout != GRID:
            return
        for line in [block.lines.pop(index) for index in reversed(indices)]:
            for row in (line.row, *line.more):
                block.unread[row] = reason
                for cell in block.table.cells[row].values():
                    self.used.pop(cell.place, None)


class BlockReader:
    """`slots` has the columns of each date, in the order of the dates."""

    def __init__(self, block: Block, context: Context) -> None:
        self.block, self.table, self.context = block, block.table, context
        self.found = BlockLines(block, block.days)
        by_date = {day: slot for day, slot in zip(block.dates, block.slots, strict=True) if day}
        self.slots = [by_date[day] for day in sorted(by_date)]
        for row in block.date_rows:
            cells = self.table.cells.get(row, {})
            self.use((cells[at] for slot in self.slots for at in slot if at in cells), "date")

    def lines(self) -> Iterable[FileLine]:
        raise NotImplementedError

    def use(self, cells: Iterable[Cell], use: Use) -> None:
        self.found.used.update((cell.place, use) for cell in cells)

    def part_heading(self, column: int) -> str:
        """Such as "Start", where a date has several columns."""
        if self.block.parts_row is None:
            return ""
        self.use([cell := self.table.cell(self.block.parts_row, column)], "date")
        return cell.text

    def person(self, line: Line) -> FileLine:
        """Her line, as yet without its codes."""
        cells = self._details(line)
        name, nurse = _full_name(cells), cells["id"]
        if line.surname_row is not None:
            self.use(
                [surname := self.table.cell(line.surname_row, self.block.names_column)], "name"
            )
            name = name._replace(value=f"{name.text} {surname.text}")
        if name.place and (
            nurse.blank or nurse.place == name.place or self._goes_by_name(nurse, name)
        ):
            nurse, name = name, BLANK
        grade = cells["grade"]
        return FileLine(
            nurse,
            [],
            name,
            grade if grade.text else self._grade_in(line.heading) or grade,
            self._bank_mark(cells["bank"]),
            groups=[cells["groups"]],
            owed=cells["owed"],
            posts=cells["posts"],
            tallies={tally: cells[f"{tally} before"] for tally in (*TALLY_HEADINGS, "shares")},
            planned=cells["planned"],
            heading=line.heading,
            has_grade_column="grade" in self.block.roles,
            contract=cells["contract"],
            fraction=cells["fraction"],
        )

    def _details(self, line: Line) -> dict[str, Cell]:
        """By role, with a blank for any that the sheet lacks."""
        cells: dict[str, Cell] = defaultdict(lambda: BLANK)
        label = self.table.cell(line.row, self.block.names_column)
        for role, column in self.block.roles.items():
            cell, is_name = self.table.cell(line.row, column), role in NAMING_ROLES
            # A name that is merged across several columns is in only its own.
            if role not in _OF_A_SHIFT and (is_name or cell.place != label.place):
                cells[role] = cell
        if line.grade_row is not None:
            cells["grade"] = self.table.cell(line.grade_row, self.block.names_column)
        for role, cell in cells.items():
            self.use([cell], "name" if role in NAMING_ROLES else "detail")
        return cells

    def _goes_by_name(self, nurse: Cell, name: Cell) -> bool:
        """Whether the ward has no ids of its own, so that the sheet's mean nothing to it."""
        context, ward = self.context, self.context.ward
        if not ward or self.block.is_ours or context.is_nurse(nurse) or not context.is_nurse(name):
            return False
        return all(member.name in ("", member.id) for member in ward.nurses)

    def _grade_in(self, heading: str) -> Cell | None:
        """The ward's grade in a heading such as "Seniors"."""
        words = fold(heading), fold(heading).removesuffix("s")
        grades = self.context.ward.grades if self.context.ward else ()
        return next((Cell(grade, "") for grade in grades if fold(grade) in words), None)

    def _bank_mark(self, cell: Cell) -> bool | None:
        """A "no" says nothing, since a row copied for a bank nurse brings one with it."""
        word = fold(cell.value)
        if not cell.blank and word not in (*_YES, *_NO) and self.block.is_ours:
            unknown = CellValues.NOT_YES_OR_NO(value=quoted(cell.value))
            self.block.faults.append(Fault(cell.place, cell.problem or unknown))
        return word in _YES or None


def fill(person: FileLine, entries: Sequence[Entry]) -> FileLine:
    person.codes = [code for code, _ in entries]
    person.beside = [beside for _, beside in entries]
    return person


def times_of(start: Cell, end: Cell) -> Cell | None:
    with suppress(CellError):
        return start._replace(value=times_text((clock_time(start.value), clock_time(end.value))))
    return None


def _full_name(cells: Mapping[str, Cell]) -> Cell:
    """A name from one column or two. Beside a given name or a surname, "Name" is the other."""
    name = cells.get("name", BLANK)
    given, family = cells.get("given", name), cells.get("family", name)
    if given == family or given.blank or family.blank:
        return family if given.blank and family.place else given
    return family._replace(value=f"{given.text} {family.text}")
