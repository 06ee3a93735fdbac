"""The `period` method with default settings, on period wards and on weekly ones.

    python benchmarks/period_wards.py [--data FOLDER] [--parts wards,growth,weeks,losses]

FOLDER has period-wards/, with its reference.csv. Generated wards are run with it or without.

    wards    whole `schedule` commands, beside a weekly ward's and beside CP-SAT in the same time
    growth   ten times the nurses
    weeks    four weeks of each weekly ward, by `stages` and by `period`
    losses   how much of what three stages lose in one week `period` wins back

Run it alone. It needs Linux or macOS, and about six minutes.
"""

import argparse
import csv
import resource
import tempfile
from collections import defaultdict
from itertools import combinations, product
from pathlib import Path
from statistics import median

import numpy as np
from commands import OFFDUTY, timed
from period_run import MEMORY_CAP
from solver_tables import show

import offduty
from offduty.research.experiment.machine import hardware
from offduty.research.generate.period_wards import SHAPES
from pipeline.explain import week_cost
from pipeline.gap import measure_gap
from pipeline.weeks import plan_weeks
from ward_model import summary
from ward_model.wording import figure

WEEKLY = sorted(Path(__file__).with_name("wards").glob("*.json"))
TIGHTNESS = (0.93, 1.04)
NURSES = 30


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


def requests_met(ward, roster):
    """By weight."""
    soft = [x for x in summary.wishes(ward, roster) if x.request.strength != "must"]
    weights = [ward.weights.request(x.request.strength) for x in soft]
    return np.average([x.met for x in soft], weights=weights)


def fair_pairs(ward, roster):
    """For each pair of like nurses with no leave: are they within two nights and a weekend?"""
    alike, on_leave = defaultdict(list), {x.nurse for x in ward.leave}
    for share in summary.fairness(ward, roster):
        if (own := share.nurse).id not in on_leave:
            alike[own.grade, own.hours, own.groups, own.works].append(share)
    pairs = (pair for shares in alike.values() for pair in combinations(shares, 2))
    return [abs(a.nights - b.nights) <= 2 and abs(a.weekends - b.weekends) <= 1 for a, b in pairs]


def starred(value, bound):
    return figure(value) + "*" * (value == bound)


def show_wards(data, scratch):
    references = {}
    if data:
        lines = (data / "period-wards" / "reference.csv").read_text().splitlines()
        references = {data / "period-wards" / x["file"]: x for x in csv.DictReader(lines)}
    shapes = enumerate(product(SHAPES, TIGHTNESS), 100)
    paths = [
        *references,
        *(generated(scratch, kind, NURSES, x, seed) for seed, (kind, x) in shapes),
    ]
    weekly = median(timed(*OFFDUTY, "schedule", path)[0] for path in WEEKLY[::2])
    rows, ratios, peaks, pairs = [], [], [], []
    for path in paths:
        ward, known = offduty.read_ward(path), references.get(path, {})
        roster, seconds, megabytes = scheduled(path, scratch)
        peer, _, _ = scheduled(path, scratch, "--solver", "cpsat", "--time-limit", seconds)
        fell_back = any("had found no roster" in note for note in peer.notes)
        ratios.append(seconds / weekly)
        peaks.append(megabytes)
        pairs += (fair := fair_pairs(ward, roster))
        rows.append(
            [
                path.stem,
                starred(roster.bank_hours, roster.bank_bound),
                figure(float(known["bank_hours"])) if known else "",
                f"{requests_met(ward, roster):.3f}",
                known.get("requests_met", ""),
                starred(roster.cost, roster.bound),
                f"{sum(fair)} of {len(fair)}",
                f"{seconds:.1f}",
                "-" if fell_back else starred(peer.bank_hours, peer.bank_bound),
                "-" if fell_back else starred(peer.cost, peer.bound),
            ]
        )
    heads = ["Ward", "Bank hours", "Reference", "Requests met", "Reference", "Cost", "Fair pairs"]
    show([*heads, "Seconds", "CP-SAT's bank hours", "Its cost"], rows)
    print(
        f"A weekly ward: {weekly:.2f} s. Ratio: median {median(ratios):.1f}, worst "
        f"{max(ratios):.1f}."
    )
    print(f"At most {max(peaks):.0f} MB. Fair pairs: {sum(pairs)} of {len(pairs)}.\n")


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
    works = [[code in ward.book.shifts for code in x.shifts] for x in roster.rows if not x.bank]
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


PARTS = {"wards": show_wards, "growth": show_growth, "weeks": show_weeks, "losses": show_losses}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--data", type=Path)
    parser.add_argument("--parts", default=",".join(PARTS))
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    print(hardware(), end="\n\n")
    with tempfile.TemporaryDirectory() as scratch:
        for kind in ("weekly", "long-days"):  # compiles
            offduty.schedule(offduty.example_ward(kind))
        for part in options.parts.split(","):
            PARTS[part](options.data, Path(scratch))


if __name__ == "__main__":
    main()
