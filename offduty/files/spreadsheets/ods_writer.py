"""Forms as an OpenDocument spreadsheet."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date, time
from itertools import zip_longest
from typing import NamedTuple

from offduty.files.spreadsheets import form as forms
from offduty.files.spreadsheets.form import DropDown, Form, Lookup, Value
from offduty.files.spreadsheets.sheet import cell_place
from offduty.files.templates import templates_of
from ward_model.errors import Fault, InputError
from ward_model.messages.files import Workbooks
from ward_model.messages.formats import date_name
from ward_model.ward.areas import column_letters

MEDIA_TYPE = "application/vnd.oasis.opendocument.spreadsheet"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PARTS = ("content.xml", "styles.xml", "settings.xml", "META-INF/manifest.xml")


class _Cell(NamedTuple):
    style: str
    validation: str
    attributes: dict[str, object]
    text: str


def ods_bytes(sheets: Sequence[Form]) -> bytes:
    if faults := [fault for form in sheets for fault in _unwritable(form)]:
        raise InputError(faults)
    templates = templates_of(__package__)
    templates.globals.update(
        sheets=sheets,
        forms=forms,
        media_type=MEDIA_TYPE,
        header=_header,
        cells=_cells,
        condition=_condition,
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", MEDIA_TYPE, zipfile.ZIP_STORED)  # first and unpacked, by rule
        for part in _PARTS:
            archive.writestr(part, templates.get_template(part.split("/")[-1]).render())
    return content.getvalue()


def _unwritable(form: Form) -> Iterator[Fault]:
    for number, row in enumerate(form.rows, 2):
        for column, value in enumerate(row):
            if isinstance(value, str) and _NOT_IN_XML.search(value):
                message = Workbooks.CONTROL_CHARACTER(value=value)
                yield Fault(cell_place(form.name, number, column), message)


def _header(form: Form, sheet: int) -> Iterator[_Cell]:
    for index, column in enumerate(form.columns):
        hint = f"hint-{sheet}-{index}" if column.hint else ""
        yield _Cell(forms.heading_style(column), hint, *_typed(column.heading))


def _cells(form: Form, sheet: int, row: int, values: Sequence[Value]) -> Iterator[_Cell]:
    lists = {
        drop_down.column: f"list-{sheet}-{index}"
        for index, drop_down in enumerate(form.drop_downs)
        if drop_down.row in (None, row)
    }
    for index, (_, value) in enumerate(zip_longest(form.columns, values)):
        style = form.style(row, index, value) + ("" if values else "-spare")
        yield _Cell(style, lists.get(index, ""), *_typed(value))


def _typed(value: Value) -> tuple[dict[str, object], str]:
    """A cell's attributes and the text that it shows."""
    if value is None:
        return {}, ""
    if isinstance(value, str):
        return {"office:value-type": "string"}, value
    if isinstance(value, date):
        return {"office:value-type": "date", "office:date-value": value}, date_name(value)
    if isinstance(value, time):
        held = f"PT{value:%H}H{value:%M}M00S"
        return {"office:value-type": "time", "office:time-value": held}, f"{value:%H:%M}"
    return {"office:value-type": "float", "office:value": value}, str(value)


def _condition(drop_down: DropDown) -> str:
    choices = drop_down.choices
    if isinstance(choices, Lookup):
        letters = column_letters(choices.column)
        source = f"[$'{choices.sheet}'.${letters}$2:.${letters}${choices.rows + 1}]"
    else:
        source = ";".join(f'"{choice}"' for choice in choices)
    return f"of:cell-content-is-in-list({source})"
