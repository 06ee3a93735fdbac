"""Stage 1 over a period: is the staff enough, by grade and by group?

Work is measured in `amounts`: paid time or, on a weekly ward, shifts. What a nurse can give is a
knapsack, since her shifts must fit within her limits. Totals hide subtler shortages, so the bank
work found here is a lower bound.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ward_model.problems.period.terms import BARRED, OFF, Mix, Terms, Total
from ward_model.rules.cover import daily_teams, least_work, team_of
from ward_model.rules.horizon import Horizon
from ward_model.ward.demand import Need
from ward_model.ward.posts import JointDemand
from ward_model.ward.rows import ShiftDemand

Amounts = tuple[tuple[str, int], ...]  # by code


class Supply(NamedTuple):
    """The work that the staff of `row` must do on its shifts, and the most that they can."""

    row: ShiftDemand
    team: frozenset[int]
    needed: int
    available: int

    @property
    def missing(self) -> int:
        return max(self.needed - self.available, 0)


class HoursCount(NamedTuple):
    """`period` is in work, and `dates` has each date's shortages in nurses.

    No roster has less bank work than `floor`.
    """

    period: list[Supply]
    dates: list[list[Supply]]
    floor: int


class Surplus(NamedTuple):
    """So many `nurses` must do the `least` work, but the caps on cover leave the `allowed`."""

    nurses: int
    least: int
    allowed: int


def count_hours(
    horizon: Horizon, needs: Sequence[Need], staff: Sequence[Terms], amounts: Mapping[str, int]
) -> HoursCount:
    """Compare the work needed with the work available: for the ward, and for each need's team."""
    codes, days = tuple(horizon.ward.code_table.shifts), range(horizon.days)
    teams = [(need, team_of(horizon, need)) for need in needs if need.is_required]
    worked = horizon.ward.code_table.worked
    whole_ward = ShiftDemand(worked), frozenset(range(len(staff)))
    rows = [
        whole_ward,
        *(
            (ShiftDemand(worked, grade=need.row.grade, group=need.row.group), team)
            for need, team in teams
            if not (need.row.nurse or isinstance(need.row, JointDemand))
        ),
    ]
    rows += [(need.row, team) for need, team in teams if not need.row.nurse]
    open_cells = np.array([terms.costs[:, 1:] != BARRED for terms in staff])
    open_cells = open_cells.reshape(-1, len(days), len(codes))
    period, dates, by_date = [], [list[Supply]() for _ in days], [0] * len(days)
    for row, team in {(row.shifts, team): (row, team) for row, team in reversed(rows)}.values():
        within = [
            need for need, members in teams if members <= team and _is_within(horizon, need, row)
        ]
        counted = {code: amounts[code] for code in row.shifts}
        needed = sum(least_work(within, date, counted) for date in days)
        available = sum(most_work(staff[place], codes, counted) for place in team)
        period.append(Supply(row, team, needed, available))

        columns = [codes.index(code) for code in row.shifts]
        is_free = np.asarray(open_cells[:, :, columns].any(axis=2))
        for date, on_date in enumerate(daily_teams(horizon, Need(row, (), ()))):
            shifts = least_work(within, date, dict.fromkeys(row.shifts, 1))
            able = int(is_free[list(on_date), date].sum())
            if (short := Supply(row, on_date, shifts, able)).missing:
                dates[date].append(short)
                by_date[date] = max(by_date[date], short.missing * min(counted.values()))
    floor = max(sum(by_date), *(supply.missing for supply in period))
    return HoursCount(period[::-1], dates, fewest_above(floor, tuple(amounts.values())))


def count_surplus(
    horizon: Horizon, needs: Sequence[Need], staff: Sequence[Terms], amounts: Mapping[str, int]
) -> Surplus | None:
    """The nurses whose every shift is capped by a need, if they must work more than that allows."""
    codes = tuple(horizon.ward.code_table.shifts)
    capped = [(need, team_of(horizon, need)) for need in needs if need.is_capped]
    least, nurses = 0, set[int]()
    for place, terms in enumerate(staff):
        limited = {code for need, team in capped if place in team for code in need.row.shifts}
        is_open = terms.costs[:, 1:] != BARRED
        hers = {
            code: amounts.get(code, 0)
            for code, used in zip(codes, is_open.any(axis=0), strict=True)
            if used
        }
        if hers and limited >= hers.keys():
            least += _least_work(terms, hers)
            nurses.add(place)
    allowed = sum(
        max(amounts.get(code, 0) for code in need.row.shifts)
        * (len(nurses & team) if most is None else most)
        for need, team in capped
        if nurses & team
        for most in need.most
    )
    return Surplus(len(nurses), least, allowed) if least > allowed else None


