"""The Lagrangian relaxation of a weekly problem's cover, which `ga` and `tabu` both price with.

Each cover row, of a grade and a slot, has a Lagrange multiplier. A pattern *earns* those of all the
rows that it covers. They are whole numbers or floats, and flat: the slots of each grade in turn.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ward_model.solving.compiled import kernel


@kernel
def earnings_at(multipliers: NDArray[Any], grades: int, slots: int) -> NDArray[Any]:
    """For each grade, what every subset of each third of the slots earns."""
    width = (slots + 2) // 3
    tables = np.zeros((grades, 3 << width), multipliers.dtype)
    for slot in range(slots):
        third, bit = divmod(slot, width)
        first, paid = third << width, 0
        for grade in range(grades - 1, -1, -1):
            paid += multipliers[grade * slots + slot]  # she counts for lower grades too
            for subset in range(first, first + (1 << bit)):
                tables[grade, subset + (1 << bit)] = tables[grade, subset] + paid
    return tables


@kernel
def earned(mask: int, table: NDArray[Any], slots: int) -> Any:
    """What a pattern earns, by its grade's table, in three look-ups."""
    width = (slots + 2) // 3
    size = 1 << width
    first = table[np.uint64(mask & (size - 1))]
    second = table[np.uint64(size + ((mask >> width) & (size - 1)))]
    return first + second + table[np.uint64(2 * size + (mask >> 2 * width))]
