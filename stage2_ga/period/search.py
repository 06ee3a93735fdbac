"""The main loop of `ga` on a period: selection, decoding, reduced-cost fixing and branching."""

import math
from contextlib import suppress

import numpy as np

from stage2_ga.parameters import Parameters
from stage2_ga.period.bounding import Bounding
from stage2_ga.period.choices import CodeArray
from stage2_ga.period.context import RunOverError, SearchContext, search_context
from stage2_ga.period.decoder import CHILD, StartStyles, child_relaxation, decode, rough_roster
from stage2_ga.period.operators import Genes, Neighbourhoods, cross, mutate, select
from stage2_ga.population import Member, Population, patience_for
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.result import Result
from ward_model.solving.run import Limits, Run

DEFAULTS = Parameters()
NICHE = 0.03  # rosters that differ in a smaller share of their days off compete for one place
# Where cover is so tight that starts and children keep breaking it, a given roster would never be
# bettered. After so many such failures in a row, most of the work goes on its neighbours.
FAILURES, NEIGHBOURS_SHARE = 3, 0.8
NEIGHBOURS_A_ROUND = 2  # for patience, since each takes less work than a child
NEIGHBOURS_GAIN = 0.05  # of the gap. They gain a little for very long, so less counts as none


def solve(problem: PeriodProblem, limits: Limits, parameters: Parameters = DEFAULTS) -> Result:
    """Search until there is a proof, the time is up or Ctrl-C is pressed.

    Without a time limit, it ends when its patience does.

    >>> from offduty import Cover, Terms
    >>> nurses = [Terms("A", [[0, 1], [0, 3]]), Terms("B", [[0, 2], [0, 2]])]
    >>> cover = [Cover(date, ["D"], least=1) for date in range(2)]
    >>> result = solve(PeriodProblem(2, ["D"], nurses, cover), Limits())
    >>> result.status, result.cost, result.rows
    ('optimal', 3, [['D', '-'], ['-', 'D']])
    """
    with Run(problem, limits) as run, suppress(RunOverError):
        run.count(starts=0, generations=0, children=0, restarts=0, pricing_steps=0, probes=0)
        if not problem.num_nurses:
            run.settle_without_nurses()
        elif not run.finished:
            with search_context(problem, run, limits.seed, parameters) as context:
                _evolve(problem, context, parameters, _given(limits, run))
    return run.result()


def _given(limits: Limits, run: Run) -> Member | None:
    if limits.start is None or run.cost is None:
        return None
    genes = np.array(limits.start, np.int8)
    return Member(0, run.cost, genes, genes > 0)


def _evolve(
    problem: PeriodProblem, context: SearchContext, parameters: Parameters, given: Member | None
) -> None:
    run, rng, sweeps = context.run, context.rng, parameters.sweeps
    population, styles = Population(parameters.population, NICHE), StartStyles()
    neighbourhoods, children, failures = Neighbourhoods(problem), 0, 0

    def decoded(genes: Genes, parent: Member, purpose: str) -> Member | None:
        with context.spending_on(purpose):
            relaxation = child_relaxation(genes, parent, bounding)
            return decode(relaxation, CHILD, sweeps, fallback=parent) if relaxation else None

    bounding = Bounding(problem, context)
    last_start = rough_roster(bounding.relaxation, sweeps) or given
    _keep_if_best(run, last_start, "rough roster")
    bounding.raise_bound()
    patience = _Patience(run, patience_for(problem.num_nurses, parameters.patience))

    while not run.finished:
        is_stuck = given is not None and failures >= FAILURES
        is_neighbour = is_stuck and _neighbour_is_due(context)
        if is_neighbour:
            best = population.members[0]
            member = decoded(neighbourhoods.around(best, rng), best, "neighbours")
            neighbourhoods.record(member)
            _keep_if_best(run, member, "neighbour")
        elif not population.members or _start_is_due(context, parameters):
            # A start has no parents: it is decoded from the relaxation of the whole problem.
            style = styles.choose(bounding.relaxation)
            run.count(starts=1)
            with context.spending_on("starts"):
                member = decode(bounding.relaxation.copy(), style, sweeps, fallback=last_start)
            styles.record(style, member)
            last_start = member or last_start
            _keep_if_best(run, member, "priced start")
        else:
            mother, father = select(population, rng, parameters.crossover)
            genes = mutate(cross(mother, father, len(problem.codes), rng), parameters.mutation, rng)
            # Children join one at a time, so a generation is a population's worth of them.
            run.count(children=1, generations=children % parameters.population == 0)
            children += 1
            member = decoded(genes, mother, "children")
            _keep_if_best(run, member, "bred child")

        if member:
            population.add(member)
        if given and given.cost == run.cost:
            population.add(given)
        if member and not is_neighbour:
            failures = failures + 1 if member.missing else 0
        rounds = 1 / NEIGHBOURS_A_ROUND if is_neighbour else 1
        patience.spend(rounds, least_gain=NEIGHBOURS_GAIN if is_stuck else 0)

        bounding.fix_by_reduced_cost()
        for roster in bounding.branch() if parameters.probing else ():
            _offer(run, roster, "probe")
        if not is_stuck:
            patience.overlook_gains()  # what branching finds does not renew it

        if patience.is_spent:
            if not 0 < run.seconds_left < math.inf or not parameters.restarts:
                return
            if not is_stuck:  # or a new population would have no legal member
                population = Population(parameters.population, NICHE)
            patience.renew()
            run.count(restarts=1)


class _Patience:
    """The stopping rule: so many rounds in a row without a gain in the run's best cost."""

    def __init__(self, run: Run, rounds: int) -> None:
        self._run, self._rounds = run, rounds
        self._rounds_left, self._cost_to_beat = float(rounds), run.cost

    @property
    def is_spent(self) -> bool:
        return self._rounds_left <= 0

    def spend(self, rounds: float, least_gain: float) -> None:
        """A gain renews it, if it is more than that share of the gap to the bound."""
        self._rounds_left -= rounds
        cost, before, bound = self._run.cost, self._cost_to_beat, self._run.bound or 0
        if cost is not None and (before is None or before - cost > least_gain * (before - bound)):
            self.renew()
            self.overlook_gains()

    def renew(self) -> None:
        self._rounds_left = self._rounds

    def overlook_gains(self) -> None:
        self._cost_to_beat = self._run.cost


def _start_is_due(context: SearchContext, parameters: Parameters) -> bool:
    starts, children = context.spent["starts"], context.spent["children"]
    return starts <= parameters.starts * (starts + children)


def _neighbour_is_due(context: SearchContext) -> bool:
    work = sum(context.spent[purpose] for purpose in ("starts", "children", "neighbours"))
    return context.spent["neighbours"] <= NEIGHBOURS_SHARE * work


def _keep_if_best(run: Run, member: Member | None, origin: str) -> None:
    if member and not member.missing and (run.cost is None or member.cost < run.cost):
        _offer(run, member.genes, origin)


def _offer(run: Run, roster: CodeArray, origin: str) -> None:
    """The run works out the cost again from the terms, and keeps the best legal roster."""
    run.offer(roster.tolist(), found_by=origin)
