"""The `repair` command."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.console import progress_line
from ward_model.errors import Fault, InputError, suggestion
from ward_model.roster import Roster
from ward_model.shifts import day_name
from ward_model.ward import Ward

if TYPE_CHECKING:
    from pipeline.repair import Absence, Change


def repair(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    absent: Annotated[
        list[str],
        typer.Option(
            metavar="NURSE:DATE[..DATE]",
            help='Who is off sick, by id or name, as in "n01:4-8 Jan". Repeat it for several.',
        ),
    ],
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
    outputs: options.Outputs = None,
    as_json: options.AsJson = False,
) -> None:
    """Mend a roster after an absence, with the fewest changed shifts."""
    from offduty.cli.roster_view import show_roster
    from offduty.files.rosters import roster_document
    from pipeline.checks import check
    from pipeline.repair import repair

    options.refuse_bad_outputs(outputs or [], [ward_file, roster_file])
    ward = options.load_ward(ward_file)
    roster = options.load_roster(roster_file, ward)
    absences, first = _read_options(ward, roster, absent, from_date)
    with progress_line("Repairing"):
        repaired = repair(ward, roster, absences, from_date=first, book_bank=book_bank)
    with options.saving(ward, repaired.roster, outputs or [], replaces=roster):
        if not as_json:
            show_roster(ward, repaired.roster)
            _show_changes(ward, repaired.roster, "Shifts lost", repaired.lost)
            _show_changes(ward, repaired.roster, "Changes", repaired.changes)
        options.remark(repaired.roster.notes)
    if as_json:
        changes = {"changes": repaired.changes, "lost": repaired.lost}
        listed = {name: [asdict(change) for change in found] for name, found in changes.items()}
        options.print_json(roster_document(ward, repaired.roster) | listed)
    if check(ward, repaired.roster):
        raise typer.Exit(1)


def _read_options(
    ward: Ward, roster: Roster, absent: Sequence[str], from_date: str | None
) -> tuple[list[Absence], date | None]:
    from offduty.files.cells import CellError
    from pipeline.repair import Absence

    absences, first, faults = [], None, []
    for text in absent:
        who, colon, when = text.rpartition(":")
        try:
            if not colon:
                raise CellError("Write it as NURSE:DATE or NURSE:DATE..DATE.")
            dates = _dates(when, roster)
            absences.append(Absence(_nurse_id(who, ward, roster), *dates))
        except CellError as error:
            faults.append(Fault(f"--absent {text}", str(error)))
    try:
        first = None if from_date is None else _date(from_date, roster)
    except CellError as error:
        faults.append(Fault("--from", str(error)))
    if faults:
        raise InputError(faults)
    return absences, first


def _dates(text: str, roster: Roster) -> Sequence[date]:
    """The first and last days of an absence."""
    from offduty.files.dates import read_span, read_weekday, settle_order

    ends = re.split(r"\.\.|[-\u2013]| to ", text)
    if len(ends) > 2 and ".." in text:
        ends = text.split("..", 1)
    if len(ends) <= 2 and any(read_weekday(end) is not None for end in ends):
        return [_date(end, roster) for end in ends]
    order = settle_order([text], roster.week_start, roster.days)
    return read_span(text, order, roster.week_start)


def _date(text: str, roster: Roster) -> date:
    from offduty.files.dates import read_date, read_weekday, settle_order

    if roster.weeks == 1 and (weekday := read_weekday(text)) is not None:
        return next(day for day in roster.dates if day.weekday() == weekday)
    order = settle_order([text], roster.week_start, roster.days)
    return read_date(text, order, roster.week_start)


def _nurse_id(who: str, ward: Ward, roster: Roster) -> str:
    from offduty.files.cells import CellError, fold
    from ward_model.summary import row_name

    names = {row.nurse: row_name(ward, row) for row in roster.rows}
    if who in names:
        return who
    matches = [nurse for nurse, name in names.items() if fold(who) in (fold(nurse), fold(name))]
    if len(matches) > 1:
        raise CellError(f"Several nurses have that name. Use her id: {', '.join(matches)}.")
    if not matches:
        raise CellError(
            f"The roster has no such nurse. {suggestion(who, [*names, *names.values()])}"
        )
    return matches[0]


def _show_changes(ward: Ward, roster: Roster, title: str, changes: Sequence[Change]) -> None:
    from offduty.cli.layout import heading, items
    from ward_model.summary import row_name

    names = {row.nurse: row_name(ward, row) for row in roster.rows}
    heading(f"{title}: {len(changes) or 'none'}")
    for nurse, own in groupby(changes, lambda change: change.nurse):
        items([names[nurse]])
        items(
            (
                f"{day_name(x.date)}: {ward.book.names[x.before]} to {ward.book.names[x.after]}"
                for x in own
            ),
            indent=4,
        )
