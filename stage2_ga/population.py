"""What `ga` keeps and selects from, on weeks and on periods alike."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

WARD_SIZE = 30  # nurses. Past this, patience shrinks


class Member(NamedTuple):
    """A roster. Cover ranks before cost.

    For a week, `genes` has each nurse's pattern and `sides` her side's code. For a period, they
    have her code on each date, and whether she works it.
    """

    missing: int  # nurses, over all hard rows
    cost: int
    genes: NDArray[Any]
    sides: NDArray[Any]

    @property
    def rank(self) -> tuple[int, int]:
        return self.missing, self.cost


class Tally(NamedTuple):
    """A climb's best score so far, the sweeps done, and the sweep at which it will end."""

    missing: int
    cost: int
    sweeps: int
    end: int


class Population:
    """The best rosters so far, with as many different `sides` as can be had.

    With a `niche`, there is crowding: two rosters whose sides differ in a smaller share than that
    compete for one place.
    """

    def __init__(self, size: int, niche: float = 0) -> None:
        self.members: list[Member] = []  # best first
        self._size, self._niche = size, niche

    @property
    def is_full(self) -> bool:
        return len(self.members) == self._size

    def select(self, rng: np.random.Generator) -> Member:
        """A binary tournament: the better of two members drawn at random."""
        return self.members[int(min(rng.random(), rng.random()) * len(self.members))]

    def add(self, new: Member) -> None:
        """Take in any roster that is not here yet. The newer of two equals ranks first."""
        if new.genes.tobytes() in (member.genes.tobytes() for member in self.members):
            return
        if (rival := self._rival(new)) is not None:
            if self.members[rival].rank < new.rank:
                return
            del self.members[rival]
        self.members.insert(0, new)
        self.members.sort(key=lambda member: member.rank)
        if len(self.members) > self._size:
            del self.members[self._least_useful()]

    def _rival(self, new: Member) -> int | None:
        if not self._niche or not self.members:
            return None
        apart = [np.count_nonzero(member.sides != new.sides) for member in self.members]
        return int(np.argmin(apart)) if min(apart) < self._niche * new.sides.size else None

    def _least_useful(self) -> int:
        """The worst member that repeats a better one's sides, or else the worst of all."""
        seen, worst = set(), -1
        for rank, member in enumerate(self.members):
            if (split := member.sides.tobytes()) in seen:
                worst = rank
            seen.add(split)
        return worst


def patience_for(nurses: int, patience: int) -> int:
    """Fewer children past a ward's size, where each takes longer and is better guided."""
    return math.ceil(patience * min(1, math.sqrt(WARD_SIZE / nurses)))
