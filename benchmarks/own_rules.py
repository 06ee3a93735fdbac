"""What a ward's own rules add to the time and memory of `schedule`, and how that grows.

    python benchmarks/own_rules.py

It takes about half an hour, and needs Linux or macOS. The wards are synthetic.
"""

import json
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

from support.measuring import OFFDUTY, cap_memory, timed_command
from support.script import Options, show

import offduty
from offduty import Cycle, FairShare, PairRule, ShiftDemand, Who, WorkLimit
from offduty.research.generate.period_wards import IN_CHARGE
from offduty.research.machine import hardware

SHAPES = ("long-days", "three-shift", "mixed-lengths")


def rolling(ward):
    return {"limits": [WorkLimit("hours", 7, most=48, rolling=True)]}


def pattern(ward):
    return {"limits": [WorkLimit(pattern=["rest", "rest"], per=28, least=3)]}


def pairs(ward):
    """In each twenty nurses, one works only beside somebody in charge, and two are kept apart."""
    rules = []
    for first in range(0, len(ward.nurses) - 19, 20):
        novice, one, other = (ward.nurses[first + place].id for place in (19, 7, 8))
        rules.append(PairRule(nurse=novice, together=Who(group=IN_CHARGE)))
        rules.append(PairRule(nurse=one, apart=Who(nurse=other)))
    return {"pairs": rules}


def share(ward):
    return {"shares": [FairShare("work", on=["Friday"])]}


def posts(ward):
    """Whoever is in charge cannot also be on triage."""
    triage = [
        ShiftDemand(code, 1, grade=ward.grades[-2], post="Triage")
        for code in ward.code_table.worked[-2:]
    ]
    charge = [ShiftDemand(row.shifts, 1, group=IN_CHARGE, post="Charge") for row in triage]
    return {"demand": [*triage, *charge]}


def cycle(ward):
    """One nurse in twenty has Wednesdays and every other weekend off."""
    week = ["work/off", "work/off", "off", "work/off", "work/off"]
    line = [*week, "off", "off", *week, "work/off", "work/off"]
    return {"cycles": [Cycle(line, ward.start, nurse=nurse.id) for nurse in ward.nurses[10::20]]}


def weekends(ward):
    return {"limits": [WorkLimit("weekends", 28, most=3, rolling=True)]}


KINDS = {kind.__name__: kind for kind in (rolling, pattern, pairs, share, posts, cycle, weekends)}
FIVE = list(KINDS)[:5]


def ward_of(shape, nurses, days, seed, kinds):
    ward = offduty.generate_ward(kind=shape, nurses=nurses, seed=seed)
    # A limit on the whole period would ask more of a longer one.
    limits = (replace(row, per=28) if row.per == "period" else row for row in ward.limits)
    ward = replace(ward, days=days, limits=tuple(limits))
    for added in [KINDS[kind](ward) for kind in kinds]:
        ward = replace(
            ward, **{part: (*getattr(ward, part), *rows) for part, rows in added.items()}
        )
    return ward


def measured(folder, *ward):
    """The command's seconds and megabytes, and its roster's bank hours."""
    offduty.write_ward(ward_of(*ward), given := Path(folder, "ward.json"))
    seconds, megabytes = timed_command(
        *OFFDUTY, "schedule", given, "-o", made := Path(folder, "roster.json")
    )
    return seconds, megabytes, json.loads(made.read_text())["bank_hours"]


def rows(folder, options):
    nurses, days, times = options.nurses, options.days, options.times
    for shape in options.shapes:
        runs = [
            [measured(folder, shape, nurses, days, seed, kinds) for kinds in ((), options.kinds)]
            for seed in range(options.seeds)
        ]
        without, with_them = zip(*runs, strict=True)
        ratios = [own[0] / plain[0] for plain, own in runs]
        seconds = with_them[0][0]
        larger = [
            measured(folder, shape, *size, 0, options.kinds)
            for size in ([(times * nurses, days), (nurses, times * days)] if times else [])
        ]
        yield [
            shape,
            *(f"{median(run[0] for run in side):.1f}" for side in (without, with_them)),
            f"{median(ratios):.2f} ({max(ratios):.2f})",
            f"{max(run[1] for run in with_them):,.0f}",
            " and ".join(f"{sum(run[2] for run in side):g}" for side in (without, with_them)),
            *(f"{run[0] / seconds:.1f}, in {run[1]:,.0f} MB" for run in larger),
        ]


def main():
    parser = Options(__doc__, nurses=40, days=28)
    parser.add_names("--shapes", SHAPES)
    parser.add_names("--kinds", KINDS, FIVE)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--times", type=int, default=10, help="the nurses, and the dates. 0 skips")
    options = parser.read(nurses=6, days=7, shapes=SHAPES[:1], seeds=1, times=0)
    cap_memory()
    print(f"{hardware()}. {options.nurses} nurses, {options.days} dates.\n")
    heads = ["Ward", "Without, s", "With, s", "Ratio (worst)", "MB", "Bank hours"]
    larger = [f"{options.times} times the {size}" for size in ("nurses", "dates") if options.times]
    with tempfile.TemporaryDirectory() as folder:
        if not options.smallest:
            measured(folder, SHAPES[0], 6, 7, 0, ())  # fills the cache of compiled code
        show([*heads, *larger], rows(folder, options))


if __name__ == "__main__":
    main()
