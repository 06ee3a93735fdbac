"""A tiny program that ends a worker, with all that it started, at a byte or the end of input.

The system ends that input however the parent dies, and no solver can keep the watchdog busy.
Arguments: the worker's process id, and its scratch folder.
"""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress


def guard(worker: int, scratch: str) -> None:
    sys.stdin.buffer.read(1)
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(worker)], capture_output=True)
    else:
        with suppress(OSError):
            os.killpg(worker, signal.SIGKILL)
    shutil.rmtree(scratch, ignore_errors=True)


if __name__ == "__main__":
    guard(int(sys.argv[1]), sys.argv[2])
