"""Runs the CBC program under a watchdog, and reads what its log proves."""

import math
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from ward_model.solving.exact.cbc.location import require_cbc, wait_until

CTRL_C_GRACE = 1.0  # seconds in which CBC may write out its best solution

_NUMBER = r"(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)"
_SOLUTION = re.compile(rf"Integer solution of {_NUMBER} found .*\({_NUMBER} seconds\)")
_BOUNDS = (
    re.compile(rf"Continuous objective value is {_NUMBER} "),
    re.compile(rf"After \d+ nodes, .* best possible {_NUMBER} \("),
    re.compile(rf"Partial search .*\(best possible {_NUMBER}\), .* and [1-9]\d* nodes"),
)


class Transcript(NamedTuple):
    """How CBC ended. Unless it ran its course, its own verdict proves nothing."""

    log: str
    verdict: str
    value_lines: list[str]
    ran_its_course: bool
    interrupted: bool

    def solutions(self) -> list[tuple[float, int]]:
        """When each better solution was found, and its cost."""
        return [(float(at), round(float(cost))) for cost, at in _SOLUTION.findall(self.log)]

    def nodes(self) -> int | None:
        """The size of the search tree, if CBC got as far as its closing summary."""
        found = re.search(r"Enumerated nodes: +(\d+)", self.log)
        return int(found[1]) if found else None

    def bound(self) -> int | None:
        """The best bound from a relaxation that CBC solved to the end."""
        found = [float(value) for pattern in _BOUNDS for value in pattern.findall(self.log)]
        if not found:
            return None
        # The log rounds to six digits. Its bounds hold only for solutions that beat its best.
        bound = max(0, math.ceil(max(found) * (1 - 1e-5) - 1e-4))
        return min([bound, *(cost for _, cost in self.solutions())])


def run_cbc(model: Path, options: list[str], seconds: float, overrun: float) -> Transcript:
    """Solve an MPS file. CBC is asked to stop after `seconds`, and killed `overrun` later."""
    answer = model.with_name("answer")
    limit = [] if seconds == math.inf else ["-timeMode", "elapsed", "-sec", f"{seconds:.3f}"]
    deadline = time.perf_counter() + seconds
    interrupted = False
    with subprocess.Popen(
        [require_cbc(), model.name, *limit, *options, "-solve", "-solution", answer.name],
        cwd=model.parent,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        try:
            wait_until(process, deadline + overrun)
        except KeyboardInterrupt:
            interrupted = True
            if sys.platform != "win32":  # there, the console has told CBC already
                process.send_signal(signal.SIGINT)
            wait_until(process, min(time.perf_counter() + CTRL_C_GRACE, deadline + overrun))
        finally:
            process.kill()
        log = _output(process).decode(errors="replace")
    interrupted |= "ctrl-c" in log or process.returncode == -signal.SIGINT
    # Out of time, CBC may call a feasible problem infeasible, or a poor solution optimal.
    cut_short = interrupted or time.perf_counter() >= deadline - 0.001
    lines = answer.read_text().splitlines(keepends=True) if answer.exists() else []
    if not cut_short and (process.returncode or not lines):
        raise RuntimeError(f"CBC failed with status {process.returncode}: {log[-300:]}")
    return Transcript(log, lines[0] if lines else "", lines[1:], not cut_short, interrupted)


def _output(ended: "subprocess.Popen[bytes]") -> bytes:
    """A `cbc` on the PATH may be a wrapper, whose child outlives it and keeps the pipe open."""
    try:
        return ended.communicate(timeout=CTRL_C_GRACE)[0]
    except subprocess.TimeoutExpired as late:
        return late.output or b""
