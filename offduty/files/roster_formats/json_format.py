"""What the writer and the reader of an offduty-roster document agree on."""

import json
from hashlib import sha256

from ward_model.roster.model import Roster

FIRST_FORMAT, SECOND_FORMAT = "offduty-roster/1", "offduty-roster/2"


def checksum(roster: Roster) -> str:
    """Changes with any cell or date, but not with the order of the rows."""
    rows = sorted(
        (row.nurse, row.bank and row.grade, row.shifts, *row.groups) for row in roster.rows
    )
    return sha256(json.dumps([str(roster.week_start), rows]).encode()).hexdigest()[:16]
