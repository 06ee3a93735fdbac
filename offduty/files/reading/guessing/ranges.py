"""The grids in the ranges that she has given, or that the ward has kept."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dates.runs import (
    DateRun,
    Heading,
)
from offduty.files.reading.guessing.grids import Grid, Pointers, grids_under
from offduty.files.reading.table import Table, span
from offduty.files.reading.vocabulary import may_be_name
from ward_model.ward.areas import Area, areas_in
from ward_model.ward.reading import GRID

_LONGEST_MONTH = 31
_MOST_PARTS = 4  # columns that one date may have


def names_column(table: Table, area: Area) -> int:
    """Of several that she has given, the one with most names."""
    rows = table.rows_in(area.rows)

    def names_in(column: int) -> int:
        return len(set(filter(may_be_name, (table.text(row, column) for row in rows))))

    return max(area.columns[:10], key=names_in)


def given_grids(
    table: Table,
    runs: Sequence[DateRun],
    context: Context,
    names: Sequence[Area],
    layout: str | None,
) -> list[Grid]:
    """Each range of cells has its own range of `names`, or else the last that she gave."""
    grids: list[Grid] = []
    for index, area in enumerate(map(table.facing, context.cells)):
        column = names_column(table, names[min(index, len(names) - 1)]) if names else None
        met = frozenset(name for grid in grids for name in grid.block.names)
        pointers = Pointers(column, [area.rows], layout or (GRID if names else None), met)
        found = grids_under(table, _runs_over(table, runs, area), context, pointers)
        grids += (grid for grid in found if any(row in area.rows for row in grid.block.line_rows()))
    return grids


def kept_grids(
    table: Table, guessed: list[Grid], context: Context, pointers: Pointers
) -> list[Grid]:
    """Those that were `guessed`, unless they miss codes where the ward's reading expects some."""
    kept, ward = areas_in(context.kept.cells or "") if context.kept else [], context.ward
    if not (kept and ward):
        return guessed
    rows, columns = table.facing(kept[0])
    coded = {
        at
        for row in table.rows_in(rows)
        for at, text in table.texts[row].items()
        if at >= columns.start and context.is_code(text)
    }
    found = [grid.run.columns for grid in guessed if grid.block.lines]
    if found and not any(at in columns and at >= max(some.stop for some in found) for at in coded):
        return guessed
    if ward.days == "month" and 28 <= len(columns) <= _LONGEST_MONTH:
        # As many as the month that the command is about has, unless more are filled.
        filled = min(max(coded, default=0) + 1 - columns.start, _LONGEST_MONTH)
        days = max(ward.days_from(context.near.replace(day=1)), filled)
        columns = range(columns.start, columns.start + days)
    area = Area(range(rows.start, max(table.cells) + 1), columns)
    return grids_under(table, [_counted(table, area, None)], context, pointers)


def _runs_over(table: Table, runs: Sequence[DateRun], area: Area) -> list[DateRun]:
    """The nearest above her range and any inside it, if they reach across it."""
    if area.rows.start > max(table.cells):
        return []
    parts = (run.over(area.columns) for run in runs if run.row < area.rows.stop)
    parts_over = [run for run in parts if run and len(run.headings) > 1]
    top = max((run.row for run in parts_over if run.row < area.rows.start), default=None)
    own = [run for run in parts_over if top is None or run.row >= top]
    if not own or own[0].row > area.rows.start + 2:
        return [_counted(table, area, None)]
    reach = span(at for run in own for at in run.columns)
    is_across = reach.start <= area.columns.start + 1 and reach.stop >= area.columns.stop
    return own if is_across else [_counted(table, area, own[0])]


def _counted(table: Table, area: Area, found: DateRun | None) -> DateRun:
    """A date for each of her columns. One of the dates `found` over some may say which they are."""
    last = max(map(max, table.cells.values())) + _LONGEST_MONTH  # a range may be far too wide
    columns = area.columns[: max(last - area.columns.start, 1)]
    parts_row, width = next(_parts_rows(table, area, columns), (area.rows.start, 1))
    starts = columns[:: found.width if found else width]
    headings = [Heading(column, offset) for offset, column in enumerate(starts)]
    if found is None:
        return DateRun(parts_row - 1, headings)
    known = found.headings[0]
    if known.column == starts[0]:
        return replace(found, headings=[known, *headings[1:]])
    if found.has_years and known.column in starts:
        offset = starts.index(known.column)
        headings[offset] = replace(known, offset=offset)
    return DateRun(found.row, headings, beside=found.beside)


def _parts_rows(table: Table, area: Area, columns: range) -> Iterator[tuple[int, int]]:
    """Rows just above it that repeat such as "Start" and "End", with the columns of each date."""
    for row in range(area.rows.start - 1, area.rows.start - 4, -1):
        parts = [table.text(row, column) for column in columns]
        if (
            all(parts)
            and 1 < (width := len(set(parts))) <= _MOST_PARTS
            and parts[width:] == parts[:-width]
        ):
            yield row, width
