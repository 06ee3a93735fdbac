"""The table for the readings of her own sheets that a ward keeps."""

from offduty.files.ward_formats.parts.field import Field, Part
from ward_model.ward.reading import LAYOUTS, Reading

READINGS = Part(
    "readings",
    "Sheet reading",
    "sheet readings",
    Reading,
    [
        Field("sheet", "text", "sheet", "Optional: the sheet to read, of several.", grows=True),
        Field("names", "text", "names", "Where the names are, such as A5:A28.", grows=True),
        Field("cells", "text", "cells", "Where the shifts are, such as C5:AG28.", grows=True),
        Field("first", "date", "first date, first", "The date of the first of those cells."),
        Field(
            "layout",
            "choice",
            "layout",
            "grid: a line for each person. names: names in the cells. list: one shift a row.",
            choices=LAYOUTS,
            meanings={layout: layout for layout in LAYOUTS},
        ),
        Field("month", "date", "month", "Optional: a date in the month that was picked out."),
        Field("misdated", "date", "misdated", "Optional: the wrong first date that the sheet has."),
    ],
    required="names, cells",
    guide="How your own roster was read. Later ones that are laid out like it are read the same "
    "way, whatever their dates and however many rows they have.",
    version=2,
)
