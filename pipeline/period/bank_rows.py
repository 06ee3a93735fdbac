"""A period's bank shifts put into rows, under the rules that bind bank staff."""

from collections import abc, defaultdict

from stage1_knapsack.bank_pool import BankShift
from ward_model.messages.clauses import Costs
from ward_model.problems.period.terms import OFF, Sequence, Total
from ward_model.problems.period.valuation import value_of
from ward_model.roster.model import Row
from ward_model.rules.bank_rows import Block, packed
from ward_model.rules.clauses import Clause
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import limit_clauses
from ward_model.rules.nurse_terms import on_her_dates, sequence_clauses
from ward_model.shifts import QUICK_RETURN
from ward_model.ward.model import Nurse


def with_bank_shifts(
    horizon: Horizon, standing: abc.Sequence[Row], shifts: abc.Iterable[BankShift]
) -> list[Row]:
    codes = horizon.ward.code_table.worked
    in_order = sorted(shifts, key=lambda shift: (shift.date, codes.index(shift.code), shift.role))
    blocks = (Block(role, date, (code,)) for date, code, role in in_order)
    known: dict[object, _Rules] = {}  # rows of one role and with one history share their rules

    def may_work(row: Row, line: abc.Sequence[str], shift: Block) -> bool:
        earlier = horizon.past(row.nurse).last_shifts
        if (key := (shift.role, earlier)) not in known:
            known[key] = _Rules(horizon, Nurse(row.nurse, "", row.grade, groups=row.groups))
        if known[key].allow(line, shift.first):
            return True
        # A nurse with no other shift at all always may, or no row ever could.
        return not earlier and line.count(OFF) == len(line) - 1

    return packed(blocks, may_work, horizon.days, standing, horizon.ward.nurse_by_id)


class _Rules:
    """The ward's hard rules for a bank nurse, less those that ask for more work of her."""

    def __init__(self, horizon: Horizon, nurse: Nurse) -> None:
        ward = horizon.ward
        clauses = [*sequence_clauses(horizon, nurse), *limit_clauses(horizon, nurse)]
        if ward.avoids_quick_returns:
            clauses.append(Clause(Costs.QUICK_RETURNS(), Sequence(QUICK_RETURN)))
        self._shifts = frozenset(ward.code_table.worked)
        self._totals, sequences = defaultdict[int, list[Total]](list), []
        for clause in (clause for clause in clauses if clause.is_hard):
            term = clause.term
            if isinstance(term, Total) and OFF not in term.codes and term.most is not None:
                for date in term.window:
                    self._totals[date].append(term)
            elif isinstance(term, Sequence) and (binding := self._binding(term)):
                sequences.append(clause._replace(term=binding))
        placed = (clause.term for clause in on_her_dates(horizon, nurse, sequences))
        self._sequences = [term for term in placed if isinstance(term, Sequence)]
        self._reach = max((len(sequence.steps) for sequence in self._sequences), default=1) - 1
        self._is_banned: dict[tuple[int, tuple[str, ...]], bool] = {}  # by date and nearby codes

    def allow(self, line: abc.Sequence[str], date: int) -> bool:
        """Whether no rule is broken by way of this date."""
        nearby = date, tuple(line[max(date - self._reach, 0) : date + self._reach + 1])
        if nearby not in self._is_banned:
            self._is_banned[nearby] = any(
                _occurs_over(sequence, line, date) for sequence in self._sequences
            )
        return not self._is_banned[nearby] and all(
            value_of(total, line) <= (total.most or 0) for total in self._totals[date]
        )

    def _binding(self, sequence: Sequence) -> Sequence | None:
        """She owes the ward no further shift, so a day off never completes a banned sequence."""
        *steps, last = sequence.steps
        shifts = last & self._shifts
        return Sequence([*steps, shifts], None, sequence.starts) if shifts else None


def _occurs_over(sequence: Sequence, line: abc.Sequence[str], date: int) -> bool:
    steps = sequence.steps
    for offset, step in enumerate(steps):
        start = date - offset
        if line[date] in step and 0 <= start <= len(line) - len(steps):
            is_match = all(map(frozenset.__contains__, steps, line[start : start + len(steps)]))
            if is_match and (sequence.starts is None or start in sequence.starts):
                return True
    return False
