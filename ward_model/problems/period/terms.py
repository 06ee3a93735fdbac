"""The terms language: all that a solver is told about a period. No ward word survives into it.

Dates are numbered from 0. A *code* is a shift's name, or `OFF`. A *cell* is one code on one date,
and a *row* is a nurse's code on every date. A price of None makes a term hard.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ward_model.errors import Fault, InputError
from ward_model.messages.solvers import PeriodProblems
from ward_model.problems.patterns import Ints

OFF = "-"
BARRED = -1  # in place of a cell's cost

Limited = TypeVar("Limited", "Total", "Cover")
CodeSet = frozenset[str]
Dates = range | tuple[int, ...]  # in order, each once


@dataclass(frozen=True, init=False)
class Sequence:
    """Codes on consecutive dates, one from each step: banned, or at `cost` for each occurrence.

    It may begin on any of `starts`, or on any date at all. It counts only where all its steps fall
    within the period. So a rule that reaches back before the period is given as the rest of its
    sequence, with `starts=[0]`.

    >>> no_early_after_late = Sequence([["L"], ["E"]])
    >>> lone_shift = Sequence([[OFF], ["E", "L"], [OFF]], cost=2)
    """

    steps: tuple[CodeSet, ...]
    cost: int | None
    starts: Dates | None

    def __init__(
        self,
        steps: Iterable[Collection[str]],
        cost: int | None = None,
        starts: Iterable[int] | None = None,
    ) -> None:
        dates = None if starts is None else _dates(starts)
        _fill(self, steps=tuple(map(_codes, steps)), cost=cost, starts=dates)

    def starts_within(self, days: int) -> Dates:
        """The dates on which it can begin, and still end within so many days."""
        room = range(days - len(self.steps) + 1)
        return (
            room if self.starts is None else tuple(start for start in self.starts if start in room)
        )


@dataclass(frozen=True, init=False)
class Total:
    """The sum of each code's amount over a window of dates is from `least` to `most`.

    Each unit below costs `under`, and each above `over`. With `per_stretch` the amounts are 1, and
    each unbroken stretch of the window counts once at most, as a weekend does.

    Each occurrence of one of its `sequences` adds 1 too, and their own costs are not looked at.
    They count only where they lie within the span of the window.

    >>> minutes = Total({"E": 450, "N": 690}, range(28), least=8_640, most=9_360)
    >>> one_weekend = Total({"E": 1, "N": 1}, [5, 6, 12, 13], most=1, per_stretch=True)
    >>> two_pairs_off = Total({}, range(28), least=2, sequences=[Sequence([OFF, OFF])])
    """

    amounts: tuple[tuple[str, int], ...]
    window: Dates
    least: int
    most: int | None
    under: int | None
    over: int | None
    per_stretch: bool
    sequences: tuple[Sequence, ...]

    def __init__(
        self,
        amounts: Mapping[str, int],
        window: Iterable[int],
        least: int = 0,
        most: int | None = None,
        *,
        under: int | None = None,
        over: int | None = None,
        per_stretch: bool = False,
        sequences: Iterable[Sequence] = (),
    ) -> None:
        _fill(self, amounts=tuple(sorted(pair for pair in amounts.items() if pair[1])))
        _fill(self, window=_dates(window), least=least, most=most, under=under, over=over)
        _fill(self, per_stretch=per_stretch, sequences=tuple(map(self._inside, sequences)))

    def _inside(self, sequence: Sequence) -> Sequence:
        first, end = (self.window[0], self.window[-1] + 1) if self.window else (0, 0)
        starts = (start for start in sequence.starts_within(end) if start >= first)
        return Sequence(sequence.steps, None, starts)

    def within(self, least: int, most: int | None, price: int | None = None) -> Total:
        """The same sum, with these limits. They are hard unless each unit outside has a price."""
        return _with_limits(self, least, most, price)

    @property
    def codes(self) -> CodeSet:
        """Those that can add to it."""
        steps = (step for sequence in self.sequences for step in sequence.steps)
        return frozenset(code for code, _ in self.amounts).union(*steps)

    @property
    def step(self) -> int:
        """The most that one code, or one occurrence, adds."""
        return max((amount for _, amount in self.amounts), default=min(len(self.sequences), 1))

    @property
    def stretches(self) -> list[range]:
        """The parts of the window that count once each: single dates, unless `per_stretch`."""
        dates = self.window
        if not self.per_stretch or not dates:
            return [range(date, date + 1) for date in dates]
        gaps = [(before, after) for before, after in pairwise(dates) if after > before + 1]
        firsts = [dates[0], *(after for _, after in gaps)]
        lasts = [*(before for before, _ in gaps), dates[-1]]
        return [range(first, last + 1) for first, last in zip(firsts, lasts, strict=True)]

    @property
    def ceiling(self) -> int:
        """No row's sum is above this."""
        by_codes = len(self.window) * max((amount for _, amount in self.amounts), default=0)
        return by_codes + sum(len(sequence.starts or ()) for sequence in self.sequences)


