"""Finds a CBC that starts on this machine.

PuLP's own is for x86-64 only on macOS, and it has none for Windows on ARM.
"""

import shutil
import subprocess
import time
from functools import cache
from pathlib import Path

import pulp

from ward_model.errors import InputError
from ward_model.messages.solvers import Solvers

PATIENCE = 5.0  # seconds that a program is given to start and quit
POLL = 0.1  # seconds. On Windows, Ctrl-C is seen only between waits


@cache
def find_cbc() -> str | None:
    """PuLP's CBC, or else the `cbc` on the PATH, or None if neither starts."""
    for program in (pulp.PULP_CBC_CMD.pulp_cbc_path, shutil.which("cbc")):
        if program and _starts(program):
            return str(Path(program).absolute())  # it will be run from the model's folder
    return None


def require_cbc() -> str:
    """The same, but with an `InputError` that gives the cure in place of None."""
    if (program := find_cbc()) is None:
        raise InputError(Solvers.NO_CBC())
    return program


def wait_until(process: "subprocess.Popen[bytes]", deadline: float) -> None:
    """Wait for the process to end, but not past this reading of `time.perf_counter`."""
    while (left := deadline - time.perf_counter()) > 0:
        try:
            process.communicate(timeout=min(left, POLL))
        except subprocess.TimeoutExpired:
            continue
        return


def _starts(program: str) -> bool:
    try:
        process = subprocess.Popen(
            [program, "-quit"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
    except OSError:
        return False
    with process:
        try:
            wait_until(process, time.perf_counter() + PATIENCE)
            return not process.poll()  # one that is still going is only slow, as under a virus scan
        finally:
            process.kill()
