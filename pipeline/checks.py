"""Checks on what goes into the pipeline and on what comes out. They import no solver."""

from dataclasses import replace
from datetime import date, timedelta

from pipeline.turnover import turnover
from ward_model.checker import Breach, breaches
from ward_model.checker.acceptance import accepted_among
from ward_model.errors import Fault, InputError, distinct
from ward_model.messages.formats import date_name
from ward_model.roster.additions import Acceptance
from ward_model.roster.history import history_after
from ward_model.roster.model import Past, Roster
from ward_model.validation.ward import ward_faults
from ward_model.ward.model import Ward
from ward_model.wording import period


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
        raise InputError('Give a reason, such as "Agreed overtime".')
    own = Acceptance(reason, breach.rule, breach.message, breach.nurse, breach.date)
    others = (x for x in roster.accepted if replace(x, reason=reason) != own)
    return replace(roster, accepted=(*others, own))


def going_on_from(ward: Ward, roster: Roster, after: Roster | None) -> Roster:
    """The roster, with the history that an earlier one gives it."""
    if after is None:
        return roster
    if _day_after(after) != roster.week_start:
        raise InputError(
            f"It runs from {period(after)}, but the roster to check starts on "
            f"{date_name(roster.week_start)}. Give the roster that ends the day before.",
            after.source,
        )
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
    if ward.shifts and offset < 0:
        message = (
            f"It runs from {period(after)}, but the ward starts on {date_name(ward.start)}. Give "
            "the roster that ends the day before that or later, or change the ward's start."
        )
        raise InputError([Fault("start", message)], after.source)
    if not ward.shifts and (offset < 0 or offset % 7):
        message = (
            f"It runs from {period(after)}, so the next week starts on {date_name(start)}. But the "
            f"ward's weeks start on {date_name(ward.week_start)}. Give the roster that ends the "
            "day before one of them, or change the ward's week_start."
        )
        raise InputError([Fault("week_start", message)], after.source)
    return start, _history_for(ward, after)


def turnover_notes(ward: Ward, after: Roster | None) -> list[str]:
    """Notes that name each nurse who is taken to have left, or to be new, since that roster."""
    return [] if after is None else turnover(ward, after).notes()


def _day_after(roster: Roster) -> date:
    return roster.week_start + timedelta(roster.days)


def _history_for(ward: Ward, earlier: Roster) -> tuple[Past, ...]:
    """Starters, leavers and promotions are usual. A roster that is mostly those is another's."""
    own = [row for row in earlier.rows if not row.bank]
    grades = {nurse.id: {x.grade for x in nurse.contracts} for nurse in ward.nurses}
    strangers = [row.nurse for row in own if row.grade not in grades.get(row.nurse, ())]
    lacking = min(len(own), len(grades)) / 2 - (len(own) - len(strangers))
    # On a small ward a rename or two is enough to make the roster look like another's.
    renames = turnover(ward, earlier).renames(_day_after(earlier)) if lacking <= 2 else []
    if len(renames) < lacking:
        raise InputError(
            f"It is a roster for other staff: {len(strangers)} of its {len(own)} nurses, such as "
            f"{', '.join(strangers[:3])}, are not in this ward or have another grade here. "
            "Give this ward's last roster.",
            earlier.source,
        )
    if renames:
        raise InputError(renames, earlier.source)
    return history_after(ward, earlier)
