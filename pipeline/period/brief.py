"""What a period's solver is asked: each nurse's clauses and the ward's needs, as problems."""

from collections import Counter, abc
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stage1_knapsack.bank_pool import Bank, BankNurse, BankShift
from ward_model.codes import TICKS
from ward_model.demand import Need
from ward_model.limits import MAX_COST
from ward_model.period.problem import PeriodProblem
from ward_model.period.terms import BARRED, OFF, Sequence, Terms
from ward_model.rules.cells import bans_on
from ward_model.rules.clauses import Clause
from ward_model.rules.contracts import in_steps
from ward_model.rules.cover import Role, cover_rows, team_of
from ward_model.rules.fairness import fairness_clauses
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import nurse_clauses, on_her_dates, sequence_clauses, terms_of
from ward_model.rules.weekly_costs import spare_needs
from ward_model.ward import Nurse
from ward_model.weekly.legality import diaries_after, workable
from ward_model.weekly.matcher import FRESH, rest_of, stretch_after

# A step of bank work outweighs a step in a booking's role, and that the strongest request.
BANK_STEP_PRICE, ROLE_STEP_PRICE = 6_000, 200
DEAD_END_PRICE = 100  # of an ending that leaves her no legal way on
DEAD_END = "an ending that her next must requests and leave cannot follow"


class Draft(NamedTuple):
    """A row for each of the horizon's nurses, with "-" on every date without a shift, and bank."""

    rows: abc.Sequence[abc.Sequence[str]]
    bank: abc.Sequence[BankShift]


