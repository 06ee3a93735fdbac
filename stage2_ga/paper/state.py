"""All that changes in one run of the GA, as arrays that kernels can write to."""

from typing import NamedTuple

import numpy as np

from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.hierarchy import Hierarchy
from ward_model.problems.patterns import Ints

NONE_YET = 2**62  # in place of a cost or a fitness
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

    everyone: Ints  # the genes of every population, by place and nurse
    offspring: Ints  # the next generation of one population, before it is ranked
    origins: Ints  # what made each child among the `offspring`
    violated: Ints  # by population: the cover constraints that its fittest violates
    record: Ints  # by population and `violated`: its lowest fitness yet, at that count's weight
    best: Ints  # the cheapest solution that the main population has held
    progress: Ints  # by STEPS and the rest. LAST_IMPROVED is a generation, and FOUND_BY an origin


def new_state(encoding: Encoding, hierarchy: Hierarchy) -> State:
    nurses, sizes = len(encoding.grade_of), np.diff(hierarchy.first_place)
    return State(
        everyone=np.empty((sizes.sum(), nurses), np.int64),
        offspring=np.empty((sizes.max(), nurses), np.int64),
        origins=np.empty(sizes.max(), np.int64),
        violated=np.ones(len(sizes), np.int64),
        record=np.full((len(sizes), encoding.demand.size + 1), NONE_YET, np.int64),
        best=np.empty(nurses, np.int64),
        progress=np.array([0, 0, 0, 0, NONE_YET, START], np.int64),
    )
