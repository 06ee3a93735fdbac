"""What differs between two versions of a roster."""

from collections.abc import Iterator

from ward_model.roster.additions import Change
from ward_model.roster.model import Roster
from ward_model.roster.summary import Wish
from ward_model.shifts import OFF
from ward_model.ward.model import Ward


def changes_between(ward: Ward, old: Roster, new: Roster) -> Iterator[Change]:
    """Each shift that comes, goes or alters on a date that both have, nurse by nurse."""
    was, now = (
        {row.nurse: dict(zip(roster.dates, row.shifts, strict=True)) for row in roster.rows}
        for roster in (old, new)
    )
    shifts, shared = ward.code_table.shifts, sorted(set(old.dates) & set(new.dates))
    for nurse in now | was:
        for day in shared if was.get(nurse) != now.get(nurse) else ():
            before, after = (cells.get(nurse, {}).get(day, OFF) for cells in (was, now))
            if before != after and (before in shifts or after in shifts):
                yield Change(nurse, day, before, after)


def requests_lost(ward: Ward, change: Change) -> list[Wish]:
    """Those that were granted, and that the change takes away. Her own sickness takes none."""
    if change.nurse not in ward.nurse_by_id or change.after in ward.code_table.kinds:
        return []
    return [
        Wish(request, change.date, change.after)
        for request in ward.requests_on(change.nurse, change.date)
        if change.before in (codes := ward.granting(request)) and change.after not in codes
    ]
