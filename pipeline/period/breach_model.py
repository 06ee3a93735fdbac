"""The roster that breaks the fewest hard rules, as a CP-SAT model.

A breach counts once however large it is, which the terms cannot say: their prices are by the unit.
"""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from ortools.sat.python import cp_model

from pipeline.period.model import PeriodModel, Solution
from stage1_knapsack.bank_pool import BankShift
from ward_model.errors import NoRosterError
from ward_model.problems.period import terms
from ward_model.problems.period.terms import OFF, Mix, Total
from ward_model.rules.clauses import Cells, Clause, Kind
from ward_model.rules.cover import daily_teams
from ward_model.solving.deadline import Deadline

EFFORT = 20.0  # CP-SAT's deterministic seconds, for each of the two aims
LEAST_SECONDS = 10.0  # however short the time limit, since there is no roster until it ends
A_SHIFT = 100  # the size of a breach by one nurse or one shift
UNRESTED = 3 * A_SHIFT  # of a banned sequence. Among equally few breaches, rest is kept longest

Variable = cp_model.IntVar
Sum = cp_model.LinearExpr


def fewest_breaches(hard: PeriodModel, deadline: Deadline) -> tuple[Solution, bool]:
    """A solution, and whether it is proved that none has fewer breaches."""
    return _BreachModel(hard).solve(deadline)


