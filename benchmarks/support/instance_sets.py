"""The four sets of instances of benchmarks/solvers.py, read from a folder or generated."""

import csv
from typing import NamedTuple

import numpy as np

from offduty.files.problems import read_problem
from offduty.research.generate import generate_problem
from ward_model.problems.patterns import Problem, listed_problem
from ward_model.problems.shift_model import ShiftModel, ShiftRules, Span

SETS = ("ward", "random", "large", "nsplib")
ANY = Span(0, 7)
SHIFT_RULES = (
    ShiftRules(Span(5, 5), ANY, (ANY,) * 3, (ANY,) * 3),
    ShiftRules(Span(4, 6), Span(1, 5), (ANY,) * 3, (ANY,) * 3),
    ShiftRules(Span(4, 5), Span(2, 5), (Span(1, 4),) * 3, (ANY, ANY, Span(0, 3))),
    ShiftRules(Span(4, 5), Span(2, 5), (Span(2, 4),) * 3, (ANY, ANY, Span(0, 3))),
)


class Instance(NamedTuple):
    name: str
    problem: Problem
    optimum: int | None  # None until a peer has proved it
    files: tuple[object, ...] = ()  # as `offduty solve` takes them, if it was read from files


def title(name, folder):
    return "shifts (NSPLib's shape)" if name == "nsplib" and folder is None else name


def instances(name, folder):
    """One at a time, since NSPLib's pattern lists are large."""
    if folder is None:
        for number, problem in enumerate(_generated(name), start=1):
            yield Instance(f"{name} {number}", problem, None)
    elif name == "nsplib":
        root = folder / "nsplib"
        for row in _optima(root):
            path, case = root / row["file"], root / "Cases" / f"{row['case']}.gen"
            label, files = f"{row['file']}, case {row['case']}", (path, "--case", case)
            yield Instance(label, read_problem(path, case), int(row["optimum"]), files)
    else:
        root = folder / "problems"
        for row in _optima(root):
            if row["file"].startswith(f"{name}/"):
                path = root / row["file"]
                yield Instance(row["file"], read_problem(path), int(row["optimum"]), (path,))


def _optima(root):
    with (root / "optima.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _generated(name):
    if name == "nsplib":
        for seed, nurses in enumerate([25, 50, 75, 100] * 3):
            yield from (_shift_problem(nurses, rules, seed) for rules in SHIFT_RULES)
    elif name == "large":
        for seed, nurses in enumerate([100] * 3 + [300] * 3):
            yield generate_problem(nurses=nurses, seed=seed)
    else:
        for seed in range(52):
            yield generate_problem(nurses=20 + seed % 11, costs=name, seed=seed)


def _shift_problem(nurses, rules, seed):
    """Three shifts a day, costs of 1 to 4, and demand for 2 to 4.5 shifts a nurse."""
    rng = np.random.default_rng(seed)
    shifts = int(nurses * rng.uniform(2, 4.5))
    cover = rng.multinomial(shifts, rng.dirichlet([4] * 21)).reshape(7, 3)
    return listed_problem(ShiftModel(cover, rng.integers(1, 5, (nurses, 7, 4)), rules), 100)
