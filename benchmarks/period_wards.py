"""The `period` method's speed on period wards, and what it gains on weekly ones.

    python benchmarks/period_wards.py [--data FOLDER] [--parts race,growth,weeks,losses]

FOLDER has period-wards/. Without it, the race is on generated wards.

    race     how soon `ga` has as good a roster as CP-SAT has after a minute
    growth   ten times the nurses
    weeks    four weeks of each weekly ward, by `stages` and by `period`
    losses   how much of what three stages lose in one week `period` wins back

Run it alone. It needs Linux or macOS, and about twenty minutes.
"""

import argparse
import math
import resource
import tempfile
import time
from contextlib import contextmanager
from itertools import chain, product
from pathlib import Path
from statistics import median

import numpy as np
from commands import OFFDUTY, timed
from period_run import MEMORY_CAP
from solver_tables import show

import offduty
from offduty.research.generate.period_wards import SHAPES
from offduty.research.machine import hardware
from pipeline.explain.by_stages import week_cost
from pipeline.gap import measure_gap
from pipeline.stages.weeks import plan_weeks
from ward_model.messages.formats import figure
from ward_model.roster import summary

WEEKLY = sorted(Path(__file__).with_name("wards").glob("*.json"))
TIGHTNESS = (0.93, 1.04)
NURSES = 30
RACE_LIMITS = (0.5, 0.7, 1, 1.4, 2, 2.8, 4, 6, 8, 11, 16, 30, 60)  # seconds


@contextmanager
def ready_to_measure():
    """A scratch folder, once memory is capped, the hardware named and the solvers compiled."""
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    print(hardware(), end="\n\n")
    for kind in ("weekly", "long-days"):
        offduty.schedule(offduty.example_ward(kind))
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def generated(scratch, kind, nurses, tightness, seed):
    path = scratch / f"{kind}, {tightness}.json"
    offduty.write_ward(
        offduty.generate_ward(kind=kind, nurses=nurses, tightness=tightness, seed=seed), path
    )
    return path


def scheduled(path, scratch, *flags):
    """The roster, checked, with the command's seconds and megabytes."""
    seconds, megabytes = timed(*OFFDUTY, "schedule", path, "-o", scratch / "roster.json", *flags)
    ward = offduty.read_ward(path)
    roster = offduty.read_roster(scratch / "roster.json", ward)
    if broken := offduty.check(ward, roster):
        raise SystemExit(f"{path}: {broken[0].message}")
    return roster, seconds, megabytes


def starred(value, bound):
    return figure(value) + "*" * (value == bound)


def generated_wards(scratch):
    shapes = enumerate(product(SHAPES, TIGHTNESS), 100)
    return [generated(scratch, kind, NURSES, tightness, seed) for seed, (kind, tightness) in shapes]


def timed_roster(ward, solver, time_limit):
    began = time.perf_counter()
    roster = offduty.schedule(ward, solver, time_limit=time_limit)
    return roster, time.perf_counter() - began


def first_as_good(ward, rival):
    """`ga`'s roster and seconds, under the shortest limit that matches the rival on both counts."""
    slack = ward.rules.bank_hours_slack
    for limit in RACE_LIMITS:
        roster, seconds = timed_roster(ward, "ga", limit)
        if roster.cost <= rival.cost and roster.bank_hours <= rival.bank_hours + slack:
            return roster, seconds
    return roster, math.inf


def show_race(data, scratch):
    paths = sorted(data.glob("period-wards/*.json")) if data else generated_wards(scratch)
    rows, ratios = [], []
    offduty.schedule(offduty.example_ward("long-days"), "cpsat", time_limit=1)  # loads it
    for path in paths:
        ward = offduty.read_ward(path)
        rival, rival_seconds = timed_roster(ward, "cpsat", RACE_LIMITS[-1])
        roster, seconds = first_as_good(ward, rival)
        ratios.append(rival_seconds / seconds)
        results = (
            [
                starred(made.bank_hours, made.bank_bound),
                starred(made.cost, made.bound),
                f"{took:.1f}",
            ]
            for made, took in ((rival, rival_seconds), (roster, seconds))
        )
        rows.append([path.stem, *chain(*results), f"{ratios[-1]:.1f}"])
    each = ["bank hours", "cost", "seconds"]
    show(["Ward", f"CP-SAT: {each[0]}", *each[1:], f"`ga`: {each[0]}", *each[1:], "Ratio"], rows)
    print(f"`ga` is {median(ratios):.1f} times sooner (median).\n")


