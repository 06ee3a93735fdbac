"""Whole commands: against the import of their libraries, on large wards, and under time limits.

    python benchmarks/commands.py [--wards FOLDER] [--repeats N]

Each command is a fresh process, timed from outside. Run it alone, on Linux or macOS.
"""

import sys
import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import median

from support.measuring import OFFDUTY, timed, timed_command
from support.script import SMALLEST_WEEKLY, Options, show
from typer.testing import CliRunner

import offduty
from offduty.cli import app
from ward_model.messages.scheduling import Notes

OUTPUTS = ("", "--json", ".json", ".csv", ".xlsx", ".html", ".ics")
PEER = (sys.executable, "-c", "import numba, networkx")


def commands(path: Path, repeats: int) -> tuple[float, float, float]:
    """Median seconds of the import and of `schedule`, and `schedule`'s memory."""
    runs = [
        (timed_command(*PEER), timed_command(*OFFDUTY, "schedule", path)) for _ in range(repeats)
    ]
    peer, schedule = (median(run[part][0] for run in runs) for part in (0, 1))
    return peer, schedule, max(run[1][1] for run in runs)


def scheduling(ward: Path, output: str) -> list[str]:
    """A file goes in a new folder, since a calendar would read the one that it replaces."""
    if "." not in output:
        return ["schedule", str(ward), *output.split()]
    return ["schedule", str(ward), "-o", f"{tempfile.mkdtemp(dir=ward.parent)}/roster{output}"]


def growth(options, scratch: Path, output: str) -> list[str]:
    """The whole command, and the same work within this process, where start-up hides nothing."""
    whole, inner = ({nurses: [] for nurses in options.sizes} for _ in range(2))
    for seed, nurses in product(range(options.repeats), options.sizes):
        ward = scratch / "ward.json"
        offduty.write_ward(offduty.generate_ward(nurses=nurses, seed=seed), ward)
        whole[nurses].append(timed_command(*OFFDUTY, *scheduling(ward, output))[0])
        result, seconds = timed(CliRunner().invoke, app, scheduling(ward, output))
        if result.exit_code:
            raise SystemExit(f"{nurses} nurses failed with {output}")
        inner[nurses].append(seconds)
    cells = [output or "Terminal"]
    for times in (whole, inner):
        small, large = map(median, times.values())
        cells += [f"{large:.2f} / {small:.2f}", f"{large / small:.1f}"]
    return cells


def show_time_limits(options) -> None:
    """With quick returns forbidden, on copies of the ward with the most `must` shifts."""
    wards = map(offduty.read_ward, options.wards)
    ward = max(wards, key=lambda x: sum(r.rank > 5 and r.needs_shift for r in x.requests))
    ward = replace(copies(ward, options.copies), rules=offduty.Rules("forbid"))

    def cells(limit):
        roster, took = timed(offduty.schedule, ward, time_limit=limit)
        unproved = any(note.message.id is Notes.BANK_UNPROVED for note in roster.notes)
        return limit or "none", f"{took:.1f}", roster.bank_shifts, "no" if unproved else "yes"

    heads = [f"{len(ward.nurses)} nurses: limit, s", "Took, s", "Bank shifts", "Proved fewest"]
    show(heads, map(cells, options.limits))


def copies(ward: offduty.Ward, count: int) -> offduty.Ward:
    def each(entries, field):
        return tuple(
            replace(x, **{field: f"{getattr(x, field)}-{n}"}) for n in range(count) for x in entries
        )

    return replace(
        ward,
        nurses=each(ward.nurses, "id"),
        leave=each(ward.leave, "nurse"),
        requests=each(ward.requests, "nurse"),
        demand=tuple(replace(x, counts=tuple(count * n for n in x.counts)) for x in ward.demand),
    )


def spread(measure: str, values: list[float], unit: str = "") -> list[str]:
    figures = median(values), max(values)
    return [measure, *(f"{x:.0f}{unit}" if x >= 100 else f"{x:.2f}{unit}" for x in figures)]


def main() -> None:
    parser = Options(
        __doc__, outputs=OUTPUTS, sizes=(100, 1000), copies=20, limits=(1, 3, 10, None)
    )
    parser.add_wards()
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.read(
        wards=SMALLEST_WEEKLY, repeats=1, outputs=[".csv"], sizes=(8, 16), copies=1, limits=[0.001]
    )
    with tempfile.TemporaryDirectory() as scratch:
        empty_cache = {} if options.smallest else {"NUMBA_CACHE_DIR": scratch}
        cold, _ = timed_command(*OFFDUTY, "schedule", options.wards[0], **empty_cache)
    runs = [commands(path, options.repeats) for path in options.wards]
    rows = [
        spread("Importing Numba and NetworkX", [run[0] for run in runs], " s"),
        spread("`schedule`", [run[1] for run in runs], " s"),
        spread("`schedule` / that import", [run[1] / run[0] for run in runs]),
        spread("`schedule`, peak memory", [run[2] for run in runs], " MB"),
    ]
    show([f"Over {len(runs)} wards", "Median", "Worst"], rows)
    print(f"The first `schedule`, which compiles: {cold:.0f} s.\n")

    offduty.schedule(offduty.example_ward())
    small, large = options.sizes
    heads = [f"{large:,} nurses / {small}", "Command, s", "Ratio", "Without start-up, s", "Ratio"]
    with tempfile.TemporaryDirectory() as scratch:
        show(heads, (growth(options, Path(scratch), output) for output in options.outputs))
    show_time_limits(options)


if __name__ == "__main__":
    main()
