"""What the workbook and the page have in common: colours, labels, the key and page breaks."""

import math
import re
from collections import Counter
from datetime import date
from itertools import cycle
from typing import NamedTuple

from ward_model import wording
from ward_model.messages.formats import capitalised
from ward_model.roster import summary
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Roster, Row
from ward_model.shifts import (
    ANNUAL_LEAVE,
    EARLY,
    LATE,
    LEAVE_CODES,
    NIGHT,
    OFF,
    SICK,
    STUDY,
)
from ward_model.ward.model import Ward

WEEKS_A_PAGE = 4
UNMET_MARK = "*"
INK, FAINT_INK, RULE, PANEL = "#1B2733", "#55616E", "#B9C2CC", "#EEF2F6"
WEEKEND, WEEKEND_HEADING, ALARM, CHANGED = "#E2E6EB", "#3B4A5A", "#B3261E", "#7A1FA2"

DAYS_A_PAGE = 35  # of a period ward, so that any month fits
MOST_COUNTED = 4  # shifts that have a total of their own beside the grid
HOURS_HEADINGS = {"worked": "Hours", "due": "Due", "owed": "Owed"}


class Colours(NamedTuple):
    fill: str
    ink: str


# Earlies, lates and nights are light, middling and dark, so that they differ in grey too.
_COLOURS = {
    EARLY: Colours("#FFF4C2", INK),
    LATE: Colours("#9CCBEE", INK),
    NIGHT: Colours("#2C3A75", "#FFFFFF"),
    OFF: Colours("#FFFFFF", FAINT_INK),
    ANNUAL_LEAVE: Colours("#CFEBD3", "#17492A"),
    STUDY: Colours("#E6DAF5", "#45267A"),
    SICK: Colours("#FAD7D3", "#7D1A12"),
}

_DAYS = [
    _COLOURS[EARLY],
    _COLOURS[LATE],
    *(Colours(x, INK) for x in ("#FFC98A", "#A8E0DA", "#E9B9DD", "#D4D98B")),
]
_NIGHTS = [_COLOURS[NIGHT], Colours("#5B2C6F", "#FFFFFF"), Colours("#14505C", "#FFFFFF")]
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_BANK = re.compile(r"^(?:bank|agency)(?![^\W\d_])|\((?:bank|agency)(?:\)|,)", re.IGNORECASE)


def printable(text: str) -> str:
    """Users' text on one line, with each control character spelt out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], " ".join(text.split()))


def says_bank(name: str) -> bool:
    """True of such as "Bank 2", "bank-2" and "J Smith (agency)", but not of "Banks"."""
    return bool(_BANK.search(name))


def row_label(ward: Ward, row: Row) -> str:
    """Her name, which always shows if she is a bank nurse."""
    name = printable(row.name or summary.row_name(ward, row))
    return f"{name} (bank)" if row.bank and not says_bank(name) else name


def distinct_labels(ward: Ward, roster: Roster) -> dict[str, str]:
    """Each row's label by id, with the id added where two nurses share a name."""
    labels = {row.nurse: row_label(ward, row) for row in roster.rows}
    uses = Counter(labels.values())
    return {x: f"{name} ({printable(x)})" if uses[name] > 1 else name for x, name in labels.items()}


def change_labels(ward: Ward, roster: Roster) -> dict[str, str]:
    """The same for a list of changes, where a row of bank shifts to book says what to ask for."""
    labels = distinct_labels(ward, roster)
    for row in (x for x in roster.rows if x.is_unnamed_bank):
        labels[row.nurse] += f" ({printable(', '.join([row.grade, *row.groups]))})"
    return labels


def accepted_rows(roster: Roster) -> list[tuple[str | date, ...]]:
    return [
        (
            *map(printable, (saved.message, saved.reason, saved.rule, saved.nurse or "")),
            saved.date or "",
            printable(saved.facts),
        )
        for saved in roster.accepted
    ]


def ward_title(ward: Ward) -> str:
    return printable(ward.name) or "Ward"


def colours(ward: Ward) -> dict[str, Colours]:
    """For every code that the ward's rosters can hold, in the key's order."""
    code_table, days, nights = ward.code_table, cycle(_DAYS), cycle(_NIGHTS)
    shifts = {
        code: next(nights if code in code_table.nights else days) for code in code_table.worked
    }
    leave = {code: _COLOURS[LEAVE_CODES[kind]] for code, kind in code_table.kinds.items()}
    return shifts | {OFF: _COLOURS[OFF]} | leave


def totals(ward: Ward) -> dict[str, tuple[str, ...]]:
    """Each heading of a count beside the grid, and the codes that it counts."""
    code_table = ward.code_table
    if len(code_table.worked) > MOST_COUNTED:
        return {"Nights": tuple(sorted(code_table.nights)), "Total": code_table.worked}
    each: dict[str, tuple[str, ...]] = {code: (code,) for code in code_table.worked}
    return each | ({"Total": code_table.worked} if code_table.weekly else {})


def hours_cells(ward: Ward, roster: Roster, row: Row) -> dict[str, float | None]:
    """What follows those counts on a period ward, by heading."""
    hours = hours_of(ward, roster, row).rounded() if ward.shifts else {}
    return {heading: hours[name] for name, heading in HOURS_HEADINGS.items() if hours}


def cover_label(ward: Ward, row: summary.Cover) -> str:
    return printable(f"{capitalised(row.shift)}: {wording.cover_who(ward, row)}")


def meaning(ward: Ward, code: str, between: str = " ") -> str:
    """Such as "Early 07:00-15:00" or "Annual leave"."""
    name, shift = (
        printable(capitalised(ward.code_table.names[code])),
        ward.code_table.shifts.get(code),
    )
    return f"{name}{between}{shift.start:%H:%M}\u2013{shift.end:%H:%M}" if shift else name


def pages(roster: Roster) -> list[range]:
    """The days on each printed page. Six weeks are three and three, not four and two."""
    count = math.ceil(roster.days / (7 * WEEKS_A_PAGE if roster.length is None else DAYS_A_PAGE))
    days = 7 * math.ceil(roster.weeks / count)
    return [range(roster.days)[first : first + days] for first in range(0, roster.days, days)]


def starts_week(roster: Roster, day: int) -> bool:
    """A period ward's weeks start on Mondays."""
    return not day or not (day if roster.length is None else day + roster.start.weekday()) % 7
