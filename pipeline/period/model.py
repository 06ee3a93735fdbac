"""What a period's solver is asked: each nurse's clauses and the ward's needs, as problems."""

from collections import abc
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from pipeline.period.dead_ends import dead_end_clauses
from stage1_knapsack.bank_pool import Bank, BankNurse, BankShift
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import BARRED, OFF, Terms, Total
from ward_model.problems.period.valuation import cost_by_terms
from ward_model.rules.clauses import Clause, bounded
from ward_model.rules.contracts import in_steps
from ward_model.rules.cover import Role, cover_rows, daily_teams_by_shifts, need_price
from ward_model.rules.fairness import fairness_clauses
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import nurse_clauses, terms_of
from ward_model.rules.pairs import PairClause, pair_clauses
from ward_model.rules.spare import even_spreads, spare_needs
from ward_model.ward.codes import TICKS, ticks
from ward_model.ward.demand import Need

BankPrice = abc.Callable[[str, Role], int]  # of a shift, by its code and its role

WEEKLY_SHIFT_HOURS = 8  # what any bank shift of a weekly ward is priced as


class Solution(NamedTuple):
    """A row for each of the horizon's nurses, with "-" on every date without a shift, and bank."""

    rows: abc.Sequence[abc.Sequence[str]]
    bank: abc.Sequence[BankShift]


