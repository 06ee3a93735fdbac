"""The blocks of one table: a run of dates, the labels beside it and the lines under it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from offduty.files.cells import Cell, fold
from offduty.files.reading.blocks import Block
from offduty.files.reading.cell_codes import is_figure
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dates.runs import DateRun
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
        rows = _body(block, context, pointers, is_top=not grids)
        beside = next((grid.block for grid in grids[::-1] if grid.run.row == run.row), None)
        _find_names(block, rows, context, pointers, beside)
        above = grids[-1].block if grids else None
        if (pointers.layout or _layout(block, rows, context, above)) == NAMES_IN_CELLS:
            sort_duties(block, rows, context)
        else:
            met = pointers.met.union(*(grid.block.names for grid in grids))
            LineSorter(Rows(block, rows, context, met)).sort()
        grids.append(Grid(block, run, _titles(block, grids)))
    return grids


def _body(block: Block, context: Context, pointers: Pointers, is_top: bool) -> list[int]:
    """The rows that may be lines. The block's headings are read on the way."""
    table = block.table
    under = table.rows_in(range(block.date_rows[-1] + 1, block.rows.stop))
    rows = [row for row in under if any(at in block.columns for at in table.cells[row])]
    if is_top and context.ward and not pointers.rows:
        rows[:0] = _sorted_above(block, context)
    heading_rows = _heading_rows(block, rows)
    read_headings(block, heading_rows, context)
    rows = [row for row in rows if row not in heading_rows]
    if given := [row for row in rows if any(row in some for some in pointers.rows)]:
        block.is_given = True
        block.unread |= dict.fromkeys(set(rows).difference(given), Unread.OUTSIDE)
    return given or rows


def _find_names(
    block: Block, rows: Sequence[int], context: Context, pointers: Pointers, beside: Block | None
) -> None:
    """A block that has none in front of it shares those of the block `beside` it."""
    is_pointed = pointers.names in block.columns or beside is None
    settle_names(block, rows, context, pointers.names if is_pointed else None)
    column = block.names_column
    has_names = column < block.entry_columns[0] and any(
        may_be_name(block.table.text(row, column)) for row in rows
    )
    if beside and not has_names:
        block.roles, block.columns = dict(beside.roles), span([*beside.columns, *block.columns])


def _frame(table: Table, run: DateRun, runs: Sequence[DateRun]) -> Block:
    own_rows, columns = run.rows, run.columns
    below = (
        other.rows[0]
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
    """A date has the usual number of columns, and any more that repeat its heading.

    Where they have no usual number, it also has those up to the next heading.
    """
    starts, width = sorted(heading.column for heading in run.headings), run.width
    ends = dict(pairwise(starts))
    is_uneven = len({end - start for start, end in ends.items()}) > 2
    for start in (heading.column for heading in run.headings):
        own, stop = table.text(run.row, start), start + 1
        while stop != ends.get(start):
            text = table.text(run.row, stop)
            is_spare = is_uneven and not text and start in ends
            if not (stop < start + width or (text and text == own) or is_spare):
                break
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
            yield run.part(start, index)
            start = index
    yield run.part(start, len(run.headings))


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
        beside = table.cells.get(row, {}).items()
        titles.append([cell for at, cell in beside if at not in dated and at in block.columns])
    return titles
