"""The `check` command."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import typer

from offduty.cli import options
from offduty.cli.answers import NO_ANSWERS, SheetAnswers, taking_answers
from offduty.cli.console import out, plain
from ward_model.messages.commands import Commands
from ward_model.messages.formats import counted

if TYPE_CHECKING:
    from offduty.views.roster import RosterView
    from ward_model.checker import Breach


@taking_answers
def check(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    after: options.After = None,
    as_json: options.AsJson = False,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Name every hard rule that a roster breaks, such as one edited by hand."""
    from offduty.files.roster_writers.to_json import (
        hours_document,
        plain_fields,
        posts_document,
        quality_document,
    )
    from offduty.views.roster import RosterView
    from pipeline.checks import refuse_faulty

    refuse_faulty(ward := options.load_ward(ward_file))
    view = RosterView(ward, options.load_roster_after(roster_file, ward, after, answers))
    options.remark(
        Commands.ACCEPTANCE_LAPSED(breach=acceptance.message)
        for acceptance in view.roster.accepted
        if acceptance not in view.accepted.values()
    )
    if as_json:
        document = {"valid": not view.breaches, "breaches": list(map(plain_fields, view.breaches))}
        if view.accepted:
            document["accepted"] = [
                plain_fields(breach) | {"reason": acceptance.reason}
                for breach, acceptance in view.accepted.items()
            ]
        document["quality"] = quality_document(view.quality)
        options.print_json(document | hours_document(view) | posts_document(ward, view.holders))
    else:
        _show_findings(view)
    if view.breaches:
        raise typer.Exit(1)


def _show_findings(view: RosterView) -> None:
    from ward_model.wording import period

    if view.breaches:
        show_breaches(view.breaches)
    else:
        other = "other " if view.accepted else ""
        out.print(f"No {other}hard rule is broken from {period(view.roster)}.", style="green")
    if view.accepted:
        out.print(f"Accepted: {len(view.accepted)}", style="bold")
        for breach, acceptance in view.accepted.items():
            out.print(plain(f"- {breach.message} Reason: {acceptance.reason}"))
    if view.hours_headings:
        from offduty.cli.roster_view import show_hours, show_quality

        show_hours(view)
        show_quality(view)


def show_breaches(breaches: Sequence[Breach]) -> None:
    out.print(f"{counted(len(breaches), 'broken rule')}:", style="bold red")
    for breach in breaches:
        out.print(plain(f"- {breach.message}"))
