"""What a nurse may not have on one date: by leave, by her contract and by `must` requests."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from ward_model.problems.period.terms import Codes
from ward_model.shifts import OFF
from ward_model.ward.codes import DAY
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.wording import shift_names

ONE_DAY = timedelta(1)
AWAY, WORKS, NIGHT_BEFORE_LEAVE, MUST = "away", "works", "night before leave", "must"


class Ban(NamedTuple):
    rule: str
    codes: Codes  # shifts, or the day off
    request: Request | None = None


def is_away(ward: Ward, nurse: Nurse, day: date) -> bool:
    """On leave, or not on the staff."""
    return bool(ward.leave_on(nurse.id, day)) or not nurse.employed_on(day)


def has_no_bans(ward: Ward, nurse: Nurse) -> bool:
    """On any date. It is true of most nurses, and much quicker to find than by `bans_on`."""
    has_dates = nurse.starts or nurse.ends or nurse.changes
    return not (nurse.works or has_dates or nurse.id in ward.with_leave_or_musts)


def bans_on(ward: Ward, nurse: Nurse, day: date) -> Iterator[Ban]:
    code_table, leave = ward.code_table, ward.leave_on(nurse.id, day)
    if leave or not nurse.employed_on(day):
        yield Ban(AWAY, frozenset(code_table.worked))
    elif (coming := ward.leave_on(nurse.id, day + ONE_DAY)) and (
        # On a weekly ward no study day follows a night, as no day shift does.
        not ward.rules.night_before_leave or (code_table.weekly and coming.kind == "study")
    ):
        yield Ban(NIGHT_BEFORE_LEAVE, overnight(ward))
    if works := nurse.on(day).works:
        yield Ban(WORKS, frozenset(code_table.worked) - code_table.resolve(*works))
    for request in ward.requests_on(nurse.id, day):
        if request.strength == "must" and not (leave and leave.kind == "sick"):
            yield Ban(MUST, refusing(ward, request), request)


def overnight(ward: Ward) -> Codes:
    """The nights that run into the next date. One that starts at midnight does not."""
    code_table = ward.code_table
    return frozenset(
        x for x in code_table.nights if code_table.weekly or code_table.shifts[x].ends >= DAY
    )


def refusing(ward: Ward, request: Request) -> Codes:
    return frozenset([OFF, *ward.code_table.worked]) - ward.granting(request)


def ban_words(ward: Ward, nurse: Nurse, rule: str) -> str:
    """The sentence for `WORKS` or for `NIGHT_BEFORE_LEAVE`."""
    if rule == WORKS:
        return f"She works only the {shift_names(ward, nurse.works, 'and')}."
    return "Nobody works the night before a day of leave."
