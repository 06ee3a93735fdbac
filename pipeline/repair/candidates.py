"""Who could take one open shift, and why each of the others cannot."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import itemgetter

from pipeline.checks import refuse_faulty
from pipeline.repair.absences import outside, with_absences
from pipeline.repair.problem import CoverTarget, Move, ReRosteringProblem
from ward_model import wording
from ward_model.checker import Breach, refuse_misfit, row_breaches
from ward_model.checker.breach import CONTRACT_RULES
from ward_model.checker.pairs import pair_breaches
from ward_model.errors import InputError, suggestion
from ward_model.messages.message import Message, Text
from ward_model.messages.repairs import Hindrances, RepairFaults
from ward_model.roster.additions import Change
from ward_model.roster.hours import NO_HOURS, hours_of
from ward_model.roster.model import Roster, Row
from ward_model.rules.cells import why_away
from ward_model.shifts import OFF
from ward_model.ward.demand import Need
from ward_model.ward.model import Ward

# The rules that are easiest to grasp, and so come first among her reasons.
PLAINEST = ("works", "must", "leave", "cycle", "overlap", "day_after_night")


@dataclass(frozen=True)
class Candidate:
    """With `changes`, she can take the shift and break no rule. Otherwise `reasons` say why not,
    the plainest first.

    `as_overtime` marks a nurse whom only her contract stops.
    """

    nurse: str
    changes: Sequence[Change] = ()
    reasons: Sequence[Text] = ()
    as_overtime: bool = False

    @property
    def can(self) -> bool:
        return bool(self.changes)


def candidates(ward: Ward, roster: Roster, date: datetime.date, shift: str) -> list[Candidate]:
    """Rank the ward's nurses for one shift, each with nobody else moved. It calls no solver.

    Args:
        date, shift: the open shift, by its code. Where its cover is short of a grade or a group,
            only those who have that can take it.

    Returns:
        Every nurse. First come those who can: the least disturbed, and then whoever owes the most
        hours. Next are those who could as overtime, and then the rest.

    Raises:
        InputError: for a date or a shift that the roster does not have.
    """
    refuse_faulty(ward)
    refuse_misfit(ward, roster)
    if date not in roster.dates:
        raise InputError(outside(roster, date))
    if shift not in ward.code_table.worked:
        cure = suggestion(shift, ward.code_table.worked)
        raise InputError(RepairFaults.UNKNOWN_SHIFT(shift=shift, cure=cure))
    roster = with_absences(ward, roster, [], roster.dates[-1] + datetime.timedelta(1))
    problem, day = ReRosteringProblem(ward, roster, date, Need.as_met), (date - roster.start).days
    short = [
        target._replace(need=need)
        for need, target in zip(problem.horizon.needs, problem.targets, strict=False)
        if need.row.is_hard and shift in need.row.shifts and target.on_duty[day] < need.least[day]
    ]
    rows, ranked = {row.nurse: row for row in roster.rows if not row.bank}, []
    for index, nurse in enumerate(problem.horizon.nurses):
        found, move = _candidate(problem, index, rows[nurse.id], shift, short)
        owed = hours_of(ward, roster, rows[nurse.id]).owed
        if not (owed and (found.can or found.as_overtime)):
            owed = NO_HOURS
        ranked.append(((not move, not found.as_overtime, move.price if move else 0, -owed), found))
    return [found for _, found in sorted(ranked, key=itemgetter(0))]


def _candidate(
    problem: ReRosteringProblem, index: int, row: Row, shift: str, short: Sequence[CoverTarget]
) -> tuple[Candidate, Move | None]:
    if obstacle := _obstacle(problem, index, row, shift, short):
        return Candidate(row.nurse, reasons=[obstacle.text]), None
    if move := problem.move_to(index, problem.first, shift):
        return Candidate(row.nurse, move.changes), move
    broken = _would_break(problem, row, shift)
    reasons = [
        Hindrances.BREAKS(finding=breach.what["finding"])
        if breach.nurse == row.nurse
        else Hindrances.BREAKS_ANOTHERS(breach=breach.what)
        for breach in broken
    ]
    as_overtime = bool(broken) and all(breach.rule in CONTRACT_RULES for breach in broken)
    if as_overtime:
        reasons[0] = Hindrances.BREAKS_CONTRACT(finding=broken[0].what["finding"])
    if not broken:
        code_table, tomorrow = problem.ward.code_table, row.shifts[problem.first + 1 :][:1]
        is_before_leave = shift in code_table.nights and code_table.kinds.keys() & tomorrow
        reasons.append(Hindrances.BEFORE_LEAVE() if is_before_leave else Hindrances.SETTLED())
    texts = [reason.text for reason in reasons]
    return Candidate(row.nurse, reasons=texts, as_overtime=as_overtime), None


def _obstacle(
    problem: ReRosteringProblem, index: int, row: Row, shift: str, short: Sequence[CoverTarget]
) -> Message | None:
    """What rules her out before any of her own rules is looked at."""
    ward, day, nurse = problem.ward, problem.first, problem.horizon.nurses[index]
    date, own = problem.roster.dates[day], row.shifts[day]
    away = own if own in ward.code_table.kinds else ward.idle_code(nurse.id, date)
    if own == shift:
        return Hindrances.ON_IT()
    if away != OFF:
        return Hindrances.AWAY(day=date, leave=ward.code_table.names[away])
    if not nurse.employed_on(date):
        return why_away(nurse, None)
    # She need only help the rows that lack the most. If two are missing and one must be a senior,
    # a junior can still be the other.
    most_missing = max((target.missing(day) for target in short), default=0)
    worst = [target for target in short if target.missing(day) == most_missing]
    for target in worst:
        if own in (counted := target.shifts_of(index, day)):
            return Hindrances.COUNTS_ALREADY(shift=ward.code_table.names[own])
        if shift not in counted:
            return Hindrances.NEEDS_OTHERS(staff=wording.who_text(ward, target.need.row))
    if problem.can_spare(index, day, shift):
        return None
    if not problem.can_spare(index, day):
        return Hindrances.LEAVES_A_GAP(shift=ward.code_table.names[own])
    return Hindrances.FULL()


def _would_break(problem: ReRosteringProblem, row: Row, shift: str) -> list[Breach]:
    ward, roster, day = problem.ward, problem.roster, problem.first
    taken = row.with_code(day, shift)
    edited = replace(roster, rows=tuple(taken if other is row else other for other in roster.rows))
    that_day = [roster.dates[day]]
    before = {*row_breaches(ward, roster, row), *pair_breaches(ward, roster, that_day)}
    after = (*row_breaches(ward, roster, taken), *pair_breaches(ward, edited, that_day))
    broken = (breach for breach in after if breach not in before)
    return sorted(
        broken,
        key=lambda breach: (
            breach.rule not in PLAINEST,
            breach.rule in CONTRACT_RULES,
            breach.rule == "sequence",
        ),
    )
