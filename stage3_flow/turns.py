"""The split without quick returns: a few flows, each of which turns many runs at once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import count, groupby

import numpy as np

from stage3_flow.runs import DayRun, Turns, nurse_cost
from stage3_flow.smoothed_dual import SmoothedDual
from stage3_flow.turn_network import cheapest_turns
from ward_model.shifts import EARLY, LATE
from ward_model.solving.deadline import Deadline
from ward_model.weekly.week import Counts, Week

UNIT = 64  # a flow's costs are whole numbers of 1/UNIT
SHORTFALL = 10**6  # the cost of a missing nurse, which outweighs all else in her day
TRIES, TRIES_FOR_COVER = 3, 6  # the most priced flows: once there is cover, and while there is not
MOST_OPEN_RUNS = 100  # in a priced flow. Any others, which are the clearest, take their best turn
SLACK, SLACK_A_RUN = 1.0, 0.02  # a cost within this of the bound is not worth another flow
# The dual's first annealing goes from HOT to COLD, and each later one from WARM to COLD.
HOT, WARM, COLD = 3.0, 0.2, 0.05  # temperatures, in units of cost
FIRST_STEPS, LATER_STEPS = 50, 25  # gradient steps in those annealings


def choose_turns(week: Week, runs: Sequence[DayRun], deadline: Deadline) -> Turns:
    """A turn for each run, with as few nurses missing as the flows can find, at a low cost.

    One *priced* flow turns all the runs at the present multipliers. While its cost is well above
    the bound, one nurse is fixed, the multipliers are improved and it is solved again. If that is
    not enough, each grade in turn gets a flow of its own, for as long as that helps.
    """
    if not runs:
        return {}
    search = _TurnSearch(week, runs)
    if search.is_hopeless():
        deadline = Deadline.after(0)  # these turns will serve only if an exact solver finds none
    dual = SmoothedDual(week, list(search.by_nurse.values()), search.on_duty)
    dual.anneal(HOT, COLD, FIRST_STEPS)
    good_enough = dual.bound() + SLACK + SLACK_A_RUN * len(runs)
    for tries in count(1):
        search.offer(search.priced_flow(dual))
        if search.cost <= good_enough:
            return search.turns
        enough = TRIES if search.cost < SHORTFALL else TRIES_FOR_COVER
        if tries >= enough or deadline.passed or not dual.fix_most_fractional():
            break
        dual.anneal(WARM, COLD, LATER_STEPS)

    grades = sorted({run.grade for run in runs})
    while sum(search.offer(search.grade_flow(grade)) for grade in grades) and not deadline.passed:
        pass
    return search.turns


def _margin(values: Mapping[int, float]) -> float:
    """How much better a run's best turn is than the next."""
    best, *others = sorted(values.values())
    return others[0] - best if others else math.inf


class _TurnSearch:
    """The best turns so far, and the flows that may better them."""

    def __init__(self, week: Week, runs: Sequence[DayRun]) -> None:
        self._week, self._runs = week, runs
        self.by_nurse = {nurse: list(hers) for nurse, hers in groupby(runs, lambda run: run.nurse)}
        self.on_duty = self._headcounts((run, run.end) for run in runs)
        self.turns: Turns = {}
        self.cost = math.inf

    def is_hopeless(self) -> bool:
        """Whether some shift is short even with every nurse who could work it."""
        demand = self._week.demand
        most, least = (
            self._headcounts((run, edge(run.costs)) for run in self._runs) for edge in (max, min)
        )
        lates = np.subtract(self.on_duty, least)
        return bool(np.less(most, demand[EARLY]).any() or np.less(lates, demand[LATE]).any())

    def offer(self, turns: Turns) -> bool:
        """Keep these turns if they are the best yet."""
        earlies, grades = self._headcounts(turns.items()), range(self._week.num_grades)
        cost = sum(self._day_cost(day, earlies, 0, grades) for day in range(7))
        for runs in self.by_nurse.values():
            cost += nurse_cost(self._week, runs, [turns[run] for run in runs])
        if better := cost < self.cost:
            self.turns, self.cost = turns, cost
        return better

    def priced_flow(self, dual: SmoothedDual) -> Turns:
        """The flow keeps the cover of all grades together. Multipliers stand for each level's."""
        nobody, everyone = self._headcounts(()), [self._week.num_grades - 1]
        values, paid, exits = dual.turn_values(), dual.running_multipliers(), {}
        for rank, run in enumerate(sorted(values, key=lambda run: _margin(values[run]))):
            by_turn = values[run]
            turns = by_turn if rank < MOST_OPEN_RUNS else [min(by_turn, key=by_turn.__getitem__)]
            exits[run] = {turn: round(UNIT * (by_turn[turn] - paid[turn])) for turn in turns}
        return cheapest_turns(
            exits, lambda day, more: UNIT * self._day_cost(day, nobody, more, everyone)
        )

    def grade_flow(self, grade: int) -> Turns:
        """One grade's runs, each at its true cost while the nurse's other runs stay as they are."""
        others = self._headcounts(
            (run, turn) for run, turn in self.turns.items() if run.grade != grade
        )
        levels = range(grade, self._week.num_grades)
        exits = {
            run: {turn: self._cost_with(run, turn) for turn in run.costs}
            for run in self._runs
            if run.grade == grade
        }
        return self.turns | cheapest_turns(
            exits, lambda day, more: self._day_cost(day, others, more, levels)
        )

    def _cost_with(self, run: DayRun, turn: int) -> int:
        runs = self.by_nurse[run.nurse]
        return nurse_cost(
            self._week, runs, [turn if other is run else self.turns[other] for other in runs]
        )

    def _day_cost(self, day: int, earlies: Counts, more: int, levels: Iterable[int]) -> int:
        """With so many more earlies at these levels, of which the last is all grades."""
        demand, missing = self._week.demand, 0
        for level in levels:
            early = earlies[level][day] + more
            late = self.on_duty[level][day] - early
            short = max(demand[EARLY][level][day] - early, 0) + max(
                demand[LATE][level][day] - late, 0
            )
            # A higher level outweighs all below it, since lower grades may yet make up for those.
            missing = 2 * missing + short
        # Spare staff cost no more once a shift is short, which keeps the flow's arcs few.
        on_duty = self.on_duty[-1][day]
        early = min(max(early, demand[EARLY][-1][day]), on_duty - demand[LATE][-1][day])
        return SHORTFALL * missing + self._week.spare_cost(day, early, on_duty - early)

    def _headcounts(self, spans: Iterable[tuple[DayRun, int]]) -> Counts:
        """Nurses of each grade or higher by day, from each run's first day up to the one given."""
        changes = np.zeros((self._week.num_grades, 8), np.int64)
        for run, end in spans:
            changes[run.grade, run.first] += 1
            changes[run.grade, end] -= 1
        return list(changes.cumsum(axis=0).cumsum(axis=1)[:, :7].tolist())
