"""The rough spots in a nurse's line, and her long runs, as priced sequences of a roster's codes.

They are the same on every ward that the period method solves. `ward_model/roster/quality.py`
counts them again, straight off a roster.
"""

from collections.abc import Iterator

from ward_model.messages.clauses import Costs
from ward_model.problems.period.terms import CodeSet, Sequence
from ward_model.rules.clauses import Clause
from ward_model.rules.horizon import Horizon
from ward_model.rules.soft_runs import long_runs
from ward_model.shifts import SATURDAY


def rough_spot_clauses(horizon: Horizon) -> Iterator[Clause]:
    code_table, weights = horizon.ward.code_table, horizon.ward.weights
    shift, night, idle = frozenset(code_table.worked), code_table.nights, code_table.idle
    day_shift, day_off = shift - night, code_table.rest
    no_night = idle | day_shift
    saturdays = [date for date in range(-1, horizon.days) if horizon.weekday(date) == SATURDAY]

    def priced(cost: Costs, *steps: CodeSet, starts: list[int] | None = None) -> Clause:
        """Each cost has the name of its weight."""
        return Clause(cost(), Sequence(steps, weights.rough_spot(cost.name.lower()), starts))

    yield priced(Costs.SINGLE_NIGHT, no_night, night, no_night)
    yield priced(Costs.LONE_SHIFT, idle, day_shift, idle)
    yield priced(Costs.LONE_DAY_OFF, shift, day_off, shift)
    for pair in ((day_shift, night), (night, day_shift)):
        yield priced(Costs.DAY_NIGHT_SWITCH, *pair)
    for code in sorted(day_shift):
        yield priced(Costs.SHIFT_CHANGE, frozenset([code]), day_shift - {code})
    for halves in ((shift, day_off), (day_off, shift)):
        yield priced(Costs.SPLIT_WEEKEND, *halves, starts=saturdays)
    yield from (Clause(Costs.LONG_RUN(), run) for run in long_runs(weights, code_table))
