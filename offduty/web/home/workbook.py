"""A stored ward as a workbook again, with all that came in with it."""

from collections.abc import Iterator
from dataclasses import replace

from offduty.files.spreadsheets.form import Column, Form
from offduty.files.ward_sheets.guidance import how_to
from offduty.files.ward_sheets.headings import GUIDE, TO_CONFIRM
from offduty.files.ward_sheets.own_parts import with_own_columns
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.files.wards import workbook_bytes
from offduty.web.home.other_sheets import other_forms
from offduty.web.home.sheets import Sheets, as_read, read_sheets, ward_in
from offduty.web.home.state import Home
from ward_model.ward.model import Ward


def workbook_of(home: Home) -> bytes:
    sheets = read_sheets(home.sheets_text)
    has_guesses = any(line.guessed for table in sheets.values() for line in table.lines)
    if not has_guesses and (ward := ward_in(home.sheets_text)[0]):
        forms = with_own_columns(ward_forms(ward, in_full=True), ward, list(as_read(sheets)))
    else:
        forms = list(_as_typed(sheets, home.ward))
    names = [form.name for form in forms]
    others = other_forms(home.others_text, [GUIDE, *names])
    return workbook_bytes([*forms, *others], how_to(home.ward, names), ".xlsx")


def _as_typed(sheets: Sheets, ward: Ward) -> Iterator[Form]:
    """For a ward that still has faults or guesses, so that they go out with it."""
    for form in ward_forms(ward, in_full=True):
        if (table := sheets.get(form.name)) is None:
            yield form
            continue
        known = {column.heading: column for column in form.columns}
        columns = [known.get(heading) or Column(heading, 14) for heading in table.headings]
        rows = [
            [*(line.cells.get(heading) or None for heading in table.headings), line.why or None]
            for line in table.lines
        ]
        flagged = {
            (row, table.headings.index(heading))
            for row, line in enumerate(table.lines)
            for heading in line.guessed
        }
        if flagged:
            columns.append(Column(TO_CONFIRM, 62, "note"))
        rows = [row[: len(columns)] for row in rows]
        drop_downs = [
            menu
            for menu in form.drop_downs
            if menu.row is None and columns[menu.column :][:1] == [form.columns[menu.column]]
        ]
        yield replace(
            form, columns=columns, rows=rows, flagged=frozenset(flagged), drop_downs=drop_downs
        )
