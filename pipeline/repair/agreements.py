"""What a hand has written into a roster on purpose, and a repair must leave alone."""

from collections.abc import Iterable
from datetime import date, timedelta

from pipeline.sickness import typed_days
from ward_model.checker import Breach
from ward_model.roster import Roster
from ward_model.ward import Ward

Agreements = frozenset[tuple[str, date]]  # a nurse, and the first day of a week of hers
# These come of a ward file that has changed, and the contract is then broken by no one's choice.
FROM_THE_WARD_FILE = ("leave", "staff", "must", "works")


def agreed_weeks(
    ward: Ward, roster: Roster, broken: Iterable[Breach], *, overtime: bool
) -> Agreements:
    """The weeks that differ from a contract by typed leave or, with `overtime`, in any way."""

    def week_of(nurse: str, day: date) -> tuple[str, date]:
        if ward.shifts:  # her contract is for the whole period
            return nurse, roster.start
        return nurse, day - timedelta((day - roster.week_start).days % 7)

    dated = [(x.rule, week_of(x.nurse, x.date)) for x in broken if x.nurse and x.date]
    typed = {
        week_of(*cell)
        for cell in typed_days(ward, roster, *ward.book.kinds.keys() - ward.book.sick)
    }
    off_contract = {week for rule, week in dated if rule in ("contract", "hours")}
    overtaken = {week for rule, week in dated if rule in FROM_THE_WARD_FILE}
    return frozenset(off_contract & typed | (off_contract - overtaken if overtime else set()))
