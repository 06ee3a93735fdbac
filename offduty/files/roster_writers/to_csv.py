"""A roster as one plain table, with a row for each nurse and a column for each date."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from operator import attrgetter

from offduty.files.cells import csv_text
from offduty.files.roster_formats.planned import planned_text
from offduty.files.roster_formats.remembered import posts_text, shares_text
from offduty.views.labels import printable
from offduty.views.listings import accepted_listing
from offduty.views.roster import RosterView
from offduty.views.sheet_words import (
    GROUPS_HEADING,
    NOT_COUNTED,
    NOTE_MARK,
    OWED_BEFORE_HEADING,
    PLANNED_HEADING,
    POSTS_HEADING,
    SHARES_HEADING,
    TALLY_HEADINGS,
)


def roster_csv(view: RosterView) -> bytes:
    """It starts with a byte-order mark, without which Excel garbles accents."""
    roster, later = view.roster, _later_columns(view)
    headings = ["Nurse", "ID", "Grade", "Bank", *map(str, roster.dates), *later]
    table: list[Sequence[object]] = [headings]
    notes = {cell: f" {NOTE_MARK}{text})" for cell, text in view.cell_notes.items()}
    for line in view.lines:
        row = line.row
        days = zip(roster.dates, row.shifts, strict=True)
        codes = (code + notes.get((row.nurse, day), "") for day, code in days)
        who = line.label, printable(row.nurse), line.grade, "yes" if row.bank else "no"
        table.append([*who, *codes, *(column.get(row.nurse) for column in later.values())])
    for other in roster.others:
        table.append([printable(other.name), "", NOT_COUNTED, "no", *map(printable, other.cells)])
    if roster.accepted:
        accepted = accepted_listing(view)
        table += [(), accepted.headings, *accepted.rows]
    table = [[*cells, *[""] * (len(headings) - len(cells))] for cells in table]
    return "".join(",".join(map(_field, cells)) + "\r\n" for cells in table).encode("utf-8-sig")


def _later_columns(view: RosterView) -> dict[str, Mapping[str, object]]:
    """Those after the dates, by heading and then by nurse. Most are for the next roster."""
    ward, roster, has_hours = view.ward, view.roster, bool(view.hours_headings)
    columns: dict[str, Mapping[str, object]] = {
        heading: {nurse: _short(hours[name]) for nurse, hours in view.hours.items()}
        for name, heading in view.hours_headings.items()
    }
    if has_hours:
        columns[OWED_BEFORE_HEADING] = {past.nurse: _short(past.owes) for past in roster.history}
    if any(row.groups for row in roster.rows) or (has_hours and ward.groups):
        columns[GROUPS_HEADING] = {line.row.nurse: line.groups for line in view.lines}
    if has_hours and any(past.weeks for past in roster.history):
        for name, heading in TALLY_HEADINGS.items():
            columns[heading] = {past.nurse: getattr(past, name) for past in roster.history}
    if any(past.shares for past in roster.history):
        columns[SHARES_HEADING] = {past.nurse: shares_text(past) for past in roster.history}
    if view.holders:
        by_nurse = groupby(sorted(view.holders, key=attrgetter("nurse")), attrgetter("nurse"))
        columns[POSTS_HEADING] = {nurse: printable(posts_text(hers)) for nurse, hers in by_nurse}
    plans = {row.nurse: planned_text(ward, roster, row) for row in roster.rows}
    if any(plans.values()):
        columns[PLANNED_HEADING] = plans
    return columns


def _short(hours: float | None) -> float | None:
    return hours if hours is None or hours % 1 else int(hours)


def _field(value: object) -> str:
    """Quoted for a semicolon too, at which many spreadsheets split."""
    text = csv_text(value)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;|]', text) else text
