"""The solving time of `schedule`: against an earlier commit's, and 12 weeks against one.

    python benchmarks/solving_time.py [--wards FOLDER] [--seeds N] [--commit HASH]

Each version runs in a process of its own, and they take turns. The solver is loaded beforehand, but
the caches of legal patterns are emptied, as they are when a user gives a command. Run it alone.
"""

import sys
from contextlib import contextmanager
from statistics import median

import numpy as np
from support.release import RELEASE, process_of, release_tree, timed_schedule
from support.script import ROOT, SMALLEST_WEEKLY, Options, show

REPEATS = 3  # of each run, of which the quickest counts


@contextmanager
def timer(tree, found):
    """`found` gets each run's cost, and a checksum of its cells."""
    with process_of(tree) as call:

        def seconds(path, weeks, seed):
            taken, *found[path, weeks, seed] = call(timed_schedule, path.resolve(), weeks, seed)
            return taken

        yield seconds


def main():
    parser = Options(__doc__)
    parser.add_wards()
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--commit", default=RELEASE)
    options = parser.read(wards=SMALLEST_WEEKLY, seeds=1, commit=None)
    paths, seeds = options.wards, range(options.seeds)

    rows, was, now = [], {}, {}
    with release_tree(options.commit) as tree, timer(tree, was) as old, timer(ROOT, now) as new:
        for path in paths:  # compiles, and imports every solver that some ward needs
            old(path, 1, 0), new(path, 1, 0)
        for path in paths:
            orders = (old, 1), (new, 1), (new, 12)
            runs = [
                np.min([[x(path, n, seed) for x, n in orders] for _ in range(REPEATS)], axis=0)
                for seed in seeds
            ]
            old(path, 12, 0)
            before, one, twelve = np.median(runs, axis=0)
            worst_seed = max(run[2] / run[1] for run in runs)
            rows.append((1000 * before, 1000 * one, one / before, twelve / one, worst_seed))
            print(path.stem, *(f"{x:.2f}" for x in rows[-1]), file=sys.stderr)
    measures = (
        f"One week at {options.commit}, ms",
        "One week, ms",
        f"One week / that at {options.commit}",
        "12 weeks / one week",
        "The same, for each ward's worst seed",
    )
    columns = zip(measures, zip(*rows, strict=True), strict=True)
    show(
        [f"Over {len(paths)} wards", "Median", "Worst"],
        ([measure, f"{median(values):.3g}", f"{max(values):.3g}"] for measure, values in columns),
    )
    same = sum(found == now[run] for run, found in was.items())
    print(f"The same roster and cost as at {options.commit}: {same} of {len(was)} runs.")


if __name__ == "__main__":
    main()
