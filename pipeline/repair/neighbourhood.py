"""The nurses and dates that a repair looks at. On a small ward they are all of them."""

from collections import abc
from itertools import chain, zip_longest

from pipeline.repair.problem import CoverTarget, ReRosteringProblem
from ward_model.problems.period.terms import OFF

SMALL = 150  # nurses times dates. Up to this, every cell may change and the search has no limit
MOST_NURSES = 36  # who may move, beside those whose own rules are broken
MOST_CELLS = 4_000  # that may change in the search for the fewest bank hours
MOST_TRIED = 60  # nurses who are tried for a direct move into each gap
DIRECT_MOVES = 6  # the trying stops once so many have one
REACH = 3  # dates on each side of a gap on which a chain may change cells, on a period ward
WIDE_REACH = 28  # further dates, in the search for the fewest bank hours


def is_small(problem: ReRosteringProblem) -> bool:
    return len(problem.rows) * len(problem.future) <= SMALL


def troubled_dates(problem: ReRosteringProblem) -> set[int]:
    """Those that may still change, and that have a gap or a broken rule."""
    dates = {date for _, date in problem.gaps}.union(*problem.unsettled.values())
    return dates.intersection(problem.future)


def near_dates(problem: ReRosteringProblem) -> set[int]:
    """The dates on which a chain may change cells. A weekly contract ties a week together."""
    troubled, future = troubled_dates(problem), problem.future
    if is_small(problem):
        return set(future)
    if problem.has_weekly_contracts:
        weeks = {date // 7 for date in troubled}
        return {date for date in future if date // 7 in weeks or date - 1 in troubled}
    return {
        date for date in future if not troubled.isdisjoint(range(date - REACH, date + REACH + 1))
    }


def wide_dates(problem: ReRosteringProblem) -> set[int]:
    """The same, for the fewest bank hours: a week more or, on a period ward, `WIDE_REACH` more."""
    near, future = near_dates(problem), problem.future
    if problem.has_weekly_contracts:
        weeks = {date // 7 + later for date in troubled_dates(problem) for later in (0, 1)}
        return near | {date for date in future if date // 7 in weeks}
    return {
        date
        for date in future
        if not near.isdisjoint(range(date - WIDE_REACH, date + WIDE_REACH + 1))
    }


def free_nurses(problem: ReRosteringProblem, most: int = MOST_NURSES) -> list[int]:
    """The nurses who may move: the unsettled and then, gap by gap, the likeliest to help."""
    everyone = range(len(problem.rows))
    if len(everyone) <= most:
        return list(everyone)
    ranked = [_likeliest(problem, target, date) for target, date in problem.gaps]
    in_turn = (index for rank in zip_longest(*ranked) for index in rank if index is not None)
    partners = problem.pairs.partners[: most // 2]
    chosen = list(dict.fromkeys(chain(problem.unsettled, partners, in_turn, everyone)))
    return sorted(chosen[: most + len(problem.unsettled)])


def _likeliest(problem: ReRosteringProblem, target: CoverTarget, date: int) -> abc.Sequence[int]:
    """The nurses who might close this gap. Those with a direct move come first, by its price."""
    rows, horizon, shifts = problem.rows, problem.horizon, target.need.row.shifts
    if target.is_over(date):
        return [index for index in target.team(date) if rows[index][date] in shifts]
    week = slice(max(date - 3, 0), date + 4)

    def unlikeliness(index: int) -> tuple[bool, bool, bool]:
        row = rows[index]
        is_needed = not problem.can_spare(index, date, shifts[0])
        return is_needed, set(shifts).isdisjoint(row[week]), row[date] == OFF

    able = [
        index
        for index in target.team(date)
        if rows[index][date] not in shifts
        and (horizon.nurses[index].id, horizon.dates[date]) not in horizon.typed
        and not problem.ward.leave_on(horizon.nurses[index].id, horizon.dates[date])
    ]
    able.sort(key=unlikeliness)
    prices: dict[int, int] = {}
    for index in able[:MOST_TRIED]:
        if moves := [move for code in shifts if (move := problem.move_to(index, date, code))]:
            prices[index] = min(move.price for move in moves)
        if len(prices) == DIRECT_MOVES:
            break
    return [
        *sorted(prices, key=prices.__getitem__),
        *(index for index in able if index not in prices),
    ]
