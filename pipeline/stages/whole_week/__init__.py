"""Exact answers about a whole week, on CP-SAT, where the three stages each see only a part."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.stages.whole_week import objectives
from pipeline.stages.whole_week.model import WeekModel
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact.back_end import SolverOutcome
from ward_model.solving.exact.program import Sum, sum_of
from ward_model.weekly.bank import BankSlot
from ward_model.weekly.patterns import headcount_of, pattern_of
from ward_model.weekly.week import NurseWeek, Week, WeekLine

# In CP-SAT's deterministic seconds, for objectives that need a good answer more than a proof.
COST_EFFORT = 10.0
SPARE_SHIFT_PRICE = 30  # of one that is out of place: more than any request but the strongest
BANK_NURSES_SHARE = 0.2  # of the time left, for fitting the bank shifts into few nurses


@dataclass(frozen=True)
class Answer:
    """Each nurse's codes, any bank shifts added, and the proven floor of the last objective.

    `proved` is false if a deadline came before the bank shifts were proved the fewest.
    """

    rows: list[WeekLine]
    bank: list[BankSlot]
    bound: int
    proved: bool = True


def best_week(week: Week, rows: Sequence[WeekLine], deadline: Deadline = NEVER) -> Answer:
    """The least sum of stage 2's and stage 3's costs, with the same staff as these rows.

    It may not win by spreading the spare shifts worse than they do, or by more quick returns.
    """
    try:
        return _best_week(WeekModel(week, deadline=deadline), rows)
    except TimeoutError:
        return Answer(list(rows), [], 0)


def _best_week(model: WeekModel, rows: Sequence[WeekLine]) -> Answer:
    week, program = model.week, model.program
    _keep_spread(model, headcount_of([pattern_of(codes) for codes in rows]))
    quick_returns: float = math.inf
    if week.ward.rules.quick_returns != "allow":
        quick_returns = present = sum(map(NurseWeek.quick_returns, week.staff, rows))
        program.add(objectives.quick_returns(model) <= present)
    cost = objectives.week_cost(model, quick_returns)
    program.add(cost <= week.cost(rows))
    model.start_from(rows)
    outcome = model.solver.minimise(cost, model.deadline, COST_EFFORT)
    return Answer(model.rows() if outcome.found else list(rows), [], max(outcome.bound or 0, 0))


def _keep_spread(model: WeekModel, on_duty: Sequence[int]) -> None:
    """Spare shifts lie as evenly as in these headcounts, with no fewer days and no more nights."""
    asked, program = model.week.headcount(), model.program
    for side in (range(7), range(7, 14)):
        spare = {
            slot: on_duty[slot] - asked[slot] for slot in side if asked[slot] or not any(asked)
        }
        if not spare:
            continue
        least = model.at_least(0, len(model.week.staff))
        spread = max(max(spare.values()) - min(spare.values()), 1)
        for slot in spare:
            program.add((model.headcount(slot) - asked[slot] - least).between(0, spread))
    program.add(sum_of(map(model.headcount, range(7))) >= sum(on_duty[:7]))
    program.add(sum_of(map(model.headcount, range(7, 14))) <= sum(on_duty[7:]))


def allocatable_days(week: Week, cover: Sequence[int], deadline: Deadline) -> Answer | None:
    """Stage 2 again, among the patterns that stage 3 can split. None if there are none.

    It comes as near to the cover wanted as it reasonably can, and then takes the least cost.
    Raises `TimeoutError` if the deadline comes before any days, or a proof that there are none.
    """
    model = WeekModel(week, deadline=deadline)
    shortfall, cost = objectives.shortfall(model, cover), objectives.pattern_cost(model)
    if not _first_step(model, Sum({})).found:
        return None
    solver = model.solver
    solver.minimise(SPARE_SHIFT_PRICE * shortfall + cost, deadline, COST_EFFORT)
    for slot, wanted in enumerate(cover):
        headcount = model.headcount(slot)
        model.program.add(headcount >= min(wanted, solver.value(headcount)))
    outcome = solver.minimise(cost, deadline, COST_EFFORT)
    return Answer(model.rows(), [], max(outcome.bound or 0, 0))


def fewest_bank_shifts(week: Week, deadline: Deadline) -> Answer:
    """The fewest that allow a whole roster, at the lowest grades, where they suit the staff.

    Raises `TimeoutError` if the deadline comes before any roster.
    """
    model = WeekModel(week, open_bank=True, deadline=deadline)
    fewest, solver = _first_step(model, sum_of(model.bank.values())), model.solver
    for grade in range(week.num_grades - 1):
        solver.minimise(objectives.bank_shifts(model, grade), deadline)
    solver.minimise(objectives.bank_nurses(model), deadline.share(BANK_NURSES_SHARE), COST_EFFORT)
    solver.minimise(objectives.pattern_cost(model), deadline, COST_EFFORT)
    return Answer(model.rows(), model.bank_shifts(), 0, fewest.proved)


def _first_step(model: WeekModel, objective: Sum) -> SolverOutcome:
    """Later steps can fall back on the incumbent when time runs out. This one has none."""
    outcome = model.solver.minimise(objective, model.deadline)
    if outcome.status == "unknown":
        raise TimeoutError
    return outcome
