"""Random numbers for kernels: SplitMix64, whose stream no library's version can change."""

import numpy as np
from numpy.typing import NDArray

from ward_model.compiled import kernel

Dice = NDArray[np.uint64]


def new_dice(seed: int) -> Dice:
    return np.array([seed], np.uint64)


@kernel
def below(dice: Dice, limit: int) -> int:
    """A whole number from 0 to `limit` - 1, for a limit of up to 2**31."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(bits >> np.uint64(32))) * limit >> 32


@kernel
def fraction(dice: Dice) -> float:
    """At least 0, and less than 1."""
    return below(dice, 2**31) / 2**31


@kernel
def shuffle(items: NDArray[np.int64], dice: Dice) -> None:
    for place in range(len(items) - 1):
        drawn = place + below(dice, len(items) - place)
        items[place], items[drawn] = items[drawn], items[place]
