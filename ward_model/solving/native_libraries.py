"""The cure for a compiled library that Windows cannot load."""

from collections.abc import Iterator
from contextlib import contextmanager

from ward_model.messages.solvers import Solvers

# How Python, ctypes (for OR-Tools) and llvmlite (for Numba) each report it.
_SIGNS = ("DLL load failed", "(or one of its dependencies)", "shared object file 'llvmlite.dll'")


class MissingRuntimeError(ImportError):
    """A DLL would not load. The message gives the usual cure."""


@contextmanager
def explaining_dll_failures() -> Iterator[None]:
    """Put this round anything that may import Numba or OR-Tools."""
    try:
        yield
    except (ImportError, OSError) as error:
        if isinstance(error, MissingRuntimeError) or not any(sign in str(error) for sign in _SIGNS):
            raise
        raise MissingRuntimeError(Solvers.NO_RUNTIME(error=str(error)).text) from error
