"""Being stopped prints no traceback, even in the middle of an import."""

import os
import signal
import subprocess
import sys

import pytest

from tests.support.comparisons import wait_for
from tests.support.web import COMMAND, PATIENCE, serving

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

# A library that is slow to import, and reports Ctrl-C as a pybind11 module does.
SLOW_LIBRARY = """
import pathlib, time
try:
    pathlib.Path(__file__).with_suffix(".reached").touch()
    while True:
        time.sleep(0.01)
except KeyboardInterrupt as stop:
    raise ImportError("initialization failed") from stop
"""
CTRL_C_AS_A_WORKER_BOOTS = """
import os, pathlib, signal, sys
if "--multiprocessing-fork" in sys.orig_argv:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        os.kill(os.getpid(), signal.SIGINT)
    finally:
        pathlib.Path(__file__).with_suffix(".reached").touch()
"""


@pytest.mark.parametrize(
    ("module", "source"),
    [("ortools", SLOW_LIBRARY), ("sitecustomize", CTRL_C_AS_A_WORKER_BOOTS)],
    ids=["warming up", "booting"],
)
def test_a_worker_that_is_stopped_early_says_nothing(tmp_path, module, source):
    (tmp_path / f"{module}.py").write_text(source)
    with serving(PYTHONPATH=str(tmp_path)) as server:
        wait_for((tmp_path / f"{module}.reached").exists, PATIENCE)
    assert set(server.printed.splitlines()) <= {
        "Nothing is kept once it stops.",
        "Leave this window open while you work. Press Ctrl-C to stop.",
    }


@pytest.mark.parametrize("module", ["typer", "networkx"])
def test_a_command_that_is_stopped_in_an_import_says_only_that(tmp_path, module):
    (tmp_path / f"{module}.py").write_text(SLOW_LIBRARY)
    with subprocess.Popen(
        [*COMMAND, "demo"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
    ) as command:
        try:
            wait_for((tmp_path / f"{module}.reached").exists, PATIENCE)
            command.send_signal(signal.SIGINT)
            complaint = command.communicate(timeout=PATIENCE)[1]
        finally:
            command.kill()
    assert (command.returncode, complaint) == (1, "Stopped.\n")
