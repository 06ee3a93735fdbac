"""The `schedule` and `demo` commands."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from offduty.cli import options
from offduty.cli.console import out, progress_line
from ward_model.roster import Roster
from ward_model.ward import Ward


def demo() -> None:
    """Schedule the bundled ward, and show the roster and its gap."""
    from offduty.example import example_ward

    _schedule(example_ward(), gap=True)
    out.print()
    out.print(
        "For your own ward: `offduty new ward.xlsx`, or `offduty serve` for a page.", style="dim"
    )


def schedule(
    ward_file: options.WardFile,
    solver: options.SolverName = "ga",
    seed: options.Seed = 0,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Stop after this long, with the best roster so far."),
    ] = None,
    gap: Annotated[bool, typer.Option("--gap", help="Measure the gap with exact solvers.")] = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Say what unmet strong requests would cost.")
    ] = False,
    weeks: Annotated[int, typer.Option(metavar="N", help="How many weeks to schedule.")] = 1,
    after: options.After = None,
    outputs: options.Outputs = None,
    as_json: options.AsJson = False,
) -> None:
    """Make a roster for a ward."""
    options.refuse_bad_outputs(outputs or [], [ward_file, after])
    ward = options.load_ward(ward_file)
    earlier = options.load_roster(after, ward, allow_leavers=True) if after else None
    _schedule(ward, solver, seed, time_limit, gap, explain, weeks, earlier, outputs or [], as_json)


def _schedule(
    ward: Ward,
    solver: str = "ga",
    seed: int = 0,
    time_limit: float | None = None,
    gap: bool = False,
    explain: bool = False,
    weeks: int = 1,
    after: Roster | None = None,
    outputs: Sequence[Path] = (),
    as_json: bool = False,
) -> None:
    from offduty.cli.explain import explanation_document, explanation_of, show_explanation
    from offduty.cli.gap_view import gap_document, gaps_of, show_gaps
    from offduty.cli.roster_view import show_roster
    from offduty.files.rosters import roster_document
    from pipeline.weeks import plan
    from ward_model.run import Limits

    with progress_line("Weeks scheduled") as progress:
        planned = plan(ward, solver, Limits(seed, time_limit), weeks, after, progress)
    roster = planned.roster
    with options.saving(ward, roster, outputs):
        options.remark(roster.notes)
        if not as_json:
            show_roster(ward, roster)

    deadline = planned.deadline
    gaps = gaps_of(planned.weeks, deadline.share(0.5 if explain else 1)) if gap else []
    explanation = explanation_of(ward, roster, deadline) if explain else None
    if as_json:
        document = roster_document(ward, roster)
        document |= {"gap": [gap_document(x) for x in gaps]} if gap else {}
        document |= {"explanation": explanation_document(explanation)} if explanation else {}
        options.print_json(document)
    else:
        if explanation:
            show_explanation(ward, explanation)
        if gaps:
            show_gaps(gaps)
    if roster.weeks < weeks:
        raise typer.Exit(1)
