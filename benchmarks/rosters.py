"""The quality of rosters: the flow, what three stages lose, and what history does for fairness.

    python benchmarks/rosters.py [--wards FOLDER]

It reports no times, so its figures do not depend on the machine's load.
"""

import argparse
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import offduty
from pipeline.gap import Gap, measure_gap
from pipeline.stages.weeks import plan_weeks
from stage3_flow.exact import exact_allocation
from ward_model.roster import summary
from ward_model.weekly.week import NurseWeek

SEEDS = 5
FORGETFUL = {"recent_nights": 0, "recent_weekends": 0, "recent_requests": 0}


def optimum(gap: Gap) -> str:
    return f"{gap.bound} to {gap.best}" if gap.optimum is None else str(gap.optimum)


def show_losses(paths: list[Path]) -> None:
    print("| Ward | Bank | Quick returns | Stage 2 | Optimum | Stages 2 + 3 | Whole-week optimum |")
    print("|---" + "|--:" * 6 + "|")
    gaps = []
    for path in paths:
        planned = plan_weeks(offduty.read_ward(path), "ga", offduty.Limits())
        gaps.append(gap := measure_gap(planned.weeks[0]))
        roster, costs = planned.roster, (gap.stage2, gap.whole_week)
        cells = [roster.bank_shifts, len(summary.quick_returns(roster))]
        print(
            f"| {path.stem} |",
            *(f"{x} |" for x in cells),
            *(f"{x.cost} | {optimum(x)} |" for x in costs),
            flush=True,
        )
    staged, best = (sum(getattr(x.whole_week, name) for x in gaps) for name in ("cost", "best"))
    print(f"\nIn all {staged} against {best}: a loss of {(staged - best) / len(gaps):.1f} a week.")


def show_splits(paths: list[Path], seeds: int) -> None:
    """Stage 3's cost, for the same days, by the flow and by the exact split."""
    print("| Ward | Weeks where the flow's answer stood | Its cost | The exact split's |")
    print("|---" + "|--:" * 3 + "|")
    totals = np.zeros(3, int)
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
        print(f"| {path.stem} | {own[0]} of {seeds} | {own[1]} | {own[2]} |", flush=True)
        totals += own
    stood, flow, best = totals
    print(f"| All | {stood} of {seeds * len(paths)} | {flow} ({flow / best - 1:+.1%}) | {best} |")


def spreads(ward: offduty.Ward) -> str:
    """The most that two nurses of one grade and contract differ by, over 12 weeks."""
    peers = defaultdict(list)
    for share in summary.fairness(ward, offduty.schedule(ward, weeks=12)):
        peers[share.nurse.grade, share.nurse.days, share.nurse.nights].append(share)
    return " | ".join(
        str(
            max(
                max(counts) - min(counts)
                for counts in ([getattr(x, name) for x in group] for group in peers.values())
            )
        )
        for name in ("nights", "weekends_off")
    )


def show_fairness(paths: list[Path]) -> None:
    print("| Ward | Nights | Weekends off | Nights, no history | Weekends, no history |")
    print("|---" + "|--:" * 4 + "|")
    for path in paths:
        ward = offduty.read_ward(path)
        forgetful = replace(ward, weights=replace(ward.weights, **FORGETFUL))
        print(f"| {path.stem} | {spreads(ward)} | {spreads(forgetful)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wards", type=Path, default=Path(__file__).with_name("wards"))
    paths = sorted(parser.parse_args().wards.glob("*.json"))
    show_splits(paths, SEEDS)
    print()
    show_losses(paths)
    print()
    show_fairness([path for path in paths if path.stem.startswith("plain")] or paths)


if __name__ == "__main__":
    main()
