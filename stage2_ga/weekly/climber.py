"""The hill-climber: a local search that trades cost against cover, at weights that it adapts."""

from collections.abc import Callable

import numpy as np

from stage2_ga.population import Member, Tally
from stage2_ga.weekly.choices import INFINITE, UNIT, WORK_A_CALL, WeekChoices
from stage2_ga.weekly.rebalancing import ClimbStart
from stage2_ga.weekly.sweeps import WeekClimb, new_climb, sweep_on
from ward_model.solving.run import Run

# A climb moves its multipliers in steps of its threshold times 2 to a power drawn from this range.
STEP_POWERS = (-4.5, -2.5)


class Climber:
    """Climbs from each child in turn, and counts the work that it has done."""

    def __init__(self, sweeps: int, run: Run, rng: np.random.Generator) -> None:
        self.work = 0
        self._sweeps, self._run, self._rng = sweeps, run, rng

    def climb(self, start: ClimbStart, report: Callable[[Member], None]) -> Member:
        """The best roster on the way. A long climb reports its best so far every few ms."""
        shortlist = start.shortlist
        step = start.threshold * 2 ** self._rng.uniform(*STEP_POWERS)
        seed = int(self._rng.integers(1, 2**63))
        climb = new_climb(shortlist, start.patterns, start.multipliers, step, seed)
        work_a_sweep = _work_a_sweep(shortlist, climb)
        goal = (self._run.bound or 0) * UNIT
        tally = Tally(missing=INFINITE, cost=INFINITE, sweeps=0, end=self._sweeps)
        while True:
            until = tally.sweeps + 1 + WORK_A_CALL // work_a_sweep
            tally = Tally(*sweep_on(shortlist, climb, tally, until, self._sweeps, goal))
            member = _best_member(shortlist, climb, tally)
            report(member)
            if tally.sweeps == tally.end or self._run.finished:
                self.work += tally.sweeps * work_a_sweep
                return member


def _best_member(shortlist: WeekChoices, climb: WeekClimb, tally: Tally) -> Member:
    sides = shortlist.first_pattern.searchsorted(climb.best, "right") - 1
    return Member(
        tally.missing, tally.cost, shortlist.masks[climb.best], shortlist.side_codes[sides]
    )


def _work_a_sweep(shortlist: WeekChoices, climb: WeekClimb) -> int:
    """In units of about a nanosecond."""
    rows = shortlist.demand.size
    return 4 * len(shortlist.masks) + (40 + rows) * len(climb.movers) + 10 * rows
