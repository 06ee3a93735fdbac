"""Notices a user's file that hides one of our packages, such as a pipeline.py beside her script.

It imports none of those packages, and never runs her file.
"""

import logging
import sys
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from pathlib import Path
from types import FrameType

PACKAGES = ("pipeline", "stage1_knapsack", "stage2_ga", "stage3_flow", "baselines", "ward_model")
HOME = Path(__file__).absolute().parents[1]


class NameClashError(ImportError):
    """We need a package that a user's file hides. The message names the file and the cure."""


def guard_against_clashes() -> None:
    """Warn of each clash now, and refuse our own imports of that name.

    A program that never needs the hidden package still runs, and her own imports are left alone.
    """
    clashes = {name: _message(name, path) for name in PACKAGES if (path := _hidden_by(name))}
    for name, message in clashes.items():
        logging.getLogger("offduty").warning(message)
        if name in sys.modules:  # Python asks a finder for a submodule only if it is a package
            vars(sys.modules[name]).setdefault("__path__", [])
    if clashes:
        sys.meta_path.insert(0, _Guard(clashes))


def _hidden_by(name: str) -> Path | None:
    """The file or package that Python finds by this name, unless that is ours."""
    if name in sys.modules:
        origin = getattr(sys.modules[name], "__file__", None)
    else:
        spec = find_spec(name)
        origin = spec.origin if spec and spec.has_location else None
    if origin is None:
        return None
    found = Path(origin).resolve()
    if found.stem != "__init__":
        return found
    return None if found == (HOME / name / found.name).resolve() else found.parent


def _message(name: str, path: Path) -> str:
    return (
        f'{path} has the same name as offduty\'s own package "{name}", and hides it. Rename it, '
        f"say to my_{path.name}, or work in another folder."
    )


class _Guard:
    """An import finder. It is installed only where there is a clash."""

    def __init__(self, clashes: dict[str, str]) -> None:
        self._clashes = clashes

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package in self._clashes and _asked_by_us(sys._getframe(1)):
            raise NameClashError(self._clashes[package])
        spec = PathFinder.find_spec(name) if name in self._clashes else None
        if spec and spec.submodule_search_locations is None:
            spec.submodule_search_locations = []  # as above, for a file that she imports later
        return spec


def _asked_by_us(frame: FrameType | None) -> bool:
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "importlib":
        frame = frame.f_back
    importer = Path(frame.f_code.co_filename if frame else "").absolute()
    return any(importer.is_relative_to(HOME / name) for name in ("offduty", *PACKAGES))
