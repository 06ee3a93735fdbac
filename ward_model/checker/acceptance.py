"""Which of a roster's breaches have been accepted, with a reason."""

from collections.abc import Iterable

from ward_model import wording
from ward_model.checker import Breach
from ward_model.roster.additions import Acceptance
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


def accepted_among(ward: Ward, roster: Roster, found: Iterable[Breach]) -> dict[Breach, Acceptance]:
    """A breach must still say what was accepted, figures and all. Her name may have changed."""
    accepted = {}
    for breach in found if roster.accepted else ():
        nurse = ward.nurse_by_id.get(breach.nurse or "")
        facts = breach.message.removeprefix(wording.nurse_name(nurse) if nurse else "")
        for own in roster.accepted:
            is_same = (own.rule, own.nurse, own.date) == (breach.rule, breach.nurse, breach.date)
            if is_same and "".join(own.message.split()).endswith("".join(facts.split())):
                accepted[breach] = own
    return accepted
