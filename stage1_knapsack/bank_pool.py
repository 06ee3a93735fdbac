"""The bank nurses that a period's solver may book, and the least demanding role for each shift."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from ward_model.rules.cover import Role
from ward_model.ward.demand import Need
from ward_model.ward.model import Ward
from ward_model.ward.posts import rows_in

ROLE_SHARE = 0.55  # of a request of strength 4: what the highest grade, and each group, cost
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
    most_work: int | None = None  # in the steps that bank work is counted in


class Bank:
    """The roles that a ward's needs give any reason to book."""

    def __init__(self, ward: Ward, needs: Sequence[Need], days: int) -> None:
        self._ward, self._days = ward, days
        self._hard = [need for need in needs if need.row.is_hard]
        self._required = [need for need in self._hard if need.is_required and not need.row.nurse]
        rows = [row for need in self._required for row in rows_in(need.row)]
        asked = {row.grade for row in rows}
        self._grades = [
            grade for grade in ward.grades if grade in asked or grade == ward.grades[-1]
        ]
        wanted = {row.group for row in rows}
        groups = [group for group in ward.groups if group in wanted]
        self._has_every_mix = len(groups) <= MOST_MIXED_GROUPS
        sizes = range(len(groups) + 1) if self._has_every_mix else (0, 1, len(groups))
        mixes = [mix for size in sizes for mix in combinations(groups, size)]
        roles = (Role(grade, mix) for mix in mixes for grade in reversed(self._grades))
        self._roles = list(dict.fromkeys(map(self.bookable, roles)))
        in_use = {role.grade for role in self._roles}
        self._grades = [grade for grade in ward.grades if grade in in_use]
        self._needs_met = cache(self._find_needs_met)
        self._plainer_roles = cache(lambda role: list(self._plainer(role)))

    def bookable(self, role: Role) -> Role:
        """At a grade that somebody in each of its groups has: no assistant is ever in charge.

        It stays as it is where a most on the higher grade could then leave no room for her.
        """
        ward = self._ward
        lowest = (ward.lowest_grades.get(group, role.grade) for group in role.groups)
        lifted = role._replace(grade=min([role.grade, *lowest], key=ward.grades.index))
        capped = (need for need in self._hard if need.is_capped)
        is_barred = any(lifted.meets(ward, need) and not role.meets(ward, need) for need in capped)
        return role if is_barred else lifted

    @property
    def settles_hours(self) -> bool:
        """Whether `ablest` allows the fewest bank hours that any bank staff would."""
        return self._has_every_mix or not any(
            need.is_capped and need.row.group for need in self._hard
        )

    def ablest(self) -> list[BankNurse]:
        """Enough nurses to meet all the demand, in the roles that no other role dominates."""
        traits = {self._traits(role): role for role in reversed(self._roles)}
        best = [
            role
            for (meets, fills), role in traits.items()
            if not any(
                more >= meets and less <= fills for more, less in traits.keys() - {(meets, fills)}
            )
        ]
        return [nurse for role in best for nurse in self._nurses(role, [self._met_by(role)])]

    def every_role(self, most_a_date: int) -> list[BankNurse]:
        """As many in each role as could be needed in it, and in none that is less demanding."""
        pool = []
        for role in self._roles:
            met = self._met_by(role)
            only_hers = [
                [need for need in met if not plainer.meets(self._ward, need)]
                for plainer in self._plainer(role)
            ]
            pool += self._nurses(role, [met, *only_hers])[:most_a_date]
        return pool

    def capped(
        self, shifts: Iterable[BankShift], amounts: Mapping[str, int], more: int
    ) -> list[BankNurse]:
        """A pool that can work these shifts, or any others that come to at most so much `more`.

        Each nurse is limited to the work that she starts with, and the busiest has the rest too.
        """
        work, booked = Counter[tuple[Role, int]](), Counter[tuple[int, Role]]()
        for date, code, role in shifts:
            work[role, booked[date, role]] += amounts[code]
            booked[date, role] += 1
        if not work and self._required:
            work[max(self._roles, key=self.demands), 0] = 0
        for busiest, _ in work.most_common(1):
            work[busiest] += more
        codes, dates = frozenset(amounts), frozenset(range(self._days))
        return [BankNurse(role, codes, dates, most) for (role, _), most in work.items()]

    def demands(self, role: Role) -> int:
        """How demanding the role is, as a rank. A group counts for more than any grade."""
        grades = self._grades
        above_lowest = sum(
            self._ward.grades.index(role.grade) <= self._ward.grades.index(grade)
            for grade in grades[:-1]
        )
        return len(grades) * len(role.groups) + above_lowest

    def role_price(self, role: Role) -> int:
        """The highest grade, and each group, cost a little over half a request of strength 4."""
        step = ROLE_SHARE * self._ward.weights.request_4
        above_lowest = self.demands(role._replace(groups=()))
        by_grade = step * above_lowest / max(len(self._grades) - 1, 1)
        return math.ceil(by_grade) + math.ceil(step) * len(role.groups)

    def least_demanding(
        self, shifts: Iterable[BankShift], on_duty: Callable[[Need, int], int]
    ) -> list[BankShift]:
        """The shifts, less any that cover can spare, each in the plainest role that will do.

        `on_duty` counts the ward's own nurses for a need on a date.
        """
        booked, kept = Counter[tuple[int, int]](), []
        shifts = list(shifts)
        for shift in shifts:
            booked.update(self._constraints(shift))

        def can_spare(constraints: set[tuple[int, int]]) -> bool:
            return all(
                on_duty(self._required[index], date) + booked[index, date]
                > self._required[index].least[date]
                for index, date in constraints
            )

        for shift in shifts:
            if can_spare(self._constraints(shift)):
                booked.subtract(self._constraints(shift))
                continue
            while less := next(
                (
                    plainer
                    for role in self._plainer_roles(shift.role)
                    if can_spare(
                        self._constraints(shift)
                        - self._constraints(plainer := shift._replace(role=role))
                    )
                ),
                None,
            ):
                booked.subtract(self._constraints(shift) - self._constraints(less))
                shift = less
            kept.append(shift)
        return kept

    def _constraints(self, shift: BankShift) -> set[tuple[int, int]]:
        """The cover constraints that it counts in, each by its place in `_required` and date."""
        return {(index, shift.date) for index in self._needs_met(shift.code, shift.role)}

    def _find_needs_met(self, code: str, role: Role) -> list[int]:
        needs = enumerate(self._required)
        return [index for index, need in needs if code in role.shifts_for(self._ward, need)]

    def _plainer(self, role: Role) -> Iterator[Role]:
        """The roles that are one step less demanding."""
        for group in role.groups:
            yield role._replace(groups=tuple(name for name in role.groups if name != group))
        rank = self._ward.grades.index
        if lower := [grade for grade in self._grades if rank(grade) > rank(role.grade)]:
            plainer = role._replace(grade=lower[0])
            if self.bookable(plainer) == plainer:
                yield plainer

    def _met_by(self, role: Role) -> list[Need]:
        return [need for need in self._required if role.meets(self._ward, need)]

    def _traits(self, role: Role) -> tuple[frozenset[int], frozenset[int]]:
        """The hard needs whose least she helps to meet, and those whose most she uses up."""
        met = {index: need for index, need in enumerate(self._hard) if role.meets(self._ward, need)}
        helped = frozenset(index for index, need in met.items() if need.is_required)
        return helped, frozenset(index for index, need in met.items() if need.is_capped)

    def _nurses(self, role: Role, reasons: Sequence[Sequence[Need]]) -> list[BankNurse]:
        """Nurses in this role: on each date, as many as could be of use.

        A shift is of use only if some need in every one of the lists in `reasons` asks for it.
        """

        def most(needs: Sequence[Need], date: int) -> int:
            by_shifts: dict[object, int] = {}
            for need in needs:
                by_shifts[need.row.shifts] = max(
                    by_shifts.get(need.row.shifts, 0), need.least[date]
                )
            return sum(by_shifts.values())

        counts = [min(most(needs, date) for needs in reasons) for date in range(self._days)]
        codes = frozenset.intersection(
            *(frozenset(code for need in needs for code in need.row.shifts) for needs in reasons)
        )
        return [
            BankNurse(
                role, codes, frozenset(date for date, count in enumerate(counts) if count > number)
            )
            for number in range(max(counts) if codes else 0)
        ]
