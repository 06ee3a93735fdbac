"""Reading a grid, in which a person may have several rows, and a date several columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from offduty.files.cells import Cell, quoted
from offduty.files.reading.blocks import Block, Line
from offduty.files.reading.cell_codes import (
    is_figure,
    is_idle,
    joined,
    times_in,
)
from offduty.files.reading.context import Context
from offduty.files.reading.following.base import NO_ENTRY, BlockReader, Entry, fill, times_of
from offduty.files.reading.lines import FileLine
from offduty.files.reading.vocabulary import meaning_in, named_by
from ward_model.errors import Fault
from ward_model.messages.readings import Assumed


class Part(NamedTuple):
    """One of the cells that somebody has on a date."""

    row: int
    column: int
    cell: Cell


class GridReader(BlockReader):
    def __init__(self, block: Block, context: Context) -> None:
        super().__init__(block, context)
        self.dated = set(block.entry_columns)
        self.has_remarks_below, self.is_ticked = self._has_remarks_below(), self._is_ticked()
        self.from_below: list[Cell] = []  # codes that were taken from second rows

    def lines(self) -> Iterator[FileLine]:
        for line in self.block.lines:
            person = self.person(line)
            yield fill(person, [self._entry(line, slot, person.nurse.place) for slot in self.slots])
        if cells := self.from_below:
            remark = Assumed.SECOND_ROW(value=quoted(cells[0].value), cells=len(cells))
            self.block.remarks.append(Fault(cells[0].place, remark))

    def _entry(self, line: Line, slot: Sequence[int], label: str) -> Entry:
        """`label` is the place of her name, which may be merged across the dates."""
        if len(slot) > 1 or line.more:
            places = ((row, at) for row in (line.row, *line.more) for at in slot)
            parts = (
                Part(row, at, self.table.cells[row][at])
                for row, at in places
                if at in self.table.cells[row]
            )
            return self._combined(
                line,
                [*{part.cell.place: part for part in parts if part.cell.place != label}.values()],
            )
        cell = self.table.cells[line.row].get(slot[0])
        if cell is None and self.table.sheet.comments:
            return self.table.cell(line.row, slot[0]), ()
        if cell is None or cell.place == label:
            return NO_ENTRY
        self.found.used[cell.place] = "cell"
        return cell, ()

    def _combined(self, line: Line, parts: Sequence[Part]) -> Entry:
        """Letters are her code. With none, so are a start and an end, or a figure on her row."""
        if self.is_ticked:
            parts = [
                part._replace(cell=part.cell._replace(value=self.part_heading(part.column)))
                for part in parts
            ]
        figures = [part for part in parts if is_figure(part.cell.text)]
        codes, beside = self._letters(line, [part for part in parts if part not in figures])
        times, others = self._start_and_end(figures)
        # Among figures, letters beside her times are such as a signature, unless they are leave.
        is_mark = (
            self.block.is_of_figures and codes and meaning_in(codes[0].text) in (None, "shift")
        )
        if times and (not codes or is_mark):
            codes = [times]
        elif times:
            beside.append(times)
        elif not codes and others and others[0].row == line.row and others[0].cell.text != "0":
            codes = [others.pop(0).cell]
        self.use((part.cell for part in others), "detail")
        self.use(codes, "cell")
        return joined(codes), [*beside, *(part.cell for part in others)]

    def _letters(self, line: Line, parts: Sequence[Part]) -> tuple[list[Cell], list[Cell]]:
        """Her codes, and any times that stand under them."""
        own = [part.cell for part in parts if part.row == line.row]
        below = [part.cell for part in parts if part.row != line.row]
        times = [cell for cell in below if own and times_in(cell.value)]
        more = [cell for cell in below if not (cell in times or is_idle(cell.text))]
        self.use([*own, *(cell for cell in below if cell not in more)], "detail")
        if self.has_remarks_below:
            return own, times
        self.from_below += (cell for cell in more if not times_in(cell.value))
        return [*own, *more], times

    def _start_and_end(self, figures: Sequence[Part]) -> tuple[Cell | None, list[Part]]:
        """As one cell of times, if there are both, and then the other figures."""
        roles = {self._role(part): part for part in reversed(figures)}
        pair = [roles[role] for role in ("start", "end") if role in roles]
        if len(pair) < 2:
            pair = [part for part in figures if ":" in part.cell.text][:2]
        if len(pair) == 2 and (times := times_of(pair[0].cell, pair[1].cell)):
            self.use((part.cell for part in pair), "cell")
            return times, [part for part in figures if part not in pair]
        return None, list(figures)

    def _role(self, part: Part) -> str | None:
        """Such as "start", by the heading of its column or a label on its row."""
        first = self.block.entry_columns[0]
        labels = takewhile(lambda item: item[0] < first, self.table.texts[part.row].items())
        texts = (self.part_heading(part.column), *(text for _, text in labels))
        return next(filter(None, (named_by("list_headings", text) for text in texts)), None)

    def _has_remarks_below(self) -> bool:
        """Whether the letters on second rows mostly stand under a shift, so that they are none."""
        lines, texts = self.block.lines, self.table.texts
        are_under_shifts = [
            not is_idle(texts[line.row].get(at, ""))
            for line in lines
            for row in line.more
            for at, text in texts[row].items()
            if at in self.dated and not self.table.cells[row][at].merged
            if not (is_figure(text) or is_idle(text))
        ]
        is_usual = 2 * sum(bool(line.more) for line in lines) > len(lines)
        return is_usual and 2 * sum(are_under_shifts) > len(are_under_shifts)

    def _is_ticked(self) -> bool:
        """Whether each date has a column for each shift, in which nearly all have one mark."""
        if self.block.parts_row is None:
            return False
        rows = (self.table.texts[line.row] for line in self.block.lines)
        texts = Counter(text for row in rows for at, text in row.items() if at in self.dated)
        return bool(texts) and max(texts.values()) > 0.9 * texts.total()
