"""`offduty compare`: solvers against each other, and against the optimum."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.console import LOG_EVERY, err, out, plain

if TYPE_CHECKING:
    from offduty.research.report.tables import ReportTable
    from offduty.research.results.comparison import Comparison

MOST_SHOWN = 5  # reasons for failure, and faults of one instance


def compare(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="Wards, problems, benchmarks, or their folders."),
    ],
    folder: Annotated[
        Path,
        typer.Option("--out", metavar="DIR", help="For the report. Give it again to resume."),
    ],
    case: options.Case = None,
    solvers: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Any of ga, ga-paper, tabu, cbc, cpsat. By default ga and two others.",
        ),
    ] = None,
    variants: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Named settings to compare, in TOML.")
    ] = None,
    runs: Annotated[int, typer.Option(metavar="N", help="Seeds for each solver and file.")] = 20,
    seed: Annotated[int, typer.Option(metavar="N", help="The first seed.")] = 0,
    time_limit: Annotated[float | None, typer.Option(metavar="SEC", help="For each run.")] = None,
    proof_time_limit: Annotated[
        float, typer.Option(metavar="SEC", help="For proving an optimum that no run has proved.")
    ] = 60,
    best_known: options.BestKnown = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Compare solvers over many instances and seeds, and write a report of their gaps."""
    from offduty.research import comparison

    with progress_bar() as progress:
        found = comparison.compare(
            files,
            solvers,
            variants=variants,
            runs=runs,
            seed=seed,
            time_limit=time_limit,
            proof_time_limit=proof_time_limit,
            case=case,
            best_known=best_known,
            jobs=jobs,
            scheduler=scheduler,
            out=folder,
            progress=progress,
        )
    show_summary(found)
    out.print(f"Report: {plain(folder / 'report.html')}", soft_wrap=True)
    if found.unreadable:
        raise typer.Exit(2)
    if any(summary.failed for summary in found.summary.values()):
        raise typer.Exit(1)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A `progress` callback for a comparison. After Ctrl-C it says how to go on."""
    from rich import progress as rich
    from rich.text import Text

    class TimeLeft(rich.ProgressColumn):
        """By the pace of the whole stage. Rich's own estimate stands still during a long run."""

        def render(self, task: rich.Task) -> Text:
            if not task.completed:
                return Text("")
            left = (task.elapsed or 0) * (task.remaining or 0) / task.completed
            return Text(f"{timedelta(seconds=round(left))} left")

    columns = ("{task.description}", rich.BarColumn(), rich.MofNCompleteColumn(), TimeLeft())
    bar = rich.Progress(
        *columns, console=err, transient=True, disable=not err.is_terminal, refresh_per_second=4
    )
    task, shown, logged = bar.add_task("Loading", total=None), "", time.monotonic()

    def update(stage: str, done: int, total: int) -> None:
        nonlocal shown, logged
        if stage != shown:
            shown = stage
            bar.reset(task)
        label = "Runs (compiling first, if need be)" if stage == "Runs" and not done else stage
        bar.update(task, description=label, completed=done, total=total)
        if bar.disable and done and time.monotonic() > logged + LOG_EVERY:
            logged = time.monotonic()
            err.print(f"{stage}: {done:,} of {total:,},", TimeLeft().render(bar.tasks[0]))

    try:
        with bar:
            yield update
    except KeyboardInterrupt:
        err.print("Every finished run is saved. Give the same command to go on.")
        raise


def show_table(table: ReportTable) -> None:
    from rich import box
    from rich.table import Table as Grid

    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, padding=0, collapse_padding=True)
    for column, head in enumerate(table.heads):
        if column in table.words:
            grid.add_column(head, overflow="fold")
        else:
            grid.add_column(head.replace(" ", "\n", 1), justify="right", no_wrap=True)
    for row in table.rows:
        grid.add_row(*row)
    out.print(grid)
    out.print(f"\n{table.caption}\n")


def show_summary(comparison: Comparison) -> None:
    from offduty.research.report import tables

    for table in (
        tables.summary_table(comparison),
        *tables.best_known_tables(comparison),
        *tables.work_tables(comparison),
    ):
        show_table(table)
    for note in tables.notes(comparison):
        out.print(note)
    for solver, _, runs, why, _ in tables.failure_table(comparison).rows[:MOST_SHOWN]:
        err.print(f"{solver}, in {runs} of its runs: {why}", style="red")
    for name, faults in comparison.unreadable.items():
        for fault in faults.splitlines()[:MOST_SHOWN]:
            err.print(plain(f"{name}: {fault}"), style="red", soft_wrap=True)
