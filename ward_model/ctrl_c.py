"""Ctrl-C, which some libraries report as the cause of another error.

Numba does so as a kernel returns, pybind11 during an import, and Python 3.11 as it makes a class.
"""

from collections.abc import Iterator
from contextlib import contextmanager


def is_ctrl_c(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or is_ctrl_c(error.__cause__)
    )


@contextmanager
def unwrapping_ctrl_c() -> Iterator[None]:
    """Ctrl-C leaves this block as a `KeyboardInterrupt`, whatever it was wrapped in."""
    try:
        yield
    except Exception as error:
        if is_ctrl_c(error):
            raise KeyboardInterrupt from None
        raise