class _BreachModel:
    def __init__(self, hard: PeriodModel) -> None:
        self._period, self._model = hard, cp_model.CpModel()
        self._codes, self._dates = (
            (OFF, *hard.horizon.ward.code_table.worked),
            range(hard.horizon.days),
        )
        self._musts: list[Variable] = []  # each is true if its rule is broken, as are the `_others`
        self._others: list[Variable] = []
        self._sizes: list[Sum] = []
        self._lines = [self._line(clauses) for clauses in hard.clauses]
        self._bank = self._bank_shifts()
        self._cover()

    def solve(self, deadline: Deadline) -> tuple[Solution, bool]:
        model = self._model
        count = (len(self._others) + 1) * Sum.sum(self._musts) + Sum.sum(self._others)
        solver, status = self._minimised(count, deadline.share(0.7))
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise NoRosterError("No best effort was found in the time. Give a longer time limit.")
        model.add(count <= solver.value(count))
        for index, value in enumerate(solver.response_proto.solution):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
        smaller, then = self._minimised(Sum.sum(self._sizes), deadline)
        best = smaller if then in (cp_model.OPTIMAL, cp_model.FEASIBLE) else solver
        rows = [
            [next(code for code in cell if best.value(cell[code])) for cell in line]
            for line in self._lines
        ]
        bank = [shift for shift, booked in self._bank.items() for _ in range(best.value(booked))]
        return Solution(rows, bank), status == cp_model.OPTIMAL

    def _minimised(self, aim: Sum, deadline: Deadline) -> tuple[cp_model.CpSolver, object]:
        self._model.minimize(aim)
        solver = cp_model.CpSolver()
        settings = solver.parameters
        # Interleaving gives several searches their turns on one thread, and so one answer.
        settings.num_workers, settings.interleave_search = 1, True
        settings.max_deterministic_time, settings.catch_sigint_signal = EFFORT, False
        settings.max_time_in_seconds = max(deadline.seconds_left, LEAST_SECONDS)
        with ThreadPoolExecutor(1, "offduty-best-effort") as thread:  # which lets Ctrl-C through
            try:
                return solver, thread.submit(solver.solve, self._model).result()
            finally:
                solver.stop_search()

    def _line(self, clauses: Iterable[Clause]) -> list[dict[str, Variable]]:
        """One nurse's cells, under her clauses."""
        model = self._model
        line = [{code: model.new_bool_var("") for code in self._codes} for _ in self._dates]
        for cell in line:
            model.add_exactly_one(cell.values())
        for clause in clauses:
            term = clause.term
            if isinstance(term, Cells):
                self._barred(line, term, clause.kind)
            elif isinstance(term, terms.Sequence):
                self._banned(line, term)
            elif isinstance(term, Total):
                self._total(line, term)
            else:
                self._mix(line, term)
        return line

    def _barred(self, line: Sequence[dict[str, Variable]], cells: Cells, kind: Kind) -> None:
        for date in cells.dates:
            has_one = _having(line[date], cells.codes)
            if kind is Kind.AWAY:
                self._model.add(has_one == 0)
            else:
                self._model.add(has_one <= self._breach(A_SHIFT, is_must=kind is Kind.MUST))

    def _banned(self, line: Sequence[dict[str, Variable]], sequence: terms.Sequence) -> None:
        for start in sequence.starts_within(len(line)):
            steps = [_having(line[date], codes) for date, codes in enumerate(sequence.steps, start)]
            self._model.add(Sum.sum(steps) <= len(steps) - 1 + self._breach(UNRESTED))

    def _total(self, line: Sequence[dict[str, Variable]], total: Total) -> None:
        model, parts = self._model, list[Sum]()
        for dates in total.stretches:
            amounts = [
                Sum.sum([amount * line[x][code] for code, amount in total.amounts]) for x in dates
            ]
            if len(dates) > 1:
                model.add_max_equality(is_used := model.new_bool_var(""), amounts)
                amounts = [is_used]
            parts += amounts
        a_shift = max((amount for _, amount in total.amounts), default=1)
        self._within(Sum.sum(parts), total.least, total.most, total.ceiling, a_shift)

    def _mix(self, line: Sequence[dict[str, Variable]], mix: Mix) -> None:
        """She is held to one of its counts, as nearly as can be."""
        model, dates = self._model, len(mix.window)
        choices = [model.new_bool_var("") for _ in mix.allowed]
        model.add_exactly_one(choices)
        broken = self._breach(0)
        for number, codes in enumerate(mix.kinds):
            owed = Sum.weighted_sum(choices, [counts[number] for counts in mix.allowed])
            worked = Sum.sum([_having(line[date], codes) for date in mix.window])
            self._within(worked - owed, 0, 0, dates, 1, broken)

    def _bank_shifts(self) -> dict[BankShift, Variable]:
        most: dict[BankShift, int] = {}
        for nurse in self._period.bank.ablest():
            for date in sorted(nurse.dates):
                for shift in (BankShift(date, code, nurse.role) for code in sorted(nurse.codes)):
                    most[shift] = most.get(shift, 0) + 1
        return {shift: self._model.new_int_var(0, count, "") for shift, count in most.items()}

    def _cover(self) -> None:
        horizon = self._period.horizon
        for need in self._period.needs:
            booked: list[list[Sum]] = [[] for _ in self._dates]
            for (date, code, role), count in self._bank.items():
                if code in need.row.shifts and role.meets(horizon.ward, need):
                    booked[date].append(count)
            for date, team in enumerate(daily_teams(horizon, need)):
                own = [_having(self._lines[place][date], need.row.shifts) for place in sorted(team)]
                on_duty = Sum.sum([*own, *booked[date]])
                self._within(on_duty, need.least[date], need.most[date], len(team), 1)

    def _within(
        self,
        value: Sum,
        least: int,
        most: int | None,
        reach: int,
        a_shift: int,
        broken: Variable | None = None,
    ) -> None:
        """The value keeps its limits, or else it is a breach whose size is how far it is out."""
        model, broken = self._model, self._breach(0) if broken is None else broken
        outside = model.new_int_var(0, max(reach, least), "")
        model.add(outside <= max(reach, least) * broken)
        model.add(value + outside >= least)
        if most is not None:
            model.add(value - outside <= most)
        self._sizes.append(max(A_SHIFT // a_shift, 1) * outside)

    def _breach(self, size: int, is_must: bool = False) -> Variable:
        broken = self._model.new_bool_var("")
        (self._musts if is_must else self._others).append(broken)
        self._sizes.append(size * broken)
        return broken


def _having(cell: dict[str, Variable], codes: Iterable[str]) -> Sum:
    """1 if she has one of these codes on the cell's date."""
    return Sum.sum([cell[code] for code in sorted(codes) if code in cell])
