"""A ward's needs as cover rows, and the least work that they add up to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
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

    def shifts_for(self, ward: Ward, need: Need) -> frozenset[str]:
        """Those on which she counts for it. Only among posts do they differ from nurse to nurse."""
        return frozenset(need.row.shifts_for(ward.grades, *self))


Teams = dict[frozenset[str], frozenset[int]]  # nurses' indices, by the shifts on which they count


def daily_teams_by_shifts(horizon: Horizon, need: Need) -> list[Teams]:
    """On each date, the ward's own nurses who count for it."""
    ward, nurses = horizon.ward, horizon.nurses
    turning_dates = {
        horizon.start,
        *(change.starts for nurse in nurses for change in nurse.changes),
    }
    daily, teams = [], Teams()
    for day in horizon.dates:
        if day in turning_dates:
            teams = _teams(ward, need, enumerate(Role.of(nurse.on(day)) for nurse in nurses))
        daily.append(teams)
    return daily


def _teams(ward: Ward, need: Need, roles: Iterable[tuple[int, Role]]) -> Teams:
    members = defaultdict(list)
    for index, role in roles:
        if shifts := role.shifts_for(ward, need):
            members[shifts].append(index)
    return {shifts: frozenset(indices) for shifts, indices in members.items()}


def daily_teams(horizon: Horizon, need: Need) -> list[frozenset[int]]:
    """On each date, the indices of those who count for it on any shift."""
    daily: list[frozenset[int]] = []
    for teams, dates in groupby(daily_teams_by_shifts(horizon, need)):
        daily += [frozenset[int]().union(*teams.values())] * len(list(dates))
    return daily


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
        bank, price = _teams(ward, need, enumerate(pool, first)), need_price(ward, need)
        staff, teams = Teams(), bank
        for date, todays in enumerate(daily_teams_by_shifts(horizon, need) if price != 0 else ()):
            if todays is not staff:
                staff = todays
                teams = staff | {
                    shifts: team.union(staff.get(shifts, ())) for shifts, team in bank.items()
                }
            (codes, nurses), *also = teams.items() or [
                (frozenset(need.row.shifts), frozenset[int]())
            ]
            least, most = need.least[date], need.most[date]
            limits = (
                [(least, most)] if most is None or least <= most else [(least, None), (0, most)]
            )
            for low, high in limits:
                if low or (high is not None and high < len(nurses)):
                    yield Cover(
                        date, codes, low, high, under=price, over=price, nurses=nurses, also=also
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
