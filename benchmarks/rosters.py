"""The quality of rosters: the flow, what three stages lose, and what history does for fairness.

    python benchmarks/rosters.py [--wards FOLDER]

It reports no times, so its figures do not depend on the machine's load.
"""

import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
from support.script import SMALLEST_WEEKLY, Options, show

import offduty
from pipeline.gap import Gap, measure_gap
from pipeline.stages.weeks import plan_weeks
from stage3_flow.exact import exact_allocation
from ward_model.roster import summary
from ward_model.weekly.week import NurseWeek

FORGETFUL = {"recent_nights": 0, "recent_weekends": 0, "recent_requests": 0}


def optimum(gap: Gap) -> str:
    return f"{gap.bound} to {gap.best}" if gap.optimum is None else str(gap.optimum)


def show_losses(paths: list[Path]) -> None:
    gaps = []

    def cells(path):
        planned = plan_weeks(offduty.read_ward(path), "ga", offduty.Limits())
        gaps.append(gap := measure_gap(planned.weeks[0]))
        counts = planned.roster.bank_shifts, len(summary.quick_returns(planned.roster))
        costs = gap.stage2.cost, optimum(gap.stage2), gap.whole_week.cost, optimum(gap.whole_week)
        return path.stem, *counts, *costs

    heads = ["Ward", "Bank", "Quick returns", "Stage 2", "Optimum", "Stages 2 + 3"]
    show([*heads, "Whole-week optimum"], map(cells, paths))
    staged, best = (sum(getattr(x.whole_week, name) for x in gaps) for name in ("cost", "best"))
    print(f"In all {staged} against {best}: a loss of {(staged - best) / len(gaps):.1f} a week.\n")


def show_splits(paths: list[Path], seeds: int) -> None:
    """Stage 3's cost, for the same days, by the flow and by the exact split."""
    rows, totals = [], np.zeros(3, int)
    for path in paths:
        own = np.zeros(3, int)
        for seed in range(seeds):
            (solved,) = plan_weeks(offduty.read_ward(path), "ga", offduty.Limits(seed)).weeks
            week = solved.staffing.week
            exact, _ = exact_allocation(week, solved.rows)
            if solved.split_by == "flow":
                own += 1, week.allocation_cost(solved.rows), week.allocation_cost(exact)
            elif not any(map(NurseWeek.quick_returns, week.staff, exact)):
                print(f"{path.stem}, seed {seed}: the flow missed a split.", file=sys.stderr)
        rows.append([path.stem, f"{own[0]} of {seeds}", *own[1:]])
        totals += own
    stood, flow, best = totals
    rows.append(
        ["All", f"{stood} of {seeds * len(paths)}", f"{flow} ({flow / best - 1:+.1%})", best]
    )
    show(["Ward", "Weeks where the flow's answer stood", "Its cost", "The exact split's"], rows)


def spreads(ward: offduty.Ward, weeks: int) -> list[int]:
    """The widest gaps in nights, and in weekends off, between nurses of one grade and contract."""
    peers = defaultdict(list)
    for share in summary.fairness(ward, offduty.schedule(ward, weeks=weeks)):
        peers[share.nurse.grade, share.nurse.days, share.nurse.nights].append(share)
    counts = ([(share.nights, share.weekends_off) for share in group] for group in peers.values())
    return np.max([np.ptp(group, axis=0) for group in counts], axis=0).tolist()


def show_fairness(paths: list[Path], weeks: int) -> None:
    def cells(path):
        ward = offduty.read_ward(path)
        forgetful = replace(ward, weights=replace(ward.weights, **FORGETFUL))
        return path.stem, *spreads(ward, weeks), *spreads(forgetful, weeks)

    heads = ["Ward", "Nights", "Weekends off", "Nights, no history", "Weekends, no history"]
    show(heads, map(cells, paths))


def main() -> None:
    parser = Options(__doc__, seeds=5, weeks=12)
    parser.add_wards()
    options = parser.read(wards=SMALLEST_WEEKLY, seeds=1, weeks=2)
    paths = options.wards
    show_splits(paths, options.seeds)
    show_losses(paths)
    show_fairness([path for path in paths if path.stem.startswith("plain")] or paths, options.weeks)


if __name__ == "__main__":
    main()
