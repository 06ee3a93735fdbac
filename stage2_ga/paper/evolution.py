"""One run of the GA: the loop of section 3, over the populations of section 6."""

from typing import NamedTuple

import numpy as np

from stage2_ga.dice import Dice
from stage2_ga.paper.balance import BALANCED
from stage2_ga.paper.climber import climb
from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.fitness import penalty_weight, ranking, weigh
from stage2_ga.paper.hierarchy import Hierarchy
from stage2_ga.paper.operators import breed, children_by_grade, copy_genes, migrate, randomise
from stage2_ga.paper.parameters import Parameters
from stage2_ga.paper.scores import (
    BALANCE,
    COST,
    FITNESS,
    PENALTIES,
    SCORE_ROWS,
    SHORTFALL,
    VIOLATED,
    score,
)
from ward_model.compiled import kernel
from ward_model.problem import Ints

NONE_YET = 2**62
STEPS, STARTS, CHILDREN, LAST_IMPROVED, BEST_COST, FOUND_BY = range(6)
# What can make a solution. A crossover's child may have been mutated too.
ORIGINS = (
    "random start",
    "grade crossover",
    "uniform crossover",
    "mutation",
    "migration",
    "hill-climber",
)
START, BY_GRADE, UNIFORM, MUTANT, MIGRANT, CLIMBED = range(len(ORIGINS))


class State(NamedTuple):
    """All that changes in a run."""

    everyone: Ints  # by row and nurse
    nursery: Ints  # the next generation of one population, before it is ranked
    origins: Ints  # by row of the nursery, for its children
    violated: Ints  # by population: the demands that its best solution leaves unmet
    record: Ints  # by population and `violated`: its lowest fitness yet, at that count's weight
    best: Ints  # the cheapest solution that the main population has held
    progress: Ints  # by STEPS and the rest. LAST_IMPROVED is a generation, and FOUND_BY an origin


def new_state(encoding: Encoding, hierarchy: Hierarchy) -> State:
    nurses, sizes = len(encoding.grade_of), np.diff(hierarchy.first_row)
    return State(
        everyone=np.empty((sizes.sum(), nurses), np.int64),
        nursery=np.empty((sizes.max(), nurses), np.int64),
        origins=np.empty(sizes.max(), np.int64),
        violated=np.ones(len(sizes), np.int64),
        record=np.full((len(sizes), encoding.demand.size + 1), NONE_YET, np.int64),
        best=np.empty(nurses, np.int64),
        progress=np.array([0, 0, 0, 0, NONE_YET, START], np.int64),
    )


@kernel
def evolve(
    encoding: Encoding,
    hierarchy: Hierarchy,
    state: State,
    parameters: Parameters,
    dice: Dice,
    steps: int,
) -> bool:
    """Renew that many populations, in turn. False once the stopping rule is met."""
    progress, populations = state.progress, len(state.record)
    for _ in range(steps):
        generation, population = divmod(progress[STEPS], populations)
        if generation - progress[LAST_IMPROVED] > parameters.patience:
            return False
        progress[STEPS] += 1
        first, last = hierarchy.first_row[population], hierarchy.first_row[population + 1]
        young = state.nursery[: last - first]
        if generation == 0:
            randomise(encoding, young, dice)
            children = len(young)
            progress[STARTS] += children
            state.origins[:] = START
        else:
            children = breed(
                encoding, hierarchy, state.everyone, population, young, parameters, dice
            )
            progress[CHILDREN] += children
            state.origins[:] = UNIFORM if parameters.uniform_crossover else MUTANT
            state.origins[: children_by_grade(hierarchy, population, children, parameters)] = (
                BY_GRADE
            )
            due = parameters.migration and generation % parameters.migration_interval == 0
            if due and populations > 1 and children > 0:
                migrate(state.everyone, first, last, young[children - 1], dice)
                state.origins[children - 1] = MIGRANT
        order, improved = _judge(
            encoding, hierarchy, state, population, young, children, parameters
        )
        if improved:
            progress[LAST_IMPROVED] = generation
        _replace(state.everyone[first:last], young, order)
    return True


