"""A weekly problem as an integer program, by patterns or by shifts."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from ward_model.problems.patterns import Ints, Problem
from ward_model.problems.shift_model import ShiftModel, Span
from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.program import Constraint, Formulation, Program, Sum, Values


def pattern_program(problem: Problem, deadline: Deadline, weekly_totals: bool) -> Formulation:
    """The paper's program (section 2): a binary for each pattern of each nurse."""
    program, spans = Program(), list(pairwise(problem.starts.tolist()))
    grades = np.repeat(problem.grades, np.diff(problem.starts))

    def covering(grade: int, slot: int) -> Ints:
        return np.flatnonzero((grades <= grade) & (problem.masks >> slot & 1 == 1))

    def decode(values: Values) -> list[int]:
        chosen = np.array(values)
        return [int(problem.masks[first + chosen[first:end].argmax()]) for first, end in spans]

    for first, end in spans:
        deadline.check()
        patterns = program.binaries(problem.costs[first:end].tolist())
        program.add(_count(np.array(patterns), 1, 1))
    _add_cover(program, problem, covering, deadline)
    if weekly_totals:
        program.constraints += _weekly_totals(problem, grades)
    return Formulation(program, decode)


def shift_program(problem: Problem, model: ShiftModel, deadline: Deadline) -> Formulation:
    """The compact program: a binary for each nurse, day and shift, the day off included."""
    program = Program()
    takes = np.array(program.binaries(model.costs.ravel().tolist()), np.int64)
    takes = takes.reshape(model.costs.shape)
    works = takes[:, :, :-1].reshape(len(takes), problem.num_slots)

    def decode(values: Values) -> list[int]:
        return list((np.array(values)[works] << np.arange(problem.num_slots)).sum(axis=1).tolist())

    for week in takes:
        deadline.check()
        program.constraints += _nurse_rules(week, model)
    _add_cover(program, problem, lambda _, slot: works[:, slot], deadline)
    return Formulation(program, decode)


def _add_cover(
    program: Program, problem: Problem, covering: Callable[[int, int], Ints], deadline: Deadline
) -> None:
    """Demand by grade and slot. Where cover is soft, a variable counts the missing nurses."""
    for level, slot in np.argwhere(problem.demand > 0).tolist():
        deadline.check()
        needed, on_duty = int(problem.demand[level, slot]), covering(level + 1, slot)
        if problem.shortfall_price is not None:
            (missing,) = program.variable(needed, cost=problem.shortfall_price).terms
            on_duty = np.append(on_duty, missing)
        program.add(_count(on_duty, needed, None))


def _weekly_totals(problem: Problem, grades: Ints) -> Iterator[Constraint]:
    """Stage 1's knapsack constraints. Cover implies them, but they make for better cuts."""
    for first in (0, 7):
        shifts = sum(problem.masks >> slot & 1 for slot in range(first, first + 7))
        for grade, demand in enumerate(problem.demand, start=1):
            counted = np.where(grades <= grade, shifts, 0)
            columns, needed = np.flatnonzero(counted), int(demand[first : first + 7].sum())
            yield Constraint(columns.tolist(), counted[columns].tolist(), needed, None)


def _nurse_rules(week: Ints, model: ShiftModel) -> Iterator[Constraint]:
    """One nurse's rules, given her columns by day and shift."""
    rules, working = model.rules, week[:, :-1]
    for day in week:
        yield _count(day, 1, 1)
    yield from _shift_order(working)
    yield from _total(working, rules.days_worked)
    yield from _runs(working, rules.working_run, rules.days_worked.most)
    for shift, (runs, uses) in enumerate(zip(rules.shift_runs, rules.shift_uses, strict=True)):
        yield from _total(working[:, [shift]], uses)
        yield from _runs(working[:, [shift]], runs, min(uses.most, rules.working_run.most))


def _shift_order(working: Ints) -> Iterator[Constraint]:
    """No shift follows a later one. Each constraint is a clique, which is tighter than pairs."""
    for today, tomorrow in pairwise(working.tolist()):
        for shift in range(1, len(today)):
            yield Sum.of(today[shift:] + tomorrow[:shift]).between(None, 1)


def _total(days: Ints, span: Span) -> Iterator[Constraint]:
    if span.least > 0 or span.most < len(days):
        yield _count(days, span.least or None, min(span.most, len(days)))


def _runs(days: Ints, span: Span, longest_anyway: int) -> Iterator[Constraint]:
    """Runs of days with one of these variables set have a length within the span."""
    if span.most < longest_anyway:
        for first in range(len(days) - span.most):
            yield _count(days[first : first + span.most + 1], None, span.most)
    # A run that starts today is still going on each of the next days. Outside the week is off.
    for today in range(len(days)):
        yesterday = days[today - 1].tolist() if today else []
        for later in range(today + 1, min(today + span.least, len(days) + 1)):
            going_on = days[later].tolist() if later < len(days) else []
            yield Sum.of(yesterday + going_on) >= Sum.of(days[today].tolist())


def _count(columns: Ints, least: int | None, most: int | None) -> Constraint:
    """From `least` to `most` of these binaries are 1."""
    return Constraint(columns.ravel().tolist(), [1] * columns.size, least, most)
