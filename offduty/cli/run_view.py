"""One solver's run in the terminal: its progress, its solution and its gaps."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from rich.text import Text

from offduty.cli.console import LOG_EVERY, err, out, plain
from ward_model.solving.result import Result, TracePoint

if TYPE_CHECKING:
    from ward_model.solving.run import AnyProblem

SHOW_EVERY = 0.5  # seconds


@contextmanager
def following(
    words: Callable[[TracePoint], str] | None = None,
) -> Iterator[Callable[[TracePoint], None]]:
    """A `progress` callback. A terminal gets a line that clears itself, and a log one now and then.

    The line is drawn by a thread, since a solver may find nothing new for minutes.
    """
    latest, began, ended = TracePoint(0, None, None), time.perf_counter(), threading.Event()

    def note(point: TracePoint) -> None:
        nonlocal latest, began
        latest, began = point, time.perf_counter() - point.seconds  # compiling is not counted

    def line() -> Text:
        return Text(f"{time.perf_counter() - began:.0f} s: {(words or _standing)(latest)}")

    def show() -> None:
        with ExitStack() as stack:
            status = None
            while not ended.wait(SHOW_EVERY if err.is_terminal else LOG_EVERY):
                if err.is_terminal:
                    status = status or stack.enter_context(err.status(line()))
                    status.update(line())
                else:
                    err.print(line())

    thread = threading.Thread(target=show, name="offduty-progress", daemon=True)
    thread.start()
    try:
        yield note
    finally:
        ended.set()
        thread.join()


def show_solution(problem: AnyProblem, result: Result) -> None:
    """The trace if it was kept, and then a line for each nurse."""
    from ward_model.problems.period.problem import PeriodProblem

    for point in result.trace:
        out.print(f"{point.seconds:9.3f} s: {_standing(point)}")
    for number, pattern in enumerate(result.patterns or (), 1):
        out.print(f"nurse {number:<4}{pattern}")
    if isinstance(problem, PeriodProblem) and result.rows:
        names = [plain(nurse.name) for nurse in problem.nurses]
        margin, width = max(map(len, names)), max(map(len, problem.codes))
        cells = {code: plain(code).ljust(width) for code in problem.codes}
        for name, row in zip(names, result.rows, strict=True):
            weeks = (row[first : first + 7] for first in range(0, len(row), 7))
            text = "  ".join(" ".join(cells[code] for code in week) for week in weeks)
            out.print(f"{name:<{margin}}  {text}".rstrip(), soft_wrap=True)


def gap_lines(result: Result, best_known: int | None) -> Iterator[str]:
    cost, bound = result.cost, result.bound
    if cost is not None and bound is not None and bound < cost and result.rows:
        yield f"Gap to its bound: {cost - bound:,} ({(cost - bound) / cost:.2%} of the cost)"
    if cost is not None and best_known is not None:
        from offduty.research.results.summary import relative_gap

        share = relative_gap(cost, best_known)
        yield f"Gap to the best known, {best_known:,}: {cost - best_known:,} ({share:.2%})"


def _standing(point: TracePoint) -> str:
    cost = "no roster yet" if point.cost is None else f"cost {point.cost:,}"
    return cost if point.bound is None else f"{cost}, bound {point.bound:,}"
