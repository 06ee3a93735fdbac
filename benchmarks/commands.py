"""Whole commands: against the import of their libraries, on large wards, and under time limits.

    python benchmarks/commands.py [--wards FOLDER] [--repeats N]

Each command is a fresh process, timed from outside. Run it alone, on Linux or macOS.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import median

from typer.testing import CliRunner

import offduty
from offduty.cli import app

OFFDUTY = (sys.executable, "-m", "offduty")
OUTPUTS = ("", "--json", ".json", ".csv", ".xlsx", ".html", ".ics")
PEER = (sys.executable, "-c", "import numba, networkx")


def timed(*command: object, **environment: str) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    started = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | environment,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - started, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def commands(path: Path, repeats: int) -> tuple[float, float, float]:
    """Median seconds of the import and of `schedule`, and `schedule`'s memory."""
    runs = [(timed(*PEER), timed(*OFFDUTY, "schedule", path)) for _ in range(repeats)]
    peer, schedule = (median(run[part][0] for run in runs) for part in (0, 1))
    return peer, schedule, max(run[1][1] for run in runs)


def generated(scratch: Path, nurses: int, seed: int) -> Path:
    ward = offduty.generate_ward(nurses=nurses, seed=seed)
    path = scratch / "ward.json"
    offduty.write_ward(ward, path)
    return path


def scheduling(ward: Path, output: str) -> list[str]:
    """A file goes in a new folder, since a calendar would read the one that it replaces."""
    if "." not in output:
        return ["schedule", str(ward), *output.split()]
    return ["schedule", str(ward), "-o", f"{tempfile.mkdtemp(dir=ward.parent)}/roster{output}"]


def show_growth(scratch: Path, seeds: int) -> None:
    """The whole command, and the same work within this process, where start-up hides nothing."""
    print("\n| 1,000 nurses / 100 | Command, s | Ratio | Without start-up, s | Ratio |")
    print("|---|--:|--:|--:|--:|")
    for output in OUTPUTS:
        whole, inner = {100: [], 1000: []}, {100: [], 1000: []}
        for seed, nurses in product(range(seeds), whole):
            ward = generated(scratch, nurses, seed)
            whole[nurses].append(timed(*OFFDUTY, *scheduling(ward, output))[0])
            started = time.perf_counter()
            if CliRunner().invoke(app, scheduling(ward, output)).exit_code:
                raise SystemExit(f"{nurses} nurses failed with {output}")
            inner[nurses].append(time.perf_counter() - started)
        cells = (
            f"{median(x[1000]):.2f} / {median(x[100]):.2f} | {median(x[1000]) / median(x[100]):.1f}"
            for x in (whole, inner)
        )
        print(f"| {output or 'Terminal'} | {' | '.join(cells)} |", flush=True)


def show_time_limits(paths: list[Path]) -> None:
    """With quick returns forbidden, on 20 copies of the ward with the most `must` shifts."""
    wards = map(offduty.read_ward, paths)
    ward = max(wards, key=lambda x: sum(r.rank > 5 and r.needs_shift for r in x.requests))
    ward = replace(copies(ward, 20), rules=offduty.Rules("forbid"))
    print(f"\n| {len(ward.nurses)} nurses: limit, s | Took, s | Bank shifts | Proved fewest |")
    print("|--:|--:|--:|---|")
    for limit in (1, 3, 10, None):
        started = time.perf_counter()
        roster = offduty.schedule(ward, time_limit=limit)
        took = time.perf_counter() - started
        proved = "no" if any("bank shifts were proved" in x for x in roster.notes) else "yes"
        print(f"| {limit or 'none'} | {took:.1f} | {roster.bank_shifts} | {proved} |", flush=True)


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


def show(measure: str, values: list[float], unit: str = "") -> None:
    cells = (
        f"{x:.0f}{unit}" if x >= 100 else f"{x:.2f}{unit}" for x in (median(values), max(values))
    )
    print(f"| {measure} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wards", type=Path, default=Path(__file__).with_name("wards"))
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    paths = sorted(options.wards.glob("*.json"))

    print(f"| Over {len(paths)} wards | Median | Worst |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        cold, _ = timed(*OFFDUTY, "schedule", paths[0], NUMBA_CACHE_DIR=scratch)
        runs = [commands(path, options.repeats) for path in paths]
    show("Importing Numba and NetworkX", [run[0] for run in runs], " s")
    show("`schedule`", [run[1] for run in runs], " s")
    show("`schedule` / that import", [run[1] / run[0] for run in runs])
    show("`schedule`, peak memory", [run[2] for run in runs], " MB")
    print(f"\nThe first `schedule`, which compiles: {cold:.0f} s.")

    offduty.schedule(offduty.example_ward())
    with tempfile.TemporaryDirectory() as scratch:
        show_growth(Path(scratch), options.repeats)
    show_time_limits(paths)


if __name__ == "__main__":
    main()
