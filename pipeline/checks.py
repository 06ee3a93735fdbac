"""Checks on what goes into the pipeline and on what comes out. They import no solver."""

from dataclasses import replace
from datetime import date, timedelta

from pipeline.turnover import turnover
from ward_model.checker import Breach, breaches
from ward_model.checker.acceptance import acceptance_of, accepted_among
from ward_model.errors import Fault, InputError, distinct
from ward_model.messages.breaches import Misfits
from ward_model.messages.message import Message
from ward_model.messages.repairs import RepairFaults
from ward_model.roster.history import history_after
from ward_model.roster.model import Past, Roster
from ward_model.validation.ward import ward_faults
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Ward


def check(ward: Ward, roster: Roster, *, after: Roster | None = None) -> list[Breach]:
    """Name every hard rule that a roster breaks. It calls no solver.

    Args:
        ward, roster: the roster may have been edited by hand.
        after: the roster before, for the rules across the join and the hours that are owed.

    Returns:
        The breaches by date, each with `rule`, `message`, `nurse`, `date` and `shift`. Those in
        `roster.accepted` are left out.

    Raises:
        InputError: if the ward has a fault, or the roster cannot be one of this ward's.
    """
    refuse_faulty(ward)
    found = breaches(ward, going_on_from(ward, roster, after))
    accepted = accepted_among(ward, roster, found)
    return [breach for breach in found if breach not in accepted]


def accept(roster: Roster, breach: Breach, reason: str) -> Roster:
    """The roster, with one of the breaches that `check` names accepted.

    `check` then leaves it out, and no repair mends it, for as long as the breach stays as it is.

    Raises:
        InputError: if there is no reason.
    """
    if not (reason := " ".join(reason.split())):
        raise InputError(RepairFaults.NO_REASON())
    acceptance = acceptance_of(breach, reason)
    others = (
        saved
        for saved in roster.accepted
        if replace(saved, reason=reason, message=acceptance.message) != acceptance
    )
    return replace(roster, accepted=(*others, acceptance))


def going_on_from(ward: Ward, roster: Roster, after: Roster | None) -> Roster:
    """The roster, with the history that an earlier one gives it."""
    if after is None:
        return roster
    if _day_after(after) != roster.week_start:
        what = Misfits.DOES_NOT_ADJOIN(first=after.start, last=after.end, start=roster.start)
        raise InputError(what, after.source)
    return replace(roster, history=_history_for(ward, after))


def refuse_faulty(ward: Ward) -> None:
    if faults := ward_faults(ward):
        raise InputError(distinct(faults), ward.source)


def starting_point(ward: Ward, after: Roster | None) -> tuple[date, tuple[Past, ...]]:
    """Where a new roster starts, and the history that it starts with."""
    if after is None:
        return ward.week_start, ()
    start = _day_after(after)
    offset = (start - ward.week_start).days
    if offset < 0 or offset % ward.kind.step:
        place, sentence = "start", Misfits.ENDS_TOO_EARLY
        if ward.kind is WEEKLY:
            place, sentence = "week_start", Misfits.ENDS_WITHIN_A_WEEK
        what = sentence(first=after.start, last=after.end, start=start, ward_start=ward.start)
        raise InputError([Fault(place, what)], after.source)
    return start, _history_for(ward, after)


def turnover_notes(ward: Ward, after: Roster | None) -> list[Message]:
    """Notes that name each nurse who is taken to have left, or to be new, since that roster."""
    return [] if after is None else turnover(ward, after).notes()


def _day_after(roster: Roster) -> date:
    return roster.week_start + timedelta(roster.days)


def _history_for(ward: Ward, earlier: Roster) -> tuple[Past, ...]:
    """Starters, leavers and promotions are usual. A roster that is mostly those is another's."""
    own = [row for row in earlier.rows if not row.bank]
    grades = {nurse.id: {contract.grade for contract in nurse.contracts} for nurse in ward.nurses}
    unmatched = [row.nurse for row in own if row.grade not in grades.get(row.nurse, ())]
    lacking = min(len(own), len(grades)) / 2 - (len(own) - len(unmatched))
    # On a small ward a rename or two is enough to make the roster look like another's.
    renames = turnover(ward, earlier).renames(_day_after(earlier)) if lacking <= 2 else []
    if len(renames) < lacking:
        what = Misfits.OTHER_STAFF(
            unmatched=len(unmatched), nurses=len(own), examples=unmatched[:3]
        )
        raise InputError(what, earlier.source)
    if renames:
        raise InputError(renames, earlier.source)
    return history_after(ward, earlier)
