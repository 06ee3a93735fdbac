"""How each nurse is told of the changes to her line."""

from collections.abc import Iterable

from ward_model import wording
from ward_model.messages.formats import day_name, listed
from ward_model.roster.additions import Change
from ward_model.roster.changes import requests_lost
from ward_model.ward.model import Ward


def change_text(ward: Ward, change: Change) -> str:
    """Such as "Tue 5 Jan: day off to early (07:00-15:00)", with any request that it takes away."""
    names, shift = ward.code_table.names, ward.code_table.shifts.get(change.after)
    text = f"{day_name(change.date)}: {names[change.before]} to {names[change.after]}"
    if shift:
        text += f" ({shift.start:%H:%M}\u2013{shift.end:%H:%M})"
    if lost := [wording.wanted(ward, x.request) for x in requests_lost(ward, change)]:
        text += f". REQUEST LOST: {listed(lost)}"
    return text


def by_nurse(changes: Iterable[Change]) -> dict[str, list[Change]]:
    found: dict[str, list[Change]] = {}
    for change in changes:
        found.setdefault(change.nurse, []).append(change)
    return {nurse: sorted(own, key=lambda x: x.date) for nurse, own in found.items()}
