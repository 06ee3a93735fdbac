"""The time and memory of a call, and of a command. They need Linux or macOS."""

import os
import resource
import subprocess
import sys
import tempfile
import time

OFFDUTY = (sys.executable, "-m", "offduty")
MEMORY_CAP = 10 * 2**30


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))


def megabytes(usage=None):
    """The peak of this process, or of the one whose `usage` is given."""
    usage = usage or resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def timed(call, *arguments, **options):
    """Its result, and its seconds."""
    started = time.perf_counter()
    result = call(*arguments, **options)
    return result, time.perf_counter() - started


def timed_command(*command, may_find_nothing=False, **environment):
    """The seconds and peak megabytes of a fresh process. If it fails, so does the script.

    A solver that ends with no roster has status 1, and says so on standard output.
    """
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        words, started = list(map(str, command)), time.perf_counter()
        process = subprocess.Popen(
            words, stdout=output, stderr=errors, env=os.environ | environment
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode and not (may_find_nothing and output.tell()):
            errors.seek(0)
            sys.exit(f"{' '.join(words)} failed: {errors.read().decode(errors='replace')}")
    return seconds, megabytes(usage)
