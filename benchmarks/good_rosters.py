"""How good period rosters are to work, with default settings, beside an earlier commit's.

    python benchmarks/good_rosters.py [--data FOLDER] [--commit COMMIT] [--parts wards,real,...]

FOLDER has period-wards/ and real-wards/, each with its reference.csv. Without it, only generated
wards are run.

    wards    whole `schedule` commands on synthetic wards, timed against a weekly ward's
    real     the same on the wards from published projects
    year     twelve rosters, each made after the one before
    lengths  short-staffed wards with shift lengths to the hundredth, and with round ones

Run it alone. It needs Linux or macOS, and about twenty minutes.
"""

import csv
import random
from collections import defaultdict
from dataclasses import replace
from datetime import date
from itertools import product
from statistics import median
from typing import NamedTuple

from support.measuring import OFFDUTY, timed_command
from support.release import release_tree
from support.script import SMALLEST_WEEKLY, WEEKLY, Options, show
from support.wards import (
    FULL_SIZE,
    SMALLEST_SIZE,
    generated_wards,
    ready_to_measure,
    scheduled,
    starred,
)

import offduty
from ward_model.messages.formats import figure
from ward_model.roster.history import history_after
from ward_model.ward.demand import needs_of, staffing_of

UNPRICED = "8165ebb"  # the last release that charged a period ward for no rough spot
YEAR_TIGHTNESS = (0.93, 1.02)
HOLIDAYS = [  # eight a year, as England has
    date(year, month, day)
    for year in (2027, 2028)
    for month, day in ((1, 1), (3, 26), (3, 29), (5, 3), (5, 31), (8, 30), (12, 27), (12, 28))
]
SHORT_STAFFED, LENGTH_DRIFT = 1.08, 20  # a tightness, and hundredths of an hour either way


class Comparison(NamedTuple):
    """One ward's row of the table, and the figures that are summed up under it."""

    cells: list
    within: list[int]  # rough spots before and now, on the roster's own dates
    with_join: list[int]  # and with those that span the join with the roster before
    seconds: float
    megabytes: float


def requests_met(ward, roster):
    share = offduty.quality(ward, roster).met_by_weight
    return 1 if share is None else share


def rough_spots(ward, roster):
    return len(offduty.quality(ward, roster).rough_spots)


def crowding(ward, roster):
    """The most nurses on any shift above an even spread of the roster's own spare places."""
    columns = list(zip(*(row.shifts for row in roster.rows), strict=True))
    spare, lengths = [], []
    for staffing in staffing_of(ward, needs_of(ward, roster.dates)):
        for column, asked in zip(columns, staffing.asked, strict=True):
            if asked:
                spare.append(max(sum(code in staffing.shifts for code in column) - asked, 0))
                lengths.append(min(ward.code_table.ticks[code] for code in staffing.shifts))
    spare_time = sum(nurses * length for nurses, length in zip(spare, lengths, strict=True))
    return max(spare) - spare_time / sum(lengths)


def compared(path, reference, earlier_tree, scratch):
    """Without a reference, the earlier commit's roster stands for one."""
    ward, before = offduty.read_ward(path), path.with_name(f"{path.stem}-before.csv")
    flags = ("--after", before) if before.exists() else ()
    saved = scratch / "earlier.json"
    # With -P the current folder, which may be this checkout, does not hide the earlier tree.
    python, *module = OFFDUTY
    timed_command(
        python, "-P", *module, "schedule", path, "-o", saved, *flags, PYTHONPATH=earlier_tree
    )
    earlier = offduty.read_roster(saved, ward)
    roster, seconds, megabytes = scheduled(path, scratch, *flags)
    within = [rough_spots(ward, replace(made, history=())) for made in (earlier, roster)]
    with_join = [rough_spots(ward, made) for made in (earlier, roster)]
    cells = [
        path.stem,
        *within,
        f"{float(reference.get('requests_met', requests_met(ward, earlier))):.3f}",
        f"{requests_met(ward, roster):.3f}",
        figure(float(reference.get("bank_hours", earlier.bank_hours))),
        starred(roster.bank_hours, roster.bank_bound),
        *(f"{crowding(ward, made):.1f}" for made in (earlier, roster)),
        f"{seconds:.1f}",
    ]
    return Comparison(cells, within, with_join, seconds, megabytes)


