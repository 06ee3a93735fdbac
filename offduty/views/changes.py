"""How each nurse is told of the changes to her line."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from offduty.views.labels import distinct_labels, printable
from ward_model import wording
from ward_model.messages.formats import day_name, listed
from ward_model.roster.additions import Change
from ward_model.roster.changes import requests_lost
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


class NurseChanges(NamedTuple):
    nurse: str
    name: str
    texts: dict[Change, str]  # by date


def change_text(ward: Ward, change: Change) -> str:
    """Such as "Tue 5 Jan: day off to early (07:00-15:00)", with any request that it takes away."""
    names, shift = ward.code_table.names, ward.code_table.shifts.get(change.after)
    text = f"{day_name(change.date)}: {names[change.before]} to {names[change.after]}"
    if shift and shift.work:
        text += f" ({shift.start:%H:%M}\u2013{shift.end:%H:%M})"
    if lost := [wording.wanted(ward, wish.request) for wish in requests_lost(ward, change)]:
        text += f". REQUEST LOST: {listed(lost)}"
    return text


def changes_by_nurse(
    ward: Ward, rosters: Iterable[Roster], changes: Iterable[Change]
) -> list[NurseChanges]:
    """A row has its name from the last of the `rosters` that has it."""
    names, found = dict[str, str](), dict[str, list[Change]]()
    for roster in rosters:
        names |= distinct_labels(ward, roster)
        for row in roster.rows:
            if row.is_unnamed_bank:  # so say what to ask the bank for
                names[row.nurse] += f" ({printable(', '.join([row.grade, *row.groups]))})"
    for change in changes:
        found.setdefault(change.nurse, []).append(change)
    return [
        NurseChanges(
            nurse,
            names.get(nurse) or printable(nurse),
            {change: change_text(ward, change) for change in sorted(hers, key=attrgetter("date"))},
        )
        for nurse, hers in found.items()
    ]
