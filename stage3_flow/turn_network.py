r"""The network in which one unit of flow is one run's earlies, so that no quick return can arise.

    day 0 -> day 1 -> ... -> day 7        a unit enters on its run's first day,
       \       |             /            and leaves for the run's own node on the day of its turn
             run nodes

The flow from one day to the next is that day's earlies.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from functools import partial

from stage3_flow.flow import Arc, cheapest_flow, convex_arcs
from stage3_flow.runs import DayRun, Turns


def cheapest_turns(
    costs: Mapping[DayRun, Mapping[int, int]], day_cost: Callable[[int, int], int]
) -> Turns:
    """A turn for each run, given each turn's cost and a convex `day_cost(day, earlies)`."""
    alike = defaultdict(list)  # runs that the flow cannot tell apart share a node
    for run, by_turn in costs.items():
        least = min(by_turn.values())
        exits = tuple(sorted((turn, cost - least) for turn, cost in by_turn.items()))
        alike[run.first, exits].append(run)
    arcs, supply = [], Counter[Hashable]()
    for node, ((first, exits), runs) in enumerate(alike.items(), start=8):
        supply[first] += len(runs)
        supply[node] -= len(runs)
        arcs += [Arc(turn, node, 0, len(runs), cost) for turn, cost in exits]
    for day in range(7):
        on_duty = sum(run.first <= day < run.end for run in costs)
        arcs += convex_arcs(day, day + 1, on_duty, partial(day_cost, day))
    flow = cheapest_flow(arcs, supply)
    assert flow is not None, "a shortfall has a cost, so every choice of turns is a flow"
    turns, units = Turns(), iter(flow)
    for (_, exits), runs in alike.items():
        taken = [turn for turn, _ in exits for _ in range(next(units))]
        turns.update(zip(runs, taken, strict=True))
    return turns
