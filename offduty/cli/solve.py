"""The `solve` command."""

from pathlib import Path
from typing import Annotated

import typer

from offduty.cli import options
from offduty.cli.console import err, out

FIELDS = ("status", "cost", "bound", "seconds", "patterns")


def solve(
    problem_file: Annotated[
        Path, typer.Argument(metavar="PROBLEM", help="A problem as JSON, or an NSPLib .nsp file.")
    ],
    case: Annotated[
        Path | None, typer.Option(metavar="FILE.gen", help="The rules for an NSPLib file.")
    ] = None,
    solver: options.SolverName = "ga",
    seed: options.Seed = 0,
    time_limit: options.TimeLimit = None,
    as_json: options.AsJson = False,
) -> None:
    """Solve one stage-2 problem: a pattern for each nurse."""
    from offduty.files.problems import read_problem
    from pipeline import solvers

    result = solvers.solve(read_problem(problem_file, case), solver, seed, time_limit)
    if result.interrupted:
        err.print("Stopped early. This is the best so far.", style="yellow")
    if as_json:
        document = {name: getattr(result, name) for name in FIELDS}
        options.print_json({**document, "statistics": result.statistics._asdict()})
    else:
        for number, pattern in enumerate(result.patterns or (), 1):
            out.print(f"nurse {number:<4}{pattern}")
        summary, *work = str(result).splitlines()
        for line in work:
            out.print(line, soft_wrap=True)
        out.print(f"{summary} with {solver}", style="bold")  # last, where scripts look for it
    if result.patterns is None:
        raise typer.Exit(1)
