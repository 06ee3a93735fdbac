"""How `ga` keeps to a short time limit on long periods, and what a second thread saves.

    python benchmarks/period_limits.py --data FOLDER

FOLDER has curtois-qu/. It needs Linux, two idle cores and about three minutes.
"""

from support.measuring import cap_memory, timed
from support.script import SMALLEST_DATA, Options, show

from offduty import read_problem, solve

LIMITS = {13: (1, 3), 22: (1, 3, 10), 24: (1, 3, 10, 30)}  # seconds, by instance
THREADED = (13, 19, 21)


def show_limits(read, limits_by_number):
    rows = []
    for number, limits in limits_by_number.items():
        problem = read(number)
        for limit in limits:
            result, seconds = timed(solve, problem, time_limit=limit)
            cost = "-" if result.cost is None else f"{result.cost:,}"
            rows.append([number, limit, f"{seconds / limit:.3f}", cost])
    show(["No.", "Limit, s", "Share of it used", "Cost"], rows)


def show_threads(read, numbers):
    """There is no time limit, so both runs do the same work."""
    rows = []
    for number in numbers:
        problem = read(number)
        (one, alone), (two, shared) = (
            timed(solve, problem, parameters={"threads": threads, "patience": 3})
            for threads in (1, 2)
        )
        rows.append([number, f"{alone:.1f}", f"{shared / alone:.2f}", one.rows == two.rows])
    show(["No.", "Seconds on one thread", "Share of that on two", "Same roster"], rows)


def main():
    parser = Options(__doc__, limits=LIMITS, threaded=THREADED)
    parser.add_data(required=True)
    options = parser.read(data=SMALLEST_DATA, limits={1: [0.2]}, threaded=[1])

    def read(number):
        return read_problem(options.data / "curtois-qu" / f"Instance{number}.txt")

    cap_memory()
    solve(read(1 if options.smallest else 2))  # loads the compiled code
    show_limits(read, options.limits)
    show_threads(read, options.threaded)


if __name__ == "__main__":
    main()
