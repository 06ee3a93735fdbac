"""How `ga` keeps to a short time limit on long periods, and what a second thread saves.

    python benchmarks/period_limits.py --data FOLDER

FOLDER has curtois-qu/. It needs Linux, two idle cores and about three minutes.
"""

import argparse
import resource
from pathlib import Path

from period_run import MEMORY_CAP
from solver_tables import show
from solvers import timed

from offduty import read_problem, solve

LIMITS = {13: (1, 3), 22: (1, 3, 10), 24: (1, 3, 10, 30)}  # seconds, by instance
THREADED = (13, 19, 21)


def show_limits(read):
    rows = []
    for number, limits in LIMITS.items():
        problem = read(number)
        for limit in limits:
            result, seconds = timed(solve, problem, time_limit=limit)
            cost = "-" if result.cost is None else f"{result.cost:,}"
            rows.append([number, limit, f"{seconds / limit:.3f}", cost])
    show(["No.", "Limit, s", "Share of it used", "Cost"], rows)


def show_threads(read):
    """There is no time limit, so both runs do the same work."""
    rows = []
    for number in THREADED:
        problem = read(number)
        (one, alone), (two, shared) = (
            timed(solve, problem, parameters={"threads": threads, "patience": 3})
            for threads in (1, 2)
        )
        rows.append([number, f"{alone:.1f}", f"{shared / alone:.2f}", one.rows == two.rows])
    show(["No.", "Seconds on one thread", "Share of that on two", "Same roster"], rows)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--data", type=Path, required=True)
    folder = parser.parse_args().data / "curtois-qu"

    def read(number):
        return read_problem(folder / f"Instance{number}.txt")

    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    solve(read(2))  # loads the compiled code
    show_limits(read)
    show_threads(read)


if __name__ == "__main__":
    main()
