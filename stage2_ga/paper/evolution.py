"""One run of the GA: the loop of section 3, over the populations of section 6."""

import numpy as np

from stage2_ga.paper.balance import BALANCED
from stage2_ga.paper.climber import climb
from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.fitness import rank, weight_for
from stage2_ga.paper.hierarchy import Hierarchy
from stage2_ga.paper.operators import breed, children_by_grade, migrate, randomise
from stage2_ga.paper.parameters import Parameters
from stage2_ga.paper.records import adapt_penalty, keep_best, set_record
from stage2_ga.paper.scores import (
    BALANCE,
    FITNESS,
    SCORE_PARTS,
    SHORTFALL,
    score,
)
from stage2_ga.paper.state import (
    BY_GRADE,
    CHILDREN,
    CLIMBED,
    LAST_IMPROVED,
    MIGRANT,
    MUTANT,
    NONE_YET,
    START,
    STARTS,
    STEPS,
    UNIFORM,
    State,
)
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel
from ward_model.solving.random_stream import RandomStream


@kernel
def evolve(
    encoding: Encoding,
    hierarchy: Hierarchy,
    state: State,
    parameters: Parameters,
    stream: RandomStream,
    steps: int,
) -> bool:
    """Renew that many populations, in turn. False once the stopping rule is met."""
    progress, main = state.progress, len(state.record) - 1
    for _ in range(steps):
        generation, population = divmod(progress[STEPS], main + 1)
        if generation - progress[LAST_IMPROVED] > parameters.patience:
            return False
        progress[STEPS] += 1
        old = state.everyone[
            hierarchy.first_place[population] : hierarchy.first_place[population + 1]
        ]
        offspring = state.offspring[: len(old)]

        if generation == 0:
            children = _start(encoding, state, offspring, stream)
        else:
            children = _reproduce(
                encoding, hierarchy, state, population, offspring, parameters, stream
            )
            if _migration_is_due(generation, parameters) and main and children:
                _admit_migrant(hierarchy, state, population, children - 1, stream)

        weight = weight_for(encoding, parameters, state.violated[population])
        incentives = population == main and encoding.shortfall_price < 0
        scores = score(encoding, hierarchy, population, offspring)
        order = rank(scores, weight, parameters, incentives)
        improved = population == main and keep_best(encoding, state, offspring, scores)

        if population == main and parameters.hill_climber:
            chosen = _climbers(scores, order, children, encoding.shortfall_price >= 0, parameters)
            _climb_each(encoding, hierarchy, state, chosen, scores, weight, parameters)
            order = rank(scores, weight, parameters, incentives)
            improved |= keep_best(encoding, state, offspring, scores)

        if set_record(encoding, state, population, scores, order[0], parameters):
            improved |= population == main or parameters.any_improvement
        if improved:
            progress[LAST_IMPROVED] = generation
        adapt_penalty(state, population, scores, order[0], parameters)
        _replace(old, offspring, order)
    return True


@kernel
def _start(encoding: Encoding, state: State, offspring: Ints, stream: RandomStream) -> int:
    randomise(encoding, offspring, stream)
    state.progress[STARTS] += len(offspring)
    state.origins[:] = START
    return len(offspring)


@kernel
def _reproduce(
    encoding: Encoding,
    hierarchy: Hierarchy,
    state: State,
    population: int,
    offspring: Ints,
    parameters: Parameters,
    stream: RandomStream,
) -> int:
    """Select, cross and mutate, and then let the elite live on. Returns the number of children."""
    children = breed(encoding, hierarchy, state.everyone, population, offspring, parameters, stream)
    state.progress[CHILDREN] += children
    state.origins[:] = UNIFORM if parameters.uniform_crossover else MUTANT
    state.origins[: children_by_grade(hierarchy, population, children, parameters)] = BY_GRADE
    return children


@kernel
def _migration_is_due(generation: int, parameters: Parameters) -> bool:
    return parameters.migration and generation % parameters.migration_interval == 0


@kernel
def _admit_migrant(
    hierarchy: Hierarchy, state: State, population: int, child: int, stream: RandomStream
) -> None:
    first, last = hierarchy.first_place[population], hierarchy.first_place[population + 1]
    migrate(state.everyone, first, last, state.offspring[child], stream)
    state.origins[child] = MIGRANT


@kernel
def _climbers(scores: Ints, order: Ints, children: int, soft: bool, parameters: Parameters) -> Ints:
    """The fittest few that are balanced or feasible."""
    chosen = np.empty(min(parameters.climbers, len(order)), np.int64)
    count, last_fitness = 0, NONE_YET
    for index in order:
        if count == len(chosen):
            break
        if parameters.climb_new_only and (
            index >= children or scores[FITNESS, index] == last_fitness
        ):
            continue
        if soft or scores[SHORTFALL, index] == 0 or scores[BALANCE, index] == BALANCED:
            chosen[count], last_fitness = index, scores[FITNESS, index]
            count += 1
    return chosen[:count]


@kernel
def _climb_each(
    encoding: Encoding,
    hierarchy: Hierarchy,
    state: State,
    chosen: Ints,
    scores: Ints,
    weight: int,
    parameters: Parameters,
) -> None:
    """Climb from these individuals of the main population, and score them again."""
    for index in chosen:
        climb(encoding, state.offspring[index], weight, parameters.climb_cycles)
        state.origins[index] = CLIMBED
        climbed = score(
            encoding, hierarchy, len(state.record) - 1, state.offspring[index : index + 1]
        )
        for part in range(SCORE_PARTS):
            scores[part, index] = climbed[part, 0]


@kernel
def _replace(old: Ints, offspring: Ints, order: Ints) -> None:
    for place in range(len(offspring)):
        index = order[place]
        for nurse in range(offspring.shape[1]):
            old[place, nurse] = offspring[index, nurse]
