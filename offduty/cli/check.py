"""The `check` command."""

from dataclasses import asdict

import typer

from offduty.cli import options
from offduty.cli.console import out, plain
from ward_model.shifts import counted


def check(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    after: options.After = None,
    as_json: options.AsJson = False,
) -> None:
    """Name every hard rule that a roster breaks, such as one edited by hand."""
    from offduty.files.roster_formats.to_json import hours_document
    from pipeline import checks
    from ward_model.wording import period

    ward = options.load_ward(ward_file)
    roster = options.load_roster(roster_file, ward)
    earlier = options.load_roster(after, ward, allow_leavers=True) if after else None
    breaches = checks.check(ward, roster, after=earlier)
    options.remark(checks.turnover_notes(ward, earlier))
    if as_json:
        document = {"valid": not breaches, "breaches": [asdict(x) for x in breaches]}
        options.print_json(
            document | hours_document(ward, checks.going_on_from(ward, roster, earlier))
        )
    elif breaches:
        out.print(f"{counted(len(breaches), 'broken rule')}:", style="bold red")
        for breach in breaches:
            out.print(plain(f"- {breach.message}"))
    else:
        out.print(f"No hard rule is broken from {period(roster)}.", style="green")
    if ward.shifts and not as_json:
        from offduty.cli.period_view import show_hours

        show_hours(ward, checks.going_on_from(ward, roster, earlier))
    if breaches:
        raise typer.Exit(1)
