"""A ward's pairs, as cover rows on its own nurses.

For each shift, "she works only with one of them" is a row with a least of 1: either one of them is
on it, or she is not. "They are apart" is a row with a most of 1.
"""

from collections.abc import Iterator
from itertools import groupby, islice, product
from typing import NamedTuple

from ward_model.errors import Fault, InputError
from ward_model.limits import MAX_COVER_ROWS
from ward_model.messages.clauses import PairRules
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Refusals
from ward_model.problems.period.terms import Cover
from ward_model.rules.clauses import price_of
from ward_model.rules.contracts import own_ticks
from ward_model.rules.horizon import Horizon
from ward_model.ward.rows import PairRule, Who
from ward_model.wording import others_text, who_text

Team = frozenset[int]  # by the nurses' indices


class PairClause(NamedTuple):
    """A cover row with the rule that it comes of. Those with the same `what` are one rule."""

    what: Message
    cover: Cover
    place: str

    @property
    def is_hard(self) -> bool:
        return self.cover.under is None

    @property
    def subjects(self) -> Team:
        """The nurses who are at fault if it is broken, as a novice is and her preceptor is not."""
        return self.cover.teams[-1][1] or Team()


def pair_clauses(horizon: Horizon) -> list[PairClause]:
    """Raises `InputError` if they are too many for any solver to be given."""
    clauses = (
        list(islice(_Pairs(horizon).clauses(), MAX_COVER_ROWS + 1)) if horizon.ward.pairs else []
    )
    if len(clauses) > MAX_COVER_ROWS:
        fault = Fault(clauses[-1].place or "pairs", Refusals.TOO_MANY_PAIRS(days=horizon.days))
        raise InputError([fault], horizon.ward.source)
    return clauses


class _Pairs:
    def __init__(self, horizon: Horizon) -> None:
        self._horizon, self._ward, self._nurses = horizon, horizon.ward, horizon.nurses
        self._shifts = [frozenset(own_ticks(horizon, nurse)) for nurse in self._nurses]

    def clauses(self) -> Iterator[PairClause]:
        days = self._horizon.dates
        turning_dates = {change.starts for nurse in self._nurses for change in nurse.changes}
        for rule in self._ward.pairs:
            if (price := price_of(rule.strength, self._ward.weights)) == 0:
                continue
            held = (date for date, day in enumerate(days) if rule.holds_on(day))
            # Nobody's grade or groups change within one of these spells.
            for _, spell in groupby(
                held, lambda date: sum(days[date] >= at for at in turning_dates)
            ):
                dates = list(spell)
                sides = self._team(rule, dates[0]), self._team(rule.others, dates[0])
                rows = self._together if rule.together else self._apart
                yield from rows(rule, *sides, dates, price)

    def _together(
        self, rule: PairRule, subjects: Team, others: Team, dates: list[int], price: int | None
    ) -> Iterator[PairClause]:
        choices, named = (
            frozenset(self._ward.code_table.choices),
            others_text(self._ward, rule.others),
        )
        for index in sorted(subjects):
            what = PairRules.WITH(nurse=self._nurses[index], others=named)
            partners, alone = others - {index}, Team([index])
            for date, code in product(dates, self._ward.code_table.worked):
                if code in self._shifts[index]:
                    elsewhere = [(choices - {code}, alone)]
                    row = Cover(
                        date, [code], 1, under=price, over=price, nurses=partners, also=elsewhere
                    )
                    yield PairClause(what, row, rule.place)

    def _apart(
        self, rule: PairRule, subjects: Team, others: Team, dates: list[int], price: int | None
    ) -> Iterator[PairClause]:
        """Where both sides are the same nurses, one row does for them all."""
        if subjects == others and len(subjects) > 2:
            teams = {subjects: PairRules.ALL_APART(staff=who_text(self._ward, rule.others))}
        else:
            teams = {
                Team([one, other]): PairRules.APART(
                    nurse=self._nurses[one], other=self._nurses[other]
                )
                for one, other in product(sorted(subjects), sorted(others))
                if one < other or (one > other and not (other in subjects and one in others))
            }
        for (team, what), code in product(teams.items(), self._ward.code_table.worked):
            for date in dates if sum(code in self._shifts[index] for index in team) > 1 else ():
                row = Cover(date, [code], 0, 1, under=price, over=price, nurses=team)
                yield PairClause(what, row, rule.place)

    def _team(self, who: Who, date: int) -> Team:
        day, nurses = self._horizon.dates[date], enumerate(self._nurses)
        return Team(index for index, nurse in nurses if self._ward.takes_in(who, nurse, day))
