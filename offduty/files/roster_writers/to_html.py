"""A roster as one web page that needs no other file and runs no script."""

import math
import re
from datetime import date

from offduty.files.templates import templates_of
from offduty.views import colours, grid, labels, listings, sheet_words
from offduty.views.listings import Percentage, Value
from offduty.views.roster import RosterView
from ward_model import shifts, wording
from ward_model.messages import formats
from ward_model.messages.formats import day_name, figure

_GRID_MM = 160  # what an A4 landscape page has left for the grid's rows
_LETTERS_A_LINE = 30  # a longer name wraps
_LEAST_ROW_MM, _ROOMY_ROW_MM, _MOST_ROW_MM = 2.7, 4.4, 7.0


def roster_html(view: RosterView) -> bytes:
    ward, roster = view.ward, view.roster
    page = (
        templates_of(__package__)
        .get_template("roster.html")
        .render(
            view=view,
            ward=ward,
            roster=roster,
            dates=roster.dates,
            classes={
                code: f"code{code}" if re.fullmatch("[A-Z-]+", code) else f"code_{number}"
                for number, code in enumerate(ward.code_table.names)
            },
            any_short=any(any(line.broken) for line in view.cover),
            row_mm=_row_mm(view),
            shown=_shown,
            colours=colours,
            formats=formats,
            grid=grid,
            labels=labels,
            listings=listings,
            shifts=shifts,
            wording=wording,
            words=sheet_words,
        )
    )
    return page.encode()


def _row_mm(view: RosterView) -> float:
    """The printed height of a row: all on one page, unless that would be too small to read."""
    names = sum(math.ceil(len(name) / _LETTERS_A_LINE) for name in view.names.values())
    others = len(view.roster.others)
    bands = len(view.grades) + (2 if others else 1)
    height = _GRID_MM / (names + others + len(view.cover) + bands)
    return round(min(height, _MOST_ROW_MM), 2) if height >= _LEAST_ROW_MM else _ROOMY_ROW_MM


def _shown(value: Value) -> str:
    if isinstance(value, date):
        return day_name(value)
    if isinstance(value, float):
        return f"{value:.0%}" if isinstance(value, Percentage) else figure(value)
    return "\u2013" if value is None else str(value)
