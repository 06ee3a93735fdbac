"""`ga` of any source tree, in a process of its own. That process uses only the public API."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import offduty

PROBLEM_FIELDS = ("demand", "grades", "starts", "masks", "costs", "shortfall_price")
Timed = tuple[offduty.Result, float]


@contextmanager
def ga_of(tree: Path) -> Iterator[Callable[[offduty.Problem, int], Timed]]:
    """A function from a problem and a seed to the result, and the seconds that the call took."""
    with subprocess.Popen(
        [sys.executable, __file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": str(tree)},
    ) as process:
        orders, answers = process.stdin, process.stdout
        assert orders and answers
        if (home := pickle.load(answers)) != tree.resolve():
            sys.exit(f"The process for {tree} imported offduty from {home}.")

        def solve(problem: offduty.Problem, seed: int) -> Timed:
            pickle.dump(([getattr(problem, name) for name in PROBLEM_FIELDS], seed), orders)
            orders.flush()
            status, cost, bound, seconds = pickle.load(answers)
            return offduty.Result(status, cost, bound, seconds, None), seconds

        yield solve


def _serve() -> None:
    answer: object = Path(offduty.__file__).resolve().parents[1]
    while True:
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        try:
            fields, seed = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        problem, started = offduty.Problem(*fields), time.perf_counter()
        result = offduty.solve(problem, "ga", seed)
        answer = (result.status, result.cost, result.bound, time.perf_counter() - started)


if __name__ == "__main__":
    _serve()