def _least_work(terms: Terms, amounts: Mapping[str, int]) -> int:
    """A lower bound on her work: no legal line of hers has less."""
    least = sum(min(map(sum, mix.allowed)) for mix in terms.mixes) * min(amounts.values())
    for total in terms.totals:
        sizes = dict(total.amounts)
        is_hard_least = total.under is None and total.least and not total.per_stretch
        if is_hard_least and OFF not in sizes and (counted := sizes.keys() & amounts.keys()):
            rate = min(Fraction(amounts[code], sizes[code]) for code in counted)
            least = max(least, math.ceil(total.least * rate))
    return fewest_above(least, tuple(amounts.values()))


def _is_within(horizon: Horizon, need: Need, row: ShiftDemand) -> bool:
    """Whether everybody who counts for the need, bank staff too, counts for the row."""
    grades = horizon.ward.grades
    groups = [need.row.group] if need.row.group else []
    if need.row.nurse or need.row == row:
        return True
    return replace(row, nurse=None).applies(grades, need.row.grade or grades[-1], groups)


def most_work(terms: Terms, codes: Sequence[str], amounts: Mapping[str, int]) -> int:
    """An upper bound on her work: no legal line of hers has more."""
    table = (terms.costs[:, 1:] != BARRED) * np.array([amounts.get(code, 0) for code in codes])
    hers = {
        code: amounts[code] for code, used in zip(codes, table.any(axis=0), strict=True) if used
    }
    by_date: list[int] = table.max(axis=1).tolist()
    limits: list[Total | Mix] = [*terms.totals, *terms.mixes]
    savings = [
        (sum(map(by_date.__getitem__, limit.window)) - most, limit.window)
        for limit in limits
        if hers and (most := _most_within(limit, hers)) is not None
    ]
    work, limited = sum(by_date), set[int]()
    for saving, window in sorted(savings, key=lambda pair: -pair[0]):
        if saving > 0 and limited.isdisjoint(window):
            work -= saving
            limited.update(window)
    return work


def _most_within(limit: Total | Mix, amounts: Mapping[str, int]) -> int | None:
    if isinstance(limit, Mix):
        best = [max(amounts.get(code, 0) for code in kind) for kind in limit.kinds]
        return max(int(np.dot(counts, best)) for counts in limit.allowed)
    if limit.most is None or limit.over is not None or limit.per_stretch:
        return None
    return _fullest(limit.amounts, limit.most, tuple(amounts.items()))


@lru_cache(maxsize=1024)  # a weekly limit is the same in each week, and for most nurses
def _fullest(counted: Amounts, most: int, amounts: Amounts) -> int | None:
    """The most work within a limit on what is `counted`. None if some shift does not count."""
    sizes = dict(counted)
    if any(code not in sizes for code, _ in amounts):
        return None
    fullest = _sums(tuple(sizes[code] for code, _ in amounts), most).bit_length() - 1
    return max(fullest * amount // sizes[code] for code, amount in amounts)


def fewest_above(work: int, amounts: tuple[int, ...]) -> int:
    """The least work that whole shifts add up to, and that is at least so much."""
    amounts = tuple(filter(None, amounts)) or (1,)
    # By Schur's bound, past this they make every multiple of their greatest common divisor.
    if work >= min(amounts) * max(amounts):
        return work + -work % math.gcd(*amounts)
    above = _sums(amounts, work + min(amounts)) >> work
    return work + (above & -above).bit_length() - 1


@lru_cache(maxsize=1024)
def _sums(sizes: tuple[int, ...], most: int) -> int:
    """Subset sums, with repeats: a bit for each total up to `most` that these sizes make."""
    reached = 1
    for size in set(sizes):
        while size <= most:
            reached, size = (reached | reached << size) & (2 << most) - 1, 2 * size
    return reached
