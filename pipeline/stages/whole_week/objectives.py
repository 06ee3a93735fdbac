"""The things that the whole-week model can minimise."""

from collections.abc import Iterator, Sequence
from itertools import product

from pipeline.stages.whole_week.model import WeekModel
from ward_model.shifts import EARLY, LATE, NIGHT, QUICK_RETURN
from ward_model.solving.exact.program import Sum, sum_of
from ward_model.weekly.patterns import DAY_CODES
from ward_model.weekly.week import NurseWeek, WeekLine


def pattern_cost(model: WeekModel) -> Sum:
    """Stage 2's cost."""
    staff = zip(model.week.staff, model.chosen, strict=True)
    return sum_of(
        nurse.costs[pattern] * taken for nurse, chosen in staff for pattern, taken in chosen.items()
    )


def week_cost(model: WeekModel, most_quick_returns: float) -> Sum:
    """Stage 2's and stage 3's costs together, as `Week.cost` counts them.

    Each way to split each pattern gets a variable. That is a large model, but a tight one.
    """
    week, program, costs = model.week, model.program, [pattern_cost(model)]
    for nurse, chosen, cells in zip(week.staff, model.chosen, model.cells, strict=True):
        model.deadline.check()
        splits: dict[WeekLine, Sum] = {}
        for pattern, taken in chosen.items():
            of_pattern = {
                codes: program.variable()
                for codes in _splits(nurse, pattern)
                if nurse.quick_returns(codes) <= most_quick_returns
            }
            program.add_exactly_one([*of_pattern.values(), 1 - taken])
            splits |= of_pattern
        for day, cell in enumerate(cells):
            with_early = (taken for codes, taken in splits.items() if codes[day] == EARLY)
            program.add(cell[EARLY] == sum_of(with_early))
        costs += [week.row_cost(nurse, codes) * taken for codes, taken in splits.items()]
    for day in range(7):
        spare_earlies, spare_lates = (
            model.on_duty(day, code, week.num_grades - 1) - week.demand[code][-1][day]
            for code in (EARLY, LATE)
        )
        if week.demand[EARLY][-1][day] and week.demand[LATE][-1][day]:
            costs.append(_uneven_cost(model, spare_earlies - spare_lates))
    return sum_of(costs)


def _splits(nurse: NurseWeek, pattern: int) -> Iterator[WeekLine]:
    outline = zip(nurse.outline(pattern), nurse.allowed, strict=True)
    return product(
        *(sorted(allowed & DAY_CODES) if code == EARLY else [code] for code, allowed in outline)
    )


def _uneven_cost(model: WeekModel, difference: Sum) -> Sum:
    """Of the swaps that would even out a day, the first costs one weight, the second two, ..."""
    swaps = [model.program.variable() for _ in range(len(model.week.staff) // 2)]
    for sign in (1, -1):
        model.program.add(2 * sum_of(swaps) + 1 >= sign * difference)
    weight = model.week.ward.weights.uneven_mix
    return sum_of(weight * number * swap for number, swap in enumerate(swaps, 1))


def quick_returns(model: WeekModel) -> Sum:
    return sum_of(model.at_least(both - 1, 1) for both in model.successions(*QUICK_RETURN))


def bank_shifts(model: WeekModel, grade: int) -> Sum:
    """The open bank shifts of one grade."""
    return sum_of(booked for (*_, level), booked in model.bank.items() if level == grade)


def bank_nurses(model: WeekModel) -> Sum:
    """The nurses that each grade's open bank days, and nights, need on their busiest date."""
    peaks = []
    for grade in range(model.week.num_grades):
        for codes in ((EARLY, LATE), (NIGHT,)):
            peaks.append(peak := model.at_least(0, max(model.week.headcount())))
            for day in range(7):
                model.program.add(peak >= sum_of(model.bank[day, code, grade] for code in codes))
    return sum_of(peaks)


def shortfall(model: WeekModel, cover: Sequence[int]) -> Sum:
    """Nurses missing from the cover wanted in each of the 14 slots."""
    return sum_of(
        model.at_least(wanted - model.headcount(slot), wanted) for slot, wanted in enumerate(cover)
    )
