"""The checker's findings, kept row by row, so that an edit checks only the rows that it touches."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import lru_cache

from ward_model.checker import Breach, breaches, row_breaches
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward


def broken_rules(ward: Ward, roster: Roster) -> list[Breach]:
    """The same as `breaches`. A row's depend on the ward's rules and on nobody else's entries."""
    known = findings_under(replace(ward, nurses=(), leave=(), requests=()), roster.start)
    entries: dict[str, list[object]] = defaultdict(list)
    for nurse in ward.nurses:
        entries[nurse.id].append(nurse)
    for part in (ward.leave, ward.requests, roster.history):
        for entry in part:
            entries[entry.nurse].append(entry)

    def of_row(ward: Ward, roster: Roster, row: Row) -> list[Breach]:
        if (key := (row, row.planned, *entries[row.nurse])) not in known:
            known[key] = row_breaches(ward, roster, row)
        return known[key]

    return breaches(ward, roster, of_row)


@lru_cache(maxsize=4)
def findings_under(_rules: Ward, _start: date) -> dict[object, list[Breach]]:
    """Filled in by its callers."""
    return {}
