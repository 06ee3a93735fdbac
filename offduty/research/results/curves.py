"""Time-to-target and convergence curves, summed over runs on one grid of times.

Only counts are kept, so memory does not grow with the number of runs.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from offduty.research.results.summary import relative_gap
from ward_model.solving.result import TracePoint

FIRST_DECADE, DECADES, STEPS_A_DECADE = -5, 11, 40
TIMES = 10.0 ** (FIRST_DECADE + np.arange(DECADES * STEPS_A_DECADE + 1) / STEPS_A_DECADE)

Floats = NDArray[np.float64]


class Distribution:
    """How many runs stand at each value at each of `TIMES`. A run that has ended keeps its last.

    Until its first value, a run stands at `start`.
    """

    def __init__(self, start: float) -> None:
        self.runs = 0
        self._start = start
        self._changes: dict[float, Floats] = defaultdict(lambda: np.zeros(len(TIMES)))

    def add(self, steps: Iterable[tuple[float, int]]) -> None:
        self.runs += 1
        before = self._start
        self._changes[before][0] += 1
        for seconds, exact in steps:
            moment, value = _grid_step(seconds), _rounded(exact)
            self._changes[before][moment] -= 1
            self._changes[value][moment] += 1
            before = value

    def share_within(self, most: float) -> Floats:
        changes = (change for value, change in self._changes.items() if value <= most)
        return np.cumsum(sum(changes, np.zeros(len(TIMES)))) / max(self.runs, 1)

    def quantile(self, share: float) -> Floats:
        """The least value that this share of the runs are at or under."""
        if not self.runs:
            return np.full(len(TIMES), self._start)
        values = sorted(self._changes)
        counts = np.cumsum([self._changes[value] for value in values], axis=1).cumsum(axis=0)
        below: NDArray[np.intp] = (counts < share * self.runs - 1e-9).sum(axis=0)
        return np.array(values, float)[below]

    def band(self) -> Floats:
        """The 10th, 50th and 90th percentiles, one a row."""
        return np.array([self.quantile(share) for share in (0.1, 0.5, 0.9)])


class Curves:
    """One solver's best cost and best bound over time, each less its instance's reference.

    `known` is the best cost's gap to the best known, in hundredths of a per cent.
    """

    def __init__(self) -> None:
        self.known = Distribution(math.inf)
        self.cost, self.bound = Distribution(math.inf), Distribution(-math.inf)
        self.first_event, self.last_end = math.inf, 0.0

    def add(self, trace: Sequence[TracePoint], reference: int, seconds: float) -> None:
        self.cost.add((at, cost - reference) for at, cost, _ in trace if cost is not None)
        # A bound above the reference has no proof that can be trusted.
        self.bound.add(
            (at, min(bound - reference, 0)) for at, _, bound in trace if bound is not None
        )
        found = [at for at, cost, bound in trace if at > 0 and (cost is not None or bound)]
        self.first_event = min([self.first_event, *found])
        self.last_end = max(self.last_end, seconds)

    def add_known(self, trace: Sequence[TracePoint], best_known: int) -> None:
        gaps = ((at, relative_gap(cost, best_known)) for at, cost, _ in trace if cost is not None)
        self.known.add((at, math.ceil(round(10_000 * gap, 6))) for at, gap in gaps)


def _grid_step(seconds: float) -> int:
    """The first of `TIMES` that is not earlier."""
    decades = math.log10(max(seconds, 10.0**FIRST_DECADE)) - FIRST_DECADE
    return min(math.ceil(decades * STEPS_A_DECADE - 1e-9), len(TIMES) - 1)


def _rounded(value: int) -> float:
    """Two figures, which is all that a plot shows."""
    return value if abs(value) < 100 else float(f"{value:.2g}")