def show_growth(_, scratch):
    rows = []
    for seed, kind in enumerate(SHAPES, 200):
        small, large = (
            scheduled(generated(scratch, kind, nurses, 1, seed), scratch)
            for nurses in (NURSES, 10 * NURSES)
        )
        time, memory = (large[x] / small[x] for x in (1, 2))
        bank = starred(large[0].bank_hours, large[0].bank_bound)
        rows.append(
            [
                kind,
                f"{small[1]:.1f}",
                f"{large[1]:.1f}",
                f"{time:.1f}",
                f"{large[2]:.0f}",
                f"{memory:.1f}",
                bank,
            ]
        )
    show(
        [
            "Kind",
            f"Seconds, {NURSES} nurses",
            str(10 * NURSES),
            "Ratio",
            "MB",
            "Ratio",
            "Bank hours",
        ],
        rows,
    )


def blemishes(ward, roster):
    works = [
        [code in ward.code_table.shifts for code in x.shifts] for x in roster.rows if not x.bank
    ]
    lone = sum(
        row[x - 1] == row[x + 1] != row[x] for row in works for x in range(1, roster.days - 1)
    )
    saturdays = [x for x, day in enumerate(roster.dates[:-1]) if day.weekday() == 5]
    split = sum(row[x] != row[x + 1] for row in works for x in saturdays)
    unmet = sum(ward.weights.request(x.request.rank) for x in summary.unmet_requests(ward, roster))
    return roster.bank_shifts, lone, split, len(summary.quick_returns(roster)), unmet


def show_weeks(*_):
    wards = list(map(offduty.read_ward, WEEKLY))
    staged, whole = (
        np.array([blemishes(x, offduty.schedule(x, weeks=4, method=method)) for x in wards])
        for method in ("stages", "period")
    )
    names = (
        "Bank shifts",
        "Lone days",
        "Split weekends",
        "Quick returns",
        "Weight of unmet requests",
    )
    rows = [
        [
            name,
            before.sum(),
            after.sum(),
            f"{after.sum() / before.sum() - 1:+.0%}",
            (after > before).sum(),
        ]
        for name, before, after in zip(names, staged.T, whole.T, strict=True)
    ]
    show(
        [f"Over {len(wards)} wards", "`stages`", "`period`", "Change", "Wards where it rose"], rows
    )


def show_losses(*_):
    """By the three stages' own measure, which has no part for fairness."""
    costs = []
    for ward in map(offduty.read_ward, WEEKLY):
        gap = measure_gap(plan_weeks(ward, "ga", offduty.Limits()).weeks[0]).whole_week
        if (cost := week_cost(ward, offduty.schedule(ward, method="period"))) is not None:
            costs.append((gap.cost, cost, gap.best))
    staged, whole, best = np.sum(costs, axis=0)
    share = f"{(staged - whole) / (staged - best):.0%}"
    show(
        ["Wards", "`stages`", "`period`", "Whole-week model", "Won back"],
        [[len(costs), staged, whole, best, share]],
    )


PARTS = {"race": show_race, "growth": show_growth, "weeks": show_weeks, "losses": show_losses}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--data", type=Path)
    parser.add_argument("--parts", default=",".join(PARTS))
    options = parser.parse_args()
    with ready_to_measure() as scratch:
        for part in options.parts.split(","):
            PARTS[part](options.data, scratch)


if __name__ == "__main__":
    main()
