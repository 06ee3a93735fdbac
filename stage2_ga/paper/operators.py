"""Selection, crossover, mutation (section 4), grade-based crossover and migration (section 6).

A population is a block of places in one array, and is kept in order from the fittest down.
"""

import numpy as np

from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.hierarchy import Hierarchy
from stage2_ga.paper.parameters import Parameters
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel
from ward_model.solving.random_stream import RandomStream, below, fraction


@kernel
def randomise(encoding: Encoding, individuals: Ints, stream: RandomStream) -> None:
    for place in range(len(individuals)):
        for nurse in range(individuals.shape[1]):
            choice = encoding.first_choice[nurse] + below(stream, encoding.num_choices[nurse])
            individuals[place, nurse] = encoding.choices[choice]


@kernel
def breed(
    encoding: Encoding,
    hierarchy: Hierarchy,
    everyone: Ints,
    population: int,
    offspring: Ints,
    parameters: Parameters,
    stream: RandomStream,
) -> int:
    """Fill `offspring` with children and then the elite. Returns the number of children."""
    first_place, first_recipe = hierarchy.first_place, hierarchy.first_recipe
    parents = everyone[first_place[population] : first_place[population + 1]]
    recipes = hierarchy.recipes[first_recipe[population] : first_recipe[population + 1]]
    elite = round(parameters.elite_share * len(offspring)) if parameters.elitism else 0
    children = offspring[: len(offspring) - elite]
    by_grade = children_by_grade(hierarchy, population, len(children), parameters)
    cross_by_grade(encoding, hierarchy, recipes, everyone, children[:by_grade], parameters, stream)
    cross_uniformly(parents, children[by_grade:], parameters, stream)
    if parameters.mutation:
        mutate(encoding, children, parameters.mutation_rate, stream)
    for rank in range(elite):
        copy_genes(parents[rank], offspring[len(children) + rank])
    return len(children)


@kernel
def children_by_grade(
    hierarchy: Hierarchy, population: int, children: int, parameters: Parameters
) -> int:
    """How many of them, from the first, come of grade-based crossover."""
    has_recipes = hierarchy.first_recipe[population] < hierarchy.first_recipe[population + 1]
    if parameters.grade_crossover and has_recipes:
        return round(parameters.grade_crossover_share * children)
    return 0


@kernel
def select(size: int, parameters: Parameters, stream: RandomStream) -> int:
    """A parent's rank, by a tournament. With two draws, that is linear rank selection."""
    rank = below(stream, size)
    if parameters.rank_selection:
        for _ in range(parameters.selection_pressure - 1):
            rank = min(rank, below(stream, size))
    return rank


@kernel
def cross_uniformly(
    parents: Ints, children: Ints, parameters: Parameters, stream: RandomStream
) -> None:
    """Two parents give two children: where one has the first parent's gene, the other does not."""
    nurses = parents.shape[1]
    # Each pair's mask is a stretch of one random strip, which saves a draw for every gene.
    swapped = np.empty(len(children) + 2 * nurses, np.int64)
    kept = parameters.first_parent_share if parameters.uniform_crossover else 1.0
    for place in range(len(swapped)):
        swapped[place] = -int(fraction(stream) >= kept)
    for child in range(0, len(children), 2):
        twin = min(child + 1, len(children) - 1)
        first = select(len(parents), parameters, stream)
        second = select(len(parents), parameters, stream)
        start = below(stream, len(swapped) - nurses)
        for nurse in range(nurses):
            one, other = parents[first, nurse], parents[second, nurse]
            change = (one ^ other) & swapped[np.uintp(start + nurse)]
            children[twin, nurse] = other ^ change
            children[child, nurse] = one ^ change


@kernel
def cross_by_grade(
    encoding: Encoding,
    hierarchy: Hierarchy,
    recipes: Ints,
    everyone: Ints,
    children: Ints,
    parameters: Parameters,
    stream: RandomStream,
) -> None:
    """Each child follows one recipe, with one parent from each population that it names."""
    first_place, first_nurse = hierarchy.first_place, encoding.first_nurse
    parent_in = np.empty(len(first_place), np.int64)
    for child in range(len(children)):
        recipe = below(stream, len(recipes))
        for grade in range(recipes.shape[1]):
            source = recipes[recipe, grade]
            size = first_place[source + 1] - first_place[source]
            parent_in[source] = first_place[source] + select(size, parameters, stream)
        for grade in range(recipes.shape[1]):
            parent = parent_in[recipes[recipe, grade]]
            for nurse in range(np.uintp(first_nurse[grade]), np.uintp(first_nurse[grade + 1])):
                children[child, nurse] = everyone[parent, nurse]


@kernel
def mutate(encoding: Encoding, children: Ints, rate: float, stream: RandomStream) -> None:
    """Give that share of all genes a random pattern."""
    for _ in range(int(rate * children.size + fraction(stream))):
        child, nurse = below(stream, len(children)), below(stream, children.shape[1])
        choice = encoding.first_choice[nurse] + below(stream, encoding.num_choices[nurse])
        children[child, nurse] = encoding.choices[choice]


@kernel
def migrate(everyone: Ints, first: int, last: int, newcomer: Ints, stream: RandomStream) -> None:
    """Bring in a random individual from outside the places `first` to `last`."""
    place = below(stream, len(everyone) - (last - first))
    copy_genes(everyone[place if place < first else place + last - first], newcomer)


@kernel
def copy_genes(source: Ints, target: Ints) -> None:
    """A slice assignment would take Numba seconds longer to compile."""
    for nurse in range(len(source)):
        target[nurse] = source[nurse]
