"""The co-operating populations (section 6): what each is scored on, and where its parents live."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stage2_ga.paper.encoding import Encoding, packed
from stage2_ga.paper.parameters import Parameters
from ward_model.problems.patterns import Ints

Grades = tuple[int, ...]


class Hierarchy(NamedTuple):
    """Populations from the lowest level up. The last is the main one.

    A recipe for grade-based crossover names, for each grade, the population that supplies it.
    """

    first_place: Ints  # by population, and one more for the end
    scored: NDArray[np.bool_]  # by population and grade
    substitutes: NDArray[np.bool_]  # by population: whether higher grades cover for lower ones
    demand: Ints  # by population, grade and word
    first_recipe: Ints  # by population, and one more for the end
    recipes: Ints  # by recipe and grade


def grade_groups(grades: Grades) -> list[Grades]:
    """The grades of each sub-population: each alone, then all above or below a boundary, then all.

    >>> grade_groups((1, 2, 3))
    [(1,), (2,), (3,), (1, 2), (1, 3), (2, 3), (1, 2, 3)]
    """
    if len(grades) < 2:
        return []
    above = [grades[:cut] for cut in range(2, len(grades))]
    ends = [grades[::2]] if len(grades) == 3 else []
    beneath = [grades[cut:] for cut in range(1, len(grades) - 1)]
    return [*_singly(grades), *above, *ends, *beneath, grades]


def build_hierarchy(encoding: Encoding, parameters: Parameters) -> Hierarchy:
    """Without co-operation, or with one grade on the staff, there is only the main population."""
    num_grades = len(encoding.demand)
    staffed = tuple(np.flatnonzero(np.diff(encoding.first_nurse)).tolist())
    groups = grade_groups(staffed) if parameters.cooperation else []
    sizes = [parameters.sub_population] * len(groups)
    sizes.append(parameters.main_population if groups else parameters.population)

    scored = np.array([[grade in group for grade in range(num_grades)] for group in groups], bool)
    scored = np.vstack([scored.reshape(-1, num_grades), np.ones(num_grades, bool)])
    substitutes = np.array([*(group == staffed for group in groups), True])
    demand = [*(_demand(encoding.demand, group, staffed) for group in groups), encoding.demand]
    scored[substitutes] = True

    recipes = [[_singly(group)] if len(group) > 1 else [] for group in groups]
    recipes.append(_partitions(groups, staffed))
    sources = [
        _sources(parts, groups, num_grades) for of_population in recipes for parts in of_population
    ]
    return Hierarchy(
        first_place=np.cumsum([0, *sizes]),
        scored=scored,
        substitutes=substitutes,
        demand=packed(np.array(demand), encoding),
        first_recipe=np.cumsum([0, *map(len, recipes)]),
        recipes=np.array(sources, np.int64).reshape(-1, num_grades),
    )


def _singly(grades: Grades) -> list[Grades]:
    return [(grade,) for grade in grades]


def _demand(demand: Ints, group: Grades, staffed: Grades) -> Ints:
    """Each grade's own share of demand or, for the group of all grades, total demand alone."""
    by_grade = np.zeros_like(demand)
    if group == staffed:
        by_grade[-1] = demand.max(axis=0)
    else:
        by_grade[list(staffed)] = np.diff(demand[list(staffed)], axis=0, prepend=0).clip(min=0)
    return by_grade


def _partitions(groups: list[Grades], staffed: Grades) -> list[list[Grades]]:
    """The ways in which sub-populations make a whole individual for the main one."""
    if not groups:
        return []
    pairs = [
        [group, rest]
        for group in groups
        if (rest := tuple(grade for grade in staffed if grade not in group)) in groups
        and group < rest
    ]
    alone = [_singly(staffed)] if len(staffed) > 2 else []
    return [*alone, *pairs, [staffed]]


def _sources(parts: list[Grades], groups: list[Grades], num_grades: int) -> list[int]:
    """For each grade, the population that supplies it. A grade in no part goes with the first."""
    source = {grade: groups.index(part) for part in parts for grade in part}
    return [source.get(grade, groups.index(parts[0])) for grade in range(num_grades)]
