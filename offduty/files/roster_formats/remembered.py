"""How a sheet's one cell holds a nurse's earlier shares, and the posts that she holds.

They are such as "OC: 5; N on Friday: 2", and "2027-02-01 In charge; 2027-02-04 Triage".
"""

import re
from collections.abc import Iterable
from datetime import date

from offduty.files.cells import CellError, clean, quoted, whole_number
from offduty.files.dates import read_date
from ward_model.messages.roster_files import RosterFiles
from ward_model.roster.additions import PostHolder
from ward_model.roster.model import Past

_BEFORE_A_DATE = re.compile(r"; (?=\d{4}-\d\d-\d\d )")  # a post's name may have a semicolon


def shares_text(past: Past) -> str:
    return "; ".join(f"{key}: {count}" for key, count in past.shares)


def read_shares(value: object) -> tuple[tuple[str, int], ...]:
    """From that text, or from (key, count) items."""
    items = value
    if not isinstance(items, tuple):
        items = tuple(part.rpartition(": ")[::2] for part in clean(value).split("; "))
    shares = tuple((key, whole_number(count)) for key, count in items if key)
    if len(shares) < len(items) or any(count < 0 for _, count in shares):
        raise CellError(RosterFiles.NOT_SHARES(value=quoted(value)))
    return shares


def posts_text(holders: Iterable[PostHolder]) -> str:
    return "; ".join(f"{holder.date} {holder.post}" for holder in holders)


def read_posts(value: object) -> list[tuple[date, str]]:
    parts = (part.partition(" ") for part in _BEFORE_A_DATE.split(clean(value)))
    return [(read_date(day), post) for day, _, post in parts]
