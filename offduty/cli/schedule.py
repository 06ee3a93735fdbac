"""The `schedule` and `demo` commands."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.answers import NO_ANSWERS, SheetAnswers, taking_answers
from offduty.cli.console import out, progress_line
from ward_model.errors import InputError
from ward_model.messages.commands import Commands
from ward_model.solving.deadline import Deadline
from ward_model.ward.model import Ward

if TYPE_CHECKING:
    from pipeline.methods import Wanted
    from pipeline.stages.weeks import Plan


def demo(kind: options.WardKind = "weekly") -> None:
    """Schedule a bundled ward, and show the roster and its gap."""
    from offduty.example import example_ward
    from pipeline.methods import Wanted

    _schedule(example_ward(kind), Wanted(), gap=True)
    flag = "" if kind == "weekly" else f" --kind {kind}"
    out.print()
    out.print(
        f"For your own ward: `offduty new ward.xlsx{flag}`, or `offduty serve` for a page.",
        style="dim",
    )


@taking_answers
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
    weeks: Annotated[
        int | None,
        typer.Option(metavar="N", help="How many weeks: by default one, or the ward's period."),
    ] = None,
    days: Annotated[int | None, typer.Option(metavar="N", help="Or how many days.")] = None,
    method: Annotated[
        str | None,
        typer.Option(
            "--method",
            metavar="METHOD",
            help="stages, a weekly ward's default, or period: all at once.",
        ),
    ] = None,
    best_effort: Annotated[
        bool,
        typer.Option("--best-effort", help="If rules clash, break the fewest, and list them."),
    ] = False,
    after: options.After = None,
    outputs: options.Outputs = None,
    as_json: options.AsJson = False,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Make a roster for a ward."""
    from pipeline.methods import Wanted
    from ward_model.solving.run import Limits

    options.refuse_bad_outputs(outputs or [], [ward_file, after])
    if answers != NO_ANSWERS and not after:
        raise InputError(Commands.ANSWERS_WITHOUT_AFTER())
    ward = options.load_ward(ward_file)
    earlier = options.load_roster(after, ward, answers, allow_leavers=True) if after else None
    wanted = Wanted(solver, Limits(seed, time_limit), method, weeks, days, earlier, best_effort)
    _schedule(ward, wanted, gap, explain, outputs or [], as_json)


def _schedule(
    ward: Ward,
    wanted: Wanted,
    gap: bool = False,
    explain: bool = False,
    outputs: Sequence[Path] = (),
    as_json: bool = False,
) -> None:
    from offduty.cli.check import show_breaches
    from offduty.cli.explain import (
        explanation_document,
        explanation_of,
        show_explanation,
        staffing_document,
    )
    from offduty.cli.roster_view import show_roster
    from offduty.files.roster_writers.to_json import plain_fields, roster_document
    from offduty.views.roster import RosterView

    planned = _planned(ward, wanted)
    roster, deadline = planned.roster, planned.deadline
    view = RosterView(ward, roster)
    broken = view.breaches if wanted.best_effort else []
    with options.saving(view, outputs):
        options.remark(roster.notes)
        if not as_json:
            show_roster(view)
            if broken:
                out.print()
                show_breaches(broken)
    if broken and (gap or explain):
        options.remark([Commands.NOT_MEASURED()])
        gap = explain = False
    if planned.period_result and wanted.limits.time_limit:  # the roster has had all of its own
        deadline = Deadline.after(wanted.limits.time_limit)
    gaps, show_gaps = _gaps(planned, deadline.share(0.5 if explain else 1)) if gap else ([], None)
    explanation = explanation_of(ward, roster, deadline) if explain else None
    if as_json:
        document = roster_document(view) | staffing_document(view)
        document |= {"breaches": list(map(plain_fields, broken))} if wanted.best_effort else {}
        document |= {"gap": gaps} if gap else {}
        document |= {"explanation": explanation_document(explanation)} if explanation else {}
        options.print_json(document)
    else:
        if explanation:
            show_explanation(ward, roster, explanation)
        if show_gaps:
            show_gaps()
    if broken or roster.days < planned.days:
        raise typer.Exit(1)


def _planned(ward: Ward, wanted: Wanted) -> Plan:
    from offduty.cli.run_view import following
    from pipeline.methods import plan
    from pipeline.stages.weekly_part import beyond_stages

    if wanted.method != "period" and not beyond_stages(ward):
        with progress_line("Weeks scheduled") as progress:
            return plan(ward, wanted, progress)
    latest = deque(["getting ready"], maxlen=1)
    with following(lambda _: latest[-1]):
        return plan(ward, wanted, watcher=latest.append)


def _gaps(planned: Plan, deadline: Deadline) -> tuple[list[dict[str, object]], Callable[[], None]]:
    """Their documents, and what shows them."""
    from offduty.cli import gap_view

    if planned.model and planned.period_result:
        from pipeline.gap import measure_period_gap

        with progress_line("Gaps measured"):
            gap = measure_period_gap(planned.model, planned.period_result, deadline)
        found = planned.model, planned.period_result, gap
        return [gap_view.period_gap_document(*found)], partial(gap_view.show_period_gap, *found)
    gaps = gap_view.gaps_of(planned.weeks, deadline)
    return list(map(gap_view.gap_document, gaps)), partial(gap_view.show_gaps, gaps)
