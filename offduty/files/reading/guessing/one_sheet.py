"""The likeliest reading of one sheet: which way round it is, and whether it is a list."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from offduty.files.dates.calendar_words import is_weekday_word
from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.date_runs import (
    FEWEST_DATES,
    DateRun,
    Heading,
    RunFinder,
    weekday_runs,
)
from offduty.files.reading.guessing.grids import Grid, Pointers, clipped, grids_under
from offduty.files.reading.guessing.lists import find_list
from offduty.files.reading.table import Table, both_ways, span
from offduty.files.reading.vocabulary import may_be_name, named_by
from ward_model.ward.areas import Area, areas_in
from ward_model.ward.reading import GRID, NAMES_IN_CELLS, SHIFT_LIST

Tables = tuple[Table, Table]  # as the sheet stands, and turned


class SheetGuesser:
    def __init__(self, context: Context, finder: RunFinder) -> None:
        self.context, self.finder = context, finder
        kept = context.kept
        self.layout = context.answers.layout or (kept.layout if kept else None)
        self.names = context.names or areas_in(kept.names or "" if kept else "")
        if context.cells and not context.answers.layout:
            self.layout = NAMES_IN_CELLS if context.names == context.cells else self.layout
        if self.layout == NAMES_IN_CELLS:
            self.names = []

    def guess(self, tables: Tables, is_pointed_at: bool) -> Sequence[Grid] | Block:
        """Its grids, or its list. Her ranges hold only on the sheet that `is_pointed_at`."""
        cells = self.context.cells if is_pointed_at else []
        ways = [table for table in tables if self._may_be(table)]
        across = self._grids(ways[0], cells, is_pointed_at) if self.layout != SHIFT_LIST else []
        is_dated_across = not ways[0].turned and any(
            grid.run.has_months and grid.block.lines for grid in across
        )
        is_narrow = all(len(area.columns) <= 3 for area in cells) and not ways[0].turned
        may_be_list = self.layout == SHIFT_LIST or (self.layout is None and is_narrow)
        if may_be_list and not is_dated_across:
            names, shifts = (
                areas[0].columns.start if areas else None
                for areas in (self.names, cells or self._kept_cells())
            )
            if listed := find_list(tables[0], self.context, names, shifts):
                return listed
        if self.layout == SHIFT_LIST or is_dated_across:
            return across
        options = [across, *(self._grids(table, cells, is_pointed_at) for table in ways[1:])]
        return max(options, key=self._worth)

    def _may_be(self, table: Table) -> bool:
        """Whether the names, if she has given them, run down this table."""
        if not self.names:
            return True
        rows, columns = table.facing(self.names[0])
        if len(rows) == len(columns) == 1 and (cells := self.context.cells):
            return rows.start in table.facing(cells[0]).rows or (
                table.turned and self.names[0].rows.start not in cells[0].rows
            )
        return len(rows) >= len(columns)

    def _grids(self, table: Table, cells: Sequence[Area], is_pointed_at: bool) -> list[Grid]:
        context = self.context
        runs = self.finder.runs(table, partial(self._fewest, table))
        if not runs and (sparse := list(self.finder.sparse_runs(table))):
            runs = [] if _has_weekdays_down(table) else sparse  # which are then of whole weeks
        names = [table.facing(area) for area in self.names]
        pointers = Pointers(_names_column(table, names[0]) if names else None, layout=self.layout)
        if cells:
            return self._as_given(table, runs or weekday_runs(table), names)
        if context.names and is_pointed_at and names:
            pointers = replace(pointers, rows=[area.rows for area in names])
        grids = grids_under(table, runs, context, pointers)
        if not any(grid.block.lines or grid.run.weekdays or grid.run.has_months for grid in grids):
            grids = grids_under(table, weekday_runs(table), context, pointers) or grids
        return self._as_kept(table, runs, grids, pointers) if is_pointed_at else grids

    def _as_given(self, table: Table, runs: Sequence[DateRun], names: Sequence[Area]) -> list[Grid]:
        """Each range of cells has its own range of names, or else the last that she gave."""
        grids: list[Grid] = []
        for index, area in enumerate(map(table.facing, self.context.cells)):
            column = _names_column(table, names[min(index, len(names) - 1)]) if names else None
            met = frozenset(name for grid in grids for name in grid.block.names)
            pointers = Pointers(column, [area.rows], self.layout or (GRID if names else None), met)
            grids += self._within(table, runs, area, pointers)
        return grids

    def _within(
        self, table: Table, runs: Sequence[DateRun], area: Area, pointers: Pointers
    ) -> list[Grid]:
        """The grids in her range. Where no dates reach across it, its columns are just counted."""
        if not table.cells or area.rows.start > max(table.cells):
            return []
        parts = list(
            filter(None, (clipped(run, area.columns) for run in runs if run.row < area.rows.stop))
        )
        above = [run for run in parts if run.row < area.rows.start]
        top = max((run.row for run in above), default=-1)
        parts = [run for run in parts if run.row >= top and len(run.headings) > 1]
        spanned = span(at for run in parts for at in run.columns) if parts else range(0)
        has_own = parts and (above or parts[0].row <= area.rows.start + 2)
        if (
            not has_own
            or spanned.start > area.columns.start + 1
            or spanned.stop < area.columns.stop
        ):
            parts = [_counted(table, area, next(iter(parts), None) if has_own else None)]
        grids = grids_under(table, parts, self.context, pointers)
        return [grid for grid in grids if any(row in area.rows for row in grid.block.line_rows())]

    def _as_kept(
        self, table: Table, runs: Sequence[DateRun], grids: list[Grid], pointers: Pointers
    ) -> list[Grid]:
        """Where the sheet's dates cannot be made out, the ward's reading says where they are."""
        kept, ward = self._kept_cells(), self.context.ward
        if not (kept and ward) or (len(kept) > 1 and grids):
            return grids
        rows, columns = table.facing(kept[0])
        found = sum(len(grid.run.columns) for grid in grids if grid.block.lines)
        if found >= min(len(columns), 28 if len(columns) > 27 else len(columns)) or (
            found and grids[0].run.has_months and _is_whole(table, grids[0].run)
        ):
            return grids
        filled = [
            at
            for row in table.rows_in(rows)
            for at in table.cells[row]
            if at >= columns.start and self.context.is_code(table.text(row, at))
        ]
        if ward.days == "month" and 28 <= len(columns) <= 31 and filled:
            columns = range(
                columns.start, columns.start + self._days_of_month(max(filled) + 1 - columns.start)
            )
        area = Area(range(rows.start, max(table.cells) + 1), columns)
        return grids_under(table, [_counted(table, area, None)], self.context, pointers)

    def _days_of_month(self, filled: int) -> int:
        """Of the month that the command is about, unless more columns than that are filled."""
        near, ward = self.context.near, self.context.ward
        assert ward
        return max(ward.days_from(near.replace(day=1)), min(filled, 31))

    def _kept_cells(self) -> list[Area]:
        return areas_in(self.context.kept.cells or "") if self.context.kept else []

    def _fewest(self, table: Table, row: int) -> int:
        """A period or a history may have very few dates. Only their other headings then show them."""
        ward, texts = self.context.ward, table.texts[row]
        may_be_short = ward is None or ward.kind.step == 1 or self.context.is_history
        if table.turned or not may_be_short or row > 8:
            return FEWEST_DATES
        words = [text for text in texts.values() if not any(map(str.isdecimal, text))]
        roles = [named_by("headings", word) for word in words[:8]]
        is_widest = all(max(table.texts.get(row + below, [0])) <= max(texts) for below in (1, 2, 3))
        is_tail = self.context.is_history and roles == ["name"] and is_widest
        return 1 if is_tail or {"name", "id"} <= set(roles) else FEWEST_DATES

    def _worth(self, grids: Sequence[Grid]) -> float:
        """It is greatest when a sheet is read the right way round.

        The wrong way round, numbered rows can pass for days, and weekdays or codes for names.
        """
        worth = 0.0
        for block, run in ((grid.block, grid.run) for grid in grids):
            labels = set(block.names)
            names = sum(
                len(text) > 1 and may_be_name(text) and not is_weekday_word(text) for text in labels
            )
            people = names + 0.1 * (len(block.lines) + 1)
            evidence = (
                8
                if run.has_months
                else 3
                if run.weekdays and run.has_numbers
                else 1
                if run.weekdays or run.has_numbers
                else 0.5
            )
            worth += people * min(len(run.headings), 31) * evidence
        return worth


def densest_grid(tables: Tables) -> tuple[Area, Area] | None:
    """Where no dates are found: the names and the cells of what looks most like a roster."""
    columns = (
        (table, column, _named_rows(table, column))
        for table in tables
        for column in _first_columns(table)
    )
    table, column, rows = max(columns, key=lambda found: len(found[2]))
    later = Counter(at for row in rows for at in table.cells[row] if at > column)
    if len(rows) < 2 or not later or len(span(later)) < FEWEST_DATES:
        return None
    return table.facing(Area(span(rows), range(column, column + 1))), table.facing(
        Area(span(rows), span(later))
    )


def _has_weekdays_down(table: Table) -> bool:
    return any(weekday_runs(one) for one in both_ways(table.sheet) if one.turned != table.turned)


def _first_columns(table: Table) -> list[int]:
    return sorted({column for cells in table.cells.values() for column in cells})[:6]


def _named_rows(table: Table, column: int) -> list[int]:
    """Those with entries, and with a name in this column that is nowhere else in it."""
    labels = {
        row: texts[column]
        for row, texts in table.texts.items()
        if column in texts and len(texts) > 2
    }
    uses = Counter(labels.values())
    return [
        row
        for row, text in labels.items()
        if uses[text] == 1 and len(text) > (2 if text.isascii() else 1)
        if may_be_name(text) and not named_by("headings", text)
    ]


def _names_column(table: Table, area: Area) -> int:
    """Of several that she has given, the one with most words."""
    rows = table.rows_in(area.rows)
    return max(
        area.columns[:10],
        key=lambda at: len({text for row in rows if may_be_name(text := table.text(row, at))}),
    )


def _counted(table: Table, area: Area, found: DateRun | None) -> DateRun:
    """A date for each of her columns. Those `found` at its start still say which they are."""
    last = max(max(cells) for cells in table.cells.values()) + 31  # a range may be far too wide
    columns, above = area.columns[: max(last - area.columns.start, 1)], area.rows.start - 1
    if found and found.headings[0].column == columns.start:
        later = (
            Heading(column, offset)
            for offset, column in enumerate(columns[:: found.width])
            if offset
        )
        return replace(found, headings=[found.headings[0], *later])
    if (
        found
        and found.width == 1
        and found.has_months
        and (known := found.headings[0]).parts
        and known.parts.year
    ):
        headings = [Heading(column, offset) for offset, column in enumerate(columns)]
        headings[known.column - columns.start] = replace(known, offset=known.column - columns.start)
        return DateRun(found.row, headings, beside=found.beside)
    row, width = next(_parts_rows(table, area, columns), (above + 1, 1))
    headings = [Heading(column, offset) for offset, column in enumerate(columns[::width])]
    return DateRun(found.row if found else row - 1, headings, beside=found.beside if found else [])


def _parts_rows(table: Table, area: Area, columns: range) -> Iterator[tuple[int, int]]:
    """Rows just above it that repeat such as "Start" and "End", with the columns of each date."""
    for row in range(area.rows.start - 1, area.rows.start - 4, -1):
        parts = [table.text(row, column) for column in columns]
        if all(parts) and 1 < (width := len(set(parts))) <= 4 and parts[width:] == parts[:-width]:
            yield row, width


def _is_whole(table: Table, run: DateRun) -> bool:
    return not table.text(run.row, run.columns.stop)