@kernel
def _judge(
    encoding: Encoding,
    hierarchy: Hierarchy,
    state: State,
    population: int,
    young: Ints,
    children: int,
    parameters: Parameters,
) -> tuple[Ints, bool]:
    """Rank a new generation, and say whether it is an improvement."""
    main, soft = population == len(state.record) - 1, encoding.price >= 0
    violated = state.violated[population]
    weight = _weight(encoding, parameters, violated)
    scores = score(encoding, hierarchy, population, young)
    weigh(scores, weight, parameters, main and not soft)
    order = ranking(scores[FITNESS])
    improved = main and _keep_best(encoding, state, young, scores)
    if main and parameters.hill_climber:
        for one in _climbers(scores, order, children, soft, parameters):
            climb(encoding, young[one], weight, parameters.climb_cycles)
            state.origins[one] = CLIMBED
            climbed = score(encoding, hierarchy, population, young[one : one + 1])
            for row in range(SCORE_ROWS):
                scores[row, one] = climbed[row, 0]
        weigh(scores, weight, parameters, not soft)
        order = ranking(scores[FITNESS])
        improved |= _keep_best(encoding, state, young, scores)

    fittest = order[0]
    if scores[FITNESS, fittest] < state.record[population, violated]:
        improved |= main or parameters.any_improvement
    cost, penalties = scores[COST, fittest], scores[PENALTIES, fittest]
    _note_record(encoding, state.record[population], cost, penalties, parameters)
    settled = violated == 0 or 0 in scores[SHORTFALL]
    state.violated[population] = (
        0 if settled and parameters.weight_settles else scores[VIOLATED, fittest]
    )
    return order, improved


@kernel
def _weight(encoding: Encoding, parameters: Parameters, violated: int) -> int:
    return encoding.price if encoding.price >= 0 else penalty_weight(parameters, violated)


@kernel
def _note_record(
    encoding: Encoding, record: Ints, cost: int, penalties: int, parameters: Parameters
) -> None:
    """Fitnesses compare only at one weight, so a record is kept for every weight that may come.

    Weighing just the last holder afresh would let two solutions take turns to win for ever.
    """
    for violated in range(len(record)):
        fitness = cost + _weight(encoding, parameters, violated) * penalties
        record[violated] = min(record[violated], fitness)


@kernel
def _climbers(scores: Ints, order: Ints, children: int, soft: bool, parameters: Parameters) -> Ints:
    """The fittest few that are balanced or feasible."""
    chosen = np.empty(min(parameters.climbers, len(order)), np.int64)
    count, last_fitness = 0, NONE_YET
    for one in order:
        if count == len(chosen):
            break
        if parameters.climb_new_only and (one >= children or scores[FITNESS, one] == last_fitness):
            continue
        if soft or scores[SHORTFALL, one] == 0 or scores[BALANCE, one] == BALANCED:
            chosen[count], last_fitness = one, scores[FITNESS, one]
            count += 1
    return chosen[:count]


@kernel
def _keep_best(encoding: Encoding, state: State, individuals: Ints, scores: Ints) -> bool:
    """Note the cheapest solution, however it ranks. True if it is the best yet."""
    best, least = -1, state.progress[BEST_COST]
    for one in range(len(individuals)):
        cost = scores[COST, one] + encoding.price * scores[SHORTFALL, one]
        if (encoding.price >= 0 or scores[SHORTFALL, one] == 0) and cost < least:
            best, least = one, cost
    if best >= 0:
        state.progress[BEST_COST], state.progress[FOUND_BY] = least, state.origins[best]
        copy_genes(individuals[best], state.best)
    return best >= 0


@kernel
def _replace(old: Ints, young: Ints, order: Ints) -> None:
    for rank in range(len(young)):
        one = order[rank]
        for nurse in range(young.shape[1]):
            old[rank, nurse] = young[one, nurse]
