"""A ward's needs as cover rows, and the least work that they add up to."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ward_model.problems.period.terms import Cover
from ward_model.rules.clauses import price_of
from ward_model.rules.horizon import Horizon
from ward_model.ward.demand import Need
from ward_model.ward.model import Nurse, Ward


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


def daily_teams(horizon: Horizon, need: Need) -> list[frozenset[int]]:
    """On each date, the indices of the ward's own nurses who count for it."""
    ward, nurses = horizon.ward, horizon.nurses
    turning_dates = {
        horizon.start,
        *(change.starts for nurse in nurses for change in nurse.changes),
    }
    teams, team = [], frozenset[int]()
    for day in horizon.dates:
        if day in turning_dates:
            roles = (Role.of(nurse.on(day)) for nurse in nurses)
            team = frozenset(index for index, role in enumerate(roles) if role.meets(ward, need))
        teams.append(team)
    return teams


def team_of(horizon: Horizon, need: Need) -> frozenset[int]:
    """The indices of those who count for it on any date."""
    return frozenset[int]().union(*set(daily_teams(horizon, need)))


def need_price(ward: Ward, need: Need) -> int | None:
    """Of each nurse too few or too many. None if the need is hard."""
    return price_of(need.row.strength, ward.weights) if need.price is None else need.price


def cover_rows(horizon: Horizon, needs: Iterable[Need], pool: Sequence[Role]) -> Iterator[Cover]:
    """The problem has the ward's own nurses, and then a bank nurse in each role of the `pool`."""
    ward, first = horizon.ward, len(horizon.nurses)
    for need in needs:
        bank = [index for index, role in enumerate(pool, first) if role.meets(ward, need)]
        staff, price = daily_teams(horizon, need), need_price(ward, need)
        teams = {own: own.union(bank) for own in set(staff)}
        for date, (least, most) in enumerate(zip(need.least, need.most, strict=True)):
            team = teams[staff[date]]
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