@dataclass(frozen=True)
class PeriodModel:
    horizon: Horizon
    clauses: abc.Sequence[abc.Sequence[Clause]]
    needs: abc.Sequence[Need]
    pairs: abc.Sequence[PairClause] = ()

    @classmethod
    def of(cls, horizon: Horizon) -> "PeriodModel":
        spreads = even_spreads(horizon)
        clauses = [
            [*nurse_clauses(horizon, nurse), *fair, *dead_end_clauses(horizon, nurse)]
            for nurse, fair in zip(horizon.nurses, fairness_clauses(horizon, spreads), strict=True)
        ]
        needs = [*horizon.needs, *spare_needs(horizon, spreads)]
        return cls(horizon, clauses, needs, pair_clauses(horizon))

    @cached_property
    def hard(self) -> "PeriodModel":
        clauses = [[rule for rule in own if rule.is_hard] for own in self.clauses]
        needs = [need for need in self.needs if need.row.is_hard]
        return PeriodModel(self.horizon, clauses, needs, [one for one in self.pairs if one.is_hard])

    @cached_property
    def staff(self) -> list[Terms]:
        own = zip(self.horizon.nurses, self.clauses, strict=True)
        return [terms_of(self.horizon, nurse.id, clauses) for nurse, clauses in own]

    @cached_property
    def bank(self) -> Bank:
        return Bank(self.horizon.ward, self.needs, self.horizon.days)

    @cached_property
    def amounts(self) -> dict[str, int]:
        """Each shift's bank work, in whole steps. A weekly ward counts shifts."""
        return {code: length // self._step for code, length in self._lengths.items()}

    def measure(self, work: int) -> float:
        """So many steps, as hours or as shifts."""
        return round(work * self._step / TICKS, 2) if self._counts_hours else work

    def measure_bound(self, work: int) -> float:
        """A bound on the bank work bounds its paid hours, unless an unpaid shift may be booked."""
        paid = self.horizon.ward.code_table.ticks
        bookable = (code for need in self.needs if need.is_required for code in need.row.shifts)
        return self.measure(work) if all(paid[code] for code in bookable) else 0

    def work_of(self, bank: abc.Iterable[BankShift]) -> int:
        return sum(self.amounts[shift.code] for shift in bank)

    @property
    def slack(self) -> int:
        """The ward's `bank_hours_slack`, in whole steps."""
        return ticks(self.horizon.ward.rules.bank_hours_slack) // self._step

    def bank_price(self, an_hour: int, code: str, role: Role) -> int:
        """What a bank shift costs beside the staff's wishes. A weekly ward's all cost the same."""
        hours = self._lengths[code] / TICKS if self._counts_hours else WEEKLY_SHIFT_HOURS
        return round(an_hour * hours) + self.bank.role_price(role)

    @property
    def _counts_hours(self) -> bool:
        return self.horizon.ward.kind.counts_hours

    @cached_property
    def _lengths(self) -> dict[str, int]:
        """In ticks. Where shifts are counted, each is taken to be as long as the longest."""
        ward = self.horizon.ward
        paid = {code: ward.code_table.ticks[code] for code in ward.code_table.worked}
        if not self._counts_hours:
            return dict.fromkeys(paid, max(paid.values()))
        # An unpaid shift counts as more than the slack, or it would be booked for any slight gain.
        unpaid = min([ticks(ward.rules.bank_hours_slack + 1), *filter(None, paid.values())])
        return {code: length or unpaid for code, length in paid.items()}

    @cached_property
    def _step(self) -> int:
        return in_steps(self._lengths)[1]

    def least_demanding(self, solution: Solution) -> Solution:
        hard = (need for need in self.needs if need.row.is_hard)
        own = {id(need): self._own_on_duty(need, solution.rows) for need in hard}
        bank = self.bank.least_demanding(solution.bank, lambda need, date: own[id(need)][date])
        return solution._replace(bank=bank)

    def on_duty(self, need: Need, solution: Solution) -> list[int]:
        """The nurses who count for it on each date, bank staff too."""
        own, bank = self._own_on_duty(need, solution.rows), self._bank_on_duty(need, solution.bank)
        return [nurses + booked for nurses, booked in zip(own, bank, strict=True)]

    def _own_on_duty(self, need: Need, rows: abc.Sequence[abc.Sequence[str]]) -> list[int]:
        columns = list(zip(*rows, strict=True)) or [()] * self.horizon.days
        counts = []
        for column, teams in zip(columns, daily_teams_by_shifts(self.horizon, need), strict=True):
            codes = {shifts: list(map(column.__getitem__, team)) for shifts, team in teams.items()}
            counts.append(sum(codes[shifts].count(code) for shifts in codes for code in shifts))
        return counts

    def _bank_on_duty(self, need: Need, bank: abc.Iterable[BankShift]) -> list[int]:
        counts = [0] * self.horizon.days
        shifts_for = cache(lambda role: role.shifts_for(self.horizon.ward, need))
        for date, code, role in bank:
            counts[date] += code in shifts_for(role)
        return counts

    def given(self, bank: abc.Sequence[BankShift]) -> "PeriodModel":
        """With the needs that these bank shifts leave."""
        needs = [need.less(self._bank_on_duty(need, bank)) for need in self.needs]
        return replace(self, needs=needs)

    def cost_of(self, solution: Solution) -> int | None:
        """Without the bank's price. None if it breaks a hard rule."""
        ward, pairs = self.horizon.ward, [pair.cover for pair in self.pairs]
        cost = cost_by_terms(ward.code_table.choices, self.staff, pairs, solution.rows)
        if cost is None:
            return None
        for need in self.needs:
            price, outside = need_price(ward, need), need.outside(self.on_duty(need, solution))
            if price is None and outside:
                return None
            cost += (price or 0) * outside
        return cost


class CompiledModel:
    """A model as one problem, with a pool of bank nurses that can work any given start's shifts."""

    def __init__(
        self,
        model: PeriodModel,
        pool: abc.Sequence[BankNurse],
        price: BankPrice,
        start: Solution | None = None,
    ) -> None:
        horizon, self._staff, self._pool = model.horizon, len(model.staff), list(pool)
        self._days, self._codes = horizon.days, horizon.ward.code_table.choices
        self._amounts = model.amounts
        self.start = start and [
            [self._codes.index(code) for code in row] for row in self.rows_of(start)
        ]
        nurses = [*model.staff, *(self._terms(nurse, price) for nurse in self._pool)]
        cover = list(cover_rows(horizon, model.needs, [nurse.role for nurse in self._pool]))
        cover += [pair.cover for pair in model.pairs]
        self.problem = PeriodProblem(horizon.days, self._codes[1:], nurses, cover)

    def rows_of(self, solution: Solution) -> list[abc.Sequence[str]]:
        """The problem's rows. The pool grows where it has nobody for one of the bank shifts."""
        rows = [[OFF] * self._days for _ in self._pool]
        spare: dict[tuple[int, Role], list[int]] = {}  # the indices not yet used, by date and role
        for date, code, role in sorted(solution.bank):
            if (date, role) not in spare:
                pool = enumerate(self._pool)
                spare[date, role] = [i for i, one in pool if one.role == role and date in one.dates]
            able = (index for index in spare[date, role] if code in self._pool[index].codes)
            if (index := next(able, len(rows))) == len(rows):
                self._pool.append(
                    BankNurse(role, frozenset(self._amounts), frozenset(range(self._days)))
                )
                rows.append([OFF] * self._days)
            else:
                spare[date, role].remove(index)
            rows[index][date] = code
        return [*solution.rows, *rows]

    def solution_of(self, rows: abc.Sequence[abc.Sequence[str]]) -> Solution:
        pool = zip(self._pool, rows[self._staff :], strict=True)
        bank = [
            BankShift(date, code, nurse.role)
            for nurse, row in pool
            for date, code in enumerate(row)
            if code != OFF
        ]
        return Solution(rows[: self._staff], bank)

    def _terms(self, nurse: BankNurse, price: BankPrice) -> Terms:
        costs = np.full((self._days, len(self._codes)), BARRED)
        costs[sorted(nurse.dates)] = [
            price(code, nurse.role) if code in nurse.codes else BARRED for code in self._codes
        ]
        costs[:, 0] = 0
        cap = bounded(Total(self._amounts, range(self._days)), 0, nurse.most_work)
        return Terms("bank", costs, totals=cap)
