"""Endings of a nurse's line that her requests and leave just after the roster cannot follow."""

from collections import abc
from datetime import timedelta

from ward_model.messages.clauses import Costs
from ward_model.problems.period.terms import Sequence
from ward_model.rules.cells import bans_on
from ward_model.rules.clauses import Clause
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import on_her_dates, sequence_clauses
from ward_model.rules.weekly_costs import REQUEST_EMPHASIS
from ward_model.shifts import OFF
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Nurse
from ward_model.weekly.legality import diaries_after, workable
from ward_model.weekly.matcher import FRESH, rest_of, stretch_after

DEAD_END_PRICE = 100  # more than the strongest request


def dead_end_clauses(horizon: Horizon, nurse: Nurse) -> list[Clause]:
    """They are priced and not banned, since the next roster's requests may yet change."""
    ward, days = horizon.ward, horizon.days
    banned = [rule.term for rule in sequence_clauses(horizon, nurse) if rule.is_hard]
    sequences = [
        sequence.steps
        for sequence in banned
        if isinstance(sequence, Sequence) and sequence.starts is None
    ]
    open_after = []
    for offset in range(max(map(len, sequences)) - 1):
        day = horizon.start + timedelta(days + offset)
        codes = set(ward.code_table.choices).difference(
            *(ban.codes for ban in bans_on(ward, nurse, day))
        )
        open_after.append(
            {ward.idle_code(nurse.id, day) if code == OFF else code for code in codes}
        )
    endings = {
        steps[:within]: None
        for steps in sequences
        for within in range(1, len(steps))
        if all(
            codes and codes <= step for codes, step in zip(open_after, steps[within:], strict=False)
        )
    }
    price = DEAD_END_PRICE
    if ward.kind is WEEKLY:
        endings |= dict.fromkeys(_endings_before_no_week(horizon, nurse))
        price *= REQUEST_EMPHASIS
    priced = (Sequence(steps, price, [days - len(steps)]) for steps in endings)
    return on_her_dates(horizon, nurse, (Clause(Costs.DEAD_END(), sequence) for sequence in priced))


def _endings_before_no_week(
    horizon: Horizon, nurse: Nurse
) -> abc.Iterator[tuple[frozenset[str], ...]]:
    """For each last shift, the shortest run after which her contract leaves her no legal week."""
    ward, rules = horizon.ward, rest_of(horizon.ward)
    code_table, ahead = ward.code_table, diaries_after(ward, nurse, horizon.dates[-7])
    for code in code_table.worked if workable(FRESH, ahead, rules) else ():
        before = frozenset([code] if code in code_table.nights else code_table.worked)
        tails = [
            ([code] * run, (*[before] * (run - 1), frozenset([code])))
            for run in range(1, ward.rules.max_consecutive_days + 1)
        ]
        for tail, steps in tails:
            if not workable(stretch_after(tail, rules), ahead, rules):
                yield steps
                break
        for rest in range(1, ward.rules.days_off_after_nights if code in code_table.nights else 0):
            if not workable(stretch_after([code, *[OFF] * rest], rules), ahead, rules):
                yield (code_table.nights, *[code_table.idle] * rest)
