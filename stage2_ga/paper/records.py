"""What the GA remembers of a generation: its best solution, and whether it was an improvement."""

from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.fitness import weight_for
from stage2_ga.paper.operators import copy_genes
from stage2_ga.paper.parameters import Parameters
from stage2_ga.paper.scores import (
    COST,
    FITNESS,
    PENALTIES,
    SHORTFALL,
    VIOLATED,
)
from stage2_ga.paper.state import BEST_COST, FOUND_BY, State
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel


@kernel
def keep_best(encoding: Encoding, state: State, individuals: Ints, scores: Ints) -> bool:
    """Note the cheapest solution, however it ranks. True if it is the best yet."""
    best, least = -1, state.progress[BEST_COST]
    for index in range(len(individuals)):
        cost = scores[COST, index] + encoding.shortfall_price * scores[SHORTFALL, index]
        if (encoding.shortfall_price >= 0 or scores[SHORTFALL, index] == 0) and cost < least:
            best, least = index, cost
    if best >= 0:
        state.progress[BEST_COST], state.progress[FOUND_BY] = least, state.origins[best]
        copy_genes(individuals[best], state.best)
    return best >= 0


@kernel
def set_record(
    encoding: Encoding,
    state: State,
    population: int,
    scores: Ints,
    fittest: int,
    parameters: Parameters,
) -> bool:
    """True if this individual is the population's fittest yet, at the present penalty weight.

    Fitnesses compare only at one weight, so the best is recorded for every weight that may come.
    If only the last record holder were weighed afresh, two solutions could take turns to beat each
    other as the weight swings, and the run would never stop.
    """
    record = state.record[population]
    is_record = scores[FITNESS, fittest] < record[state.violated[population]]
    for violated in range(len(record)):
        weight = weight_for(encoding, parameters, violated)
        fitness = scores[COST, fittest] + weight * scores[PENALTIES, fittest]
        record[violated] = min(record[violated], fitness)
    return bool(is_record)


@kernel
def adapt_penalty(
    state: State, population: int, scores: Ints, fittest: int, parameters: Parameters
) -> None:
    """The next weight goes by the cover constraints that the fittest individual violates."""
    settled = state.violated[population] == 0 or 0 in scores[SHORTFALL]
    state.violated[population] = (
        0 if settled and parameters.weight_settles else scores[VIOLATED, fittest]
    )