@dataclass(frozen=True)
class Brief:
    horizon: Horizon
    clauses: abc.Sequence[abc.Sequence[Clause]]
    needs: abc.Sequence[Need]
    bank_step_price: int = BANK_STEP_PRICE

    @classmethod
    def of(cls, horizon: Horizon) -> "Brief":
        clauses = [
            [*nurse_clauses(horizon, nurse), *fair, *_dead_ends(horizon, nurse)]
            for nurse, fair in zip(horizon.nurses, fairness_clauses(horizon), strict=True)
        ]
        spare = spare_needs(horizon) if horizon.ward.book.weekly else []
        return cls(horizon, clauses, [*horizon.needs, *spare])

    @cached_property
    def hard(self) -> "Brief":
        clauses = [[x for x in own if x.is_hard] for own in self.clauses]
        return replace(self, clauses=clauses, needs=[x for x in self.needs if x.row.is_hard])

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
        book = self.horizon.ward.book
        return dict.fromkeys(book.worked, 1) if book.weekly else in_steps(book.ticks)[0]

    def measure(self, work: int) -> float:
        """So many steps, as hours or as shifts."""
        book = self.horizon.ward.book
        return work if book.weekly else round(work * in_steps(book.ticks)[1] / TICKS, 2)

    def work_of(self, bank: abc.Iterable[BankShift]) -> int:
        return sum(self.amounts[shift.code] for shift in bank)

    def price_of(self, code: str, role: Role) -> int:
        """What a bank shift costs beside the staff's wishes."""
        step = min(self.bank_step_price, MAX_COST // 2 // max(self.amounts.values()))
        return step * self.amounts[code] + ROLE_STEP_PRICE * self.bank.demands(role)

    def least_demanding(self, draft: Draft) -> Draft:
        teams = {id(need): team_of(self.horizon, need) for need in self.needs}

        def on_duty(need: Need, date: int) -> int:
            return sum(draft.rows[x][date] in need.row.shifts for x in teams[id(need)])

        return draft._replace(bank=self.bank.least_demanding(draft.bank, on_duty))

    def given(self, bank: abc.Sequence[BankShift]) -> "Brief":
        """With the needs that these bank shifts leave."""
        needs = []
        for need in self.needs:
            booked = Counter(
                x.date
                for x in bank
                if x.code in need.row.shifts and x.role.meets(self.horizon.ward, need)
            )
            least = tuple(max(n - booked[date], 0) for date, n in enumerate(need.least))
            most = tuple(n and max(n - booked[date], 0) for date, n in enumerate(need.most))
            needs.append(Need(need.row, least, most))
        return replace(self, needs=needs)

    def cost_of(self, draft: Draft) -> int | None:
        """Without the bank's price. None if it breaks a hard rule."""
        posed = Posed(self, [], lambda *_: 0, draft)
        return posed.problem.cost_of(posed.rows_of(draft))


class Posed:
    """A brief as one problem, with a pool of bank nurses that can work any given start's shifts."""

    def __init__(
        self,
        brief: Brief,
        pool: abc.Sequence[BankNurse],
        price: abc.Callable[[str, Role], int],
        start: Draft | None = None,
    ) -> None:
        horizon, self._staff, self._pool = brief.horizon, len(brief.staff), list(pool)
        self._days, self._codes = horizon.days, (OFF, *horizon.ward.book.worked)
        self.start = start and [[self._codes.index(x) for x in row] for row in self.rows_of(start)]
        roles = [*map(Role.of, horizon.nurses), *(nurse.role for nurse in self._pool)]
        nurses = [*brief.staff, *(self._terms(nurse, price) for nurse in self._pool)]
        cover = list(cover_rows(horizon.ward, brief.needs, roles))
        self.problem = PeriodProblem(horizon.days, self._codes[1:], nurses, cover)

    def rows_of(self, draft: Draft) -> list[abc.Sequence[str]]:
        """The problem's rows. The pool grows where it has nobody for one of the bank shifts."""
        rows = [[OFF] * self._days for _ in self._pool]
        for date, code, role in draft.bank:
            able = (
                row
                for row, x in zip(rows, self._pool, strict=True)
                if row[date] == OFF and x.role == role and code in x.codes and date in x.dates
            )
            if (row := next(able, None)) is None:
                self._pool.append(
                    BankNurse(role, frozenset(self._codes[1:]), frozenset(range(self._days)))
                )
                rows.append(row := [OFF] * self._days)
            row[date] = code
        return [*draft.rows, *rows]

    def draft_of(self, rows: abc.Sequence[abc.Sequence[str]]) -> Draft:
        pool = zip(self._pool, rows[self._staff :], strict=True)
        bank = [
            BankShift(date, code, x.role)
            for x, row in pool
            for date, code in enumerate(row)
            if code != OFF
        ]
        return Draft(rows[: self._staff], bank)

    def _terms(self, nurse: BankNurse, price: abc.Callable[[str, Role], int]) -> Terms:
        costs = np.full((self._days, len(self._codes)), BARRED)
        costs[sorted(nurse.dates)] = [
            price(x, nurse.role) if x in nurse.codes else BARRED for x in self._codes
        ]
        costs[:, 0] = 0
        return Terms("bank", costs)


def _dead_ends(horizon: Horizon, nurse: Nurse) -> list[Clause]:
    """They are priced and not banned, since the next roster's requests may yet change."""
    ward, days = horizon.ward, horizon.days
    banned = [x.term for x in sequence_clauses(horizon, nurse) if x.is_hard]
    sequences = [x.steps for x in banned if isinstance(x, Sequence) and x.starts is None]
    open_after = []
    for offset in range(max(map(len, sequences)) - 1):
        day = horizon.start + timedelta(days + offset)
        codes = {OFF, *ward.book.worked}.difference(*(x.codes for x in bans_on(ward, nurse, day)))
        open_after.append({ward.idle_code(nurse.id, day) if x == OFF else x for x in codes})
    endings = {
        steps[:within]: None
        for steps in sequences
        for within in range(1, len(steps))
        if all(
            codes and codes <= step for codes, step in zip(open_after, steps[within:], strict=False)
        )
    }
    if ward.book.weekly:
        endings |= dict.fromkeys(_endings_before_no_week(horizon, nurse))
    priced = (Sequence(steps, DEAD_END_PRICE, [days - len(steps)]) for steps in endings)
    return on_her_dates(horizon, nurse, (Clause(DEAD_END, x) for x in priced))


def _endings_before_no_week(
    horizon: Horizon, nurse: Nurse
) -> abc.Iterator[tuple[frozenset[str], ...]]:
    """For each last shift, the shortest run after which her contract leaves her no legal week."""
    ward, rules = horizon.ward, rest_of(horizon.ward)
    book, ahead = ward.book, diaries_after(ward, nurse, horizon.dates[-7])
    for code in book.worked if workable(FRESH, ahead, rules) else ():
        before = frozenset([code] if code in book.nights else book.worked)
        tails = [
            ([code] * run, (*[before] * (run - 1), frozenset([code])))
            for run in range(1, ward.rules.max_consecutive_days + 1)
        ]
        for tail, steps in tails:
            if not workable(stretch_after(tail, rules), ahead, rules):
                yield steps
                break
        for rest in range(1, ward.rules.days_off_after_nights if code in book.nights else 0):
            if not workable(stretch_after([code, *[OFF] * rest], rules), ahead, rules):
                yield (book.nights, *[book.idle] * rest)
