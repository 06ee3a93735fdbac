"""The `period` method's speed on period wards, and what it gains on weekly ones.

    python benchmarks/period_wards.py [--data FOLDER] [--parts race,growth,weeks,losses]

FOLDER has period-wards/. Without it, the race is on generated wards.

    race     how soon `ga` has as good a roster as CP-SAT has after a minute
    growth   ten times the nurses
    weeks    four weeks of each weekly ward, by `stages` and by `period`
    losses   how much of what three stages lose in one week `period` wins back

Run it alone. It needs Linux or macOS, and about twenty minutes.
"""

import math
from itertools import chain, starmap
from statistics import median

import numpy as np
from support.measuring import timed
from support.script import SMALLEST_WEEKLY, WEEKLY, Options, show
from support.wards import (
    FULL_SIZE,
    SMALLEST_SIZE,
    generated,
    generated_wards,
    ready_to_measure,
    scheduled,
    starred,
)

import offduty
from pipeline.explain.by_stages import week_cost
from pipeline.gap import measure_gap
from pipeline.stages.weeks import plan_weeks
from ward_model.roster import summary

RACE_LIMITS = (0.5, 0.7, 1, 1.4, 2, 2.8, 4, 6, 8, 11, 16, 30, 60)  # seconds


def first_as_good(ward, rival, limits):
    """`ga`'s roster and seconds, under the shortest limit that matches the rival on both counts."""
    slack = ward.rules.bank_hours_slack
    for limit in limits:
        roster, seconds = timed(offduty.schedule, ward, "ga", time_limit=limit)
        if roster.cost <= rival.cost and roster.bank_hours <= rival.bank_hours + slack:
            return roster, seconds
    return roster, math.inf


def show_race(options, scratch):
    data, limits = options.data, options.limits
    paths = sorted(data.glob("period-wards/*.json")) if data else generated_wards(options, scratch)
    rows, ratios = [], []
    offduty.schedule(offduty.example_ward("long-days"), "cpsat", time_limit=1)  # loads it
    for path in paths:
        ward = offduty.read_ward(path)
        rival, rival_seconds = timed(offduty.schedule, ward, "cpsat", time_limit=limits[-1])
        roster, seconds = first_as_good(ward, rival, limits)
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


def show_growth(options, scratch):
    def cells(seed, kind):
        (_, seconds, memory), (roster, more_seconds, more_memory) = (
            scheduled(generated(scratch, kind, nurses, 1, seed), scratch) for nurses in sizes
        )
        times = f"{seconds:.1f}", f"{more_seconds:.1f}", f"{more_seconds / seconds:.1f}"
        peaks = f"{more_memory:.0f}", f"{more_memory / memory:.1f}"
        return kind, *times, *peaks, starred(roster.bank_hours, roster.bank_bound)

    sizes = options.nurses, options.growth * options.nurses
    heads = ["Kind", f"Seconds, {sizes[0]} nurses", sizes[1], "Ratio", "MB", "Ratio", "Bank hours"]
    show(heads, starmap(cells, enumerate(options.kinds, 200)))


def measures(ward, roster):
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


def show_weeks(options, _):
    wards = list(map(offduty.read_ward, options.wards))
    staged, whole = (
        np.array(
            [measures(x, offduty.schedule(x, weeks=options.weeks, method=method)) for x in wards]
        )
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


def show_losses(options, _):
    """By the three stages' own measure, which has no part for fairness."""
    costs = []
    for ward in map(offduty.read_ward, options.wards):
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
    parser = Options(__doc__, **FULL_SIZE, wards=WEEKLY, weeks=4, growth=10, limits=RACE_LIMITS)
    parser.add_data()
    parser.add_names("--parts", PARTS)
    options = parser.read(**SMALLEST_SIZE, wards=SMALLEST_WEEKLY, weeks=1, growth=1, limits=[0.5])
    with ready_to_measure() as scratch:
        for part in options.parts:
            PARTS[part](options, scratch)


if __name__ == "__main__":
    main()
