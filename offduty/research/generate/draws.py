"""Random draws that stay the same for a seed on every platform and version."""

from collections.abc import Iterable, Mapping
from random import Random
from typing import TypeVar

Item = TypeVar("Item")


class Draws:
    """Built on `Random.random` alone, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: int, purpose: str) -> None:
        self._draw = Random(f"{purpose} {seed}").random

    def below(self, limit: int) -> int:
        return int(self._draw() * limit)

    def chance(self, probability: float) -> bool:
        return self._draw() < probability

    def weighted(self, weights: Mapping[Item, int]) -> Item:
        tickets = [item for item, weight in weights.items() for _ in range(weight)]
        return tickets[self.below(len(tickets))]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        return sorted(items, key=lambda _: self._draw())
