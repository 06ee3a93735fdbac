"""What the workbook and the page have in common: colours, labels, the key and page breaks."""

import math
import re
from collections import Counter
from typing import NamedTuple

from ward_model import summary, wording
from ward_model.roster import Roster, Row
from ward_model.shifts import (
    ANNUAL_LEAVE,
    CODE_NAMES,
    EARLY,
    LATE,
    NIGHT,
    OFF,
    SICK,
    STUDY,
    WORKED,
)
from ward_model.ward import Ward

WEEKS_A_PAGE = 4
UNMET_MARK = "*"
INK, FAINT_INK, RULE, PANEL = "#1B2733", "#55616E", "#B9C2CC", "#EEF2F6"
WEEKEND, WEEKEND_HEADING, ALARM = "#E2E6EB", "#3B4A5A", "#B3261E"

# Each total's heading, and the codes that it counts.
TOTALS = {EARLY: (EARLY,), LATE: (LATE,), NIGHT: (NIGHT,), "Total": WORKED}


class Colours(NamedTuple):
    fill: str
    ink: str


# Earlies, lates and nights are light, middling and dark, so that they differ in grey too.
COLOURS = {
    EARLY: Colours("#FFF4C2", INK),
    LATE: Colours("#9CCBEE", INK),
    NIGHT: Colours("#2C3A75", "#FFFFFF"),
    OFF: Colours("#FFFFFF", FAINT_INK),
    ANNUAL_LEAVE: Colours("#CFEBD3", "#17492A"),
    STUDY: Colours("#E6DAF5", "#45267A"),
    SICK: Colours("#FAD7D3", "#7D1A12"),
}

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_BANK = re.compile(r"^(?:bank|agency)(?![^\W\d_])|\((?:bank|agency)\)", re.IGNORECASE)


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


def ward_title(ward: Ward) -> str:
    return printable(ward.name) or "Ward"


def cover_label(ward: Ward, row: summary.Cover) -> str:
    return f"{row.shift.capitalize()}: {printable(wording.grade_or_higher(ward, row.grade))}"


def meaning(ward: Ward, code: str, between: str = " ") -> str:
    """Such as "Early 07:00-15:00" or "Annual leave"."""
    name = CODE_NAMES[code]
    if code not in WORKED:
        return name.capitalize()
    start, end = (getattr(ward.times, f"{name}_{edge}") for edge in ("start", "end"))
    return f"{name.capitalize()}{between}{start:%H:%M}\u2013{end:%H:%M}"


def pages(weeks: int) -> list[range]:
    """The days on each printed page. Six weeks are three and three, not four and two."""
    days = 7 * math.ceil(weeks / math.ceil(weeks / WEEKS_A_PAGE))
    return [range(7 * weeks)[first : first + days] for first in range(0, 7 * weeks, days)]
