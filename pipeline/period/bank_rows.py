"""Bank shifts, packed into rows that one person could each work."""

from collections import abc, defaultdict
from dataclasses import replace
from itertools import count

from stage1_knapsack.bank_pool import BankShift
from ward_model.problems.period.terms import OFF, Sequence, Total
from ward_model.problems.period.valuation import value_of
from ward_model.roster.model import Row
from ward_model.rules.clauses import Clause
from ward_model.rules.cover import Role
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import limit_clauses
from ward_model.rules.nurse_terms import on_her_dates, sequence_clauses
from ward_model.shifts import QUICK_RETURN
from ward_model.ward.model import Nurse


def with_bank_shifts(
    horizon: Horizon, standing: abc.Sequence[Row], shifts: abc.Iterable[BankShift]
) -> list[Row]:
    """Each goes to the first unnamed bank row of its role that may work it, or to a new one."""
    codes, rulebook = (OFF, *horizon.ward.code_table.worked), _Rulebook(horizon)
    taken = {*horizon.ward.nurse_by_id, *(row.nurse for row in standing)}
    names = (name for number in count(1) if (name := f"bank-{number}") not in taken)
    lines: dict[Role, list[_Line]] = defaultdict(list)
    for row in (row for row in standing if row.is_unnamed_bank):
        lines[Role(row.grade, row.groups)].append(_Line(row, rulebook.of(row)))
    made = [line for own in lines.values() for line in own]

    tried: dict[BankShift, int] = {}  # a row that is no use for a shift is none for its twin
    for shift in sorted(shifts, key=lambda x: (x.date, codes.index(x.code), x.role)):
        own, (grade, groups, _) = lines[shift.role], shift.role
        for place in count(tried.get(shift, 0)):
            if place == len(own):
                row = Row(next(names), grade, (OFF,) * horizon.days, True, groups=groups)
                own.append(_Line(row, rulebook.of(row)))
                made.append(own[place])
            if own[place].take(shift.date, shift.code):
                tried[shift] = place + 1
                break
    # A name that history rules out may have been tried and left empty.
    rows = (replace(line.row, shifts=tuple(line.codes)) for line in made)
    used = {row.nurse: row for row in rows if row.nurse in taken or set(row.shifts) != {OFF}}
    return list(({row.nurse: row for row in standing} | used).values())


class _Rules:
    """The ward's hard rules for a bank nurse, less those that ask for more work of her."""

    def __init__(self, horizon: Horizon, nurse: Nurse) -> None:
        ward, self.has_history = horizon.ward, bool(horizon.past(nurse.id).last_shifts)
        clauses = [*sequence_clauses(horizon, nurse), *limit_clauses(horizon, nurse)]
        if ward.code_table.weekly and ward.rules.quick_returns == "avoid":
            clauses.append(Clause("", Sequence(QUICK_RETURN)))
        self._shifts = frozenset(ward.code_table.worked)
        hard = (clause.term for clause in clauses if clause.is_hard)
        self._totals, sequences = defaultdict[int, list[Total]](list), []
        for term in hard:
            if isinstance(term, Total) and OFF not in term.codes and term.most is not None:
                for date in term.window:
                    self._totals[date].append(term)
            elif isinstance(term, Sequence) and (binding := self._binding(term)):
                sequences.append(Clause("", binding))
        placed = (clause.term for clause in on_her_dates(horizon, nurse, sequences))
        self._sequences = [term for term in placed if isinstance(term, Sequence)]
        self._reach = max((len(sequence.steps) for sequence in self._sequences), default=1) - 1
        self._is_banned: dict[tuple[int, tuple[str, ...]], bool] = {}  # by date and nearby codes

    def allow(self, line: abc.Sequence[str], date: int) -> bool:
        """Whether no rule is broken by way of this date."""
        nearby = date, tuple(line[max(date - self._reach, 0) : date + self._reach + 1])
        if nearby not in self._is_banned:
            self._is_banned[nearby] = any(_occurs_over(x, line, date) for x in self._sequences)
        return not self._is_banned[nearby] and all(
            value_of(total, line) <= (total.most or 0) for total in self._totals[date]
        )

    def _binding(self, sequence: Sequence) -> Sequence | None:
        """She owes the ward no further shift, so a day off never completes a banned sequence."""
        *steps, last = sequence.steps
        shifts = last & self._shifts
        return Sequence([*steps, shifts], None, sequence.starts) if shifts else None


class _Rulebook:
    """Rows of one role and with one history share their rules."""

    def __init__(self, horizon: Horizon) -> None:
        self._horizon, self._known = horizon, dict[object, _Rules]()

    def of(self, row: Row) -> _Rules:
        key = row.grade, row.groups, self._horizon.past(row.nurse).last_shifts
        if key not in self._known:
            nurse = Nurse(row.nurse, "", row.grade, groups=row.groups)
            self._known[key] = _Rules(self._horizon, nurse)
        return self._known[key]


class _Line:
    def __init__(self, row: Row, rules: _Rules) -> None:
        self.row, self.codes, self._rules = row, list(row.shifts), rules
        self._is_fresh = set(row.shifts) == {OFF} and not rules.has_history

    def take(self, date: int, code: str) -> bool:
        """Whether she may work it. A fresh row always does, or no row ever could."""
        if self.codes[date] != OFF:
            return False
        self.codes[date] = code
        if self._is_fresh or self._rules.allow(self.codes, date):
            self._is_fresh = False
            return True
        self.codes[date] = OFF
        return False


def _occurs_over(sequence: Sequence, line: abc.Sequence[str], date: int) -> bool:
    steps = sequence.steps
    for offset, step in enumerate(steps):
        start = date - offset
        if line[date] in step and 0 <= start <= len(line) - len(steps):
            is_match = all(map(frozenset.__contains__, steps, line[start : start + len(steps)]))
            if is_match and (sequence.starts is None or start in sequence.starts):
                return True
    return False
