"""Stage 1: is the ward's staff enough? If not, add bank nurses.

A nurse's *load* is her numbers of days and of nights in the week. A *slot* is one of its seven days
or seven nights. knapsack.py has the weekly count, and hours.py that of a period.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from stage1_knapsack.cover import search_cover
from stage1_knapsack.knapsack import pack
from stage1_knapsack.short_days import usable_patterns
from stage1_knapsack.spare import bearable, even_cover
from ward_model.problems.patterns import Problem, slots_of
from ward_model.rules.weekly_contract import Load
from ward_model.shifts import EARLY, NIGHT
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.weekly.bank import bank_nurses, into_weeks
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import headcount_of, load_of, pattern_of
from ward_model.weekly.week import Week


@dataclass(frozen=True)
class StaffedWeek:
    """A week with its bank nurses, and the nurses that each of the 14 slots is to have.

    `patterns` has one for each nurse. They give that cover, with no regard to their costs.
    `proved` says that no fewer bank shifts, nor any of lower grades, would do. `counted_by`
    is "knapsack" or, where its count gave no cover, "exact".
    """

    week: Week
    cover: list[int]
    patterns: list[int]
    proved: bool = True
    counted_by: str = "knapsack"

    @classmethod
    def reaching(
        cls, week: Week, target: Sequence[int], patterns: list[int], proved: bool = True
    ) -> "StaffedWeek":
        """With as much of the target cover as these patterns give."""
        cover = [min(pair) for pair in zip(target, headcount_of(patterns), strict=True)]
        return cls(week, cover, patterns, proved)

    def problem(self) -> Problem:
        """The stage-2 problem. It has a solution: `patterns`."""
        staff = self.week.staff
        return Problem(
            np.array([*self.week.slot_demand()[:-1], self.cover]),
            np.array([nurse.grade + 1 for nurse in staff]),
            np.cumsum([0, *(len(nurse.costs) for nurse in staff)]),
            np.array([pattern for nurse in staff for pattern in nurse.costs]),
            np.array([cost for nurse in staff for cost in nurse.costs.values()]),
        )


def staff_week(week: Week, deadline: Deadline = NEVER) -> StaffedWeek:
    """Add the fewest bank shifts, at the lowest grades that serve, and spread any spare shifts.

    The knapsack's count is a lower bound, so a cover that has that count needs no other proof.
    Only without one is an exact model called. If the deadline stops that, the result may have
    more bank shifts than it needs, and is not `proved`.
    """
    bank, loads = pack(week)
    staffed = week.with_bank(bank)
    with suppress(TimeoutError):
        if staffing := _covered(staffed, loads, deadline):
            return staffing
        from stage1_knapsack.exact import exact_bank  # OR-Tools is slow to import

        staffed = week.with_bank(exact_bank(week, deadline))
        staffing = _covered(staffed, pack(staffed).loads, deadline)
        assert staffing, "these bank nurses are known to cover every slot"
        return replace(staffing, counted_by="exact")
    return _with_gaps_booked(week, staffed, deadline)


def _covered(week: Week, loads: list[Load], deadline: Deadline) -> StaffedWeek | None:
    """As even a cover as these staff can give, or None if they cannot meet the demand."""
    target = even_cover(week, loads)
    demand = [*week.slot_demand()[:-1], target]
    if not all(usable := usable_patterns(week)):
        return None
    if target != week.slot_demand()[-1]:  # spare cover is no reason for a hardship
        pairs = zip(usable, (bearable(week, nurse) for nurse in week.staff), strict=True)
        usable = [[mask for mask in masks if mask in easy] or masks for masks, easy in pairs]
    likely = [
        [mask for mask in masks if load_of(mask) == load]
        for masks, load in zip(usable, loads, strict=True)
    ]
    for choices in (likely, usable):
        if all(choices) and not (found := search_cover(week, choices, demand, deadline)).missing:
            return StaffedWeek(week, target, found.patterns)
    deadline.check()
    from stage1_knapsack.exact import nearest_cover

    patterns = nearest_cover(week, target, deadline)
    return None if patterns is None else StaffedWeek.reaching(week, target, patterns)


def _with_gaps_booked(week: Week, staffed: Week, deadline: Deadline) -> StaffedWeek:
    """Out of time: the nearest thing to a cover, with its bank nurses chosen afresh to fill it."""
    demand, rules = week.slot_demand(), rest_of(week.ward)
    found = search_cover(staffed, [list(nurse.costs) for nurse in staffed.staff], demand, deadline)
    if not found.missing:
        return StaffedWeek.reaching(staffed, demand[-1], found.patterns)
    of_staff, short = found.patterns[: len(week.staff)], np.array(demand)
    for nurse, works in zip(week.staff, slots_of(of_staff), strict=True):
        short[nurse.grade :] -= works
    booked = np.diff(np.maximum.accumulate(np.maximum(short, 0)), axis=0, prepend=0)
    shifts = [
        (slot % 7, EARLY if slot < 7 else NIGHT, grade)
        for grade, slot in np.argwhere(booked).tolist()
        for _ in range(booked[grade, slot])
    ]
    extra = into_weeks(shifts, rules)
    patterns = of_staff + [pattern_of(codes) for _, codes in extra]
    return StaffedWeek.reaching(
        week.with_bank(bank_nurses(extra, rules)), demand[-1], patterns, False
    )
