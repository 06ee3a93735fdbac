"""A lexicographic search: the fewest bank hours, and then the least cost within the slack."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import partial

from pipeline.period.conflicts import refuse_conflicts
from pipeline.period.model import BankPrice, CompiledModel, PeriodModel, Solution
from pipeline.solvers import load_solver
from stage1_knapsack.bank_pool import BankShift
from stage1_knapsack.hours import count_hours, fewest_above
from ward_model.errors import NoRosterError
from ward_model.limits import MAX_SEED
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Notes, Refusals, SolverNotes, Standings
from ward_model.solving.ctrl_c import unwrapping_ctrl_c
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact import solve_exactly
from ward_model.solving.result import Result, TracePoint
from ward_model.solving.run import Limits, Solver
from ward_model.wording import bank_text


class Phase(Enum):
    BANK = auto()
    COST = auto()


BANK_SHARE = 0.5  # of the time, for the first phase
PATIENCE = {Phase.BANK: 60, Phase.COST: 15}  # `ga` stops after so many children without a gain
SLACK_PATIENCE = 5  # less while spending the slack, which starts from a good roster
STARTS = 0.1  # `ga`'s share of work on fresh starts. On wards its children gain far more
FURTHER_ATTEMPTS = 2  # with other seeds, while the cost is far from its bound
FAR_FROM_BOUND = 25  # points for each nurse
# What a bank hour costs beside the staff's wishes, in the order tried. The first is a little more
# than the strongest request, and leaves the search room. The last outweighs a good many.
BANK_HOUR_PRICES = (100, 1_000)
SLACK_HOUR_PRICE = 1  # so that slack is not spent for nothing
MEMORY = 900  # megabytes for `ga`'s graphs, unless the ward is too large for that
BYTES_A_CELL = 6_000  # that a larger ward is allowed, for each nurse, date and code
BYTES_A_TOTAL = 40  # the same, for each of her totals, where rolling limits make those many
EXACT = "exact"  # in place of a solver's name, for the fall-back on CP-SAT
EXACT_SECONDS = 60  # at least, for a first roster where `ga` has found none

Watcher = Callable[[str], None]  # told how things stand after each gain
Step = Callable[
    [Solution, Deadline], tuple[Solution, int]
]  # a better solution, and a bound on its cost


@dataclass(frozen=True)
class PeriodResult:
    """`bank_bound` is in the model's steps. `bound` is on the cost, given the bank shifts."""

    solution: Solution
    bank_bound: int
    cost: int
    bound: int
    solver: str
    notes: tuple[Message, ...] = ()
    interrupted: bool = False


@dataclass
class _Best:
    """The solution so far. `bounds` are on the cost, by the bank shifts that they take as given."""

    solution: Solution
    cost: int
    bounds: dict[tuple[BankShift, ...], int] = field(default_factory=dict)

    @property
    def bound(self) -> int:
        return min(self.bounds.get(tuple(sorted(self.solution.bank)), 0), self.cost)

    def update(self, solution: Solution, cost: int, bound: int) -> None:
        bank = tuple(sorted(solution.bank))
        self.solution, self.cost = solution, cost
        self.bounds[bank] = max(bound, self.bounds.get(bank, 0))


