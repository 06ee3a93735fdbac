"""A sheet to be written for people to fill in, whatever the format that it is saved in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from typing import Literal

from ward_model.shifts import is_weekend

Value = str | float | date | time | None

RULE_COLOUR = "D0D7DE"
SPARE_ROWS = 500  # under the last entry, with drop-downs ready


@dataclass(frozen=True)
class CellStyle:
    align: Literal["left", "center"] = "left"
    colour: str = "000000"
    fill: str = ""
    bold: bool = False
    wraps: bool = False
    shows: Literal["", "text", "date", "day", "time"] = ""


STYLES = {
    "heading": CellStyle("left", "FFFFFF", "1F4E79", bold=True, wraps=True),
    "centred-heading": CellStyle("center", "FFFFFF", "1F4E79", bold=True, shows="day"),
    "weekend-heading": CellStyle("center", "1F4E79", "BDD7EE", bold=True, shows="day"),
    "text": CellStyle(shows="text"),
    "value": CellStyle(),
    "date": CellStyle(shows="date"),
    "time": CellStyle(shows="time"),
    "number": CellStyle("center"),
    "code": CellStyle("center", shows="text"),
    "note": CellStyle(colour="444444", wraps=True),
    "title": CellStyle(colour="1F4E79", bold=True),
}
_FLAGGABLE = ("text", "value", "date", "time", "number")
STYLES |= {f"flagged-{name}": replace(STYLES[name], fill="FFF2A8") for name in _FLAGGABLE}


@dataclass(frozen=True)
class Column:
    """`hint` shows when the heading is selected. A text column keeps 007 from becoming 7."""

    heading: str | date
    width: int
    holds: Literal["text", "value", "number", "date", "time", "code", "note", "title"] = "text"
    hint: str = ""


@dataclass(frozen=True)
class Lookup:
    """The first `rows` entries in a column of another sheet."""

    sheet: str
    column: int
    rows: int


@dataclass(frozen=True)
class DropDown:
    """For one `row` under the headings, from 0, or for all. If `strict`, it refuses other text."""

    column: int
    choices: tuple[str, ...] | Lookup
    row: int | None = None
    strict: bool = True


@dataclass(frozen=True)
class Form:
    """`flagged` cells, by row of entries and column, stand out as needing a look."""

    name: str
    columns: list[Column]
    rows: Sequence[Sequence[Value]]
    drop_downs: Sequence[DropDown] = ()
    frozen_columns: int = 0
    flagged: frozenset[tuple[int, int]] = frozenset()

    def style(self, row: int, column: int, value: Value) -> str:
        style = "time" if isinstance(value, time) else "date" if isinstance(value, date) else ""
        style = style or self.columns[column].holds
        return f"flagged-{style}" if (row, column) in self.flagged else style

    def rows_of(self, drop_down: DropDown) -> range:
        row = drop_down.row
        return range(len(self.rows) + SPARE_ROWS) if row is None else range(row, row + 1)

    def lines(self, row: Sequence[Value]) -> int:
        """Roughly how many lines the row's notes wrap to."""
        cells = zip(self.columns, row, strict=False)
        extra = [
            len(str(text or "")) // column.width for column, text in cells if column.holds == "note"
        ]
        return 1 + max(extra, default=0)


def heading_style(column: Column) -> str:
    if isinstance(column.heading, date) and is_weekend(column.heading):
        return "weekend-heading"
    return "centred-heading" if column.holds in ("number", "code") else "heading"
