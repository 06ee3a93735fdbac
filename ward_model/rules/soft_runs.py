"""The runs that a weekly ward's weights charge for, as priced sequences of a roster's codes."""

from functools import lru_cache

from ward_model.messages.clauses import Costs
from ward_model.messages.message import Message
from ward_model.problems.period.terms import Sequence
from ward_model.ward.codes import CodeTable
from ward_model.ward.settings import Weights

NEEDLESS_SHIFT = 50  # more than a better week is worth to anybody, and less than a strength 5
EASY_RUN, EASY_NIGHTS = 5, 4  # the longest runs that cost nothing


@lru_cache(maxsize=64)
def lone_days(weights: Weights, code_table: CodeTable) -> dict[Message, Sequence]:
    idle, worked = code_table.idle, code_table.worked
    return {
        Costs.LONE_SHIFT(): Sequence([idle, worked, idle], weights.lone_shift),
        Costs.LONE_DAY_OFF(): Sequence([worked, idle, worked], weights.lone_day_off),
    }


@lru_cache(maxsize=64)
def long_runs(weights: Weights, code_table: CodeTable) -> tuple[Sequence, ...]:
    return (
        Sequence([code_table.worked] * (EASY_RUN + 1), weights.long_run),
        Sequence([code_table.nights] * (EASY_NIGHTS + 1), weights.long_run),
    )
