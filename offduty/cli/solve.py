"""The `solve` and `score` commands."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.console import err, out, plain
from offduty.cli.run_view import following, gap_lines, show_solution
from ward_model.errors import Fault, InputError
from ward_model.messages.commands import Commands

if TYPE_CHECKING:
    from ward_model.problems.period.problem import PeriodProblem

FIELDS = ("status", "cost", "bound", "seconds", "patterns", "rows")

ProblemFile = Annotated[
    Path,
    typer.Argument(
        metavar="PROBLEM", help="A problem as JSON, a file of Curtois and Qu's, or NSPLib's .nsp."
    ),
]


def solve(
    problem_file: ProblemFile,
    case: options.Case = None,
    solver: options.SolverName = "ga",
    seed: options.Seed = 0,
    time_limit: options.TimeLimit = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A solver's parameter, as in threads=2."),
    ] = None,
    best_known: options.BestKnown = None,
    trace: Annotated[
        bool, typer.Option("--trace", help="List each better cost and bound, with its time.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Solve one stage-2 problem: a week's pattern, or a period's shifts, for each nurse."""
    from offduty.files.problems import read_problem
    from pipeline import solvers

    problem = read_problem(problem_file, case)
    known = None if best_known is None else _best_known(best_known, problem_file, case)
    parameters = _parameters(settings or [])
    with following() as progress:
        result = solvers.solve(
            problem, solver, seed, time_limit, trace=trace, parameters=parameters, progress=progress
        )
    if result.interrupted:
        err.print(str(Commands.STOPPED_EARLY()), style="yellow")
    if as_json:
        document = {name: getattr(result, name) for name in FIELDS}
        document["statistics"] = result.statistics._asdict()
        if known is not None:
            document["best_known"] = known
        if trace:
            document["trace"] = [point._asdict() for point in result.trace]
        options.print_json(document)
    else:
        show_solution(problem, result)
        summary, *work = str(result).splitlines()
        for line in (*work, *gap_lines(result, known)):
            out.print(line, soft_wrap=True)
        out.print(f"{summary} with {solver}", style="bold")  # last, where scripts look for it
    if result.cost is None:
        raise typer.Exit(1)


def score(
    problem_file: ProblemFile,
    rows_file: Annotated[
        Path, typer.Argument(metavar="ROWS", help="JSON with `rows`, as `solve --json` prints it.")
    ],
    case: options.Case = None,
    as_json: options.AsJson = False,
) -> None:
    """Check and cost a roster for a public benchmark's period, by that benchmark's own rules."""
    from offduty.files.problems.period_rows import read_rows

    problem = _benchmark(problem_file, case)
    assert problem.scorer
    cost, breaches = problem.scorer.score(read_rows(rows_file, problem))
    if as_json:
        options.print_json({"cost": cost, "breaches": breaches})
    else:
        for breach in breaches:
            out.print(plain(breach), style="red", soft_wrap=True)
        out.print(f"{'not legal' if breaches else 'legal'}: cost {cost}", style="bold")
    if breaches:
        raise typer.Exit(1)


def _benchmark(path: Path, case: Path | None) -> PeriodProblem:
    from offduty.files.problems import read_problem
    from ward_model.problems.period.problem import PeriodProblem

    problem = read_problem(path, case)
    if not isinstance(problem, PeriodProblem):
        raise InputError(Commands.NOT_A_PERIOD(), str(path))
    return problem


def _best_known(table: Path, instance: Path, case: Path | None) -> int:
    from offduty.files.problems.best_known import read_best_known

    values = read_best_known(table)
    if (value := values.of(instance, case)) is None:
        raise values.missing(str(instance))
    return value


def _parameters(settings: list[str]) -> dict[str, object]:
    """Each value is read as in a file of variants, but a word needs no quotes."""
    parameters: dict[str, object] = {}
    for setting in settings:
        name, equals, value = map(str.strip, setting.partition("="))
        if not equals:
            raise InputError([Fault("--set", Commands.PARAMETER_FORM(text=setting))])
        try:
            parameters[name] = tomllib.loads(f"value = {value.lower()}")["value"]
        except (ValueError, RecursionError):
            parameters[name] = value
    return parameters