@dataclass(frozen=True, init=False)
class Mix:
    """The counts of each kind of code over a window are one of those allowed. It is hard.

    >>> five_days_or_four_nights = Mix([["E", "L"], ["N"]], range(7), [(5, 0), (0, 4)])
    """

    kinds: tuple[CodeSet, ...]
    window: Dates
    allowed: tuple[tuple[int, ...], ...]

    def __init__(
        self,
        kinds: Iterable[Collection[str]],
        window: Iterable[int],
        allowed: Iterable[Iterable[int]],
    ) -> None:
        _fill(self, kinds=tuple(map(_codes, kinds)), window=_dates(window))
        _fill(self, allowed=tuple(sorted(set(map(tuple, allowed)))))


@dataclass(frozen=True, eq=False, init=False)
class Terms:
    """One nurse's terms. `costs[date, code]` is each cell's cost, or `BARRED` (-1).

    Its columns are the problem's `codes`: the day off, and then the shifts.
    """

    name: str
    costs: Ints = field(repr=False)
    sequences: tuple[Sequence, ...]
    totals: tuple[Total, ...]
    mixes: tuple[Mix, ...]

    def __init__(
        self,
        name: str,
        costs: ArrayLike,
        sequences: Iterable[Sequence] = (),
        totals: Iterable[Total] = (),
        mixes: Iterable[Mix] = (),
    ) -> None:
        _fill(self, name=name, costs=_whole_numbers(name, costs))
        _fill(self, sequences=tuple(sequences), totals=tuple(totals), mixes=tuple(mixes))


@dataclass(frozen=True, init=False)
class Cover:
    """A cover row: on this date, from `least` to `most` nurses have one of these codes.

    Each nurse missing costs `under`, and each one too many `over`. Only `nurses` count, by their
    places in the problem, or else everyone. `also` has further nurses who count by other codes.

    >>> two_on_earlies = Cover(0, ["E"], least=2, most=2, under=100, over=1)
    >>> only_beside_nurse_1 = Cover(0, ["E"], least=1, nurses=[1], also=[([OFF, "N"], [0])])
    """

    date: int
    codes: CodeSet
    least: int
    most: int | None
    under: int | None
    over: int | None
    nurses: frozenset[int] | None
    also: tuple[tuple[CodeSet, frozenset[int]], ...]

    def __init__(
        self,
        date: int,
        codes: Collection[str],
        least: int = 0,
        most: int | None = None,
        *,
        under: int | None = None,
        over: int | None = None,
        nurses: Iterable[int] | None = None,
        also: Iterable[tuple[Collection[str], Iterable[int]]] = (),
    ) -> None:
        _fill(self, date=date, codes=_codes(codes), least=least, most=most, under=under, over=over)
        _fill(self, nurses=None if nurses is None else frozenset(nurses))
        _fill(self, also=tuple((_codes(codes), frozenset(team)) for codes, team in also))

    @property
    def teams(self) -> tuple[tuple[CodeSet, frozenset[int] | None], ...]:
        """Each set of nurses that it counts, after the codes by which it counts them."""
        return ((self.codes, self.nurses), *self.also)

    def within(self, least: int, most: int | None, price: int | None = None) -> Cover:
        """The same count, with these limits. They are hard unless each nurse has a price."""
        return _with_limits(self, least, most, price)


def cost_at(limit: Total | Cover, value: int) -> int | None:
    """What a total or a cover row costs at this value, or None if the value breaks it."""
    if value < limit.least:
        return None if limit.under is None else limit.under * (limit.least - value)
    if limit.most is not None and value > limit.most:
        return None if limit.over is None else limit.over * (value - limit.most)
    return 0


def _fill(frozen: object, **values: object) -> None:
    vars(frozen).update(values)


def _with_limits(term: Limited, least: int, most: int | None, price: int | None) -> Limited:
    limited = object.__new__(type(term))
    vars(limited).update(vars(term), least=least, most=most, under=price, over=price)
    return limited


def _whole_numbers(name: str, costs: ArrayLike) -> Ints:
    with suppress(ValueError, TypeError, OverflowError), np.errstate(invalid="ignore"):
        if np.array_equal(whole := np.array(costs, np.int64, order="C"), costs):
            return whole
    raise InputError([Fault(f"nurse {name}", PeriodProblems.COSTS_NOT_WHOLE())])


def _codes(given: Collection[str]) -> CodeSet:
    """A string is one code, and not its letters."""
    return frozenset([given] if isinstance(given, str) else given)


def _dates(given: Iterable[int]) -> Dates:
    if isinstance(given, range) and given.step == 1:
        return given
    return tuple(sorted(set(map(int, given))))
