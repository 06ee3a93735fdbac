"""Sequences of a roster's codes, placed on one nurse's dates.

A solver knows one code for a day off and for leave, and no date before the first. So a sequence
that reaches into history, or that tells leave from a day off, gets variants for those dates.
"""

from collections import defaultdict
from functools import lru_cache

from ward_model.problems.period.terms import OFF, CodeSet, Sequence
from ward_model.ward.codes import CodeTable


@lru_cache(maxsize=4096)  # most nurses have no leave, and the same few endings
def placed(
    sequence: Sequence, code_table: CodeTable, earlier: tuple[str, ...], idle: tuple[str, ...]
) -> list[Sequence]:
    """`earlier` has her codes before the first date, and `idle` hers on each without a shift."""
    steps, days, shifts = sequence.steps, len(idle), frozenset(code_table.shifts)
    reach = range(-min(len(earlier), len(steps) - 1), days - len(steps) + 1)
    starts = (
        reach if sequence.starts is None else [start for start in sequence.starts if start in reach]
    )
    odd = {
        date - offset
        for date, code in enumerate(idle)
        if code != OFF
        for offset, step in enumerate(steps)
        if (code in step) != (OFF in step)
    }
    plain = tuple(step & shifts | step & {OFF} for step in steps)
    variants: dict[tuple[CodeSet, ...], set[int]] = defaultdict(set)
    for start in starts:
        if start >= 0 and start not in odd:
            variants[plain].add(start)
        elif all(earlier[date] in steps[date - start] for date in range(start, 0)):
            rest = ((date, step) for date, step in enumerate(steps, start) if date >= 0)
            own = (step & shifts | ({OFF} if idle[date] in step else set()) for date, step in rest)
            variants[tuple(own)].add(max(start, 0))
    return [
        Sequence(own, sequence.cost, None if len(dates) > days - len(own) else dates)
        for own, dates in variants.items()
        if all(own) and sequence.cost != 0
    ]
