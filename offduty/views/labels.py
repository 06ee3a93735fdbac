"""What every output calls a ward, a row and a code."""

import re
from collections import Counter

from ward_model.messages.formats import capitalised
from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward

UNMET_MARK = "*"
HOURS_HEADINGS = {"worked": "Hours", "due": "Due", "owed": "Owed"}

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
    return {
        nurse: f"{label} ({printable(nurse)})" if uses[label] > 1 else label
        for nurse, label in labels.items()
    }


def ward_title(ward: Ward) -> str:
    return printable(ward.name) or "Ward"


def meaning(ward: Ward, code: str, between: str = " ") -> str:
    """Such as "Early 07:00-15:00" or "Annual leave"."""
    name = printable(capitalised(ward.code_table.names[code]))
    shift = ward.code_table.shifts.get(code)
    return (
        f"{name}{between}{shift.start:%H:%M}\u2013{shift.end:%H:%M}"
        if shift and shift.work
        else name
    )
