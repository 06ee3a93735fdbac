"""The `repair` command."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.console import progress_line
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.commands import Commands
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

if TYPE_CHECKING:
    from pipeline.repair import Absence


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
) -> None:
    """Cover an absence with the gentlest mix of changes and bank staff, and touch nothing else."""
    from offduty.cli.repair_view import show_changes
    from offduty.cli.roster_view import show_roster
    from offduty.files.roster_writers.to_json import changes_document, roster_document
    from offduty.views.roster import RosterView
    from pipeline.repair import repair

    if not absent and not mend:
        raise InputError(Commands.NOTHING_TO_REPAIR())
    if list_options and (outputs or book_bank) and option is None:
        raise InputError(Commands.OPTIONS_ONLY_LISTS())
    options.refuse_bad_outputs(outputs or [], [ward_file, roster_file, after])
    ward = options.load_ward(ward_file)
    roster = options.load_roster_after(roster_file, ward, after)
    absences, first = _read_options(ward, roster, absent or [], from_date)
    if list_options and option is None:
        _list_options(ward, roster, absences, first, mend, as_json)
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


def _list_options(
    ward: Ward,
    roster: Roster,
    absences: list[Absence],
    first: date | None,
    mend: bool,
    as_json: bool,
) -> None:
    from offduty.cli.repair_view import show_options
    from offduty.files.roster_writers.to_json import changes_document
    from pipeline.repair import repair_options

    with progress_line("Repairing"):
        found = repair_options(ward, roster, absences, from_date=first, mend=mend)
    if not as_json:
        show_options(ward, found)
        return
    fields = ("kind", "is_default", "has_fewest_bank", "bank_shifts", "bank_hours")
    listed = [
        {"option": number, **{name: getattr(answer, name) for name in fields}}
        | changes_document(ward, answer.roster.changes)
        for number, answer in enumerate(found, 1)
    ]
    options.print_json({"options": listed})


def _read_options(
    ward: Ward, roster: Roster, absent: Sequence[str], from_date: str | None
) -> tuple[list[Absence], date | None]:
    from offduty.cli.typed_dates import read_day, read_days
    from offduty.files.cells import CellError
    from pipeline.repair import Absence

    absences, first, faults = [], None, []
    for text in absent:
        who, colon, when = text.rpartition(":")
        try:
            if not colon:
                raise CellError(Commands.ABSENCE_FORM())
            dates = read_days(when, roster)
            absences.append(Absence(_nurse_id(who, ward, roster), *dates))
        except CellError as error:
            faults.append(Fault(f"--absent {text}", error.what))
    try:
        first = None if from_date is None else read_day(from_date, roster)
    except CellError as error:
        faults.append(Fault("--from", error.what))
    if faults:
        raise InputError(faults)
    return absences, first


def _nurse_id(who: str, ward: Ward, roster: Roster) -> str:
    from offduty.files.cells import CellError, fold
    from ward_model.roster.summary import row_name

    names = {row.nurse: row_name(ward, row) for row in roster.rows}
    if who in names:
        return who
    matches = [nurse for nurse, name in names.items() if fold(who) in (fold(nurse), fold(name))]
    if len(matches) > 1:
        raise CellError(Commands.NAMESAKES(ids=matches))
    if not matches:
        raise CellError(Commands.NO_SUCH_NURSE(cure=suggestion(who, [*names, *names.values()])))
    return matches[0]
