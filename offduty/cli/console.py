"""The terminal. Markup is off, so that a name such as "[red]" stays text."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

out = Console(markup=False, emoji=False, highlight=False)
err = Console(markup=False, emoji=False, highlight=False, stderr=True)

LOG_EVERY = 30.0  # seconds between lines of progress, where there is no terminal to redraw one

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def plain(text: object) -> str:
    """Users' text, with each character that a terminal would obey spelt out instead."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], str(text))


@contextmanager
def progress_line(label: str) -> Iterator[Callable[[int, int], None]]:
    """A callback for (done, total), shown on a line that clears itself. Pipes get nothing."""
    if not err.is_terminal:
        yield lambda done, total: None
        return
    with err.status(Text("Working")) as status:
        yield lambda done, total: status.update(Text(f"{label}: {done} of {total}"))
