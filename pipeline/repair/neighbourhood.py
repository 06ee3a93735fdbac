"""The nurses and dates that a repair looks at. On a small ward they are all of them."""

from collections import abc
from itertools import chain, zip_longest

from pipeline.repair.situation import Post, Situation
from ward_model.problems.period.terms import OFF

SMALL = 150  # nurses times dates
MOST_NURSES = 36
MOST_CELLS = 4_000  # in the search for the fewest bank hours
DIRECT_WAYS, MOST_TRIED = 6, 60  # nurses, for each gap on a larger ward
REACH, WIDE_REACH = 3, 28  # dates on each side of a gap, on a period ward


def is_small(situation: Situation) -> bool:
    return len(situation.rows) * len(situation.future) <= SMALL


def troubled_dates(situation: Situation) -> set[int]:
    dates = {date for _, date in situation.gaps}.union(*situation.unsettled.values())
    return dates.intersection(situation.future)


def near_dates(situation: Situation) -> set[int]:
    """Those on which anything may change. A weekly contract ties a whole week together."""
    troubled, future = troubled_dates(situation), situation.future
    if is_small(situation):
        return set(future)
    if situation.ward.code_table.weekly:
        weeks = {date // 7 for date in troubled}
        return {x for x in future if x // 7 in weeks or x - 1 in troubled}
    return {x for x in future if not troubled.isdisjoint(range(x - REACH, x + REACH + 1))}


def wide_dates(situation: Situation) -> set[int]:
    """For the fewest bank hours, at any number of changes: a week more, or a month on each side."""
    near, future = near_dates(situation), situation.future
    if situation.ward.code_table.weekly:
        weeks = {date // 7 + later for date in troubled_dates(situation) for later in (0, 1)}
        return near | {x for x in future if x // 7 in weeks}
    return {x for x in future if not near.isdisjoint(range(x - WIDE_REACH, x + WIDE_REACH + 1))}


def helpers(situation: Situation, most: int = MOST_NURSES) -> list[int]:
    """The nurses who may move: the unsettled and then, gap by gap, the likeliest to help."""
    everyone = range(len(situation.rows))
    if len(everyone) <= most:
        return list(everyone)
    ranked = [_likeliest(situation, post, date) for post, date in situation.gaps]
    in_turn = (x for rank in zip_longest(*ranked) for x in rank if x is not None)
    chosen = list(dict.fromkeys(chain(situation.unsettled, in_turn, everyone)))
    return sorted(chosen[: most + len(situation.unsettled)])


def _likeliest(situation: Situation, post: Post, date: int) -> abc.Sequence[int]:
    """First those who could fill it with nobody else moved, cheapest first."""
    rows, horizon, shifts = situation.rows, situation.horizon, post.need.row.shifts
    if post.is_over(date):
        return [x for x in sorted(post.teams[date]) if rows[x][date] in shifts]
    week = slice(max(date - 3, 0), date + 4)

    def unlikeliness(place: int) -> tuple[bool, bool, bool]:
        row = rows[place]
        is_needed = not situation.can_spare(place, date, shifts[0])
        return is_needed, set(shifts).isdisjoint(row[week]), row[date] == OFF

    able = [
        x
        for x in sorted(post.teams[date])
        if rows[x][date] not in shifts
        and (horizon.nurses[x].id, horizon.dates[date]) not in horizon.typed
        and not situation.ward.leave_on(horizon.nurses[x].id, horizon.dates[date])
    ]
    able.sort(key=unlikeliness)
    prices: dict[int, int] = {}
    for place in able[:MOST_TRIED]:
        if ways := [way for code in shifts if (way := situation.way_to(place, date, code))]:
            prices[place] = min(way.price for way in ways)
        if len(prices) == DIRECT_WAYS:
            break
    return [*sorted(prices, key=prices.__getitem__), *(x for x in able if x not in prices)]
