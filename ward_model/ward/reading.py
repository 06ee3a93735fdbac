"""How a manager's own sheet is to be read. docs/own-sheets.md has the meanings."""

from dataclasses import dataclass, field
from datetime import date

GRID, NAMES_IN_CELLS, SHIFT_LIST = LAYOUTS = ("grid", "names", "list")


@dataclass(frozen=True)
class Reading:
    """Where the roster is in a spreadsheet. Whatever is left out is worked out from the sheet.

    Args:
        sheet: the name of the only sheet to read. Several have commas between them.
        names, cells: ranges such as "A5:A28" and "C5:AG28". Several have commas between them.
        first: the date of the first cells.
        layout: "grid" has a line for each person, "names" has a line for each duty with names in
            its cells, and "list" has one shift a row.
        month: any date in the only month to read.
        misdated: in a reading that a ward keeps, the wrong date that the sheet gave for `first`.

    >>> reading = Reading(names="A5:A28", cells="C5:AG28", first=date(2027, 3, 1))
    """

    sheet: str | None = None
    names: str | None = None
    cells: str | None = None
    first: date | None = None
    layout: str | None = None
    month: date | None = None
    misdated: date | None = field(default=None, kw_only=True)
    place: str = field(default="", compare=False, repr=False, kw_only=True)
