"""The search loop: strategic oscillation between restoring cover and lowering the cost.

Moves and chains descend on a penalised cost: that of the patterns, plus each row's weight for every
nurse missing from it. At a local optimum comes a *swing* of the oscillation: the weights change,
and the best move is made even if it is uphill.
"""

from baselines.tabu.chains import MoveGraph, try_nurse_chain, try_shift_chain
from baselines.tabu.moves import (
    EITHER_SIDE,
    assign,
    best_move,
    fix_by_reduced_cost,
    keep_if_best,
    move_to_side,
    random_move,
    shuffle_nurses,
)
from baselines.tabu.splits import change_split, describe_sides, split_bound
from baselines.tabu.state import TINY, TabuState, uniform
from ward_model.solving.compiled import kernel

# A row's weight is its multiplier plus an extra, which each swing changes.
WEIGHT_STEP = 0.3  # in cost scales: added on average to a short row's extra, to restore cover
WEIGHT_GROWTH = 0.1  # the share by which that extra grows as well
WEIGHT_DECAY = 0.7  # the share of every extra that is kept, when the search turns to the cost
RANDOM_MOVES = 0.05  # share of swings that make a random move, which breaks long cycles
MOST_WEIGHT = 1e7  # in cost scales. With a larger extra, rounding errors would hide real gains

STEP_KINDS = ("priced start", "change of split", "move", "shift chain", "nurse chain", "swing")
START, SPLIT, MOVE, SHIFT_CHAIN, NURSE_CHAIN, SWING = range(len(STEP_KINDS))


@kernel
def start(state: TabuState) -> None:
    """Give each nurse in turn her best pattern on the side of least reduced cost."""
    describe_sides(state)
    reduced_costs = state.splits.reduced_costs
    for nurse in state.roster.order:
        move_to_side(state, nurse, int(reduced_costs[nurse, 1] < reduced_costs[nurse, 0]))
    keep_if_best(state)


@kernel
def advance(state: TabuState, graph: MoveGraph, steps: int, target: int) -> None:
    """Take so many steps, or stop sooner with a roster that costs no more than `target`."""
    settings, now = state.settings, state.counters[0]
    for _ in range(steps):
        if now["best_cost"] <= target:
            return
        now["step"] += 1
        shuffle_nurses(state)
        if settings.night_slots and _split_is_exhausted(state):
            kind = SPLIT
            change_split(state)
        else:
            nurse, pattern, change = best_move(state, state.roster.order, EITHER_SIDE)
            if change < -TINY:
                kind = MOVE
                assign(state, nurse, pattern)
            elif settings.shift_chains and try_shift_chain(state, graph):
                kind = SHIFT_CHAIN
            elif settings.nurse_chains and try_nurse_chain(state, graph):
                kind = NURSE_CHAIN
            else:
                kind = SWING
                _oscillate(state)
                if uniform(state.counters) < RANDOM_MOVES:
                    nurse, pattern = random_move(state)
                if nurse >= 0:
                    assign(state, nurse, pattern)
                fix_by_reduced_cost(state)
        keep_if_best(state)
        if now["best_step"] == now["step"]:
            now["found_by"] = kind


@kernel
def _split_is_exhausted(state: TabuState) -> bool:
    """Whether it has gone too long without a gain. That is sooner if its bound rules one out."""
    settings, now = state.settings, state.counters[0]
    age = now["step"] - max(now["split_step"], now["best_step"])
    if age > settings.split_steps:
        return True
    if age <= settings.hopeless_split_steps:
        return False
    return bool(split_bound(state) > now["best_cost"] - 1)


@kernel
def _oscillate(state: TabuState) -> None:
    """Raise the short rows' weights if restoring cover might beat the best. Else lower them all."""
    settings, counters, _, _, cover, _ = state
    spare, multipliers, weights = (
        cover.spare.ravel(),
        cover.multipliers.ravel(),
        cover.weights.ravel(),
    )
    cost, restorable = float(counters[0]["cost"]), False
    for row in range(len(spare)):
        if spare[row] < 0 and weights[row] < settings.shortfall_price:
            restorable = True
        elif spare[row] < 0:  # soft cover, which is not worth its full price
            cost -= spare[row] * weights[row]
    restore = restorable and cost < counters[0]["best_cost"]
    for row in range(len(spare)):
        extra = weights[row] - multipliers[row]
        if not restore:
            extra *= WEIGHT_DECAY
        elif spare[row] < 0:
            extra += (
                (WEIGHT_STEP * settings.cost_scale + WEIGHT_GROWTH * extra) * 2 * uniform(counters)
            )
        extra = min(extra, MOST_WEIGHT * settings.cost_scale)
        weights[row] = min(multipliers[row] + extra, settings.shortfall_price)
