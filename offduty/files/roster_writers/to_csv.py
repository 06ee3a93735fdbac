"""A roster as one plain table, with a row for each nurse and a column for each date."""

import re

from offduty.files.cells import csv_text
from offduty.files.roster_formats.planned import planned_text
from offduty.views.labels import (
    HOURS_HEADINGS,
    accepted_rows,
    hours_cells,
    printable,
    row_label,
)
from offduty.views.sheet_words import (
    ACCEPTED_HEADINGS,
    GROUPS_HEADING,
    NOT_COUNTED,
    NOTE_MARK,
    OWED_BEFORE_HEADING,
    PLANNED_HEADING,
    TALLY_HEADINGS,
)
from ward_model.roster.model import Roster
from ward_model.roster.summary import row_groups, rows_by_grade
from ward_model.ward.model import Ward


def roster_csv(ward: Ward, roster: Roster) -> bytes:
    """It starts with a byte-order mark, without which Excel garbles accents."""
    has_groups = any(row.groups for row in roster.rows) or bool(ward.shifts and ward.groups)
    hours = [*HOURS_HEADINGS.values(), OWED_BEFORE_HEADING] if ward.shifts else []
    pasts = {past.nurse: past for past in roster.history}
    has_tallies = ward.shifts and any(past.weeks for past in roster.history)
    tallies = list(TALLY_HEADINGS) if has_tallies else []
    plans = {row.nurse: planned_text(ward, roster, row) for row in roster.rows}
    has_plan = any(plans.values())
    table: list[list[object]] = [
        [
            "Nurse",
            "ID",
            "Grade",
            "Bank",
            *map(str, roster.dates),
            *hours,
            *[GROUPS_HEADING] * has_groups,
            *(TALLY_HEADINGS[name] for name in tallies),
            *[PLANNED_HEADING] * has_plan,
        ]
    ]
    owed = {past.nurse: past.owes for past in roster.history}
    notes = {(x.nurse, x.date): f" {NOTE_MARK}{printable(x.text)})" for x in roster.cell_notes}
    for grade, rows in rows_by_grade(ward, roster).items():
        for row in rows:
            who = [row_label(ward, row), printable(row.nurse), printable(grade)]
            figures = (
                [*hours_cells(ward, roster, row).values(), owed.get(row.nurse)] if hours else []
            )
            groups = [printable(", ".join(row_groups(ward, row, roster.start)))] * has_groups
            days = zip(roster.dates, row.shifts, strict=True)
            codes = [code + notes.get((row.nurse, day), "") for day, code in days]
            memory = [getattr(pasts.get(row.nurse), name, None) for name in tallies]
            memory += [plans[row.nurse]] * has_plan
            bank = "yes" if row.bank else "no"
            table.append([*who, bank, *codes, *map(_short, figures), *groups, *memory])
    for other in roster.others:
        table.append([printable(other.name), "", NOT_COUNTED, "no", *map(printable, other.cells)])
    if roster.accepted:
        table += [[*row] for row in ((), ACCEPTED_HEADINGS, *accepted_rows(roster))]
    table = [[*row, *[""] * (len(table[0]) - len(row))] for row in table]
    return "".join(",".join(map(_field, row)) + "\r\n" for row in table).encode("utf-8-sig")


def _short(hours: float | None) -> float | None:
    return hours if hours is None or hours % 1 else int(hours)


def _field(value: object) -> str:
    """Quoted for a semicolon too, at which many spreadsheets split."""
    text = csv_text(value)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;|]', text) else text
