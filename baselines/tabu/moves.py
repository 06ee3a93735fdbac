"""The simple move: one nurse takes another of her patterns."""

import numpy as np

from baselines.tabu.state import TINY, TabuState, side_of, uniform
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel, trailing_zeros

EITHER_SIDE = -1


@kernel
def assign(state: TabuState, nurse: int, pattern: int) -> None:
    """Give the nurse this pattern, make her tabu, and bring every count up to date."""
    settings, counters, patterns, roster, cover, splits = state
    now, old, new = counters[0], roster.masks[nurse], patterns.masks[pattern]
    was, side = side_of(old, settings), side_of(new, settings)
    for grade in range(patterns.grades[nurse], len(cover.spare)):
        changed = old ^ new
        while changed:
            slot = trailing_zeros(changed)
            changed &= changed - 1
            before = cover.spare[grade, slot]
            cover.spare[grade, slot] += 1 if new >> slot & 1 else -1
            now["shortfall"] += min(before, 0) - min(cover.spare[grade, slot], 0)
        for part in range(2):
            splits.spare[grade, part] += (side - was) * splits.gains[nurse, part]
    if side != was:
        now["split"] ^= splits.keys[nurse]
    now["cost"] += patterns.costs[pattern] - roster.costs[nurse]
    roster.masks[nurse], roster.costs[nurse] = new, patterns.costs[pattern]
    roster.tabu_until[nurse] = now["step"] + 1 + settings.nurse_tenure


@kernel
def keep_if_best(state: TabuState) -> None:
    now, price = state.counters[0], state.settings.shortfall_price
    if now["shortfall"] and price == np.inf:
        return
    cost = now["cost"] + (int(price) * now["shortfall"] if now["shortfall"] else 0)
    if cost < now["best_cost"]:
        now["best_cost"], now["best_step"] = cost, now["step"]
        for nurse in range(len(state.roster.masks)):
            state.roster.best_masks[nurse] = state.roster.masks[nurse]


@kernel
def shuffle_nurses(state: TabuState) -> None:
    order, counters = state.roster.order, state.counters
    for place in range(len(order)):
        other = place + int(uniform(counters) * (len(order) - place))
        order[place], order[other] = order[other], order[place]


@kernel
def move_to_side(state: TabuState, nurse: int, side: int) -> None:
    """Give the nurse her best pattern on that side, whether or not she is tabu."""
    assign(state, nurse, best_move(state, np.full(1, nurse), side)[1])


@kernel
def best_move(state: TabuState, nurses: Ints, side: int) -> tuple[int, int, float]:
    """The (nurse, pattern, change in penalised cost) of the best move. Nurse -1 means none.

    With `EITHER_SIDE`, tabu nurses stay put, and a change of side must leave the week enough days
    and enough nights. It is one piece because it is the hottest loop.
    """
    settings, counters, patterns, roster, cover, splits = state
    now, grades = counters[0], len(cover.spare)
    best_nurse, best_pattern, least = -1, -1, np.inf
    for nurse in nurses:
        mask, wanted = roster.masks[nurse], side
        if side == EITHER_SIDE:
            if roster.tabu_until[nurse] > now["step"]:
                continue
            was = side_of(mask, settings)
            held = splits.held_until[nurse] > now["split_changes"]
            for grade in range(patterns.grades[nurse], grades):
                held |= splits.spare[grade, was] + (1 - 2 * was) * splits.gains[nurse, was] < 0
            wanted = was if held else EITHER_SIDE
        # A slot is worth the weights of its rows that are short without her.
        needed, staying = 0, float(roster.costs[nurse])
        for slot in range(len(cover.worth)):
            works, worth = mask >> slot & 1, 0.0
            for grade in range(patterns.grades[nurse], grades):
                worth += cover.weights[grade, slot] * (cover.spare[grade, slot] < works)
            cover.worth[slot] = worth
            needed |= (worth > 0) << slot
            staying -= worth * works
        for pattern in range(patterns.starts[nurse], patterns.ends[nurse]):
            new = patterns.masks[pattern]
            if wanted != EITHER_SIDE and side_of(new, settings) != wanted:
                continue
            change, useful = patterns.costs[pattern] - staying, new & needed
            while useful:
                change -= cover.worth[trailing_zeros(useful)]
                useful &= useful - 1
            stays = new == mask and patterns.costs[pattern] >= roster.costs[nurse]
            if change < least - TINY and not (stays and side == EITHER_SIDE):
                best_nurse, best_pattern, least = nurse, pattern, change
    return best_nurse, best_pattern, least


@kernel
def random_move(state: TabuState) -> tuple[int, int]:
    nurse = state.roster.order[0]
    first, end = state.patterns.starts[nurse], state.patterns.ends[nurse]
    return nurse, first + int(uniform(state.counters) * (end - first))


@kernel
def fix_by_reduced_cost(state: TabuState) -> None:
    """Close the patterns that no better roster can have. Each side keeps its best one."""
    settings, counters, patterns, _, _, splits = state
    now = counters[0]
    if now["best_cost"] == now["fixed_for"]:
        return
    now["fixed_for"] = now["best_cost"]
    gap = now["best_cost"] - 1 - settings.bound
    for nurse in range(len(patterns.grades)):
        end = patterns.starts[nurse]
        for pattern in range(end, patterns.ends[nurse]):
            mask, reduced = patterns.masks[pattern], patterns.reduced_costs[pattern]
            if reduced <= max(gap, splits.reduced_costs[nurse, side_of(mask, settings)]) + 0.001:
                patterns.masks[end], patterns.reduced_costs[end] = mask, reduced
                patterns.costs[end] = patterns.costs[pattern]
                end += 1
        patterns.ends[nurse] = end
