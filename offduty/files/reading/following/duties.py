"""Reading a sheet that has a line for each duty. Her code is the duty that has her name."""

from collections import defaultdict
from collections.abc import Iterator

from offduty.files.cells import Cell, fold
from offduty.files.reading.cell_codes import (
    joined,
)
from offduty.files.reading.following.base import BlockReader
from offduty.files.reading.lines import FileLine
from offduty.files.reading.name_cells import names_in_cell

ONLY_DUTY = "Duty"  # on a sheet of names that does not say what they do


class DutyReader(BlockReader):
    def lines(self) -> Iterator[FileLine]:
        names: dict[str, Cell] = {}
        duties: dict[tuple[str, int], list[Cell]] = defaultdict(list)
        for day, duty, cell in self._cells():
            for name in names_in_cell(cell, self.context, self.block.has_surnames_first):
                self.use([cell], "name")
                names.setdefault(fold(name), cell._replace(value=name))
                duties[fold(name), day].append(cell._replace(value=duty))
        for person, named in names.items():
            codes = [joined(duties.get((person, day), [])) for day in range(len(self.slots))]
            yield FileLine(named, codes, has_grade_column=False)

    def _cells(self) -> Iterator[tuple[int, str, Cell]]:
        """Each filled one, after its date's index and its duty. A blank label is the one above."""
        label = ""
        for line in self.block.lines:
            cells = self.table.cells[line.row]
            labels = [cells[at] for at in self.block.labels if at in cells]
            self.use(labels, "detail")
            label = " ".join(dict.fromkeys(cell.text for cell in labels)) or label
            for day, slot in enumerate(self.slots):
                for at in (at for at in slot if at in cells):
                    yield day, f"{self.part_heading(at)} {label}".strip() or ONLY_DUTY, cells[at]
