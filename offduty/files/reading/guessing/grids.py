"""The blocks of one table: a run of dates, the labels beside it and the lines under it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from offduty.files.cells import Cell, fold
from offduty.files.reading.blocks import Block
from offduty.files.reading.cell_codes import is_figure
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.date_runs import DateRun
from offduty.files.reading.guessing.duties import NameEvidence, sort_duties
from offduty.files.reading.guessing.labels import is_row_of_headings, read_headings, settle_names
from offduty.files.reading.guessing.lines import LineSorter
from offduty.files.reading.guessing.rows import Rows
from offduty.files.reading.table import OUR_HEADINGS, Table, span
from offduty.files.reading.vocabulary import may_be_name
from ward_model.messages.readings import Unread
from ward_model.ward.reading import GRID, NAMES_IN_CELLS

_TITLE_ROWS = 4  # above a block's dates, that may say which month they are in
_TITLE_CELLS = 8  # a row with more different texts than these is no title


@dataclass(frozen=True)
class Pointers:
    """Where she has pointed on one table: the column of the names, and the rows of the lines.

    `met` has the names in any ranges that she gave before these.
    """

    names: int | None = None
    rows: Sequence[range] = ()
    layout: str | None = None
    met: frozenset[str] = frozenset()


@dataclass
class Grid:
    """A block that has yet to get its dates. `titles` are the rows of cells that may give them."""

    block: Block
    run: DateRun
    titles: list[list[Cell]]


def grids_under(
    table: Table, runs: Sequence[DateRun], context: Context, pointers: Pointers
) -> list[Grid]:
    """Each run heads the rows down to the next run over the same columns."""
    runs = [part for run in runs for part in _split_at_names(table, run)]
    grids: list[Grid] = []
    for run in runs:
        block = _frame(table, run, runs)
        rows = [row for row in table.rows_in(block.rows) if row > max(block.date_rows)]
        rows = [
            row
            for row in rows
            if not block.columns.start > max(table.cells[row])
            and min(table.cells[row]) < block.columns.stop
        ]
        if not grids and context.ward and not pointers.rows:
            rows[:0] = _sorted_above(block, context)
        heading_rows = _heading_rows(block, rows)
        block.unread |= dict.fromkeys(set(heading_rows).intersection(rows), Unread.HEADING)
        rows = [row for row in rows if row not in heading_rows]
        given = [row for row in rows if any(row in some for some in pointers.rows)]
        block.unread |= dict.fromkeys(set(rows).difference(given) if given else (), Unread.OUTSIDE)
        block.is_given = bool(given)
        read_headings(block, heading_rows, context)
        beside = next((grid.block for grid in grids[::-1] if grid.run.row == run.row), None)
        is_pointed = pointers.names in block.columns or beside is None
        settle_names(block, given or rows, context, pointers.names if is_pointed else None)
        if beside and not _has_names(block, rows):
            block.roles, block.columns = dict(beside.roles), span([*beside.columns, *block.columns])
        met = pointers.met.union(*(grid.block.names for grid in grids))
        layout = pointers.layout or _layout(
            block, given or rows, context, grids[-1].block if grids else None
        )
        if layout == NAMES_IN_CELLS:
            sort_duties(block, given or rows, context)
        else:
            LineSorter(Rows(block, given or rows, context, met)).sort()
        grids.append(Grid(block, run, _titles(block, grids)))
    return grids


def _frame(table: Table, run: DateRun, runs: Sequence[DateRun]) -> Block:
    own_rows, columns = sorted({run.row, *run.beside}), run.columns
    below = (
        min([other.row, *other.beside])
        for other in runs
        if other.row > run.row
        and other.columns.start < columns.stop
        and columns.start < other.columns.stop
    )
    beside = [other.columns for other in runs if other is not run and abs(other.row - run.row) < 2]
    left = max((other.stop for other in beside if other.stop <= columns.start), default=0)
    is_last = all(other.start < columns.stop for other in beside)
    right = max(max(cells) for cells in table.cells.values()) + 1 if is_last else columns.stop
    bottom = min(below, default=max(table.cells) + 1)
    block = Block(
        table, range(own_rows[0], bottom), range(left, max(right, columns.stop)), date_rows=own_rows
    )
    block.slots = list(_slots(table, run))
    block.is_numbered = not run.has_months
    block.is_ours = run.has_months and [table.text(run.row, at) for at in range(3)] == OUR_HEADINGS
    return block


def _slots(table: Table, run: DateRun) -> Iterator[range]:
    """A date has the columns up to the next one, unless another heading stands between."""
    starts = sorted(heading.column for heading in run.headings)
    ends = dict(pairwise([*starts, starts[-1] + run.width]))
    is_uneven = len({end - start for start, end in ends.items()}) > 2
    for heading in run.headings:
        start = stop = heading.column
        own = table.text(run.row, start)
        while (stop := stop + 1) < ends[start]:
            is_same = table.text(run.row, stop) == own
            if not is_same and not (is_uneven or run.width > 1):
                break
            if not is_same and table.text(run.row, stop) and run.width == 1:
                break
            if not (is_same or is_uneven) and stop - start >= run.width:
                break
        while (
            stop >= ends[start] and start == starts[-1] and own and table.text(run.row, stop) == own
        ):
            stop += 1
        yield range(start, stop)


def _split_at_names(table: Table, run: DateRun) -> Iterator[DateRun]:
    """Weeks side by side may each have their own column of the names, in an order of its own."""
    rows, start = [row for row in table.cells if row > run.row][:60], 0
    in_front = range(max(run.columns.start - 6, 0), run.columns.start)
    names = {
        fold(text) for row in rows for at in in_front if may_be_name(text := table.text(row, at))
    }
    for index, (before, after) in enumerate(pairwise(run.headings), 1):
        between = range(before.column + run.width, after.column)[:5]
        if any(len(names & {fold(table.text(row, at)) for row in rows}) > 1 for at in between):
            yield _part(run, start, index)
            start = index
    yield _part(run, start, len(run.headings)) if start else run


def _part(run: DateRun, start: int, stop: int) -> DateRun:
    later = run.headings[start].offset
    headings = [replace(one, offset=one.offset - later) for one in run.headings[start:stop]]
    weekdays = frozenset((day + later) % 7 for day in run.weekdays)
    return DateRun(run.row, headings, weekdays, run.beside)


def clipped(run: DateRun, columns: range) -> DateRun | None:
    """The part of the run that is over these columns."""
    inside = [index for index, heading in enumerate(run.headings) if heading.column in columns]
    part = _part(run, inside[0], inside[-1] + 1) if inside else None
    return part if part and (part.headings[0].parts or not part.has_numbers) else None


def _sorted_above(block: Block, context: Context) -> list[int]:
    """A sort can carry a nurse's row above the dates, where it would pass for a title."""
    table, dated = block.table, set(block.entry_columns)
    return [
        row
        for row in table.rows_in(range(block.rows.start))
        if any(
            context.is_nurse(cell)
            for at, cell in table.cells[row].items()
            if at not in dated and not is_figure(cell.text)
        )
        if any(context.is_code(text) for at, text in table.texts[row].items() if at in dated)
    ]


