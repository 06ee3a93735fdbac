"""Packs a researcher's own function for the workers, with a version that follows its code."""

import hashlib
import io
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

import cloudpickle

from ward_model.errors import InputError
from ward_model.messages.research import Comparing
from ward_model.solving.run import Solver

_OURS = {"offduty", "pipeline", "ward_model", "baselines"}
_OURS |= {"stage1_knapsack", "stage2_ga", "stage3_flow"}
_LIBRARIES = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())


def packed_function(function: Solver) -> tuple[bytes, str]:
    """The pickle and its version. Her own modules travel inside it, if they can be pickled."""
    try:
        modules = _with_their_imports(_Description(function).modules)
        with suppress(Exception), _by_value(modules):
            return cloudpickle.dumps(function), _version(function, modules)
        return cloudpickle.dumps(function), _version(function, modules)
    except Exception as error:
        raise InputError(Comparing.CANNOT_PICKLE(reason=str(error))) from None


@contextmanager
def _by_value(modules: list[ModuleType]) -> Iterator[None]:
    registered = cloudpickle.list_registry_pickle_by_value()
    added = [module for module in modules if module.__name__ not in registered]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def _version(function: Solver, modules: list[ModuleType]) -> str:
    digest = hashlib.sha256(_Description(function).content.getvalue())
    for module in modules:  # for what a pickle does not hold, such as a compiled extension
        digest.update(Path(module.__file__ or "").read_bytes())
    return digest.hexdigest()[:12]


class _Description(cloudpickle.Pickler):  # type: ignore[misc]
    """A pickle of all that a function uses, less what differs between two runs of one script."""

    def __init__(self, function: Solver) -> None:
        self.content = io.BytesIO()
        self.modules: set[ModuleType] = set()
        self._classes: set[type] = set()
        super().__init__(self.content)
        self.dump(function)

    def persistent_id(self, thing: object) -> object:
        if isinstance(thing, CodeType):  # without its file and line numbers
            return thing.co_code, thing.co_consts, thing.co_names
        if isinstance(thing, set | frozenset):
            return sorted(thing, key=repr)
        if type(thing).__module__.startswith("numba.") and hasattr(thing, "py_func"):
            return [thing.py_func]
        if module := _own_module(thing):
            self.modules.add(module)
        if isinstance(thing, type) and (module or thing.__module__ == "__main__"):
            is_new = thing not in self._classes  # cloudpickle would give it a random id
            self._classes.add(thing)
            return thing.__qualname__, (thing.__bases__, _members(thing)) if is_new else ()
        return None


def _members(kind: type) -> list[tuple[str, object]]:
    return [
        (name, value)
        for name, value in vars(kind).items()
        if isinstance(value, FunctionType) or not name.startswith(("__", "_abc"))
    ]


def _own_module(thing: object) -> ModuleType | None:
    """The researcher's module that defines this, if any. A script or a notebook is none."""
    if isinstance(thing, FunctionType | type):
        thing = sys.modules.get(thing.__module__)
    if not isinstance(thing, ModuleType) or sys.modules.get(thing.__name__) is not thing:
        return None
    file, package = getattr(thing, "__file__", None), thing.__name__.partition(".")[0]
    if not file or package in {"__main__", *_OURS} or file.startswith(_LIBRARIES):
        return None
    return thing


def _with_their_imports(modules: set[ModuleType]) -> list[ModuleType]:
    found, waiting = set(modules), list(modules)
    while waiting:
        for value in list(vars(waiting.pop()).values()):
            if (module := _own_module(value)) and module not in found:
                found.add(module)
                waiting.append(module)
    return sorted(found, key=lambda module: module.__name__)
