"""The main loop of `ga`."""

import math
from functools import partial

import numpy as np

from stage2_ga.parameters import Parameters
from stage2_ga.population import Population, patience_for
from stage2_ga.weekly.bounding import WeekBounding
from stage2_ga.weekly.climber import Climber
from stage2_ga.weekly.guide import Guide
from stage2_ga.weekly.operators import Child, blank, copy_of, cross, mutate
from stage2_ga.weekly.rebalancing import rebalance
from stage2_ga.weekly.relaxation import Pricer
from ward_model.problems.patterns import Ints, Problem
from ward_model.solving.result import Result
from ward_model.solving.run import Limits, Run

DEFAULTS = Parameters()


def solve(problem: Problem, limits: Limits, parameters: Parameters = DEFAULTS) -> Result:
    """Search until there is a proof, patience runs out, the time is up or Ctrl-C is pressed.

    >>> nurses = [(1, {"10": 0, "01": 1}), (1, {"10": 0, "01": 2})]
    >>> result = solve(Problem.from_patterns([[1, 1]], nurses), Limits())
    >>> result.status, result.cost, result.patterns
    ('optimal', 1, ['01', '10'])
    """
    with Run(problem, limits) as run:
        run.count(starts=0, generations=0, children=0, restarts=0, pricing_steps=0, probes=0)
        if problem.num_nurses:
            _evolve(problem, run, np.random.default_rng(limits.seed), parameters)
        else:
            run.settle_without_nurses()
    return run.result()


def prepare() -> None:
    """Compile every kernel, or load it from the cache, by solving a tiny problem."""
    nurses = [(1, {"10": 0, "01": 1}), (1, {"10": 0, "01": 2})]
    if solve(Problem.from_patterns([[1, 1]], nurses), Limits()).interrupted:
        raise KeyboardInterrupt


def _evolve(problem: Problem, run: Run, rng: np.random.Generator, parameters: Parameters) -> None:
    bounding = WeekBounding(problem, run)
    guide = Guide(bounding, Pricer(problem, run))
    climber = Climber(parameters.sweeps, run, rng)
    population = Population(parameters.population)
    patience, idle, bred = patience_for(problem.num_nurses, parameters.patience), 0, 0

    while not run.finished:
        if population.is_full:
            child, origin = _breed(population, bounding.grades, parameters, rng), "bred child"
            # Children join one at a time, so a generation is a population's worth of them.
            run.count(children=1, generations=bred % parameters.population == 0)
            bred += 1
        else:
            child, origin = blank(problem.num_nurses), "priced start"
            run.count(starts=1)
        child = mutate(child, parameters.mutation, rng)
        start = rebalance(child, guide.choose(population, climber.work, rng), rng)

        before = run.cost
        member = climber.climb(start, partial(bounding.offer, found_by=origin))
        population.add(member)

        idle = idle + 1 if run.cost == before else 0
        if run.cost != before:
            bounding.fix_by_reduced_cost()
        elif parameters.probing and bounding.work <= climber.work:
            bounding.probe()

        if idle == patience:
            if not parameters.use_all_time or run.seconds_left == math.inf:
                return
            population, idle, bred = Population(parameters.population), 0, 0
            run.count(restarts=not run.finished)


def _breed(
    population: Population, grades: Ints, parameters: Parameters, rng: np.random.Generator
) -> Child:
    if parameters.crossover:
        return cross(population.select(rng), population.select(rng), grades, rng)
    return copy_of(population.select(rng))
