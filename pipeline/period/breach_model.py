"""The roster that breaks the fewest hard rules, as an integer program on CP-SAT.

A breach counts once however large it is, which the terms cannot say: their prices are by the unit.
"""

from collections.abc import Iterable

from pipeline.period.model import PeriodModel, Solution
from stage1_knapsack.bank_pool import BankShift
from ward_model.errors import NoRosterError
from ward_model.messages.solvers import Solvers
from ward_model.problems.period import terms
from ward_model.problems.period.terms import OFF, Mix, Total
from ward_model.rules.clauses import Cells, Clause, Family
from ward_model.rules.cover import daily_teams_by_shifts
from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.cpsat import CpSat
from ward_model.solving.exact.period_program import (
    Line,
    amount_of,
    codes_of,
    count_of,
    having,
    mix_shortfalls,
    size_of,
)
from ward_model.solving.exact.program import Program, Sum, sum_of

EFFORT = 20.0  # CP-SAT's deterministic seconds, for each of the two objectives
LEAST_SECONDS = 10.0  # however short the time limit, since there is no roster until it ends
COUNT_SHARE = 0.7  # of the time, for the number of breaches. The rest is for their size
A_SHIFT = 100  # the size of a breach by one nurse or one shift
UNRESTED = 3 * A_SHIFT  # of a banned sequence. Among equally few breaches, rest is kept longest
# Interleaving gives several searches their turns on one thread, and so one answer.
SETTINGS = {"interleave_search": True}


def fewest_breaches(hard: PeriodModel, deadline: Deadline) -> tuple[Solution, bool]:
    """A solution, and whether it is proved that none has fewer breaches."""
    return _BreachModel(hard).solve(deadline)


class _BreachModel:
    def __init__(self, hard: PeriodModel) -> None:
        self._period, self._program = hard, Program()
        self._musts: list[Sum] = []  # each is 1 if its rule is broken, as are the `_others`
        self._others: list[Sum] = []
        self._sizes: list[Sum] = []
        self._lines = [self._add_nurse(clauses) for clauses in hard.clauses]
        self._bank = self._bank_shifts()
        self._add_cover()
        for cover in (pair.cover for pair in hard.pairs):
            count, size = count_of(self._lines, cover), size_of(self._lines, cover)
            self._add_limits(count, cover.least, cover.most, size, 1)

    def solve(self, deadline: Deadline) -> tuple[Solution, bool]:
        solver = CpSat(self._program, SETTINGS)
        count = (len(self._others) + 1) * sum_of(self._musts) + sum_of(self._others)
        fewest = solver.minimise(count, _extended(deadline.share(COUNT_SHARE)), EFFORT)
        if fewest.values is None:
            raise NoRosterError(Solvers.NO_BEST_EFFORT())
        smallest = solver.minimise(sum_of(self._sizes), _extended(deadline), EFFORT)
        rows = [codes_of(line, smallest.values or fewest.values, OFF) for line in self._lines]
        bank = [shift for shift, booked in self._bank.items() for _ in range(solver.value(booked))]
        return Solution(rows, bank), fewest.proved

    def _add_nurse(self, clauses: Iterable[Clause]) -> Line:
        program, horizon = self._program, self._period.horizon
        codes = horizon.ward.code_table.choices
        line = [
            dict(zip(codes, program.binaries([0] * len(codes)), strict=True))
            for _ in range(horizon.days)
        ]
        for cells in line:
            program.add_exactly_one([Sum.of(cells.values())])
        for clause in clauses:
            term = clause.term
            if isinstance(term, Cells):
                self._add_barred(line, term, clause.family)
            elif isinstance(term, terms.Sequence):
                self._add_banned(line, term)
            elif isinstance(term, Total):
                amount = amount_of(program, line, term)
                self._add_limits(amount, term.least, term.most, term.ceiling, term.step or 1)
            else:
                self._add_mix(line, term)
        return line

    def _add_barred(self, line: Line, barred: Cells, family: Family) -> None:
        for date in barred.dates:
            has_one = having([line[date]], barred.codes)
            if family is Family.AWAY:
                self._program.add(has_one == 0)
            else:
                self._program.add(has_one <= self._breach(A_SHIFT, is_must=family is Family.MUST))

    def _add_banned(self, line: Line, sequence: terms.Sequence) -> None:
        for start in sequence.starts_within(len(line)):
            steps = [having([line[date]], step) for date, step in enumerate(sequence.steps, start)]
            self._program.add(sum_of(steps) <= self._breach(UNRESTED) + (len(steps) - 1))

    def _add_mix(self, line: Line, mix: Mix) -> None:
        """She is held to one of its counts, as nearly as can be."""
        chosen = [self._program.variable() for _ in mix.allowed]
        self._program.add_exactly_one(chosen)
        broken = self._breach(0)
        for shortfall in mix_shortfalls(line, mix, chosen):
            self._add_limits(-1 * shortfall, 0, 0, len(mix.window), 1, broken)

    def _bank_shifts(self) -> dict[BankShift, Sum]:
        most: dict[BankShift, int] = {}
        for nurse in self._period.bank.ablest():
            for date in sorted(nurse.dates):
                for shift in (BankShift(date, code, nurse.role) for code in sorted(nurse.codes)):
                    most[shift] = most.get(shift, 0) + 1
        return {shift: self._program.variable(count) for shift, count in most.items()}

    def _add_cover(self) -> None:
        horizon = self._period.horizon
        for need in self._period.needs:
            booked: list[list[Sum]] = [[] for _ in range(horizon.days)]
            for (date, code, role), count in self._bank.items():
                if code in role.shifts_for(horizon.ward, need):
                    booked[date].append(count)
            for date, teams in enumerate(daily_teams_by_shifts(horizon, need)):
                staff = (
                    having([self._lines[place][date] for place in sorted(team)], shifts)
                    for shifts, team in teams.items()
                )
                on_duty, size = sum_of([*staff, *booked[date]]), sum(map(len, teams.values()))
                self._add_limits(on_duty, need.least[date], need.most[date], size, 1)

    def _add_limits(
        self,
        amount: Sum,
        least: int,
        most: int | None,
        ceiling: int,
        a_shift: int,
        broken: Sum | None = None,
    ) -> None:
        """The amount keeps its limits, or else it is a breach whose size is how far it is out."""
        program, broken = self._program, self._breach(0) if broken is None else broken
        outside = program.variable(furthest := max(ceiling, least))
        program.add(outside <= furthest * broken)
        program.add(amount + outside >= least)
        if most is not None:
            program.add(amount - outside <= most)
        self._sizes.append(max(A_SHIFT // a_shift, 1) * outside)

    def _breach(self, size: int, is_must: bool = False) -> Sum:
        broken = self._program.variable()
        (self._musts if is_must else self._others).append(broken)
        self._sizes.append(size * broken)
        return broken


def _extended(deadline: Deadline) -> Deadline:
    return Deadline.after(max(deadline.seconds_left, LEAST_SECONDS))
