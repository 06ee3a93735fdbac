"""An instance of Curtois and Qu in the terms language."""

from collections.abc import Iterator

import numpy as np

from ward_model.problems.patterns import Ints
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import BARRED, OFF, Cover, Sequence, Terms, Total
from ward_model.problems.public.curtois_qu import CurtoisQu, Employee
from ward_model.problems.public.run_terms import long_runs, short_runs


def period_problem(instance: CurtoisQu) -> PeriodProblem:
    successions = tuple(_successions(instance))
    runs: dict[tuple[int, int, int], tuple[Sequence, ...]] = {}
    nurses = []
    for (name, employee), costs in zip(instance.staff.items(), _costs(instance), strict=True):
        lengths = (employee.longest_run, employee.shortest_run, employee.shortest_break)
        if lengths not in runs:
            runs[lengths] = (*successions, *_runs(instance, *lengths))
        nurses.append(Terms(name, costs, runs[lengths], tuple(_totals(instance, employee))))
    cover = [
        Cover(row.day, [row.shift], row.wanted, row.wanted, under=row.under, over=row.over)
        for row in instance.cover
    ]
    return PeriodProblem(instance.days, list(instance.shifts), nurses, cover, scorer=instance)


def _costs(instance: CurtoisQu) -> Ints:
    """By employee, day and code."""
    places = {name: place for place, name in enumerate(instance.staff)}
    columns = {code: column for column, code in enumerate(instance.shifts, start=1)}
    costs = np.zeros((len(places), instance.days, 1 + len(columns)), np.int64)
    for wish in instance.on_requests:
        costs[places[wish.employee], wish.day] += wish.weight
        costs[places[wish.employee], wish.day, columns[wish.shift]] -= wish.weight
    for wish in instance.off_requests:
        costs[places[wish.employee], wish.day, columns[wish.shift]] += wish.weight
    for own, employee in zip(costs, instance.staff.values(), strict=True):
        own[sorted(employee.days_off), 1:] = BARRED
        own[:, [columns[code] for code, most in employee.most_shifts.items() if not most]] = BARRED
    return costs


def _successions(instance: CurtoisQu) -> Iterator[Sequence]:
    """Each is as wide as it can be, which makes for tight rows in an integer program."""
    shifts = instance.shifts
    for banned in dict.fromkeys(shift.not_before for shift in shifts.values() if shift.not_before):
        yield Sequence(
            [[code for code, shift in shifts.items() if banned <= shift.not_before], banned]
        )


def _runs(instance: CurtoisQu, longest: int, shortest: int, rest: int) -> Iterator[Sequence]:
    work, off = frozenset(instance.shifts), frozenset([OFF])
    yield from long_runs(work, longest, instance.days)
    yield from short_runs(work, off, shortest, instance.days, at_ends=False)
    yield from short_runs(off, work, rest, instance.days, at_ends=False)


def _totals(instance: CurtoisQu, employee: Employee) -> Iterator[Total]:
    period = range(instance.days)
    minutes = {code: shift.minutes for code, shift in instance.shifts.items()}
    yield Total(minutes, period, employee.least_minutes, employee.most_minutes)
    weekends = [day for day in period if day % 7 >= 5]
    yield Total(dict.fromkeys(minutes, 1), weekends, most=employee.most_weekends, per_stretch=True)
    for code, most in employee.most_shifts.items():
        if 0 < most < instance.days:
            yield Total({code: 1}, period, most=most)
