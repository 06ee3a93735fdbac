"""The part of a weekly ward that the three stages can take, in the built-in codes that they use."""

from dataclasses import replace
from typing import Any

from ward_model.messages.message import Message
from ward_model.messages.scheduling import BeyondStages, Notes
from ward_model.roster.model import Roster, Row
from ward_model.shifts import LEAVE_CODES
from ward_model.ward.model import Request, Ward
from ward_model.ward.rows import ShiftDemand
from ward_model.ward.rules import Rules


def beyond_stages(ward: Ward) -> list[Message]:
    """The things in the ward that only the period method can keep."""
    has_own_shifts = ward.kind.has_own_shifts
    found = {
        BeyondStages.SHIFTS: has_own_shifts,
        BeyondStages.LIMITS: ward.limits,
        BeyondStages.SEQUENCES: ward.sequences,
        BeyondStages.PAIRS: ward.pairs,
        BeyondStages.CYCLES: ward.cycles,
        BeyondStages.SHARES: ward.shares,
        BeyondStages.CHANGES: any(nurse.changes for nurse in ward.nurses),
        BeyondStages.DEMAND: any(isinstance(row, ShiftDemand) for row in ward.demand),
        BeyondStages.REQUESTS: not (has_own_shifts or all(map(ward.word_for, _listed(ward)))),
    }
    settings = [Notes.SETTING(name=name) for name in ward.rules.beyond_stages]
    return [part() for part, is_there in found.items() if is_there] + settings


def is_by_period(ward: Ward, roster: Roster) -> bool:
    """Whether the roster is to be explained and repaired by the period method's costs."""
    return roster.method == "period" or bool(beyond_stages(ward))


def weekly_part(ward: Ward) -> Ward:
    if not (ward.codes or _listed(ward) or beyond_stages(ward)):
        return ward
    words: list[Any] = [request.word or ward.word_for(request) for request in ward.requests]
    return replace(
        ward,
        nurses=tuple(
            replace(nurse, changes=(), works=()) if nurse.changes else nurse
            for nurse in ward.nurses
        ),
        demand=tuple(row for row in ward.demand if not isinstance(row, ShiftDemand)),
        leave=tuple(replace(leave, code="") for leave in ward.leave),
        requests=tuple(
            replace(request, want=word, avoid=False)
            for request, word in zip(ward.requests, words, strict=True)
            if word
        ),
        rules=replace(
            ward.rules, **{name: getattr(Rules, name) for name in ward.rules.beyond_stages}
        ),
        limits=(),
        sequences=(),
        pairs=(),
        cycles=(),
        shares=(),
        codes=(),
    )


def in_plain_codes(ward: Ward, roster: Roster) -> Roster:
    if not ward.codes:
        return roster
    plain = ward.code_table.plain
    rows = tuple(replace(row, shifts=tuple(map(plain, row.shifts))) for row in roster.rows)
    history = tuple(
        replace(past, last_shifts=tuple(map(plain, past.last_shifts))) for past in roster.history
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
        replace(past, last_shifts=tuple(usual.get(code, code) for code in past.last_shifts))
        for past in roster.history
    )
    return replace(roster, rows=tuple(map(own, roster.rows)), history=tuple(history))


def _listed(ward: Ward) -> list[Request]:
    return [request for request in ward.requests if not request.word]