def references(folder):
    lines = (folder / "reference.csv").read_text(encoding="utf-8").splitlines()
    return {folder / row["file"]: row for row in csv.DictReader(lines)}


def show_comparison(wards, options, scratch):
    with release_tree(options.commit) as tree:
        runs = [compared(path, known, str(tree), scratch) for path, known in wards.items()]
    weekly = median(timed_command(*OFFDUTY, "schedule", path)[0] for path in options.weekly)
    headings = ["Ward", "Rough spots: before", "now", "Requests: reference", "now"]
    headings += ["Bank hours: reference", "now", "Crowding: before", "now", "Seconds"]
    show(headings, [run.cells for run in runs])
    for scope in ("within", "with_join"):
        before, now = map(sum, zip(*(getattr(run, scope) for run in runs), strict=True))
        print(f"Rough spots, {scope}: {now:,}, from {before:,} ({now / max(before, 1):.1%}).")
    ratios = [run.seconds / weekly for run in runs]
    print(
        f"Times a weekly ward's {weekly:.2f} s: {median(ratios):.1f} (median), {max(ratios):.1f}."
    )
    print(f"At most {max(run.megabytes for run in runs):.0f} MB.\n")


def show_wards(options, scratch):
    known = references(options.data / "period-wards") if options.data else {}
    show_comparison(known | {x: {} for x in generated_wards(options, scratch)}, options, scratch)


def show_real(options, scratch):
    if options.data:
        show_comparison(references(options.data / "real-wards"), options, scratch)


def widest_gaps(ward, roster):
    """Of nights, weekends and public holidays so far, between like nurses."""
    alike = defaultdict(list)
    for past in history_after(ward, roster):
        if nurse := ward.nurse_by_id.get(past.nurse):
            alike[nurse.likeness].append((past.nights, past.weekends, past.holidays))
    gaps = ([max(counts) - min(counts) for counts in zip(*x, strict=True)] for x in alike.values())
    return list(map(max, zip(*gaps, strict=True)))


def show_year(options, _):
    """A refused month stops the script."""
    rows = []
    for seed, (kind, tightness) in enumerate(product(options.kinds, YEAR_TIGHTNESS), 400):
        ward = offduty.generate_ward(
            kind=kind, nurses=options.year_nurses, tightness=tightness, seed=seed
        )
        ward, roster, bank = replace(ward, holidays=tuple(HOLIDAYS)), None, 0
        for _ in range(options.months):
            roster = offduty.schedule(ward, after=roster)
            bank += roster.bank_hours
        owed = max(abs(past.owes or 0) for past in history_after(ward, roster))
        rows.append([f"{kind}, {tightness}", *widest_gaps(ward, roster), owed, figure(bank)])
    show(["Ward", "Nights", "Weekends", "Public holidays", "Most hours owed", "Bank hours"], rows)


def with_odd_lengths(ward, seed):
    draw = random.Random(seed).randint
    shifts = (
        replace(shift, hours=round(shift.hours + draw(-LENGTH_DRIFT, LENGTH_DRIFT) / 100, 2))
        for shift in ward.shifts
    )
    return replace(ward, shifts=tuple(shifts))


def show_lengths(options, _):
    rows = []
    for seed, kind in enumerate(options.kinds, 500):
        usual = offduty.generate_ward(
            kind=kind, nurses=options.nurses, tightness=SHORT_STAFFED, seed=seed
        )
        made = [(ward, offduty.schedule(ward)) for ward in (usual, with_odd_lengths(usual, seed))]
        met = (f"{requests_met(ward, roster):.3f}" for ward, roster in made)
        rows.append([kind, *met, *(starred(x.bank_hours, x.bank_bound) for _, x in made)])
    show(["Kind", "Requests: round", "to the hundredth", "Bank hours: round", "hundredth"], rows)


PARTS = {"wards": show_wards, "real": show_real, "year": show_year, "lengths": show_lengths}


def main():
    parser = Options(__doc__, **FULL_SIZE, weekly=WEEKLY[::2], months=12, year_nurses=24)
    parser.add_data()
    parser.add_argument("--commit", default=UNPRICED)
    parser.add_names("--parts", PARTS)
    options = parser.read(
        **SMALLEST_SIZE, weekly=SMALLEST_WEEKLY, months=1, year_nurses=6, commit=None
    )
    with ready_to_measure() as scratch:
        for part in options.parts:
            PARTS[part](options, scratch)


if __name__ == "__main__":
    main()
