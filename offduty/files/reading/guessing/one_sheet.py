"""The likeliest reading of one sheet: which way round it is, and whether it is a list."""

from collections.abc import Sequence
from functools import partial
from itertools import filterfalse

from offduty.files.dates.calendar_words import is_weekday_word
from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dates.finder import RunFinder
from offduty.files.reading.guessing.dates.runs import (
    FEWEST_DATES,
    DateRun,
)
from offduty.files.reading.guessing.dates.weekdays import weekday_runs
from offduty.files.reading.guessing.grids import Grid, Pointers, grids_under
from offduty.files.reading.guessing.lists import find_list
from offduty.files.reading.guessing.ranges import given_grids, kept_grids, names_column
from offduty.files.reading.table import Table, both_ways
from offduty.files.reading.vocabulary import may_be_name, named_by
from ward_model.ward.areas import Area, areas_in
from ward_model.ward.reading import NAMES_IN_CELLS, SHIFT_LIST, Reading

Tables = tuple[Table, Table]  # as the sheet stands, and turned

_WIDEST_SHIFT = 3  # columns that a list's shift may have
_HEADING_ROWS = 9  # at the top, among which a header of very few dates may be


class SheetGuesser:
    """`layout` and `names` are as she has given them, or else as the ward has kept them."""

    def __init__(self, context: Context) -> None:
        self.context, self.finder = context, RunFinder()
        kept = context.kept or Reading()
        is_one_range = bool(context.cells) and context.names == context.cells
        self.layout = context.answers.layout or (NAMES_IN_CELLS if is_one_range else kept.layout)
        self.names = context.names or areas_in(kept.names or "")
        self.kept_cells = areas_in(kept.cells or "")
        if self.layout == NAMES_IN_CELLS:
            self.names = []

    def guess(self, tables: Tables, is_pointed_at: bool) -> Sequence[Grid] | Block:
        """Its grids, or its list. Her ranges hold only on the sheet that `is_pointed_at`."""
        cells = self.context.cells if is_pointed_at else []
        if self.layout == SHIFT_LIST:
            return self._list(tables[0], cells) or []
        first, *others = filter(self._may_be, tables)
        grids = self._grids(first, is_pointed_at)
        if not first.turned:
            if any(grid.run.has_months and grid.block.lines for grid in grids):
                return grids
            is_narrow = all(len(area.columns) <= _WIDEST_SHIFT for area in cells)
            if is_narrow and not self.layout and (listed := self._list(first, cells)):
                return listed
        return (
            max([grids, *(self._grids(table, is_pointed_at) for table in others)], key=_worth)
            if others
            else grids
        )

    def _list(self, table: Table, cells: Sequence[Area]) -> Block | None:
        names, shifts = (
            areas[0].columns.start if areas else None
            for areas in (self.names, cells or self.kept_cells)
        )
        return find_list(table, self.context, names, shifts)

    def _may_be(self, table: Table) -> bool:
        """Whether the names, if she has given them, run down this table."""
        if not self.names:
            return True
        names, cells = self.names[0], self.context.cells
        if len(names.rows) == len(names.columns) == 1 and cells:
            return table.turned != (names.rows.start in cells[0].rows)
        rows, columns = table.facing(names)
        return len(rows) >= len(columns)

    def _grids(self, table: Table, is_pointed_at: bool) -> list[Grid]:
        context, runs = self.context, self._runs(table)
        names = [table.facing(area) for area in self.names]
        if is_pointed_at and context.cells:
            return given_grids(table, runs or weekday_runs(table), context, names, self.layout)
        rows = [area.rows for area in names] if is_pointed_at and context.names else []
        pointers = Pointers(names_column(table, names[0]) if names else None, rows, self.layout)
        grids = grids_under(table, runs, context, pointers)
        if all(grid.run.is_bare and not grid.block.lines for grid in grids):
            grids = grids_under(table, weekday_runs(table), context, pointers) or grids
        return kept_grids(table, grids, context, pointers) if is_pointed_at else grids

    def _runs(self, table: Table) -> list[DateRun]:
        if runs := self.finder.runs(table, partial(self._fewest, table)):
            return runs
        sparse = list(self.finder.sparse_runs(table))
        # Where each line is a weekday, such dates are of whole weeks.
        crosswise = (
            (one for one in both_ways(table.sheet) if one.turned != table.turned) if sparse else ()
        )
        return [] if any(map(weekday_runs, crosswise)) else sparse

    def _fewest(self, table: Table, row: int) -> int:
        """A period or a history may have very few dates, which only the other headings show."""
        ward, texts = self.context.ward, table.texts[row]
        may_be_short = ward is None or ward.kind.step == 1 or self.context.is_history
        if table.turned or not may_be_short or row >= _HEADING_ROWS:
            return FEWEST_DATES
        words = [text for text in texts.values() if not any(map(str.isdecimal, text))]
        roles = [named_by("headings", word) for word in words[:8]]
        is_widest = all(max(table.texts.get(row + below, [0])) <= max(texts) for below in (1, 2, 3))
        is_tail = self.context.is_history and roles == ["name"] and is_widest
        return 1 if is_tail or {"name", "id"} <= set(roles) else FEWEST_DATES


def _worth(grids: Sequence[Grid]) -> float:
    """It is greatest when a sheet is read the right way round.

    The wrong way round, numbered rows can pass for days, and weekdays or codes for names.
    """
    worth = 0.0
    for block, run in ((grid.block, grid.run) for grid in grids):
        names = {text for text in block.names if len(text) > 1 and may_be_name(text)}
        people = len(list(filterfalse(is_weekday_word, names))) + (len(block.lines) + 1) / 10
        signs = run.has_numbers + bool(run.weekdays) + 3 * run.has_months  # that they are dates
        worth += people * min(len(run.headings), 31) * 2**signs
    return worth
