"""Which of a roster's breaches have been accepted, with a reason."""

from collections.abc import Iterable

from ward_model.checker.breach import Breach
from ward_model.checker.old_acceptances import sentence_agrees
from ward_model.roster.additions import Acceptance
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


def acceptance_of(breach: Breach, reason: str) -> Acceptance:
    message = str(breach.message)
    return Acceptance(reason, breach.rule, message, breach.nurse, breach.date, breach.facts)


def accepted_among(ward: Ward, roster: Roster, found: Iterable[Breach]) -> dict[Breach, Acceptance]:
    """A breach must still have the facts that were accepted. Her name may have changed."""
    return {
        breach: acceptance
        for breach in (found if roster.accepted else ())
        for acceptance in roster.accepted
        if _is_for(ward, acceptance, breach)
    }


def _is_for(ward: Ward, saved: Acceptance, breach: Breach) -> bool:
    if (saved.rule, saved.nurse, saved.date) != (breach.rule, breach.nurse, breach.date):
        return False
    if saved.facts:
        return saved.facts.split() == breach.facts.split()  # a spreadsheet may alter the spaces
    return sentence_agrees(ward, saved.message, breach)
