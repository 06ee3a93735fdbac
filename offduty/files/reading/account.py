"""The account of every filled cell: what it was used as, or why it was passed over."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

from offduty.files.cells import Cell, quoted
from offduty.files.reading.blocks import Block
from offduty.files.reading.table import Table, span
from offduty.files.spreadsheets.sheet import cell_place
from ward_model.errors import Fault, SheetPlace
from ward_model.messages.readings import Passed, Unread
from ward_model.ward.areas import Area
from ward_model.ward.reading import GRID

# These need no note when a command reads the sheet. `offduty read` lists them with the rest.
_EXPECTED = (
    Unread.TITLE,
    Unread.HEADING,
    Unread.TOTALS,
    Unread.SPARE,
    Unread.OTHER_DATES,
    Unread.OUTSIDE,
)
_BY_COLUMN = (Unread.COLUMN, Unread.OTHER_DATES, Unread.BESIDE)
_MOST_NOTES = 3  # for one reason, before they become one


@dataclass(frozen=True)
class PassedOver:
    """The cells of one row or column that are passed over for one reason. `label` heads them."""

    reason: Unread
    place: SheetPlace
    label: str
    cells: Sequence[Cell]

    @property
    def area(self) -> Area:
        places = [cell.place for cell in self.cells if isinstance(cell.place, SheetPlace)]
        return Area(
            span((place.row or 1) - 1 for place in places),
            span(place.column or 0 for place in places),
        )


def passed_over(
    table: Table, blocks: Sequence[Block], used: Container[str], on_other_dates: Container[str]
) -> list[PassedOver]:
    """Each cell of a sheet whose place is not `used`."""
    in_rows, in_columns = (defaultdict[tuple[Unread, int], list[Cell]](list) for _ in range(2))
    headings: dict[int, str] = {}
    line_rows = {block: set(block.line_rows()) for block in blocks}
    for row, cells in table.cells.items():
        unused = [
            (at, cell) for at, cell in cells.items() if cell.place not in used and not cell.merged
        ]
        around = [block for block in blocks if row in block.rows or row in line_rows[block]]
        for column, cell in unused:
            block = next((one for one in reversed(around) if column in one.columns), None)
            is_in_line = block is not None and row in line_rows[block]
            if cell.place in on_other_dates:
                reason = Unread.OTHER_DATES
            elif block is None:
                reason = (
                    Unread.BESIDE
                    if around
                    else Unread.TITLE
                    if row < blocks[0].rows.start
                    else Unread.OUTSIDE
                )
            elif is_in_line:
                reason = _in_a_line(block, column)
                headings.setdefault(
                    column,
                    next(filter(None, (table.text(top, column) for top in block.date_rows)), ""),
                )
            else:
                reason = block.unread.get(row, Unread.HEADING)
            if reason in _BY_COLUMN or (reason is Unread.TOTALS and is_in_line):
                in_columns[reason, column].append(cell)
            else:
                in_rows[reason, row].append(cell)
    return [
        *(
            PassedOver(reason, table.place_of(row), cells[0].text, cells)
            for (reason, row), cells in in_rows.items()
        ),
        *(
            PassedOver(reason, _column_place(table, at), headings.get(at, ""), cells)
            for (reason, at), cells in in_columns.items()
        ),
    ]


def notes_on(groups: Sequence[PassedOver], is_ours: bool) -> Iterator[Fault]:
    """One for each row or column that she may have expected to be read, or one for many."""
    by_reason = defaultdict(list)
    for group in groups:
        is_our_own = is_ours and group.reason is Unread.NOTE and ": " in group.label
        if group.reason not in _EXPECTED and not is_our_own:
            by_reason[group.reason].append(group)
    for reason, same in by_reason.items():
        if reason is Unread.NOTE and len(same) <= _MOST_NOTES:
            yield from (Fault(group.place, Passed.ROW(label=quoted(group.label))) for group in same)
        elif reason is Unread.COLUMN and len(same) <= _MOST_NOTES:
            for group in same:
                where = cell_place("", group.place.row, group.place.column)
                heading = Passed.HEADED(heading=quoted(group.label)) if group.label else None
                yield Fault(group.place.sheet, Passed.COLUMN(where=where, heading=heading))
        else:
            first, cells = same[0].cells[0], sum(len(group.cells) for group in same)
            yield Fault(
                first.place, Passed.CELLS(cells=cells, value=quoted(first.value), reason=reason())
            )


def _in_a_line(block: Block, column: int) -> Unread:
    if column in block.totals:
        return Unread.TOTALS
    if column in block.roles.values():
        return Unread.HEADING  # such as "Hours", on her second row
    slot = next((index for index, slot in enumerate(block.slots) if column in slot), None)
    if slot is None:
        return Unread.COLUMN
    if block.dates[slot] is None:
        return Unread.NO_SUCH_DAY
    return Unread.SECOND_ROW if block.layout == GRID else Unread.NO_NAMES


def _column_place(table: Table, column: int) -> SheetPlace:
    return cell_place(table.sheet.label, *((column + 1, None) if table.turned else (None, column)))
