"""The day/night split: who is on nights. It has its own moves, bound and memory."""

import numpy as np

from baselines.tabu.moves import move_to_side
from baselines.tabu.multipliers import Floats
from baselines.tabu.state import TabuState, side_of, uniform
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel

MOST_CANDIDATES = 24  # nurses, among whom every change of one, two or three is tried
# These three are in cost scales, and are added to a split's bound when the next split is chosen.
SHORTFALL_PENALTY = 1e6  # for each shift by which the week's totals fall short
FREQUENCY_PENALTY = 0.5  # for each earlier visit to it, which diversifies the search
NOISE = 0.3  # the range of a random term for each nurse, which breaks near ties


@kernel
def describe_sides(state: TabuState) -> None:
    """Note each side's least reduced cost, and the most days and nights that it can give."""
    settings, _, patterns, _, cover, splits = state
    for nurse in range(len(patterns.grades)):
        most = np.zeros((2, 2), np.int64)
        for pattern in range(patterns.starts[nurse], patterns.ends[nurse]):
            mask = patterns.masks[pattern]
            side = side_of(mask, settings)
            splits.reduced_costs[nurse, side] = min(
                splits.reduced_costs[nurse, side], patterns.reduced_costs[pattern]
            )
            for part in range(2 if settings.night_slots else 0):
                shifts = 0
                for day in range(7):
                    shifts += mask >> (7 * part + day) & 1
                most[side, part] = max(most[side, part], shifts)
        for part in range(2):
            splits.gains[nurse, part] = most[1, part] - most[0, part]
            for grade in range(patterns.grades[nurse], len(cover.spare)):
                splits.spare[grade, part] += most[0, part]
    for grade in range(len(cover.spare)):
        for slot in range(14 if settings.night_slots else 0):
            splits.spare[grade, slot // 7] += cover.spare[grade, slot]


@kernel
def split_bound(state: TabuState) -> float:
    """No roster with the present split costs less. Infinite if the week's totals fall short."""
    settings, _, _, roster, _, splits = state
    for grade in range(len(splits.spare)):
        if min(splits.spare[grade, 0], splits.spare[grade, 1]) < 0:
            return np.inf
    bound = settings.bound
    for nurse in range(len(roster.masks)):
        bound += splits.reduced_costs[nurse, side_of(roster.masks[nurse], settings)]
    return bound


@kernel
def change_split(state: TabuState) -> None:
    """Send one to three nurses to their other side, and hold them there until the next change."""
    settings, counters, _, roster, _, splits = state
    now = counters[0]
    now["split_changes"] += 1
    now["split_step"] = now["step"]
    splits.visits[now["split"]] += 1
    splits.tabu_until[now["split"]] = now["split_changes"] + settings.split_tenure
    nurses, rises = _candidates_to_switch(state)
    for place in _best_change(state, nurses, rises):
        if place:
            move_to_side(state, nurses[place], 1 - side_of(roster.masks[nurses[place]], settings))
            splits.held_until[nurses[place]] = now["split_changes"] + 1


@kernel
def _candidates_to_switch(state: TabuState) -> tuple[Ints, Floats]:
    """A few nurses whose change of side would raise the bound little, and by about how much.

    Place 0 is nobody, so that one loop covers changes of one, two and three nurses.
    """
    settings, counters, _, roster, _, splits = state
    nurses, rises = np.zeros(MOST_CANDIDATES + 1, np.int64), np.zeros(MOST_CANDIDATES + 1)
    count = 1
    for nurse in roster.order:
        side = side_of(roster.masks[nurse], settings)
        if splits.reduced_costs[nurse, 1 - side] >= counters[0]["best_cost"] - settings.bound:
            continue
        rise = splits.reduced_costs[nurse, 1 - side] - splits.reduced_costs[nurse, side]
        rise += NOISE * settings.cost_scale * (uniform(counters) - 0.5)
        if count <= MOST_CANDIDATES:
            nurses[count], rises[count] = nurse, rise
            count += 1
        else:
            rival = 1 + int(uniform(counters) * MOST_CANDIDATES)
            if rise < rises[rival]:
                nurses[rival], rises[rival] = nurse, rise
    return nurses[:count], rises[:count]


@kernel
def _best_change(state: TabuState, nurses: Ints, rises: Floats) -> tuple[int, int, int]:
    """The places of the candidates whose change gives the best split that is not tabu.

    Best means first that the week's totals suffice, and then a low bound and few visits so far.
    """
    settings, counters, patterns, roster, _, splits = state
    now, spare = counters[0], splits.spare.ravel()
    keys, gains = np.zeros(len(nurses), np.int64), np.zeros((len(nurses), len(spare)), np.int64)
    for place in range(1, len(nurses)):
        nurse = nurses[place]
        keys[place], side = splits.keys[nurse], side_of(roster.masks[nurse], settings)
        for total in range(2 * patterns.grades[nurse], len(spare)):
            gains[place, total] = (1 - 2 * side) * splits.gains[nurse, total % 2]
    least, chosen = np.inf, (0, 0, 0)
    for first in range(1, len(nurses)):
        for second in range(first):
            for third in range(max(second, 1)):
                score = rises[first] + rises[second] + rises[third]
                if score >= least:
                    continue
                for total in range(len(spare)):
                    left = (
                        spare[total]
                        + gains[first, total]
                        + gains[second, total]
                        + gains[third, total]
                    )
                    score -= SHORTFALL_PENALTY * settings.cost_scale * min(0, left)
                split = now["split"] ^ keys[first] ^ keys[second] ^ keys[third]
                score += FREQUENCY_PENALTY * settings.cost_scale * splits.visits[split]
                if score < least and splits.tabu_until[split] <= now["split_changes"]:
                    least, chosen = score, (first, second, third)
    return chosen
