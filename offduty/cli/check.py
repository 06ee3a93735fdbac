"""The `check` command."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

import typer

from offduty.cli import options
from offduty.cli.console import out, plain
from ward_model.messages.formats import counted

if TYPE_CHECKING:
    from ward_model.checker import Breach


def check(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    after: options.After = None,
    as_json: options.AsJson = False,
) -> None:
    """Name every hard rule that a roster breaks, such as one edited by hand."""
    from offduty.files.roster_writers.to_json import hours_document, quality_document
    from pipeline.checks import refuse_faulty
    from ward_model.checker import breaches as every_breach
    from ward_model.checker.acceptance import accepted_among
    from ward_model.wording import period

    refuse_faulty(ward := options.load_ward(ward_file))
    roster = options.load_roster_after(roster_file, ward, after)
    found = every_breach(ward, roster)
    accepted = accepted_among(ward, roster, found)
    breaches = [breach for breach in found if breach not in accepted]
    options.remark(
        f"This was accepted, but is no longer so: {x.message}"
        for x in roster.accepted
        if x not in accepted.values()
    )
    if as_json:
        document: dict[str, object] = {
            "valid": not breaches,
            "breaches": list(map(asdict, breaches)),
        }
        if accepted:
            document["accepted"] = [asdict(x) | {"reason": y.reason} for x, y in accepted.items()]
        document["quality"] = quality_document(ward, roster)
        options.print_json(document | hours_document(ward, roster))
    elif breaches:
        show_breaches(breaches)
    else:
        out.print(
            f"No {'other ' * bool(accepted)}hard rule is broken from {period(roster)}.",
            style="green",
        )
    if accepted and not as_json:
        out.print(f"Accepted: {len(accepted)}", style="bold")
        for breach, own in accepted.items():
            out.print(plain(f"- {breach.message} Reason: {own.reason}"))
    if ward.shifts and not as_json:
        from offduty.cli.period_view import show_hours, show_quality

        show_hours(ward, roster)
        show_quality(ward, roster)
    if breaches:
        raise typer.Exit(1)


def show_breaches(breaches: Sequence[Breach]) -> None:
    out.print(f"{counted(len(breaches), 'broken rule')}:", style="bold red")
    for breach in breaches:
        out.print(plain(f"- {breach.message}"))
