"""A roster as one web page that needs no other file and runs no script."""

import math
import re
from datetime import date

from offduty.files.roster_writers.lists import Part, Value, asked_for, listings, written_notes
from offduty.files.templates import templates_of
from offduty.views import labels as appearance
from offduty.views.sheet_words import COVER_HEADING, NOT_COUNTED
from ward_model import shifts, wording
from ward_model.messages import formats
from ward_model.messages.formats import day_name, figure
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

_GRID_MM = 160  # what an A4 landscape page has left for the grid's rows
_LETTERS_A_LINE = 30  # a longer name wraps
_LEAST_ROW_MM, _ROOMY_ROW_MM, _MOST_ROW_MM = 2.7, 4.4, 7.0


def roster_html(ward: Ward, roster: Roster) -> bytes:
    templates = templates_of(__package__)
    groups, cover = summary.rows_by_grade(ward, roster), summary.shown_cover(ward, roster)
    names = appearance.distinct_labels(ward, roster)
    lines = sum(math.ceil(len(name) / _LETTERS_A_LINE) for name in names.values())
    lines += len(roster.others) + bool(roster.others)
    page = templates.get_template("roster.html").render(
        ward=ward,
        roster=roster,
        dates=roster.dates,
        groups=groups,
        cover=cover,
        any_short=any(row.is_broken(day) for row in cover for day in range(roster.days)),
        names=names,
        colours=appearance.colours(ward),
        classes={
            x: f"code{x}" if re.fullmatch("[A-Z-]+", x) else f"code_{i}"
            for i, x in enumerate(ward.code_table.names)
        },
        totals=appearance.totals(ward),
        hours=list(appearance.HOURS_HEADINGS.values()) if ward.shifts else [],
        asked_for=asked_for(ward, roster),
        listings=listings(ward, roster),
        changed={(x.nurse, x.date) for x in roster.changes},
        cell_notes={(x.nurse, x.date): appearance.printable(x.text) for x in roster.cell_notes},
        written_notes=written_notes(ward, roster),
        cover_heading=COVER_HEADING,
        not_counted=NOT_COUNTED,
        row_mm=_row_mm(lines + len(groups) + len(cover) + 1),
        appearance=appearance,
        shifts=shifts,
        formats=formats,
        wording=wording,
        shown=_shown,
    )
    return page.encode()


def _row_mm(rows: int) -> float:
    """The printed height of a row: all on one page, unless that would be too small to read."""
    height = _GRID_MM / rows
    return round(min(height, _MOST_ROW_MM), 2) if height >= _LEAST_ROW_MM else _ROOMY_ROW_MM


def _shown(value: Value) -> str:
    if isinstance(value, date):
        return day_name(value)
    if isinstance(value, float):
        return f"{value:.0%}" if isinstance(value, Part) else figure(value)
    return "\u2013" if value is None else str(value)
