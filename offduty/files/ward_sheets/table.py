"""Finding the header in a sheet, and the field that each column holds."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from offduty.files.cells import quoted
from offduty.files.spreadsheets.sheet import Sheet, SheetRow
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.words import key
from offduty.files.ward_sheets.headings import TO_CONFIRM
from ward_model.errors import nearest
from ward_model.messages.ward_files import WardFiles, WardSheets

HEADER_SEARCH_ROWS = 30
_MISSPELT = 0.85  # "Strenght" is this like "Strength", but "Status" is less like "Starts"


@dataclass(frozen=True)
class Table:
    """`columns` has the column of each field that the header names."""

    sheet: Sheet
    part: Part
    header: SheetRow
    columns: dict[str, int]

    @property
    def missing(self) -> list[list[str]]:
        return list(filter(self.columns.keys().isdisjoint, self.part.required_columns))

    def entries(self, raw: RawWard) -> Iterator[RawEntry]:
        for row in self.rows(raw, self.columns.values()):
            yield RawEntry(row.place, {field: row.cell(i) for field, i in self.columns.items()})

    def rows(self, raw: RawWard, used: Collection[int]) -> Iterator[SheetRow]:
        """The rows with something in the `used` columns. Whatever else has content is reported."""
        headings = {column: self.header.cell(column).text for column in used}
        unused: dict[int, str] = {}
        for row in self.sheet.rows:
            if row.number < self.header.number:
                raw.remark(row.place, WardSheets.TITLE())
            elif row is not self.header:
                for column in row.cells.keys() - headings.keys():
                    if not row.cells[column].merged:
                        unused.setdefault(column, row.cells[column].place)
                if all(row.cell(column).text == text for column, text in headings.items()):
                    raw.remark(row.place, WardSheets.HEADINGS_AGAIN())
                elif not row.cells.keys().isdisjoint(headings):
                    yield row
        for column, place in sorted(unused.items()):
            self._report_unused(raw, column, place)

    def _report_unused(self, raw: RawWard, column: int, first_place: str) -> None:
        heading = self.header.cell(column)
        value = quoted(heading.value)
        if heading.blank or heading.merged:
            raw.remark(first_place, WardSheets.UNHEADED_COLUMN())
        elif any(
            key(self.header.cell(i).value) == key(heading.value) for i in self.columns.values()
        ):
            raw.fault(heading.place, WardSheets.COLUMN_TWICE(value=value))
        elif key(heading.value) == key(TO_CONFIRM):
            raw.remark(first_place, WardFiles.UNCONFIRMED())
        elif near := self._misspelt(heading.value):
            raw.fault(heading.place, WardSheets.MISSPELT_COLUMN(value=value, heading=near))
        else:
            raw.remark(heading.place, WardSheets.COLUMN_UNREAD(value=value))

    def _misspelt(self, heading: object) -> str | None:
        absent = self.part.headings.keys() - {*self.columns, *self.part.later_fields}
        words = [word for name in absent for word in self.part.headings[name]]
        near = nearest(key(heading), words, _MISSPELT)
        return near.capitalize() if near else None

    def require(self, raw: RawWard, missing: list[list[str]]) -> "Table | None":
        """Report each list's first column as missing. Misspelt ones stand in, if all are such."""
        columns = dict(self.columns)
        for name, *_ in missing:
            cells = self.header.cells.items()
            spare = {key(cell.value): at for at, cell in cells if at not in columns.values()}
            usual = self.part.headings[name][0].capitalize()
            if near := nearest(usual, spare, 0.7):
                columns[name] = spare[near]
                cell = self.header.cell(spare[near])
                misspelt = WardSheets.MISSPELT_COLUMN(value=quoted(cell.value), heading=usual)
                raw.fault(cell.place, misspelt)
            else:
                raw.fault(self.header.place, WardSheets.NO_COLUMN(heading=usual))
        found = all(name in columns for name, *_ in missing)
        return Table(self.sheet, self.part, self.header, columns) if found else None


def find_table(sheet: Sheet, part: Part) -> Table:
    """The table under the first row that has the most of the part's headings."""
    tables = (table_under(row, sheet, part) for row in sheet.rows[:HEADER_SEARCH_ROWS])
    return max(tables, key=lambda table: (-len(table.missing), len(table.columns)))


def table_under(row: SheetRow, sheet: Sheet, part: Part) -> Table:
    headings: dict[str, int] = {}
    for column, cell in row.cells.items():
        headings.setdefault(key(cell.value), column)
    columns = {}
    for field, words in part.headings.items():
        if word := next((word for word in words if word in headings), None):
            columns[field] = headings[word]
    return Table(sheet, part, row, columns)
