"""The genetic operators on weekly patterns: crossover and mutation."""

from typing import NamedTuple

import numpy as np

from stage2_ga.population import Member
from stage2_ga.weekly.choices import Flags
from ward_model.problems.patterns import Ints

BLANK = -1  # a gene that rebalancing fills with the pattern of least reduced cost


class Child(NamedTuple):
    """Genes that are not yet a roster. `agreed` marks the sides that both parents had."""

    masks: Ints
    sides: Ints
    agreed: Flags


def blank(nurses: int) -> Child:
    """A child without parents, for the first generation."""
    return Child(np.full(nurses, BLANK), np.full(nurses, BLANK), np.zeros(nurses, np.bool_))


def copy_of(parent: Member) -> Child:
    return Child(parent.genes, parent.sides, np.ones(len(parent.genes), np.bool_))


def cross(mother: Member, father: Member, grades: Ints, rng: np.random.Generator) -> Child:
    """Uniform crossover or, half of the time, one cut at a grade boundary. Grades are sorted."""
    if grades[0] < grades[-1] and rng.random() < 0.5:
        from_mother = grades <= rng.integers(grades[0], grades[-1])
    else:
        from_mother = rng.random(len(grades)) < 0.5
    return Child(
        np.where(from_mother, mother.genes, father.genes),
        np.where(from_mother, mother.sides, father.sides),
        mother.sides == father.sides,
    )


def mutate(child: Child, rate: float, rng: np.random.Generator) -> Child:
    """Blank each nurse's gene with this chance."""
    kept = rng.random(len(child.masks)) >= rate
    return Child(
        np.where(kept, child.masks, BLANK), np.where(kept, child.sides, BLANK), child.agreed & kept
    )
