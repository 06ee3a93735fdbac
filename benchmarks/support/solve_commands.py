"""Whole `offduty solve` commands, each a fresh process with a warm cache, for solvers.py."""

import tempfile
from itertools import islice
from pathlib import Path
from statistics import median

from offduty.files.problems import write_problem
from support.instance_sets import instances, title
from support.measuring import OFFDUTY, timed_command
from support.script import show

SOLVERS = ("ga", "cbc", "cpsat")
# Every so many of each set. NSPLib's stride takes each of its eight cases once.
STRIDES = {"ward": 5, "random": 7, "large": 1, "nsplib": 17}


def show_commands(options):
    rows = []
    for name in options.sets:
        # A generated problem by shifts has no file that keeps the peers' compact program.
        if options.data or name != "nsplib":
            runs = list(_seconds(name, options))
            times = {solver: median(run[solver] for run in runs) for solver in SOLVERS}
            ratios = [run["ga"] / min(run["cbc"], run["cpsat"]) for run in runs]
            rows.append(
                (
                    title(name, options.data),
                    " / ".join(f"{seconds:.2f}" for seconds in times.values()),
                    f"{times['ga'] / times['cbc']:.2f}",
                    f"{times['ga'] / times['cpsat']:.2f}",
                    f"{sum(ratio > 1 for ratio in ratios)} of {len(ratios)}",
                )
            )
    medians = f"Median s of a whole `solve`: {' / '.join(f'`{x}`' for x in SOLVERS)}"
    show(
        ("Set", medians, "`ga` / `cbc`", "`ga` / `cpsat`", "Problems where either is faster"), rows
    )


def _seconds(name, options):
    """For each problem of the sample, the quicker of each solver's two runs."""
    sample = islice(instances(name, options.data), 0, None, STRIDES[name])
    with tempfile.TemporaryDirectory() as scratch:
        for instance in islice(sample, options.first):
            files = instance.files or (Path(scratch) / "problem.json",)
            if not instance.files:
                write_problem(instance.problem, *files)
            turns = [
                {x: _command_seconds(files, x, options.cap) for x in SOLVERS} for _ in range(2)
            ]
            yield {solver: min(turn[solver] for turn in turns) for solver in SOLVERS}


def _command_seconds(files, solver, cap):
    flags = "--solver", solver, "--time-limit", cap
    return timed_command(*OFFDUTY, "solve", *files, *flags, may_find_nothing=True)[0]
