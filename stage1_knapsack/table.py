"""The knapsack's dynamic program. Its state is the total of nights of the nurses so far.

Nurses come grade by grade, and each takes one of her options. After each grade, the states that
are short of that grade's needs are pruned.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ward_model.problems.patterns import Ints
from ward_model.rules.weekly_contract import Load

UNREACHABLE = -(2**40)  # in place of the days of a state that no choice reaches
INFINITE_SCORE = 2**62  # of such a state. No sum of prices comes near it
SPARE_NIGHTS = 7  # by which a first, smaller table may pass the nights that are likely to be needed
# A state has two aims, a low price and many days, so it keeps a label for each of several
# weightings: the one of least score = PRICE_WEIGHTS * price - DAY_WEIGHTS * days. The last
# weighting ignores prices, and so finds a choice whenever there is one.
DAY_WEIGHTS = np.array([0, 4, 12, 40, 2**19, 2**39, 1])
PRICE_WEIGHTS = np.array([1, 1, 1, 1, 1, 1, 0])
UNKNOWN_PRICE = 2**60  # of a label in the last weighting
SCORE, DAYS = range(2)  # a label's parts


class Option(NamedTuple):
    days: int
    nights: int
    price: int


Grades = Sequence[Sequence[Sequence[Option]]]  # by grade, then by nurse


def as_one(nurses: Sequence[Sequence[Option]], cap: int) -> list[Option]:
    """These nurses as one, without prices: their most days for each total of nights up to `cap`."""
    most_days = np.zeros(1, np.int64)
    for options in nurses:
        most_days = _most_days_with(most_days, options, cap)
    return [Option(days, nights, 0) for nights, days in enumerate(most_days.tolist()) if days >= 0]


def least_shortfalls(grades: Grades, needs: Sequence[Load]) -> list[int]:
    """For each grade and those above it, the fewest shifts by which they can miss their needs."""
    most_days, found = np.zeros(1, np.int64), []
    for nurses, (days, nights) in zip(grades, needs, strict=True):
        for options in nurses:
            most_days = _most_days_with(most_days, options, needs[-1][1])
        short = np.maximum(days - most_days, 0) + np.maximum(nights - np.arange(len(most_days)), 0)
        found.append(int(short.min()))
    return found


def _most_days_with(most_days: Ints, options: Sequence[Option], cap: int) -> Ints:
    """The most days for each total of nights, after one more nurse. The last is `cap` or more."""
    after = np.full(len(most_days) + max(option.nights for option in options), UNREACHABLE)
    for days, nights, _ in options:
        reached = after[nights : nights + len(most_days)]
        np.maximum(reached, most_days + days, out=reached)
    if len(after) > cap + 1:
        after[cap] = after[cap:].max()
    return after[: cap + 1]


def is_enough(grades: Grades, needs: Sequence[Load]) -> bool:
    """Whether any choice meets every grade's needs."""
    most_days = np.zeros(1, np.int64)
    for nurses, (days, nights) in zip(grades, needs, strict=True):
        for options in nurses:
            most_days = _most_days_with(most_days, options, needs[-1][1])
        most_days[:nights] = UNREACHABLE
        most_days[most_days < days] = UNREACHABLE
    return bool(most_days.max() >= 0)


def cheap_choice(grades: Grades, needs: Sequence[Load]) -> list[list[Load]]:
    """A load for each nurse that meets every grade's needs, at a low price. One must exist."""
    everyone = [options for nurses in grades for options in nurses]
    unforced = sum(min(options, key=lambda option: option.price).nights for options in everyone)
    most = sum(max(option.nights for option in options) for options in everyone)
    choice = _cheap_choice(grades, needs, min(needs[-1][1] + unforced + SPARE_NIGHTS, most))
    choice = choice or _cheap_choice(grades, needs, most)
    assert choice, "the staff is enough"
    return choice


def _cheap_choice(grades: Grades, needs: Sequence[Load], cap: int) -> list[list[Load]] | None:
    table = np.zeros((2, len(DAY_WEIGHTS), 1), np.int64)  # by part, weighting and total of nights
    steps, floor = [], 0  # the table starts at `floor` nights
    for nurses, need in zip(grades, needs, strict=True):
        taken = []
        for options in nurses:
            table, chosen = _table_with(table, options, cap - floor)
            taken.append(chosen)
        skipped = max(need[1] - floor, 0)
        if skipped >= table.shape[2]:
            return None
        table, sources = _pruned(table[:, :, skipped:], need[0])
        steps.append((taken, sources, skipped))
        floor += skipped
    weighting, nights = 0, int(table[SCORE, 0].argmin())
    if table[DAYS, 0, nights] < 0:
        return None
    choice = []
    for nurses, (taken, sources, skipped) in zip(reversed(grades), reversed(steps), strict=True):
        weighting, nights, loads = sources[weighting, nights], nights + skipped, []
        for options, chosen in zip(reversed(nurses), reversed(taken), strict=True):
            option = options[chosen[weighting, nights]]
            loads.append((option.days, option.nights))
            nights -= option.nights
        choice.append(loads[::-1])
    return choice[::-1]


def _table_with(table: Ints, options: Sequence[Option], cap: int) -> tuple[Ints, Ints]:
    """The table after one more nurse, and the option that she takes in each label."""
    width = min(table.shape[2] + max(option.nights for option in options), cap + 1)
    after = np.full((*table.shape[:2], width), UNREACHABLE)
    after[SCORE] = INFINITE_SCORE
    chosen = np.zeros(after.shape[1:], np.int16)
    step = np.empty((*table.shape[:2], 1), np.int64)
    for index, (days, nights, price) in enumerate(options):
        step[SCORE, :, 0] = PRICE_WEIGHTS * price - DAY_WEIGHTS * days
        step[DAYS] = days
        totals = slice(nights, nights + table.shape[2])
        reached = after[:, :, totals]
        tried = table[:, :, : reached.shape[2]] + step
        if index == 0:
            reached[:] = tried
            continue
        better = tried[SCORE] < reached[SCORE]
        np.minimum(reached[SCORE], tried[SCORE], out=reached[SCORE])
        reached[DAYS] += better * (tried[DAYS] - reached[DAYS])
        np.maximum(chosen[:, totals], better * np.int16(index), out=chosen[:, totals])
    return after, chosen


def _pruned(table: Ints, needed: int) -> tuple[Ints, Ints]:
    """Only the labels with the days needed. Each weighting takes the best that any has left."""
    alive = table[DAYS] >= needed
    days = np.where(alive, table[DAYS], 0)
    prices = np.where(
        PRICE_WEIGHTS[:, None], table[SCORE] + DAY_WEIGHTS[:, None] * days, UNKNOWN_PRICE
    )
    scores = PRICE_WEIGHTS[:, None, None] * prices - DAY_WEIGHTS[:, None, None] * days
    scores[:, ~alive] = INFINITE_SCORE
    sources = scores.argmin(axis=1)
    kept_days = np.take_along_axis(np.where(alive, days, UNREACHABLE), sources, 0)
    return np.array([scores.min(axis=1), kept_days]), sources
