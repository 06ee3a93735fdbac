"""Generated wards, and their rosters from whole commands."""

import tempfile
from contextlib import contextmanager
from itertools import product
from pathlib import Path

import offduty
from offduty.research.generate.period_wards import SHAPES
from offduty.research.machine import hardware
from support.measuring import OFFDUTY, cap_memory, timed_command
from ward_model.messages.formats import figure

# Of the generated period wards. The tightnesses are of a ward with staff to spare, and a short one.
FULL_SIZE = {"kinds": list(SHAPES), "nurses": 30, "tightness": (0.93, 1.04)}
SMALLEST_SIZE = {"kinds": ["long-days"], "nurses": 6, "tightness": [0.93]}


@contextmanager
def ready_to_measure():
    """A scratch folder, once memory is capped, the hardware named and the solvers compiled."""
    cap_memory()
    print(hardware(), end="\n\n")
    for kind in ("weekly", "long-days"):
        offduty.schedule(offduty.generate_ward(kind=kind, nurses=6))
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def generated(scratch, kind, nurses, tightness, seed):
    path = scratch / f"{kind}, {tightness}.json"
    ward = offduty.generate_ward(kind=kind, nurses=nurses, tightness=tightness, seed=seed)
    offduty.write_ward(ward, path)
    return path


def generated_wards(options, scratch):
    shapes = enumerate(product(options.kinds, options.tightness), 100)
    return [
        generated(scratch, kind, options.nurses, tightness, seed)
        for seed, (kind, tightness) in shapes
    ]


def scheduled(path, scratch, *flags):
    """The roster, checked, with the command's seconds and megabytes."""
    saved = scratch / "roster.json"
    seconds, megabytes = timed_command(*OFFDUTY, "schedule", path, "-o", saved, *flags)
    ward = offduty.read_ward(path)
    roster = offduty.read_roster(saved, ward)
    if broken := offduty.check(ward, roster):
        raise SystemExit(f"{path}: {broken[0].message}")
    return roster, seconds, megabytes


def starred(value, bound):
    return figure(value) + "*" * (value == bound)
