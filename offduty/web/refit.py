"""A roster carried over to a ward file that has changed since the roster was made."""

from dataclasses import replace
from datetime import date

from ward_model.roster.model import Roster, Row, roster_for
from ward_model.ward.model import Ward


def refit(ward: Ward, roster: Roster) -> Roster:
    """Every shift stays, and days off show the leave that the ward has now. No proof survives."""
    dates = roster.dates

    def code(row: Row, day: date, old: str) -> str:
        is_kept = old in ward.code_table.shifts or old in ward.code_table.sick
        return old if is_kept else ward.idle_code(row.nurse, day)

    rows = tuple(
        replace(row, shifts=tuple(code(row, *cell) for cell in zip(dates, row.shifts, strict=True)))
        for row in roster.rows
    )
    kept = {name: getattr(roster, name) for name in ("history", "others", "cell_notes", "accepted")}
    return roster_for(ward, roster.start, roster.days, rows, **kept)
