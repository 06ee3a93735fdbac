"""Shifts that nobody asked for: where there is no demand, or past a nurse's usual week."""

from collections.abc import Mapping

from ward_model.rules.weekly_contract import Load
from ward_model.weekly.patterns import ALL_DAYS, load_of

ALL_SLOTS = ALL_DAYS | ALL_DAYS << 7


def needless_shifts(
    unmet: Mapping[int, int], demanded: int, requested: int, extra: Mapping[Load, int]
) -> dict[int, tuple[int, int]]:
    """For each pattern that has any: its needless shifts, and those that grant her a request.

    `unmet` is the price of the requests that each pattern refuses. `demanded` and `requested` are
    masks of slots, and `extra` has the shifts by which a load is longer than her usual week.
    Shifts that her contract forces, whichever days she works, do not count.
    """
    unasked = ALL_SLOTS & ~(demanded | requested)
    unused_sides = sum(side for side in (ALL_DAYS, ALL_DAYS << 7) if not side & demanded)
    stray = {pattern: (pattern & unasked & ~unused_sides).bit_count() for pattern in unmet}
    forced: dict[Load, int] = {}
    for pattern, count in stray.items():
        forced[load_of(pattern)] = min(count, forced.get(load_of(pattern), count))
    counts = {
        pattern: stray[pattern]
        - forced[load_of(pattern)]
        + (pattern & unasked & unused_sides).bit_count()
        + extra.get(load_of(pattern), 0)
        for pattern in unmet
    }
    least = min(counts.values(), default=0)
    found, granting = {}, None
    for pattern in sorted(unmet, key=lambda pattern: (unmet[pattern], counts[pattern])):
        # The fewest with which her requests can be met as well as this pattern meets them.
        granting = counts[pattern] if granting is None else min(granting, counts[pattern])
        if counts[pattern] > least:
            found[pattern] = (counts[pattern] - granting, granting - least)
    return found
