"""Spreading the spare shifts that contracts force, by raising the demand that stage 2 must meet."""

from heapq import heapify, heappop, heappush

import numpy as np

from ward_model.problems.patterns import slots_of
from ward_model.rules.weekly_contract import Load
from ward_model.shifts import dates_from, is_weekend
from ward_model.ward.settings import Weights
from ward_model.weekly.patterns import load_of
from ward_model.weekly.week import NurseWeek, Week

BEARABLE_SHARE = 0.8  # of the cost of refusing one of the strongest requests


def bearable(week: Week, nurse: NurseWeek) -> frozenset[int]:
    """Her patterns that cost clearly less than refusing one of the strongest requests.

    The rest are a hardship, as are needless shifts, and spare cover is never a reason for one.
    """
    limit = BEARABLE_SHARE * max(week.ward.weights.request(5), Weights().request(5) // 2)
    return frozenset(
        pattern
        for pattern, cost in nurse.costs.items()
        if cost < limit and pattern not in nurse.needless
    )


def even_cover(week: Week, loads: list[Load]) -> list[int]:
    """How many nurses, of any grade, each of the 14 slots should have, given their loads."""
    asked, dates = week.headcount(), dates_from(week.start, 7)
    willing, forced, reluctance, elsewhere = np.zeros((4, 14), np.int64)
    for nurse, load in zip(week.staff, loads, strict=True):
        patterns = [pattern for pattern in nurse.costs if load_of(pattern) == load]
        easy = bearable(week, nurse)
        patterns = sorted(
            [pattern for pattern in patterns if pattern in easy] or patterns,
            key=nurse.costs.__getitem__,
        )
        works, costs = slots_of(patterns), np.array([nurse.costs[pattern] for pattern in patterns])
        can, must = works.any(axis=0), works.all(axis=0)
        willing += can
        forced += must
        reluctance += (costs[works.argmax(axis=0)] - costs[works.argmin(axis=0)]) * (can & ~must)
        elsewhere += works[0]

    cover = [max(pair) for pair in zip(week.slot_demand()[-1], forced.tolist(), strict=True)]
    for side, slots in enumerate((range(7), range(7, 14))):
        # A slot without demand gets no target. It has those whose best week cannot avoid it.
        open_slots = [slot for slot in slots if asked[slot] or not any(asked)]
        placed = sum(cover[slot] if slot in open_slots else int(elsewhere[slot]) for slot in slots)
        spare = sum(load[side] for load in loads) - placed
        queue = [
            (cover[slot] - asked[slot], is_weekend(dates[slot % 7]), int(reluctance[slot]), slot)
            for slot in open_slots
        ]
        heapify(queue)
        while spare > 0 and queue:
            surplus, weekend, dislike, slot = heappop(queue)
            if cover[slot] < willing[slot]:
                cover[slot] += 1
                spare -= 1
                heappush(queue, (surplus + 1, weekend, dislike, slot))
    return cover
