"""A roster as one plain table, with a row for each nurse and a column for each date."""

import re

from offduty.files.cells import csv_text
from offduty.files.roster_formats.appearance import (
    HOURS_HEADINGS,
    hours_cells,
    printable,
    row_label,
)
from offduty.files.roster_formats.sheet_words import GROUPS_HEADING, OWED_BEFORE_HEADING
from ward_model.roster import Roster
from ward_model.summary import row_groups, rows_by_grade
from ward_model.ward import Ward


def roster_csv(ward: Ward, roster: Roster) -> bytes:
    """It starts with a byte-order mark, without which Excel garbles accents."""
    has_groups = any(row.groups for row in roster.rows) or bool(ward.shifts and ward.groups)
    hours = [*HOURS_HEADINGS.values(), OWED_BEFORE_HEADING] if ward.shifts else []
    table: list[list[object]] = [
        [
            "Nurse",
            "ID",
            "Grade",
            "Bank",
            *map(str, roster.dates),
            *hours,
            *[GROUPS_HEADING] * has_groups,
        ]
    ]
    owed = {past.nurse: past.owes for past in roster.history}
    for grade, rows in rows_by_grade(ward, roster).items():
        for row in rows:
            who = [row_label(ward, row), printable(row.nurse), printable(grade)]
            figures = (
                [*hours_cells(ward, roster, row).values(), owed.get(row.nurse)] if hours else []
            )
            groups = [printable(", ".join(row_groups(ward, row)))] * has_groups
            table.append(
                [*who, "yes" if row.bank else "no", *row.shifts, *map(_short, figures), *groups]
            )
    return "".join(",".join(map(_field, row)) + "\r\n" for row in table).encode("utf-8-sig")


def _short(hours: float | None) -> float | None:
    return hours if hours is None or hours % 1 else int(hours)


def _field(value: object) -> str:
    """Quoted for a semicolon too, at which many spreadsheets split."""
    text = csv_text(value)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;|]', text) else text
