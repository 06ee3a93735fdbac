"""What a roster holds beside its shifts: a manager's own entries, changes, and posts' holders."""

import datetime
from dataclasses import dataclass


@dataclass(frozen=True)
class OtherRow:
    """Somebody who is not on the staff list, such as a student. She counts for no cover.

    `cells` has the text on each date, as it was typed.
    """

    name: str
    cells: tuple[str, ...]


@dataclass(frozen=True)
class CellNote:
    """What was written beside a code, such as "swapped with Jo". `nurse` is the row's id."""

    nurse: str
    date: datetime.date
    text: str


@dataclass(frozen=True)
class Acceptance:
    """A breach that stands by agreement. It lapses if the breach's `facts` change.

    `message` is for people. Only one from an earlier release has no facts.
    """

    reason: str
    rule: str
    message: str
    nurse: str | None = None
    date: datetime.date | None = None
    facts: str = ""


@dataclass(frozen=True)
class Change:
    nurse: str
    date: datetime.date
    before: str
    after: str


@dataclass(frozen=True)
class PostHolder:
    """Who holds a `post` on a date. `shift` is her code there, and `nurse` is her row's id."""

    date: datetime.date
    shift: str
    post: str
    nurse: str