@dataclass
class LexicographicSearch:
    """With a deadline and `uses_all_time`, a step uses all its share unless it has a proof."""

    model: PeriodModel
    solver: str = "ga"
    seed: int = 0
    deadline: Deadline = NEVER
    watcher: Watcher | None = None
    uses_all_time: bool = True
    notes: list[Message] = field(default_factory=list)
    interrupted: bool = False
    _fewest: int = 0  # the least bank work of any solution so far

    def solve(self, start: Solution | None = None) -> PeriodResult:
        """Never worse than a legal `start`."""
        solution, bank_bound = self.fewest_bank(start)
        return self.least_cost(solution, bank_bound)

    def fewest_bank(self, start: Solution | None = None) -> tuple[Solution, int]:
        """A solution, and a bound on its bank work. It may raise `ConflictError`."""
        found = self._least_bank_work(start, must_find=True)
        assert found is not None, "it has raised an error instead"
        return found

    def try_fewest_bank(self, start: Solution | None = None) -> tuple[Solution, int] | None:
        """None if `ga` finds no roster, whether or not there is one."""
        return self._least_bank_work(start, must_find=False)

    def _least_bank_work(
        self, start: Solution | None, must_find: bool
    ) -> tuple[Solution, int] | None:
        model, hard = self.model, self.model.hard
        floor = count_hours(model.horizon, hard.needs, hard.staff, model.amounts).floor
        compiled = CompiledModel(
            hard, model.bank.ablest(), lambda code, _: model.amounts[code], start
        )
        result = self._run(
            self.solver, compiled, self.deadline.share(BANK_SHARE), Phase.BANK, floor
        )
        is_cut_short = self.solver != "ga" or self.deadline != NEVER
        if result.status == "unknown" and is_cut_short and not self.interrupted:
            # However short the time was, there is a roster or else the reason why not.
            result = self._run("ga", compiled, NEVER, Phase.BANK, patience=1)
            if result.rows:
                self.notes.append(SolverNotes.GA_FIRST(solver=self.solver))
        if result.rows is None and not self.interrupted:
            if not must_find:
                return None
            result = self._exact_roster(compiled, result)
        if result.rows is None:
            raise NoRosterError(Refusals.STOPPED())
        proved = max(result.bound or 0, floor) if model.bank.settles_hours else floor
        bound = fewest_above(proved, tuple(model.amounts.values()))
        return model.least_demanding(compiled.solution_of(result.rows)), bound

    def least_cost(self, solution: Solution, bank_bound: int) -> PeriodResult:
        """With no more bank work than the solution has, or than any better one, and the slack."""
        model, self._fewest = self.model, self.model.work_of(solution.bank)
        best = _Best(solution, self._cost(solution))
        try:
            for step, share in self._steps(best, bank_bound):
                if self.interrupted or self.deadline.passed or not best.cost:
                    break
                with unwrapping_ctrl_c():
                    found, bound = step(best.solution, self.deadline.share(share))
                    best.update(found, self._cost(found), bound)
        except KeyboardInterrupt:
            self.interrupted = True
        if self.interrupted:
            self.notes.append(Notes.STOPPED())
        elif best.cost and not best.bounds:
            self.notes.append(Notes.NO_TIME_FOR_REQUESTS())
        if (extra := model.work_of(best.solution.bank) - self._fewest) > 0:
            self.notes.append(self._slack_note(extra, is_proved=self._fewest <= bank_bound))
        return PeriodResult(
            best.solution,
            bank_bound,
            best.cost,
            best.bound,
            self.solver,
            tuple(self.notes),
            self.interrupted,
        )

    def _steps(self, best: "_Best", bank_bound: int) -> Iterator[tuple[Step, float]]:
        """Each with its share of the time that is then left. `best` follows the steps taken."""
        # Where so little bank work was hard to find, a search that may book more will not find it.
        is_tight = self._fewest > bank_bound + self.model.slack
        first = (
            self._with_bank_free if best.solution.bank and not is_tight else self.with_bank_fixed
        )
        yield first, 0.7 if self._slack_is_usable() else 1
        # There it may also find no legal roster but the one that it began with.
        for attempt in range(1, FURTHER_ATTEMPTS + 1) if self.solver == "ga" else ():
            if best.cost - best.bound > FAR_FROM_BOUND * len(best.solution.rows):
                yield partial(self.with_bank_fixed, attempt=attempt), 0.5
        if self._slack_is_usable():
            yield self._with_slack_spent, 1

    def _slack_is_usable(self) -> bool:
        """Whether whole shifts can add up to more than the fewest, and to no more than allowed."""
        next_most = fewest_above(self._fewest + 1, tuple(self.model.amounts.values()))
        return next_most <= self._fewest + self.model.slack

    def _with_bank_free(self, solution: Solution, deadline: Deadline) -> tuple[Solution, int]:
        """Bank work has a price, which is raised if it lets in more than the slack allows."""
        model = self.model
        prices = BANK_HOUR_PRICES if self._slack_is_usable() else BANK_HOUR_PRICES[1:]
        pool = model.bank.every_role((self._fewest + model.slack) // min(model.amounts.values()))
        for an_hour in prices:
            price = partial(model.bank_price, an_hour)
            found, bound = self._priced(
                CompiledModel(model, pool, price, solution), price, solution, deadline
            )
            if self._is_allowed(found):
                return found, bound
            if self.interrupted or deadline.passed:
                return solution, 0
        return self.with_bank_fixed(solution, deadline)

    def _with_slack_spent(self, solution: Solution, deadline: Deadline) -> tuple[Solution, int]:
        """Bank work is all but free, and limits on the bank nurses keep it within the slack."""
        model = self.model
        unspent = self._fewest + model.slack - model.work_of(solution.bank)
        pool = model.bank.capped(solution.bank, model.amounts, unspent)
        price = partial(model.bank_price, SLACK_HOUR_PRICE)
        compiled = CompiledModel(model, pool, price, solution)
        found, bound = self._priced(compiled, price, solution, deadline, SLACK_PATIENCE)
        return (found, bound) if self._is_allowed(found) else (solution, 0)

    def _priced(
        self,
        compiled: CompiledModel,
        price: BankPrice,
        start: Solution,
        deadline: Deadline,
        patience: int = 0,
    ) -> tuple[Solution, int]:
        """The best solution found, and a bound on the cost of any that has its bank shifts."""
        result = self._run(self.solver, compiled, deadline, Phase.COST, patience=patience)
        found = compiled.solution_of(result.rows) if result.rows else start
        bound = (result.bound or 0) - sum(price(shift.code, shift.role) for shift in found.bank)
        plainer = self.model.least_demanding(found)
        return plainer, max(bound, 0) if list(plainer.bank) == list(found.bank) else 0

    def _is_allowed(self, solution: Solution) -> bool:
        """It also takes note of any bank work that is less than the fewest so far."""
        work = self.model.work_of(solution.bank)
        self._fewest = min(self._fewest, work)
        return work <= self._fewest + self.model.slack

    def _slack_note(self, extra: int, is_proved: bool) -> Message:
        model, ward = self.model, self.model.horizon.ward
        return Notes.SLACK_SPENT(
            extra=bank_text(ward, model.measure(extra), "more "),
            is_proved=is_proved,
            fewest=model.measure(self._fewest),
            slack=ward.rules.bank_hours_slack,
        )

    def with_bank_fixed(
        self, solution: Solution, deadline: Deadline, attempt: int = 0
    ) -> tuple[Solution, int]:
        """Each further attempt has another seed, and more patience."""
        rest, own = self.model.given(solution.bank), Solution(solution.rows, ())
        compiled, patience = (
            CompiledModel(rest, [], lambda *_: 0, own),
            (1 + attempt) * PATIENCE[Phase.COST],
        )
        result = self._run(
            self.solver, compiled, deadline, Phase.COST, patience=patience, attempt=attempt
        )
        assert result.rows is not None and result.cost is not None, "it was given a start"
        found = Solution(result.rows, solution.bank)
        bound = (result.bound or 0) + self._cost(found) - result.cost
        fewer = self.model.least_demanding(found)
        return (found, bound) if list(fewer.bank) == list(found.bank) else (fewer, 0)

    def _cost(self, solution: Solution) -> int:
        cost = self.model.cost_of(solution)
        assert cost is not None, "a solver's roster keeps the hard rules"
        return cost

    def _standing(self, point: TracePoint, phase: Phase) -> Message:
        if point.cost is None:
            return Standings.NO_ROSTER()
        if phase is Phase.BANK:
            bank = bank_text(self.model.horizon.ward, self.model.measure(point.cost))
            return Standings.FEWER_BANK(bank=bank)
        if point.bound is None:
            return Standings.REQUESTS()
        return Standings.REQUESTS_WITHIN(gap=point.cost - point.bound)

    def _exact_roster(self, compiled: CompiledModel, failed: Result) -> Result:
        refuse_conflicts(self.model, failed.status == "infeasible")
        result = self._run(
            EXACT,
            compiled,
            Deadline.after(max(self.deadline.time_limit or 0, EXACT_SECONDS)),
            Phase.BANK,
        )
        if result.rows is None and not self.interrupted:
            refuse_conflicts(self.model, result.status == "infeasible")
            raise NoRosterError(Refusals.NOT_FOUND())
        self.notes.append(SolverNotes.EXACT_FIRST())
        return result

    def _run(
        self,
        solver: str,
        compiled: CompiledModel,
        deadline: Deadline,
        phase: Phase,
        floor: int | None = None,
        patience: int = 0,
        attempt: int = 0,
    ) -> Result:
        problem, watcher = compiled.problem, self.watcher
        needed = sum(
            max(BYTES_A_CELL, BYTES_A_TOTAL * len(terms.totals)) for terms in problem.nurses
        )
        parameters = {
            "patience": patience or PATIENCE[phase],
            "starts": STARTS,
            "restarts": self.uses_all_time,
            "memory": max(MEMORY, needed * problem.days * len(problem.codes) // 2**20),
        }
        solve: Solver = solve_exactly
        if solver != EXACT:
            solve = load_solver(solver, parameters if solver == "ga" else None, period=True)
        limits = Limits(
            (self.seed + attempt) % (MAX_SEED + 1),
            deadline.time_limit,
            start=compiled.start,
            floor=floor,
            overtime=solver == "ga",
        )
        if watcher:
            limits = replace(
                limits, progress=lambda point: watcher(self._standing(point, phase).text)
            )
        result = solve(problem, limits)
        self.interrupted |= result.interrupted
        return result
