"""What a nurse may not have on one date: by leave, by her contract and by `must` requests."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from enum import Enum, auto
from typing import NamedTuple

from ward_model import wording
from ward_model.messages.clauses import HardRules
from ward_model.messages.message import Message, Named
from ward_model.problems.period.terms import CodeSet
from ward_model.rules.clauses import Cells, Clause, Family
from ward_model.rules.horizon import Horizon
from ward_model.ward.model import Leave, Nurse, Request, Ward

ONE_DAY = timedelta(1)


class Cause(Enum):
    AWAY = auto()
    NIGHT_BEFORE_LEAVE = auto()
    WORKS = auto()
    MUST = auto()


class Ban(NamedTuple):
    cause: Cause
    codes: CodeSet  # shifts, or the day off
    request: Request | None = None


def ban_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    ward, shifts = horizon.ward, frozenset(horizon.ward.code_table.shifts)
    dates: dict[Clause, list[int]] = defaultdict(list)  # each clause is still without its dates
    may_have_bans = not has_no_bans(ward, nurse)
    for index, day in enumerate(horizon.dates):
        if typed := horizon.typed.get((nurse.id, day)):
            what = HardRules.TYPED(code=typed, day=day)
            dates[Clause(what, Cells((), shifts), family=Family.AWAY)].append(index)
        for ban in bans_on(ward, nurse, day) if may_have_bans else ():
            if not (ban.request and typed in ward.code_table.sick):
                dates[_clause(ward, nurse, day, ban)].append(index)
    for clause, its_dates in dates.items():
        assert isinstance(clause.term, Cells)
        yield clause._replace(term=Cells(its_dates, clause.term.codes))


def _clause(ward: Ward, nurse: Nurse, day: date, ban: Ban) -> Clause:
    cells = Cells((), ban.codes)
    if request := ban.request:
        must = HardRules.MUST_AT if request.place else HardRules.MUST
        what = must(request=named_request(ward, request), place=request.place)
        return Clause(what, cells, request.place, Family.MUST)
    if ban.cause is Cause.AWAY:
        leave = ward.leave_on(nurse.id, day)
        return Clause(why_away(nurse, leave), cells, (leave or nurse).place, Family.AWAY)
    if ban.cause is Cause.WORKS:
        shifts = wording.shift_names(ward, nurse.on(day).works, "and")
        return Clause(HardRules.WORKS(shifts=Named(ban.codes, shifts)), cells)
    return Clause(HardRules.NIGHT_BEFORE_LEAVE(), cells)


def named_request(ward: Ward, request: Request) -> Named:
    asked = request.when, request.first, request.last, request.want, request.avoid
    return Named(asked, wording.request_text(ward, request))


def why_away(nurse: Nurse, leave: Leave | None) -> Message:
    if leave and leave.first == leave.last:
        return HardRules.LEAVE_ON(day=leave.first)
    if leave:
        return HardRules.LEAVE(first=leave.first, last=leave.last)
    if nurse.starts and nurse.ends:
        return HardRules.STARTS_AND_ENDS(starts=nurse.starts, ends=nurse.ends)
    return HardRules.ENDS(ends=nurse.ends) if nurse.ends else HardRules.STARTS(starts=nurse.starts)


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
        yield Ban(Cause.AWAY, frozenset(code_table.shifts))
    elif (coming := ward.leave_on(nurse.id, day + ONE_DAY)) and (
        not ward.rules.night_before_leave or (ward.kind.study_is_work and coming.kind == "study")
    ):
        yield Ban(Cause.NIGHT_BEFORE_LEAVE, code_table.overnight)
    if works := nurse.on(day).works:
        yield Ban(Cause.WORKS, frozenset(code_table.worked) - code_table.resolve(*works))
    for request in ward.requests_on(nurse.id, day):
        if request.strength == "must" and not (leave and leave.kind == "sick"):
            yield Ban(Cause.MUST, refusing(ward, request), request)


def refusing(ward: Ward, request: Request) -> CodeSet:
    return frozenset(ward.code_table.choices) - ward.granting(request)
