"""The `repair` command."""

from typing import Annotated

import typer

from offduty.cli import options
from offduty.cli.answers import NO_ANSWERS, SheetAnswers, taking_answers
from offduty.cli.console import progress_line
from ward_model.errors import InputError
from ward_model.messages.commands import Commands


@taking_answers
def repair(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    absent: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NURSE:DATE[..DATE]",
            help='Who is off sick, by id or name, as in "n01:4-8 Jan". Repeat it for several.',
        ),
    ] = None,
    from_date: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="DATE",
            help="Leave earlier days alone. By default, the first day of absence.",
        ),
    ] = None,
    book_bank: Annotated[
        bool, typer.Option("--book-bank", help="Move nobody, and fill the gaps with bank staff.")
    ] = False,
    mend: Annotated[
        bool, typer.Option("--mend", help="Also mend the rules that the roster broke before.")
    ] = False,
    list_options: Annotated[
        bool, typer.Option("--options", help="List up to five different answers.")
    ] = False,
    option: Annotated[int | None, typer.Option(metavar="K", help="Take that answer.")] = None,
    after: options.After = None,
    outputs: options.Outputs = None,
    as_json: options.AsJson = False,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Cover an absence with the gentlest mix of changes and bank staff, and touch nothing else."""
    from offduty.cli.repair_view import options_document, show_changes, show_options
    from offduty.cli.roster_view import show_roster
    from offduty.cli.typed import read_absences
    from offduty.files.roster_writers.to_json import changes_document, roster_document
    from offduty.views.roster import RosterView
    from pipeline.repair import repair, repair_options

    if not absent and not mend:
        raise InputError(Commands.NOTHING_TO_REPAIR())
    if list_options and (outputs or book_bank) and option is None:
        raise InputError(Commands.OPTIONS_ONLY_LISTS())
    options.refuse_bad_outputs(outputs or [], [ward_file, roster_file, after])
    ward = options.load_ward(ward_file)
    roster = options.load_roster_after(roster_file, ward, after, answers)
    absences, first = read_absences(ward, roster, absent or [], from_date)
    if list_options and option is None:
        with progress_line("Repairing"):
            found = repair_options(ward, roster, absences, from_date=first, mend=mend)
        if as_json:
            options.print_json(options_document(ward, found))
        else:
            show_options(ward, found)
        return
    with progress_line("Repairing"):
        repaired = repair(
            ward, roster, absences, from_date=first, book_bank=book_bank, mend=mend, option=option
        )
    view = RosterView(ward, repaired.roster)
    with options.saving(view, outputs or [], replaces=roster):
        if not as_json:
            show_roster(view)
            show_changes(ward, repaired)
        options.remark(repaired.roster.notes)
    if as_json:
        changes = changes_document(ward, repaired.roster.changes)
        options.print_json(roster_document(view) | changes)
    if view.breaches:
        raise typer.Exit(1)
