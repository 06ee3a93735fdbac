"""The part of a weekly ward that the three stages can take, in the built-in codes that they use."""

from dataclasses import replace
from typing import Any

from ward_model.roster.model import Roster, Row
from ward_model.shifts import LEAVE_CODES
from ward_model.ward.model import Request, Ward
from ward_model.ward.rows import ShiftDemand

_OVER_WEEKS = ("rest_hours", "rest_hours_after_nights", "max_consecutive_weekends")


def beyond_stages(ward: Ward) -> list[str]:
    """The things in the ward that only the period method can keep."""
    found = {
        "shifts": ward.shifts,
        "limits": ward.limits,
        "sequences": ward.sequences,
        "changes to contracts": any(nurse.changes for nurse in ward.nurses),
        "demand by group, by strength or with a most": any(
            isinstance(x, ShiftDemand) for x in ward.demand
        ),
        "requests that name several things": not ward.shifts
        and not all(map(ward.word_for, _listed(ward))),
        **{name: getattr(ward.rules, name) is not None for name in _OVER_WEEKS},
    }
    return [name for name, has in found.items() if has]


def weekly_part(ward: Ward) -> Ward:
    if not (ward.codes or _listed(ward) or beyond_stages(ward)):
        return ward
    words: list[Any] = [request.word or ward.word_for(request) for request in ward.requests]
    return replace(
        ward,
        nurses=tuple(replace(x, changes=(), works=()) if x.changes else x for x in ward.nurses),
        demand=tuple(x for x in ward.demand if not isinstance(x, ShiftDemand)),
        leave=tuple(replace(x, code="") for x in ward.leave),
        requests=tuple(
            replace(x, want=word, avoid=False)
            for x, word in zip(ward.requests, words, strict=True)
            if word
        ),
        rules=replace(
            ward.rules, rest_hours=None, rest_hours_after_nights=None, max_consecutive_weekends=None
        ),
        limits=(),
        sequences=(),
        codes=(),
    )


def in_plain_codes(ward: Ward, roster: Roster) -> Roster:
    if not ward.codes:
        return roster
    plain = ward.code_table.plain
    rows = tuple(replace(row, shifts=tuple(map(plain, row.shifts))) for row in roster.rows)
    history = tuple(
        replace(x, last_shifts=tuple(map(plain, x.last_shifts))) for x in roster.history
    )
    return replace(roster, rows=rows, history=history)


def in_own_codes(ward: Ward, roster: Roster) -> Roster:
    """Leave takes the code that it has in the ward's file."""
    if not ward.codes:
        return roster
    code_table = ward.code_table
    usual = {LEAVE_CODES[kind]: code for kind, code in code_table.leave.items()}

    def own(row: Row) -> Row:
        codes = []
        for day, code in zip(roster.dates, row.shifts, strict=True):
            known = ward.idle_code(row.nurse, day)
            codes.append(known if code_table.plain(known) == code else usual.get(code, code))
        return replace(row, shifts=tuple(codes))

    history = (
        replace(x, last_shifts=tuple(usual.get(y, y) for y in x.last_shifts))
        for x in roster.history
    )
    return replace(roster, rows=tuple(map(own, roster.rows)), history=tuple(history))


def _listed(ward: Ward) -> list[Request]:
    return [request for request in ward.requests if not request.word]
