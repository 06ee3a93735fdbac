"""The columns and sheets that a manager has added to a workbook, and that offduty does not read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time

from offduty.files.cells import Cell
from offduty.files.spreadsheets.form import Column, Form, Value
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.parts import entries_of
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.words import key
from offduty.files.ward_sheets import headings
from offduty.files.ward_sheets.from_sheets import sheets_by_part
from offduty.files.ward_sheets.table import find_table
from ward_model.ward.model import Ward

OWN_HINT = "A column of your own. offduty keeps it, and does not read it."
WIDTH = 18


def with_own_columns(forms: Sequence[Form], ward: Ward, sheets: Sequence[Sheet]) -> list[Form]:
    """The ward's forms, with the unread columns of the `sheets` that it was read from."""
    by_title = {form.name: form for form in forms}
    for part, its_sheets in sheets_by_part(sheets).items():
        columns: dict[str, dict[str, Value]] = {}
        for sheet in its_sheets if part.make else ():
            for heading, values in _unread(sheet, part.on(ward.kind)):
                columns.setdefault(heading, {}).update(values)
        if columns and (form := by_title.get(part.title)):
            rows = [
                [*row, *(values.get(entry.place) for values in columns.values())]
                for row, (entry, _) in zip(form.rows, entries_of(ward, part), strict=False)
            ]
            added = [Column(heading, WIDTH, hint=OWN_HINT) for heading in columns]
            by_title[part.title] = replace(form, columns=[*form.columns, *added], rows=rows)
    return list(by_title.values())


def own_sheets(sheets: Sequence[Sheet]) -> dict[str, list[list[Value]]]:
    """The values on each sheet that is no part of the ward, from its cell A1."""
    read = {sheet.name for its_sheets in sheets_by_part(sheets).values() for sheet in its_sheets}
    found = {}
    for sheet in sheets:
        if sheet.rows and sheet.name not in read and not headings.is_guide(sheet.name, False):
            rows: list[list[Value]] = [[] for _ in range(sheet.rows[-1].number)]
            for row in sheet.rows:
                rows[row.number - 1] = [
                    _value(row.cell(column)) for column in range(max(row.cells) + 1)
                ]
            found[sheet.name] = rows
    return found


def _unread(sheet: Sheet, part: Part) -> Iterator[tuple[str, dict[str, Value]]]:
    """Each heading, with its values by their rows' places. A grid of dates has none."""
    if not sheet.rows or (table := find_table(sheet, part)).missing:
        return
    known = {"", key(headings.TO_CONFIRM)}
    known |= {key(table.header.cell(column).value) for column in table.columns.values()}
    for column, cell in table.header.cells.items():
        if not cell.merged and key(cell.value) not in known:
            known.add(key(cell.value))
            yield cell.text, {row.place: _value(row.cell(column)) for row in sheet.rows}


def _value(cell: Cell) -> Value:
    value = cell.value
    if isinstance(value, datetime):
        return value.date() if value.time() == time() else str(value)
    if isinstance(value, date | time) or type(value) in (int, float, str):
        return value  # type: ignore[return-value]
    return cell.text or None
