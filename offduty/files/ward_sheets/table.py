"""Finding the header in a sheet, and the field that each column holds."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from offduty.files.cells import quoted
from offduty.files.spreadsheets.sheet import Sheet, SheetRow
from offduty.files.ward_formats.draft import UNCONFIRMED, Draft, Entry
from offduty.files.ward_formats.words import key
from offduty.files.ward_sheets.headings import TO_CONFIRM, Kind
from ward_model.errors import nearest

HEADER_SEARCH_ROWS = 30
_MISSPELT = 0.85  # "Strenght" is this like "Strength", but "Status" is less like "Starts"


@dataclass(frozen=True)
class Table:
    """`columns` has the column of each field that the header names."""

    sheet: Sheet
    kind: Kind
    header: SheetRow
    columns: dict[str, int]

    @property
    def missing(self) -> list[tuple[str, ...]]:
        return [group for group in self.kind.required if self.columns.keys().isdisjoint(group)]

    def entries(self, draft: Draft) -> Iterator[Entry]:
        for row in self.rows(draft, self.columns.values()):
            yield Entry(row.place, {field: row.cell(i) for field, i in self.columns.items()})

    def rows(self, draft: Draft, used: Collection[int]) -> Iterator[SheetRow]:
        """The rows with something in the `used` columns. Whatever else has content is reported."""
        headings = {column: self.header.cell(column).text for column in used}
        unused: dict[int, str] = {}
        for row in self.sheet.rows:
            if row.number < self.header.number:
                draft.remark(row.place, "This is above the headings, so it was taken for a title.")
            elif row is not self.header:
                for column in row.cells.keys() - headings.keys():
                    if not row.cells[column].merged:
                        unused.setdefault(column, row.cells[column].place)
                if all(row.cell(column).text == text for column, text in headings.items()):
                    draft.remark(row.place, "This repeats the headings, so it was not read.")
                elif not row.cells.keys().isdisjoint(headings):
                    yield row
        for column, place in sorted(unused.items()):
            self._report_unused(draft, column, place)

    def _report_unused(self, draft: Draft, column: int, first_place: str) -> None:
        heading = self.header.cell(column)
        if heading.blank or heading.merged:
            draft.remark(first_place, "This column has no heading, so it was not read.")
        elif any(
            key(self.header.cell(i).value) == key(heading.value) for i in self.columns.values()
        ):
            draft.fault(heading.place, f"Two columns are headed {quoted(heading.value)}. Keep one.")
        elif key(heading.value) == key(TO_CONFIRM):
            draft.remark(first_place, UNCONFIRMED)
        elif near := self._misspelt(heading.value):
            draft.fault(
                heading.place, f'Unknown column {quoted(heading.value)}. Did you mean "{near}"?'
            )
        else:
            draft.remark(heading.place, f"The column {quoted(heading.value)} was not read.")

    def _misspelt(self, heading: object) -> str | None:
        absent = [
            x
            for field, x in self.kind.columns.items()
            if field not in (*self.columns, *self.kind.later)
        ]
        near = nearest(key(heading), [word for x in absent for word in x], _MISSPELT)
        return near.capitalize() if near else None

    def require(self, draft: Draft, groups: list[tuple[str, ...]]) -> "Table | None":
        """Report the groups' columns as missing. Misspelt ones stand in, if all are misspelt."""
        columns = dict(self.columns)
        for group in groups:
            spare = {
                key(x.value): i for i, x in self.header.cells.items() if i not in columns.values()
            }
            usual = self.kind.columns[group[0]][0]
            if near := nearest(usual, spare, 0.7):
                columns[group[0]] = spare[near]
                cell = self.header.cell(spare[near])
                message = (
                    f'Unknown column {quoted(cell.value)}. Did you mean "{usual.capitalize()}"?'
                )
                draft.fault(cell.place, message)
            else:
                draft.fault(
                    self.header.place, f'There is no "{usual.capitalize()}" column. Add one.'
                )
        found = all(group[0] in columns for group in groups)
        return Table(self.sheet, self.kind, self.header, columns) if found else None


def find_table(sheet: Sheet, kind: Kind) -> Table:
    """The table under the first row that has the most of this kind's headings."""
    tables = (table_under(row, sheet, kind) for row in sheet.rows[:HEADER_SEARCH_ROWS])
    return max(tables, key=lambda table: (-len(table.missing), len(table.columns)))


def table_under(row: SheetRow, sheet: Sheet, kind: Kind) -> Table:
    headings: dict[str, int] = {}
    for column, cell in row.cells.items():
        headings.setdefault(key(cell.value), column)
    columns = {}
    for field, words in kind.columns.items():
        if word := next((word for word in words if word in headings), None):
            columns[field] = headings[word]
    return Table(sheet, kind, row, columns)
