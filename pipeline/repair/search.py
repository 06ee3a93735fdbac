"""The best repair of each kind, as a period problem over the nurses and dates that may change."""

from collections import Counter, abc
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from pipeline.period.model import CompiledModel, PeriodModel, Solution
from pipeline.period.standing import change_clauses
from pipeline.repair import neighbourhood
from pipeline.repair.exact import solved
from pipeline.repair.prices import CELL, FEWEST_BANK
from pipeline.repair.situation import Situation
from stage1_knapsack.bank_pool import Bank, BankShift
from ward_model.limits import MAX_COST
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import OFF, Cover, Sequence, Total
from ward_model.problems.period.valuation import row_cost
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.cover import Role
from ward_model.rules.nurse_terms import terms_of
from ward_model.ward.demand import Need

BANK, EXTRA, SWAP, CHAIN, FEWEST = "bank", "extra", "swap", "chain", "fewest bank"
CHAIN_WORTH = 3  # times the ward's setting: what a bank shift is worth in a longer chain
EFFORT, LONG_EFFORT = 0.3, 1.0  # CP-SAT's deterministic seconds
POINT = 200  # leaves room below a point for the choice between bookings
COUNTED_CELL = 1_000  # where changed cells are counted, and their price only breaks ties


class Answer(NamedTuple):
    """The changed `rows` by place, and the new bank shifts, with their `work` in steps."""

    rows: abc.Mapping[int, abc.Sequence[str]]
    bank: abc.Sequence[BankShift]
    work: int
    cells: int


class Aim(NamedTuple):
    """A bank shift is `worth` so many cells or, with None, bank work comes before all changes.

    With `counts_cells`, the fewest changed cells come next, and their price last.
    """

    worth: int | None = None
    counts_cells: bool = False


