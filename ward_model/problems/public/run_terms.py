"""Limits on the length of a run of codes, as banned sequences."""

from collections.abc import Iterator

from ward_model.problems.period.terms import CodeSet, Sequence


def long_runs(codes: CodeSet, longest: int, days: int) -> Iterator[Sequence]:
    if longest < days:
        yield Sequence([codes] * (longest + 1))


def short_runs(
    codes: CodeSet, others: CodeSet, shortest: int, days: int, *, at_ends: bool
) -> Iterator[Sequence]:
    """A run that begins today is still going on each of the next days.

    The days between are left open: that bans the same rows, and is tighter in an integer program.
    With `at_ends`, a run that touches either end of the period must be long enough too.
    """
    for length in range(1, min(shortest, days + 1)):
        begun = [codes, *[codes | others] * (length - 1)]
        if length + 2 <= days:
            yield Sequence([others, *begun, others])
        if at_ends and length < days:
            yield Sequence([*begun, others], starts=[0])
            yield Sequence([others, codes], starts=[days - length - 1])
        elif at_ends:
            yield Sequence([codes], starts=[0])
