"""The best repair of each kind, as a period problem over the nurses and dates that may change.

This is minimum-perturbation re-rostering: it minimises the price of the changed cells plus that of
the new bank shifts. The kinds differ in the cells that may change:

    bank          only those of nurses whose own rules are broken
    extra         also a day off, on a date that lacks cover
    swap          any on such a date, if she gives up as many shifts elsewhere as she gains
    chain         any near those dates
    fewest bank   any in a wider window, with bank work minimised before the changes
"""

from collections import Counter, abc
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from pipeline.period.model import CompiledModel, PeriodModel, Solution
from pipeline.period.standing import change_clauses
from pipeline.repair import neighbourhood
from pipeline.repair.exact import solved
from pipeline.repair.prices import CELL, FEWEST_BANK
from pipeline.repair.problem import ReRosteringProblem
from stage1_knapsack.bank_pool import Bank, BankShift
from ward_model.limits import MAX_COST
from ward_model.messages.clauses import HardRules
from ward_model.problems.period.terms import OFF, Sequence, Total
from ward_model.problems.period.valuation import row_cost
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.cover import Role, need_price
from ward_model.rules.nurse_terms import terms_of
from ward_model.ward.demand import Need
from ward_model.ward.settings import Weights

BANK, EXTRA, SWAP, CHAIN, FEWEST = "bank", "extra", "swap", "chain", "fewest bank"
USUAL_WORTH = Weights.bank_shift_changes  # the changed cells that a bank shift is worth
CHAIN_WORTH = 3  # times the ward's setting, when a longer chain is sought as an option
EFFORT = 0.3  # CP-SAT's deterministic seconds for one solve, unless the problem is small
LONG_EFFORT = 1.0  # the same, for the fewest bank hours
POINT = 200  # prices are scaled by this, so that the choice between bookings only breaks ties
COUNTED_CELL = 1_000  # added to each change where their number comes before their price


class RepairSolution(NamedTuple):
    """The changed `rows` by nurse's index, and the new `bank` shifts.

    `work` is the bank work, in the model's steps, and `cells` is the number of changed cells.
    `parted` is the number of pairs that it was to mend, and does not.
    """

    rows: abc.Mapping[int, abc.Sequence[str]]
    bank: abc.Sequence[BankShift]
    work: int
    cells: int
    parted: int


class Objective(NamedTuple):
    """A bank shift is `worth` so many cells or, with None, bank work comes before all changes.

    With `counts_cells`, the fewest changed cells come next, and their price last.
    """

    worth: int | None = None
    counts_cells: bool = False


