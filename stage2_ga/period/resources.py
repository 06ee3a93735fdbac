"""Totals, mixes and outsize sequences in one form: a resource that labels use, within limits.

A resource is either *embedded*, so that the nodes of her graph keep its level, or *dualised*, as a
row of the relaxation.
"""

from collections import abc
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stage2_ga.period.automaton import Automaton, counted_sequences
from ward_model.problems.patterns import Ints
from ward_model.problems.period.terms import Mix, Sequence, Total
from ward_model.solving.compiled import kernel

HARD = -1  # in place of a price

# The columns of a table of limits. A resource's value is from LEAST to MOST, or else it pays UNDER
# or OVER for each unit. A mix's value must also be among `values[FIRST:END]`, once OFFSET is added.
# PRICE is what the relaxation last paid for a unit: above 0 to raise the value, below 0 to cut it.
LEAST, MOST, UNDER, OVER, FIRST, END, OFFSET, PRICE = range(8)


Table = NDArray[np.int32]


class Resources(NamedTuple):
    amounts: Table  # by label and resource
    limits: Ints
    values: Ints

    @property
    def size(self) -> int:
        return len(self.limits)

    @property
    def steps(self) -> Ints:
        """The most that each can gain on one date."""
        return _steps(self.amounts)

    def priced(self, prices: Ints) -> "Resources":
        limits = self.limits.copy()
        limits[:, PRICE] = prices
        return self._replace(limits=limits)

    def only(self, chosen: Ints | abc.Sequence[int]) -> "Resources":
        places = np.asarray(chosen, np.int64)
        return Resources(self.amounts.take(places, 1), self.limits.take(places, 0), self.values)

    def given(self, labels: Ints, fixed: Ints) -> "Resources":
        """What is left to count on these labels, on a path that has the `fixed` ones too."""
        counted, limits = self.amounts.take(fixed, 0).sum(axis=0), self.limits.copy()
        limits[:, LEAST] -= counted
        limits[:, MOST] -= counted
        limits[:, OFFSET] += counted
        return Resources(self.amounts.take(labels, 0), limits, self.values)


@kernel
def _steps(amounts: Table) -> Ints:
    """NumPy is slow over a table this narrow."""
    steps = np.ones(amounts.shape[1], np.int64)
    for label in range(len(amounts)):
        for k in range(len(steps)):
            steps[k] = max(steps[k], amounts[label, k])
    return steps


class _Resource(NamedTuple):
    amounts: Ints
    least: int
    most: int
    under: int | None = None
    over: int | None = None
    values: tuple[int, ...] = ()


def resources_of(
    automaton: Automaton,
    days: int,
    codes: abc.Sequence[str],
    terms: abc.Iterable[Total | Mix | Sequence],
) -> Resources:
    """One for each total and each mix, and one for each date on which a sequence may begin."""
    maker = _Maker(automaton, days, codes)
    columns, limits, values = [], [], list[int]()
    for resource in (resource for term in terms for resource in maker.resources(term)):
        prices = (HARD if price is None else price for price in (resource.under, resource.over))
        ends = (len(values), len(values) + len(resource.values))
        limits.append((resource.least, resource.most, *prices, *ends, 0, 0))
        columns.append(resource.amounts.astype(np.int32))
        values += resource.values
    amounts = np.array(columns, np.int32).reshape(len(columns), len(automaton.dates))
    return Resources(
        amounts.T.copy(),
        np.array(limits, np.int64).reshape(-1, PRICE + 1),
        np.array(values, np.int64),
    )


class _Maker:
    def __init__(self, automaton: Automaton, days: int, codes: abc.Sequence[str]) -> None:
        self._automaton, self._days, self._codes = automaton, days, codes

    def resources(self, term: Total | Mix | Sequence) -> abc.Iterator[_Resource]:
        if isinstance(term, Total):
            yield self._total(term)
        elif isinstance(term, Mix):
            yield self._mix(term)
        else:
            yield from (self._occurrence(term, start) for start in term.starts_within(self._days))

    def _total(self, total: Total) -> _Resource:
        counted = (
            [stretch.start for stretch in total.stretches] if total.per_stretch else total.window
        )
        amounts = self._amounts(dict(total.amounts), counted)
        for sequence in counted_sequences(total, self._codes):
            ends = np.zeros(self._days, bool)
            ends[[start + len(sequence.steps) - 1 for start in sequence.starts or ()]] = True
            amounts += self._automaton.completing[sequence.steps] & ends[self._automaton.dates]
        most = max(total.ceiling, total.least) if total.most is None else total.most
        return _Resource(amounts, total.least, most, total.under, total.over)

    def _mix(self, mix: Mix) -> _Resource:
        """The count of each kind is one digit of the resource's level."""
        dates = len(mix.window)
        places = [(dates + 1) ** digit for digit in range(len(mix.kinds))]
        kinds = list(zip(mix.kinds, places, strict=True))
        amounts = {
            code: sum(amount for kind, amount in kinds if code in kind) for code in self._codes
        }
        possible = (counts for counts in mix.allowed if max(counts, default=0) <= dates)
        values = sorted(int(np.dot(counts, places)) for counts in possible) or [-1]
        return _Resource(
            self._amounts(amounts, mix.window), values[0], values[-1], None, None, (*values,)
        )

    def _occurrence(self, sequence: Sequence, start: int) -> _Resource:
        """It occurs if every step matches."""
        matches = np.zeros((self._days, len(self._codes)), np.int64)
        for date, step in enumerate(sequence.steps, start):
            matches[date] = [code in step for code in self._codes]
        amounts = matches[self._automaton.dates, self._automaton.codes]
        return _Resource(amounts, 0, len(sequence.steps) - 1, over=sequence.cost)

    def _amounts(self, amounts: abc.Mapping[str, int], dates: abc.Sequence[int]) -> Ints:
        within = np.zeros(self._days, np.int64)
        within[np.array(dates, np.int64)] = 1
        by_code = np.array([amounts.get(code, 0) for code in self._codes], np.int64)
        return np.asarray(by_code[self._automaton.codes] * within[self._automaton.dates])
