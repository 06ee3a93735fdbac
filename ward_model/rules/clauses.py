"""A clause is a term, with the rule that it comes of."""

from collections import abc
from enum import Enum, auto
from typing import NamedTuple

from ward_model.messages.message import Message
from ward_model.problems.period.terms import CodeSet, Mix, Sequence, Total
from ward_model.ward.rows import Strength
from ward_model.ward.settings import Weights


class Cells(NamedTuple):
    """These codes on these dates are barred, or have a `cost` each."""

    dates: abc.Sequence[int]
    codes: CodeSet
    cost: int | None = None


Term = Cells | Sequence | Total | Mix


class Family(Enum):
    """The families of rule that some step must tell from the rest."""

    AWAY = auto()  # leave, and dates on which she is not on the staff
    MUST = auto()
    CONTRACT = auto()
    OTHER = auto()


class Clause(NamedTuple):
    """`what` is one of `HardRules` or, if the term has a price, one of `Costs`.

    Clauses with the same `what` are one rule. `place` is where the ward's file has it.
    """

    what: Message
    term: Term
    place: str = ""
    family: Family = Family.OTHER

    @property
    def is_hard(self) -> bool:
        term = self.term
        if isinstance(term, Total):
            return term.under is None and term.over is None
        return isinstance(term, Mix) or term.cost is None


def price_of(strength: Strength, weights: Weights) -> int | None:
    return None if strength == "must" else weights.request(strength)


def bounded(counted: Total, least: int, most: int | None, price: int | None = None) -> list[Total]:
    """That sum within limits or, where the least is above the most, two that cannot both hold."""
    least, most = max(least, 0), None if most is None else max(most, 0)
    limits = [(least, most)] if most is None or least <= most else [(least, None), (0, most)]
    totals = (counted.within(*pair, price) for pair in limits)
    return [total for total in totals if price != 0 and (total.least or _may_be_passed(total))]


def rising(
    counted: Total, least: int, most: int | None, price: int, steps: abc.Iterable[int]
) -> list[Total]:
    """Soft totals by which a unit outside the limits costs `price` for each of the steps passed.

    With steps of 0, 1 and 2, the first unit costs the price, the second twice that, and any other
    three times. A `most` below 0 means that she is so many steps along before she has any.
    """
    return [
        total
        for step in steps
        for total in bounded(counted, least - step, None if most is None else most + step, price)
    ]


def _may_be_passed(total: Total) -> bool:
    ceiling = len(total.stretches) if total.per_stretch else total.ceiling
    return total.most is not None and total.most < ceiling
