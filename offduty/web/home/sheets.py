"""A ward as the page edits it: the workbook's own sheets, read by the workbook's own reader."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, time
from functools import lru_cache
from typing import NamedTuple

from offduty.files.cells import clean
from offduty.files.spreadsheets.form import Form, Value
from offduty.files.spreadsheets.sheet import MAX_AREA, Sheet, SheetBuilder
from offduty.files.ward_formats.build import build_ward
from offduty.files.ward_sheets.from_sheets import raw_from_sheets
from offduty.files.ward_sheets.headings import REQUEST_GRID, TO_CONFIRM
from ward_model.errors import Fault, InputError, SheetPlace
from ward_model.messages.formats import date_name
from ward_model.ward.model import Ward


@dataclass
class SheetLine:
    """One row, by heading. A drafted ward's has `guessed` cells, and says `why`."""

    cells: dict[str, str]
    guessed: list[str] = field(default_factory=list)
    why: str = ""


@dataclass
class PageTable:
    headings: list[str]
    lines: list[SheetLine]


Sheets = dict[str, PageTable]


class Spot(NamedTuple):
    """A fault, with its line from 0 and its heading, as far as it has them.

    Its `message` is a `Text`, so that the page can word it again.
    """

    sheet: str
    line: int | None
    heading: str | None
    message: str


def sheets_of(forms: Iterable[Form]) -> Sheets:
    """The request grid is left out, since a ward's requests are all in their list."""
    sheets = {}
    for form in (form for form in forms if form.name != REQUEST_GRID):
        headings, lines = [str(column.heading) for column in form.columns], []
        for number, row in enumerate(form.rows):
            cells = dict(zip(headings, map(as_text, row), strict=False))
            guessed = [
                heading
                for column, heading in enumerate(headings)
                if (number, column) in form.flagged
            ]
            lines.append(SheetLine(cells, guessed, cells.pop(TO_CONFIRM, "")))
        sheets[form.name] = PageTable(
            [heading for heading in headings if heading != TO_CONFIRM], lines
        )
    return sheets


def as_text(value: Value) -> str:
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return date_name(value) if isinstance(value, date) else clean(value)


def sheets_text(sheets: Sheets) -> str:
    return json.dumps(sheets, default=vars)


def read_sheets(text: str) -> Sheets:
    return {
        name: PageTable(table["headings"], [SheetLine(**line) for line in table["lines"]])
        for name, table in json.loads(text).items()
    }


@lru_cache(maxsize=8)
def ward_in(text: str) -> tuple[Ward | None, Sequence[Spot]]:
    """The ward, or else its faults."""
    sheets = read_sheets(text)
    try:
        return build_ward(raw_from_sheets(list(as_read(sheets)), "", are_files=False)), ()
    except InputError as error:
        return None, [spot for fault in error.faults for spot in _spots(sheets, fault)]


def as_read(sheets: Sheets) -> Iterator[Sheet]:
    for name, table in sheets.items():
        builder = SheetBuilder(name, name, MAX_AREA)
        for column, heading in enumerate(table.headings):
            cells = [heading, *(line.cells.get(heading) for line in table.lines)]
            for number, cell in enumerate(cells, 1):
                builder.put(number, column, cell)
        yield builder.sheet()


def _spots(sheets: Sheets, fault: Fault) -> Iterator[Spot]:
    """A fault that repeats stands at each of its places."""
    message = Fault("", fault.what).message
    for place in fault.named_places:
        if isinstance(place, SheetPlace):
            headings = dict[int | None, str](enumerate(sheets[place.sheet].headings))
            yield Spot(place.sheet, line_at(place), headings.get(place.column), message)
        else:
            yield Spot(place if place in sheets else "", None, None, message)


def line_at(place: str) -> int | None:
    """The line, from 0, of a place in the sheets. The headings are on none."""
    row = place.row if isinstance(place, SheetPlace) else None
    return row - 2 if row and row > 1 else None
