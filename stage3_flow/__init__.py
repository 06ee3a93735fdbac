"""Stage 3: which of the day shifts are earlies and which are lates.

A min-cost flow, after Dowsland and Thompson (2000). A *quick return* is an early straight after a
late. A *row* is a nurse's codes for the week, and her *outline* is one whose day shifts are not yet
split into earlies and lates. The period method's stage 3 is in posts.py.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from stage3_flow.flow import cheapest_flow
from stage3_flow.runs import DayRun, runs_of, shift_costs
from stage3_flow.shift_network import build_network
from stage3_flow.turns import choose_turns
from ward_model.shifts import EARLY, LATE
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.weekly.bank import missing_shifts
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import DAY_CODES
from ward_model.weekly.week import Week, WeekLine


class Allocation(NamedTuple):
    """Each nurse's codes, which keep her own rules. They may lack cover only if not `covered`.

    `proved` says that no split of these days has fewer quick returns or, without cover, that no
    split has cover. Only a deadline leaves it false.
    """

    rows: list[WeekLine]
    solver: str  # "flow" or "exact"
    covered: bool = True
    proved: bool = True


def allocate_shifts(week: Week, patterns: Sequence[int], deadline: Deadline = NEVER) -> Allocation:
    """Split each nurse's days, with the fewest quick returns unless they are allowed.

    The flow's answer stands if it has full cover and no quick return. Only otherwise does an exact
    solver run.
    """
    outlines = [nurse.outline(pattern) for nurse, pattern in zip(week.staff, patterns, strict=True)]
    days_are_independent = not any(second in DAY_CODES for _, second in rest_of(week.ward).banned)
    ignores_quick_returns = days_are_independent and week.ward.rules.quick_returns == "allow"
    if ignores_quick_returns and (found := _by_shift(week, outlines)):
        return Allocation(found, "flow")

    rows, all_turned = _by_run(week, outlines, deadline)
    if all_turned and not any(missing_shifts(week, rows)):
        return Allocation(rows, "flow")

    from stage3_flow.exact import exact_allocation  # OR-Tools is slow to import

    found, proved = exact_allocation(week, outlines, deadline)
    if found is not None:
        return Allocation(found, "exact", proved=proved)
    if not proved and days_are_independent and (found := _by_shift(week, outlines)):
        return Allocation(found, "flow", proved=False)
    return Allocation(rows, "flow", not proved and not any(missing_shifts(week, rows)), proved)


def _by_shift(week: Week, outlines: Sequence[Sequence[str]]) -> list[WeekLine] | None:
    """The cheapest split with cover, however many quick returns it has."""
    network = build_network(week, outlines)
    flow = cheapest_flow(network.arcs, {})
    return None if flow is None else network.rows(flow)


def _by_run(
    week: Week, outlines: Sequence[Sequence[str]], deadline: Deadline
) -> tuple[list[WeekLine], bool]:
    """The flow's rows, and whether every run could do without a quick return."""
    runs, rows = list(runs_of(week, outlines)), [list(codes) for codes in outlines]
    stuck = [run for run in runs if not run.costs]
    for run in stuck:
        rows[run.nurse][run.first : run.end] = _any_legal_shifts(week, rows[run.nurse], run)
    for run, turn in choose_turns(week, [run for run in runs if run.costs], deadline).items():
        rows[run.nurse][turn : run.end] = [LATE] * (run.end - turn)
        rows[run.nurse][run.first : turn] = [EARLY] * (turn - run.first)
    return [tuple(codes) for codes in rows], not stuck


def _any_legal_shifts(week: Week, codes: Sequence[str], run: DayRun) -> WeekLine:
    nurse, banned = week.staff[run.nurse], rest_of(week.ward).banned
    choices = (shift_costs(week, nurse, codes, day) for day in range(run.first, run.end))
    legal = (shifts for shifts in product(*choices) if banned.isdisjoint(pairwise(shifts)))
    return next(legal, tuple(codes[run.first : run.end]))
