"""What runs are made with: the hardware, and the code and libraries that decide a result."""

import hashlib
import os
import platform
from functools import cache
from importlib import metadata, util
from pathlib import Path

import psutil

from pipeline.solvers import SOLVERS

SOLVING_LIBRARIES = ("numpy", "numba", "pulp", "ortools")


def cores() -> int:
    """Those that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def hardware() -> str:
    memory = psutil.virtual_memory().total / 2**30
    system = f"{platform.system()} {platform.machine()}"
    return f"{_processor()}, cores: {cores()}, memory: {memory:.0f} GB, {system}"


@cache
def version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"


@cache
def code_version(solver: str | None) -> str:
    """Changes with any source file or library behind a built-in solver, or behind the check.

    None stands for a researcher's own function, which may call any of them.
    """
    modules = [SOLVERS[solver]] if solver else SOLVERS.values()
    packages = sorted({"ward_model", *(module.partition(".")[0] for module in modules)})
    sources = [path for name in packages for path in sorted(_folder(name).rglob("*.py"))]
    digest = hashlib.sha256(repr([version_of(name) for name in SOLVING_LIBRARIES]).encode())
    for path in [*sources, Path(__file__).parent / "running" / "runs.py"]:
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _folder(package: str) -> Path:
    spec = util.find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    for line in details.read_text().splitlines() if details.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or "Unnamed processor"
