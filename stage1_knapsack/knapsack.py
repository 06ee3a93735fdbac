"""The nested knapsack, after Dowsland and Thompson (2000), by dynamic programming.

Putting a nurse on nights gains her nights and loses her days. The staff is enough if some choice
covers the week's total of days and of nights, for the top grade, the top two, and so on. Dates
that are short by themselves set a floor. Totals hide subtler shortages, so the bank shifts found
here are a lower bound.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from stage1_knapsack.short_days import short_days, within
from stage1_knapsack.table import Grades, Option, as_one, cheap_choice, is_enough, least_shortfalls
from ward_model.problems.patterns import Ints
from ward_model.rules.weekly_contract import Load
from ward_model.weekly.bank import bank_week
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import load_of, longest_week
from ward_model.weekly.week import NurseWeek, Week

# Lexicographic weights: each outweighs all those after it, and last come the nurses' own costs.
BANK_NURSE, NEEDLESS_SHIFT, NIGHT = 2**44, 2**33, 2**20


class Packing(NamedTuple):
    """The bank nurses to add, and a likely load for each of the week's nurses and then for them."""

    bank: list[NurseWeek]
    loads: list[Load]


def pack(week: Week) -> Packing:
    """The fewest bank shifts that make the totals work, at the lowest grades.

    Among those it looks for the fewest bank nurses, needless shifts and nights, in that order.
    Then it weighs the nurses' costs against spare days: asking for every possible spare day would
    put the same part-timers on nights every week.
    """
    rules, needs = (
        rest_of(week.ward),
        [(sum(slots[:7]), sum(slots[7:])) for slots in week.slot_demand()],
    )
    members = [
        [index for index, nurse in enumerate(week.staff) if nurse.grade == grade]
        for grade in range(len(needs))
    ]
    staff = [[_options(week, week.staff[index]) for index in indices] for indices in members]
    longest = longest_week((1, 0), rules), longest_week((0, 1), rules)

    def with_bank(grades: Grades, running_totals: Sequence[int], due: Ints) -> Grades:
        budgets = zip(_budgets(running_totals), due, strict=True)
        bank = (_bank_options(shifts, needs[-1][1], longest, slots) for shifts, slots in budgets)
        return [[*nurses, options] for nurses, options in zip(grades, bank, strict=True)]

    merged, short = [[as_one(nurses, needs[-1][1])] for nurses in staff], short_days(week)
    floors = list(map(max, least_shortfalls(merged, needs), short.floors))
    none_due = 0 * short.placings[0]
    totals = _least_totals(
        floors, lambda tried: is_enough(with_bank(merged, tried, none_due), needs)
    )
    placings = (within(shifts, _budgets(totals)) for shifts in short.placings)
    fitting = [
        due for due in placings if due.any() and is_enough(with_bank(merged, totals, due), needs)
    ]

    def packing(due: Ints) -> Packing:
        loads: dict[int, Load] = {}
        bank = []
        for grade, chosen in enumerate(cheap_choice(with_bank(staff, totals, due), needs)):
            *taken, (days, nights) = chosen
            loads.update(zip(members[grade], taken, strict=True))
            on_days, on_nights = _nurses_for((days, nights), longest, _busiest(due[grade]))
            bank += [(grade, (share, 0)) for share in _equal_shares(days, on_days)]
            bank += [(grade, (0, share)) for share in _equal_shares(nights, on_nights)]
        return Packing(
            [bank_week(grade, load, rules) for grade, load in bank],
            [loads[index] for index in range(len(week.staff))] + [load for _, load in bank],
        )

    return min(map(packing, fitting or [none_due]), key=lambda packed: len(packed.bank))


def _budgets(running_totals: Sequence[int]) -> list[int]:
    return [later - earlier for earlier, later in pairwise([0, *running_totals])]


def _least_totals(floors: list[int], suffice: Callable[[list[int]], bool]) -> list[int]:
    """Running totals of bank shifts by grade: the least in all, then the least from the top down.

    None can be below its floor, and mostly the floors suffice. A shift of a higher grade serves
    wherever a lower one does, so each total can be searched for by itself.
    """
    floors = list(accumulate(floors, max))
    if suffice(floors):
        return floors
    grades, totals = len(floors), list[int]()
    total = _least(floors[-1], lambda shifts: suffice([shifts] * grades))

    def rest_at_next_grade(shifts: int) -> bool:
        return shifts >= total or suffice([*totals, shifts] + [total] * (grades - len(totals) - 1))

    for floor in floors[:-1]:
        totals.append(_least(max([floor, *totals]), rest_at_next_grade))
    return [*totals, total]


def _least(floor: int, will_do: Callable[[int], bool]) -> int:
    """An exponential search and then bisection, since the answer is seldom far above the floor."""
    stride = 1
    while not will_do(floor + stride - 1):
        floor, stride = floor + stride, 2 * stride
    return bisect_left(range(floor + stride - 1), True, floor, key=will_do)


def _options(week: Week, nurse: NurseWeek) -> list[Option]:
    cheapest: dict[Load, int] = {}
    for pattern, cost in nurse.costs.items():
        price, load = NEEDLESS_SHIFT * nurse.needless.get(pattern, 0) + cost, load_of(pattern)
        if price < cheapest.get(load, price + 1):
            cheapest[load] = price
    spare_day = week.ward.weights.spare_day
    return [
        Option(days, nights, price + NIGHT * nights - spare_day * days)
        for (days, nights), price in cheapest.items()
    ]


def _bank_options(shifts: int, most_nights: int, longest: Load, due: Ints) -> list[Option]:
    """Each way to share so many bank shifts between days and nights.

    `due` has those that must fall on a certain slot, because its date is short by itself.
    """
    options, busiest = [], _busiest(due)
    for nights in range(int(due[7:].sum()), min(shifts - int(due[:7].sum()), most_nights) + 1):
        nurses = sum(_nurses_for((shifts - nights, nights), longest, busiest))
        options.append(Option(shifts - nights, nights, BANK_NURSE * nurses + NIGHT * nights))
    return options


def _busiest(due: Ints) -> Load:
    return int(due[:7].max()), int(due[7:].max())


def _nurses_for(shifts: Load, longest: Load, busiest: Load) -> list[int]:
    """Bank nurses on days, and on nights: enough for the week's shifts, and for one date's."""
    return [
        max(-(-n // most), at_once)
        for n, most, at_once in zip(shifts, longest, busiest, strict=True)
    ]


def _equal_shares(shifts: int, nurses: int) -> list[int]:
    return [len(range(nurse, shifts, nurses)) for nurse in range(nurses)]