class RepairSearch:
    def __init__(self, problem: ReRosteringProblem) -> None:
        self.problem = problem
        self._open = dict.fromkeys((BANK, EXTRA, SWAP, CHAIN), neighbourhood.near_dates(problem))
        self._open[FEWEST] = neighbourhood.wide_dates(problem)
        self.worth = problem.ward.weights.bank_shift_changes

    @cached_property
    def bank_alone(self) -> RepairSolution | None:
        """Only nurses whose own rules are broken move. None if that cannot restore the cover."""
        return self._solve(BANK, Objective(), sorted(self.problem.unsettled), None, 0)

    @cached_property
    def default(self) -> RepairSolution | None:
        if self.worth == FEWEST_BANK:
            return self.fewest_bank
        return self._minimum_perturbation(self.worth)

    @cached_property
    def chain(self) -> RepairSolution | None:
        worth = min(CHAIN_WORTH * max(self.worth, USUAL_WORTH), FEWEST_BANK - 1)
        return self._minimum_perturbation(
            worth, None if self.worth == FEWEST_BANK else self.default
        )

    @cached_property
    def fewest_bank(self) -> RepairSolution | None:
        start = (
            self._minimum_perturbation(USUAL_WORTH) if self.worth == FEWEST_BANK else self.default
        )
        return self._improved(FEWEST, Objective(counts_cells=True), start, LONG_EFFORT)

    def best_of(self, kind: str) -> RepairSolution | None:
        """By extra shifts or by swaps alone: the least bank work, and then the least price."""
        return self._improved(kind, Objective(), self.bank_alone, EFFORT)

    def is_of(self, kind: str, solution: RepairSolution) -> bool:
        """Whether the solution changes only what that kind of repair may."""
        horizon, codes = self.problem.horizon, self.problem.codes
        return all(
            row_cost(codes, terms_of(horizon, "", self._limits(kind, index)), row) is not None
            for index, row in solution.rows.items()
        )

    @cached_property
    def _free_nurses(self) -> list[int]:
        return neighbourhood.free_nurses(self.problem)

    def _minimum_perturbation(
        self, worth: int, start: RepairSolution | None = None
    ) -> RepairSolution | None:
        return self._improved(CHAIN, Objective(worth), start or self.bank_alone, EFFORT)

    def _improved(
        self, kind: str, objective: Objective, start: RepairSolution | None, effort: float
    ) -> RepairSolution | None:
        if start and not (start.bank or start.rows or start.parted):
            return start  # nothing is better than no change at all
        most = neighbourhood.MOST_CELLS // max(len(self._open[kind]), 1)
        is_wide = kind == FEWEST and most > neighbourhood.MOST_NURSES
        indices = neighbourhood.free_nurses(self.problem, most) if is_wide else self._free_nurses
        return self._solve(kind, objective, indices, start, effort)

    def _limits(self, kind: str, index: int) -> list[Clause]:
        """What this kind of repair may not do to her row."""
        problem, row = self.problem, self.problem.rows[index]
        horizon, dates = problem.horizon, set(range(len(row)))
        shifts, gaps = frozenset(problem.ward.code_table.shifts), {at for _, at in problem.gaps}
        if index in problem.unsettled:
            return []
        if kind in (BANK, EXTRA):
            free = {date for date in gaps if row[date] == OFF and kind == EXTRA}
            return change_clauses(horizon, row, None, dates - free)
        elsewhere = dates - (gaps if kind == SWAP else self._open[kind])
        # Elsewhere she may only give a shift up. A weekly contract gains nothing by that in a week
        # that is far off, so there her cells are fixed.
        closed = dates - self._open[kind] if problem.has_weekly_contracts else set()
        limits = change_clauses(horizon, row, None, closed)
        limits += [
            Clause(HardRules.STAYS(), Cells([date], shifts - {row[date]}))
            for date in elsewhere - closed
        ]
        if kind == SWAP:
            count = sum(code != OFF for code in row)
            limits.append(
                Clause(HardRules.STAYS(), Total(dict.fromkeys(shifts, 1), dates, count, count))
            )
        return limits

    def _solve(
        self,
        kind: str,
        objective: Objective,
        indices: abc.Sequence[int],
        start: RepairSolution | None,
        effort: float,
    ) -> RepairSolution | None:
        problem, rows = self.problem, [self.problem.rows[index] for index in indices]
        horizon = replace(
            problem.horizon, only=[problem.horizon.nurses[index] for index in indices]
        )
        scale = 1 if objective.worth is None else POINT
        clauses = [
            [
                *problem.rules_of(index),
                *self._limits(kind, index),
                *(_scaled(clause, scale) for clause in problem.prices_of(index)),
                *(change_clauses(horizon, row, COUNTED_CELL) if objective.counts_cells else ()),
            ]
            for index, row in zip(indices, rows, strict=True)
        ]
        pairs = list(problem.pairs.among(indices, scale))
        model = PeriodModel(horizon, clauses, self._needs_left(indices, scale), pairs)
        dates = problem.future if problem.unsettled else self._open[kind]
        bank = Bank(problem.ward, [need.on(dates) for need in model.needs], horizon.days)
        solution = start and Solution(
            [start.rows.get(index, problem.rows[index]) for index in indices], start.bank
        )
        compiled = CompiledModel(
            model,
            bank.every_role(self._most_a_date(start)),
            _bank_price(model, objective),
            solution,
        )
        is_bounded = start and not neighbourhood.is_small(problem)
        result = solved(compiled.problem, compiled.start, effort if is_bounded else 0.0)
        if result.rows is None:
            return start
        found = model.least_demanding(compiled.solution_of(result.rows))
        lines = zip(indices, rows, found.rows, strict=True)
        changed = {index: new for index, old, new in lines if list(old) != list(new)}
        cells = sum(sum(map(str.__ne__, problem.rows[at], new)) for at, new in changed.items())
        work, parted = model.work_of(found.bank), problem.pairs.left_broken(changed)
        return RepairSolution(changed, found.bank, work, cells, parted)

    def _needs_left(self, indices: abc.Sequence[int], scale: int) -> list[Need]:
        """What these nurses and new bank staff must cover, beside everybody else as they stand."""
        needs, rows = [], self.problem.rows
        for need, teams, on_duty in self.problem.targets:
            price = need_price(self.problem.ward, need)
            others = [
                count
                - sum(
                    rows[index][date] in shifts
                    for shifts, team in teams[date].items()
                    for index in team.intersection(indices)
                )
                for date, count in enumerate(on_duty)
            ]
            needs.append(need.less(others)._replace(price=price and scale * price))
        return needs

    def _most_a_date(self, start: RepairSolution | None) -> int:
        """The most bank nurses of one role that any date could use."""
        if start:
            return max(Counter(shift.date for shift in start.bank).values(), default=0) + 1
        problem = self.problem
        missing = (
            sum(target.missing(date) for target in problem.targets) for date in problem.future
        )
        return max(missing) + len(problem.unsettled)


def _bank_price(model: PeriodModel, objective: Objective) -> abc.Callable[[str, Role], int]:
    longest = max(model.amounts.values())

    def price(code: str, role: Role) -> int:
        work, demands = model.amounts[code], min(model.bank.demands(role), 4)
        if objective.worth is None:
            tie_break = demands * CELL if objective.counts_cells else 0
            return MAX_COST // 2 // longest * work + tie_break
        # At an equal price, book bank and move nobody: the shortest shift, in the plainest role.
        return max(POINT * CELL * objective.worth - 10, 1) + 5 * work // longest + demands

    return price


def _scaled(clause: Clause, scale: int) -> Clause:
    term = clause.term
    if isinstance(term, Cells):
        return clause._replace(term=term._replace(cost=scale * (term.cost or 0)))
    if isinstance(term, Sequence):
        return clause._replace(term=Sequence(term.steps, scale * (term.cost or 0), term.starts))
    assert isinstance(term, Total), "a mix has no price"
    return clause._replace(term=term.within(term.least, term.most, scale * (term.under or 0)))
