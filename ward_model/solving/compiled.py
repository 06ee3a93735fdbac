"""The decorator for compiled kernels, with a disk cache that is neither stale nor required.

Importing this module imports Numba, so only solvers may import it.
"""

import inspect
import logging
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import intrinsic

from ward_model.messages.solvers import Solvers
from ward_model.solving.cache_folder import CacheFolder, cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

log = logging.getLogger("offduty")


def kernel(function: Function) -> Function:
    """Compile a function with Numba on its first call, and keep the machine code on disk."""
    compiled = numba.njit(nogil=True)(function)
    if folder := _folder_of(function):
        try:
            from ward_model.solving.kernel_cache import keep_in

            keep_in(folder.path, compiled)
        except (AttributeError, ImportError, TypeError):  # Numba's private parts have changed
            with suppress(OSError, RuntimeError):
                compiled = (
                    _with_public_cache(function, folder.path) if folder.writable else compiled
                )
    return cast(Function, compiled)


@intrinsic  # type: ignore[untyped-decorator]
def _trailing_zeros(typing_context: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return mask(mask), generate


# For kernels only: the place of a mask's lowest set bit, in one instruction.
trailing_zeros: Callable[[Any], int] = _trailing_zeros


def _folder_of(function: Callable[..., Any]) -> CacheFolder | None:
    return cache_folder(Path(inspect.getfile(function)).parent)


def _with_public_cache(function: Function, folder: Path) -> Any:
    # Numba reads this setting as it decorates, and other libraries' kernels must not see ours.
    before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return numba.njit(cache=True, nogil=True)(function)
    finally:
        numba.config.CACHE_DIR = before


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Says once that kernels are being compiled. A load from the cache raises no such event."""

    told = False

    def on_start(self, started: Any) -> None:
        function = started.data["dispatcher"].py_func
        if self.told or not function.__module__.startswith(("stage2_ga.", "baselines.")):
            return
        self.told = True
        is_kept = (folder := _folder_of(function)) and folder.writable
        log.info((Solvers.COMPILING() if is_kept else Solvers.COMPILING_EACH_TIME()).text)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