def _heading_rows(block: Block, rows: Sequence[int]) -> list[int]:
    """Those that may head the other columns, the likeliest first."""
    table, top, below = block.table, block.rows.start, max(block.date_rows) + 1
    found = [*block.date_rows, *(row for row in (top - 1, top - 2) if row not in rows)]
    if below in rows:
        parts = [tuple(table.text(below, at) for at in slot) for slot in block.slots]
        usual = max(set(parts), key=parts.count)
        is_worded = all(any(map(str.isalpha, text)) for text in usual[:2]) and len(set(usual)) > 1
        if len(usual) > 1 and is_worded and parts.count(usual) > 0.8 * len(parts):
            block.parts_row = below
        if block.parts_row is not None or is_row_of_headings(block, below):
            found.append(below)
    return found


def _has_names(block: Block, rows: Sequence[int]) -> bool:
    column = block.names_column
    is_before = column < block.entry_columns[0]
    return is_before and any(may_be_name(block.table.text(row, column)) for row in rows)


def _layout(block: Block, rows: Sequence[int], context: Context, above: Block | None) -> str:
    """It is asked about, unless the ward knows the names in the cells."""
    if block.is_ours:
        return GRID
    evidence = NameEvidence(block, rows, context)
    if above and above.layout == NAMES_IN_CELLS and not evidence.has_people_as_labels(above):
        return NAMES_IN_CELLS
    if context.ward and evidence.is_certain:
        return NAMES_IN_CELLS
    if evidence.is_likely:
        block.questions.append(evidence.question())
    return NAMES_IN_CELLS if evidence.is_likely else GRID


def _titles(block: Block, earlier: Sequence[Grid]) -> list[list[Cell]]:
    """The cells just above the dates and beside them. They stop at the lines of the block above."""
    table, dated, top = block.table, set(block.entry_columns), block.rows.start
    taken = {
        row for grid in earlier for row in grid.block.line_rows() if grid.block.rows.start < top
    }
    titles = []
    for row in reversed(table.rows_in(range(max(top - _TITLE_ROWS, 0), top))):
        cells = [cell for at, cell in table.cells[row].items() if at in block.columns]
        is_dense = len({cell.text for cell in cells}) > _TITLE_CELLS
        if (row in taken and is_dense) or row in block.line_rows():
            break
        # Over a year of days, a row may have a name for each month.
        if not is_dense or not any(is_figure(cell.text) for cell in cells[-3:]):
            titles.append(cells)
    for row in block.date_rows:
        titles.append(
            [
                cell
                for at, cell in table.cells.get(row, {}).items()
                if at not in dated and at in block.columns
            ]
        )
    return titles
