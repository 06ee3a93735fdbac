"""An earlier commit's source, for benchmarks that run it beside today's.

Run as a program, this file serves calls with whichever offduty is on the path, by its public API.
"""

import io
import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
import time
import zlib
from contextlib import contextmanager
from pathlib import Path

import offduty

RELEASE = "349cb5f"


@contextmanager
def release_tree(commit):
    """The commit's files in a temporary folder or, for no commit, this checkout's.

    Run them in a subprocess whose PYTHONPATH is that folder. Its first run compiles the solver.
    """
    checkout = Path(__file__).resolve().parents[2]
    if not commit:
        yield checkout
        return
    archive = subprocess.run(["git", "archive", commit], cwd=checkout, capture_output=True)
    if archive.returncode:
        sys.exit(f"Git cannot unpack {commit}: {archive.stderr.decode(errors='replace').strip()}")
    with tempfile.TemporaryDirectory(prefix="offduty-release-") as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
            files.extractall(folder)
        yield Path(folder).resolve()


@contextmanager
def process_of(tree):
    """A function that calls `timed_solve` or `timed_schedule` in a process of that source tree."""
    pipe, environment = subprocess.PIPE, os.environ | {"PYTHONPATH": str(tree)}
    command = [sys.executable, "-P", __file__]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process:
        if (home := pickle.load(process.stdout)) != tree.resolve():
            sys.exit(f"The process for {tree} imported offduty from {home}.")

        def call(function, *arguments):
            pickle.dump((function.__name__, arguments), process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)

        yield call


def timed_solve(fields, seed):
    """`ga`'s status, cost, bound and seconds on the problem with these fields."""
    problem, started = offduty.Problem(*fields), time.perf_counter()
    result = offduty.solve(problem, "ga", seed)
    return result.status, result.cost, result.bound, time.perf_counter() - started


def timed_schedule(path, weeks, seed):
    """The seconds, from empty caches of patterns, and then the cost and a checksum of the cells."""
    ward = offduty.read_ward(path)
    for name, module in list(sys.modules.items()):
        if name.startswith("ward_model."):
            for cached in vars(module).values():
                getattr(cached, "cache_clear", lambda: None)()
    started = time.perf_counter()
    roster = offduty.schedule(ward, seed=seed, weeks=weeks)
    seconds, cells = time.perf_counter() - started, [row.shifts for row in roster.rows]
    return seconds, roster.cost, zlib.crc32(repr(cells).encode())


def _serve():
    answer = Path(offduty.__file__).resolve().parents[1]
    while True:
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        try:
            name, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        answer = globals()[name](*arguments)


if __name__ == "__main__":
    _serve()
