"""The bank nurses that a period's solver may book, and the least demanding role for each shift."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ward_model.demand import Need
from ward_model.rules.cover import Role
from ward_model.ward import Ward

MOST_MIXED_GROUPS = 4  # past these, a role has no group, one, or all


class BankShift(NamedTuple):
    date: int
    code: str
    role: Role


class BankNurse(NamedTuple):
    """She may work any of the `codes` on any of the `dates`. Rows with rest are made afterwards."""

    role: Role
    codes: frozenset[str]
    dates: frozenset[int]


class Bank:
    """The roles that a ward's needs give any reason to book."""

    def __init__(self, ward: Ward, needs: Sequence[Need], days: int) -> None:
        self._ward, self._days = ward, days
        self._hard = [need for need in needs if need.row.is_hard]
        self._required = [x for x in self._hard if x.is_required and not x.row.nurse]
        asked = {need.row.grade for need in self._required}
        self._grades = [x for x in ward.grades if x in asked or x == ward.grades[-1]]
        groups = [x for x in ward.groups if any(x == need.row.group for need in self._required)]
        self._is_whole = len(groups) <= MOST_MIXED_GROUPS
        sizes = range(len(groups) + 1) if self._is_whole else (0, 1, len(groups))
        mixes = [mix for size in sizes for mix in combinations(groups, size)]
        self._roles = [Role(grade, mix) for mix in mixes for grade in reversed(self._grades)]

    @property
    def settles_hours(self) -> bool:
        """Whether `ablest` allows the fewest bank hours that any bank staff would."""
        return self._is_whole or not any(x.is_capped and x.row.group for x in self._hard)

    def ablest(self) -> list[BankNurse]:
        """Enough to meet all the demand, in the roles that no other can stand in for."""
        traits = {self._traits(role): role for role in reversed(self._roles)}
        best = [
            role
            for (meets, fills), role in traits.items()
            if not any(x >= meets and y <= fills and (x, y) != (meets, fills) for x, y in traits)
        ]
        return [nurse for role in best for nurse in self._nurses(role, [self._met_by(role)])]

    def every_role(self, most_a_date: int) -> list[BankNurse]:
        """As many in each role as could be needed in it, and in none that is less demanding."""
        pool = []
        for role in self._roles:
            met = self._met_by(role)
            only_hers = [
                [x for x in met if not less.meets(self._ward, x)] for less in self._less(role)
            ]
            pool += self._nurses(role, [met, *only_hers])[:most_a_date]
        return pool

    def demands(self, role: Role) -> int:
        """A group counts for more than any grade."""
        grades = self._grades
        above_lowest = sum(
            self._ward.grades.index(role.grade) <= self._ward.grades.index(x) for x in grades[:-1]
        )
        return len(grades) * len(role.groups) + above_lowest

    def least_demanding(
        self, shifts: Iterable[BankShift], on_duty: Callable[[Need, int], int]
    ) -> list[BankShift]:
        """The shifts, each without any grade or group that cover can spare, and none that it can.

        `on_duty` counts the ward's own nurses for a need on a date.
        """
        booked, kept = Counter[tuple[int, int]](), []
        shifts = list(shifts)
        for shift in shifts:
            booked.update(self._rows(shift))

        def can_spare(rows: set[tuple[int, int]]) -> bool:
            return all(
                on_duty(self._required[row], date) + booked[row, date]
                > self._required[row].least[date]
                for row, date in rows
            )

        for shift in shifts:
            if can_spare(self._rows(shift)):
                booked.subtract(self._rows(shift))
                continue
            while less := next(
                (
                    plainer
                    for role in self._less(shift.role)
                    if can_spare(
                        self._rows(shift) - self._rows(plainer := shift._replace(role=role))
                    )
                ),
                None,
            ):
                booked.subtract(self._rows(shift) - self._rows(less))
                shift = less
            kept.append(shift)
        return kept

    def _rows(self, shift: BankShift) -> set[tuple[int, int]]:
        return {
            (row, shift.date)
            for row, need in enumerate(self._required)
            if shift.code in need.row.shifts and shift.role.meets(self._ward, need)
        }

    def _less(self, role: Role) -> Iterator[Role]:
        """The roles that are one step less demanding."""
        for group in role.groups:
            yield role._replace(groups=tuple(x for x in role.groups if x != group))
        rank = self._ward.grades.index
        if lower := [grade for grade in self._grades if rank(grade) > rank(role.grade)]:
            yield role._replace(grade=lower[0])

    def _met_by(self, role: Role) -> list[Need]:
        return [need for need in self._required if role.meets(self._ward, need)]

    def _traits(self, role: Role) -> tuple[frozenset[int], frozenset[int]]:
        """The hard rows that she helps to meet, and those whose most she uses up."""
        own = [(row, need) for row, need in enumerate(self._hard) if role.meets(self._ward, need)]
        return frozenset(row for row, x in own if x.is_required), frozenset(
            row for row, x in own if x.is_capped
        )

    def _nurses(self, role: Role, reasons: Sequence[Sequence[Need]]) -> list[BankNurse]:
        """Each of her shifts is needed by one need of each list, which limits their number."""

        def most(needs: Sequence[Need], date: int) -> int:
            by_shifts: dict[object, int] = {}
            for need in needs:
                by_shifts[need.row.shifts] = max(
                    by_shifts.get(need.row.shifts, 0), need.least[date]
                )
            return sum(by_shifts.values())

        counts = [min(most(needs, date) for needs in reasons) for date in range(self._days)]
        codes = frozenset.intersection(
            *(frozenset(x for need in needs for x in need.row.shifts) for needs in reasons)
        )
        return [
            BankNurse(role, codes, frozenset(date for date, n in enumerate(counts) if n > number))
            for number in range(max(counts) if codes else 0)
        ]
