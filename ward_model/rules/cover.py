"""A ward's needs as cover rows, and the least work that they add up to."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ward_model.demand import Need
from ward_model.period.terms import Cover
from ward_model.rules.clauses import price_of
from ward_model.rules.horizon import Horizon
from ward_model.ward import Nurse, Ward


class Role(NamedTuple):
    """All that a row of demand can ask of somebody. A bank nurse has no id."""

    grade: str
    groups: tuple[str, ...] = ()
    nurse: str | None = None

    @classmethod
    def of(cls, nurse: Nurse) -> "Role":
        return cls(nurse.grade, tuple(nurse.groups), nurse.id)

    def meets(self, ward: Ward, need: Need) -> bool:
        return need.row.applies(ward.grades, *self)


def team_of(horizon: Horizon, need: Need) -> frozenset[int]:
    """The places of the ward's own nurses who count for it."""
    return frozenset(
        i for i, x in enumerate(horizon.nurses) if Role.of(x).meets(horizon.ward, need)
    )


def cover_rows(ward: Ward, needs: Iterable[Need], roles: Sequence[Role]) -> Iterator[Cover]:
    """`roles` has one for each nurse of the problem."""
    for need in needs:
        team = frozenset(place for place, role in enumerate(roles) if role.meets(ward, need))
        price = price_of(need.row.strength, ward.weights)
        for date, (least, most) in enumerate(zip(need.least, need.most, strict=True)):
            limits = (
                [(least, most)] if most is None or least <= most else [(least, None), (0, most)]
            )
            for low, high in limits if price != 0 else ():
                if low or (high is not None and high < len(team)):
                    yield Cover(
                        date, need.row.shifts, low, high, under=price, over=price, nurses=team
                    )


def least_work(needs: Iterable[Need], date: int, amounts: Mapping[str, int]) -> int:
    """No shifts that meet these needs on the date have amounts that add up to less.

    A long day may serve both an early's need and a late's. So each need in turn, the largest first,
    takes what its shifts' amounts have left (a solution of the covering problem's dual).
    """
    left, total = dict(amounts), 0
    for need in sorted(needs, key=lambda need: -need.least[date]):
        worth = min(left.get(code, 0) for code in need.row.shifts)
        total += worth * need.least[date]
        left |= {code: left.get(code, 0) - worth for code in need.row.shifts}
    return total