class Search:
    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self._open = dict.fromkeys((BANK, EXTRA, SWAP, CHAIN), neighbourhood.near_dates(situation))
        self._open[FEWEST] = neighbourhood.wide_dates(situation)
        self.worth = situation.ward.weights.bank_shift_changes

    @cached_property
    def bank_alone(self) -> Answer | None:
        """Only those move who must. None if that cannot restore the cover."""
        return self._solve(BANK, Aim(), sorted(self.situation.unsettled), None, 0)

    @cached_property
    def default(self) -> Answer | None:
        return self.fewest_bank if self.worth == FEWEST_BANK else self._gentlest(self.worth)

    @cached_property
    def chain(self) -> Answer | None:
        worth = min(CHAIN_WORTH * max(self.worth, 4), FEWEST_BANK - 1)
        return self._gentlest(worth, None if self.worth == FEWEST_BANK else self.default)

    @cached_property
    def fewest_bank(self) -> Answer | None:
        start = self._gentlest(4) if self.worth == FEWEST_BANK else self.default
        return self._improved(FEWEST, Aim(counts_cells=True), start, LONG_EFFORT)

    def best_of(self, kind: str) -> Answer | None:
        """By extra shifts or by swaps alone: the least bank work, and then the least price."""
        return self._improved(kind, Aim(), self.bank_alone, EFFORT)

    def is_of(self, kind: str, answer: Answer) -> bool:
        horizon, codes = self.situation.horizon, self.situation.codes
        return all(
            row_cost(codes, terms_of(horizon, "", self._limits(kind, place)), row) is not None
            for place, row in answer.rows.items()
        )

    @cached_property
    def _helpers(self) -> list[int]:
        return neighbourhood.helpers(self.situation)

    def _gentlest(self, worth: int, start: Answer | None = None) -> Answer | None:
        return self._improved(CHAIN, Aim(worth), start or self.bank_alone, EFFORT)

    def _improved(self, kind: str, aim: Aim, start: Answer | None, effort: float) -> Answer | None:
        is_untouched = start and not start.bank and not start.rows
        if is_untouched:
            return start
        most = neighbourhood.MOST_CELLS // max(len(self._open[kind]), 1)
        is_wide = kind == FEWEST and most > neighbourhood.MOST_NURSES
        places = neighbourhood.helpers(self.situation, most) if is_wide else self._helpers
        return self._solve(kind, aim, places, start, effort)

    def _limits(self, kind: str, place: int) -> list[Clause]:
        """What this kind of repair may not do to her row."""
        situation, row = self.situation, self.situation.rows[place]
        horizon, dates = situation.horizon, set(range(len(row)))
        shifts, gaps = frozenset(situation.ward.code_table.worked), {x for _, x in situation.gaps}
        if place in situation.unsettled:
            return []
        if kind in (BANK, EXTRA):
            free = {x for x in gaps if row[x] == OFF and kind == EXTRA}
            return change_clauses(horizon, row, None, dates - free)
        elsewhere = dates - (gaps if kind == SWAP else self._open[kind])
        # There she may only give a shift up, which on a weekly ward helps only in a near week.
        closed = dates - self._open[kind] if situation.ward.code_table.weekly else set()
        limits = change_clauses(horizon, row, None, closed)
        limits += [Clause("", Cells([x], shifts - {row[x]})) for x in elsewhere - closed]
        if kind == SWAP:
            count = sum(code != OFF for code in row)
            limits.append(Clause("", Total(dict.fromkeys(shifts, 1), dates, count, count)))
        return limits

    def _solve(
        self, kind: str, aim: Aim, places: abc.Sequence[int], start: Answer | None, effort: float
    ) -> Answer | None:
        situation, rows = self.situation, [self.situation.rows[x] for x in places]
        horizon = replace(situation.horizon, only=[situation.horizon.nurses[x] for x in places])
        scale = 1 if aim.worth is None else POINT
        clauses = [
            [
                *situation.rules_of(place),
                *self._limits(kind, place),
                *(_scaled(x, scale) for x in situation.prices_of(place)),
                *(change_clauses(horizon, row, COUNTED_CELL) if aim.counts_cells else ()),
            ]
            for place, row in zip(places, rows, strict=True)
        ]
        model = PeriodModel(horizon, clauses, self._needs_left(places))
        dates = situation.future if situation.unsettled else self._open[kind]
        bank = Bank(situation.ward, [x.on(dates) for x in model.needs], horizon.days)
        solution = start and Solution(
            [start.rows.get(x, situation.rows[x]) for x in places], start.bank
        )
        compiled = CompiledModel(
            model, bank.every_role(self._most_a_date(start)), _bank_price(model, aim), solution
        )
        problem = _with_cover_scaled(compiled.problem, scale)
        is_bounded = start and not neighbourhood.is_small(situation)
        result = solved(problem, compiled.start, effort if is_bounded else 0.0)
        if result.rows is None:
            return start
        found = model.least_demanding(compiled.solution_of(result.rows))
        pairs = zip(places, rows, found.rows, strict=True)
        changed = {place: new for place, old, new in pairs if list(old) != list(new)}
        cells = sum(sum(map(str.__ne__, situation.rows[x], new)) for x, new in changed.items())
        return Answer(changed, found.bank, model.work_of(found.bank), cells)

    def _needs_left(self, places: abc.Sequence[int]) -> list[Need]:
        """For these nurses and new bank staff, beside everybody else as they stand."""
        needs = []
        rows = self.situation.rows
        for need, teams, on_duty in self.situation.posts:
            rest = [
                count - sum(rows[x][date] in need.row.shifts for x in team.intersection(places))
                for date, (count, team) in enumerate(zip(on_duty, teams, strict=True))
            ]
            least = tuple(max(n - others, 0) for n, others in zip(need.least, rest, strict=True))
            most = (None if n is None else n - x for n, x in zip(need.most, rest, strict=True))
            needs.append(need._replace(least=least, most=tuple(x and max(x, 0) for x in most)))
        return needs

    def _most_a_date(self, start: Answer | None) -> int:
        """Bank nurses in one role."""
        if start:
            return max(Counter(x.date for x in start.bank).values(), default=0) + 1
        situation = self.situation
        missing = (sum(x.missing(date) for x in situation.posts) for date in situation.future)
        return max(missing) + len(situation.unsettled)


def _bank_price(model: PeriodModel, aim: Aim) -> abc.Callable[[str, Role], int]:
    longest = max(model.amounts.values())

    def price(code: str, role: Role) -> int:
        work, demands = model.amounts[code], min(model.bank.demands(role), 4)
        if aim.worth is None:
            return MAX_COST // 2 // longest * work + demands * (CELL if aim.counts_cells else 0)
        # At an equal price, book bank and move nobody: the shortest shift, in the plainest role.
        return max(POINT * CELL * aim.worth - 10, 1) + 5 * work // longest + demands

    return price


def _scaled(clause: Clause, scale: int) -> Clause:
    term = clause.term
    if isinstance(term, Cells):
        return clause._replace(term=term._replace(cost=scale * (term.cost or 0)))
    if isinstance(term, Sequence):
        return clause._replace(term=Sequence(term.steps, scale * (term.cost or 0), term.starts))
    assert isinstance(term, Total), "a mix has no price"
    return clause._replace(term=term.within(term.least, term.most, scale * (term.under or 0)))


def _with_cover_scaled(problem: PeriodProblem, scale: int) -> PeriodProblem:
    if scale == 1 or not any(x.under for x in problem.cover):
        return problem
    cover = [
        Cover(
            x.date,
            x.codes,
            x.least,
            x.most,
            under=x.under and scale * x.under,
            over=x.over and scale * x.over,
            nurses=x.nurses,
        )
        for x in problem.cover
    ]
    return replace(problem, cover=cover)
