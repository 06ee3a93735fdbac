"""A sheet as it is read: the rows that have content, and the address of every cell."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from offduty.files.cells import Cell, Serial1904, clean
from ward_model.errors import Fault, InputError, SheetPlace
from ward_model.messages.files import Workbooks
from ward_model.messages.message import Message
from ward_model.ward.areas import column_letters

MAX_AREA = 2_000_000  # rows times columns, up to the last cell in use, over all of a file's sheets
MAX_SHEETS = 100


@dataclass(frozen=True)
class SheetRow:
    """`number` counts from 1, as a spreadsheet shows it. `cells` has the filled columns, from 0.

    A row that is `turned` is one of the sheet's columns, and its columns are the sheet's rows.
    """

    sheet: str
    number: int
    cells: dict[int, Cell]
    turned: bool = False

    @property
    def place(self) -> str:
        if self.turned:
            return cell_place(self.sheet, None, self.number - 1)
        return cell_place(self.sheet, self.number, None)

    @property
    def first(self) -> Cell:
        """The first cell that is filled."""
        return next(iter(self.cells.values()))

    @property
    def width(self) -> int:
        """How many cells are filled, with a merged block as one."""
        return len({cell.place for cell in self.cells.values()})

    def cell(self, column: int) -> Cell:
        """The cell in any column, blank or not."""
        at = (column + 1, self.number - 1) if self.turned else (self.number, column)
        return self.cells.get(column) or Cell(None, cell_place(self.sheet, *at))


@dataclass(frozen=True)
class Sheet:
    """`label` names the sheet in messages. `remarks` say what was assumed in reading it.

    `comments` go by their cells' places.
    """

    name: str
    label: str
    rows: tuple[SheetRow, ...]
    remarks: tuple[Fault, ...] = ()
    hidden: bool = False
    comments: Mapping[str, str] = field(default_factory=dict)


def turned(rows: Sequence[SheetRow]) -> tuple[SheetRow, ...]:
    """The columns of these rows, as rows."""
    columns: dict[int, dict[int, Cell]] = defaultdict(dict)
    for row in rows:
        for column, cell in row.cells.items():
            columns[column][row.number - 1] = cell
    return tuple(
        SheetRow(rows[0].sheet, index + 1, columns[index], True) for index in sorted(columns)
    )


def cell_place(sheet: str, row: int | None, column: int | None) -> SheetPlace:
    """That of a cell or, with None for its column or its row, of a whole row or column."""
    if column is None:
        within = f"row {row}"
    else:
        letters = column_letters(column)
        within = f"column {letters}" if row is None else f"cell {letters}{row}"
    place = SheetPlace(f"{sheet}, {within}" if sheet else within)
    place.sheet, place.row, place.column = sheet, row, column
    return place


@dataclass
class SheetBuilder:
    """Collects a sheet's cells, and refuses the first one that takes it past `room` in area."""

    name: str
    label: str
    room: int
    hidden: bool = False
    from_1904: bool = False  # the day that the workbook's date serials count from
    height: int = 0
    width: int = 0
    rows: dict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    merges: list[tuple[range, range]] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)

    @property
    def room_left(self) -> int:
        return self.room - self.height * self.width

    def reach(self, row: int, column: int) -> None:
        if row > self.height or column >= self.width:
            self.height, self.width = max(self.height, row), max(self.width, column + 1)
            if self.room_left < 0:
                message = Workbooks.TOO_MANY_CELLS(most=MAX_AREA)
                raise InputError([Fault(cell_place(self.label, row, column), message)])

    def put(self, row: int, column: int, value: object, problem: Message | None = None) -> None:
        if self.from_1904 and len(digits := clean(value)) == 5 and digits.isdecimal():
            value = Serial1904(digits)
        cell = Cell(None if problem else value, cell_place(self.label, row, column), problem)
        if not cell.blank:
            self.reach(row, column)
            self.rows[row][column] = cell

    def comment(self, row: int, column: int, text: str) -> None:
        self.comments[cell_place(self.label, row, column)] = text

    def sheet(self, *remarks: Fault) -> Sheet:
        self._spread_merges()
        rows = (
            SheetRow(self.label, number, dict(sorted(cells.items())))
            for number, cells in sorted(self.rows.items())
        )
        return Sheet(self.name, self.label, tuple(rows), remarks, self.hidden, self.comments)

    def _spread_merges(self) -> None:
        """Give a merged block's value to each of its cells, in the rows that have content."""
        room = self.height * self.width  # blocks cannot overlap, so only a damaged file runs out
        for rows, columns in self.merges:
            first = self.rows.get(rows.start, {}).get(columns.start)
            rows, columns = (
                rows[: self.height - rows.start + 1],
                columns[: self.width - columns.start],
            )
            if first is None:
                continue
            if (room := room - len(rows) * len(columns)) < 0:
                raise InputError([Fault(first.place, Workbooks.MERGES_OVERLAP())])
            for row in filter(self.rows.__contains__, rows):
                for column in columns:
                    if (row, column) != (rows.start, columns.start):
                        self.rows[row][column] = first._replace(merged=True)
