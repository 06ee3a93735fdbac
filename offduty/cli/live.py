"""The commands `accept` and `candidates`, for a roster that is on the wall."""

from dataclasses import asdict
from typing import Annotated

import typer

from offduty.cli import options
from offduty.cli.answers import NO_ANSWERS, SheetAnswers, taking_answers
from offduty.cli.console import out, plain
from ward_model.errors import Fault, InputError
from ward_model.messages.commands import Commands
from ward_model.messages.formats import counted, day_name
from ward_model.shifts import OFF


@taking_answers
def accept(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    numbers: Annotated[
        list[int] | None,
        typer.Argument(metavar="[NUMBER]...", help="Which breaches. With none, they are listed."),
    ] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why, as in: Agreed overtime.")] = "",
    after: options.After = None,
    outputs: options.Outputs = None,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Let a broken rule stand, with a reason. It is kept in the roster's file."""
    from offduty.views.roster import RosterView
    from pipeline import checks

    options.refuse_bad_outputs(outputs or [], [ward_file, roster_file, after])
    ward = options.load_ward(ward_file)
    roster = options.load_roster_after(roster_file, ward, after, answers)
    found = checks.check(ward, roster)
    if not found:
        out.print("No hard rule is broken, so there is nothing to accept.", style="green")
        raise typer.Exit(2 if numbers else 0)
    if not numbers and not (reason and len(found) == 1):
        for number, breach in enumerate(found, 1):
            out.print(plain(f"{number}. {breach.message}"))
        out.print('To accept one, add its number, --reason "Agreed overtime" and -o FILE.')
        raise typer.Exit(2 if reason else 0)
    if wrong := [number for number in numbers or () if not 1 <= number <= len(found)]:
        raise InputError(Commands.NO_SUCH_BREACH(number=wrong[0], count=len(found)))
    if not any(path.suffix.lower() in (".xlsx", ".csv", ".json") for path in outputs or ()):
        raise InputError(Commands.NOWHERE_TO_KEEP())
    chosen = [found[number - 1] for number in dict.fromkeys(numbers or [1])]
    for breach in chosen:
        roster = checks.accept(roster, breach, reason)
    with options.saving(RosterView(ward, roster), outputs or []):
        for breach in chosen:
            out.print(plain(f"Accepted: {breach.message}"))


@taking_answers
def candidates(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    date: Annotated[str, typer.Argument(metavar="DATE", help='Such as "15 Mar".')],
    shift: Annotated[str, typer.Argument(metavar="SHIFT", help="Its code or its name.")],
    after: options.After = None,
    as_json: options.AsJson = False,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Rank who could take one open shift, and say why each of the others cannot."""
    from offduty.cli.layout import heading, items
    from offduty.cli.typed import read_day
    from offduty.files.cells import CellError
    from offduty.files.ward_formats.own_words import OwnWords
    from offduty.views.changes import change_text
    from pipeline.repair.candidates import candidates

    ward = options.load_ward(ward_file)
    roster = options.load_roster_after(roster_file, ward, after, answers)
    try:
        day = read_day(date, roster)
    except CellError as error:
        raise InputError([Fault("DATE", error.what)]) from None
    code = OwnWords(ward.code_table).code(shift)
    ranked = candidates(ward, roster, day, shift if code in (None, OFF) else code or shift)
    if as_json:
        options.print_json({"candidates": [asdict(nurse) | {"can": nurse.can} for nurse in ranked]})
        return
    out.print(plain(f"The {ward.code_table.names[code or shift]} on {day_name(day)}"), style="bold")
    able = [candidate for candidate in ranked if candidate.can]
    names = {nurse.id: nurse.name or nurse.id for nurse in ward.nurses}
    heading(f"Could take it, the least disturbed first: {len(able) or 'nobody'}")
    for number, candidate in enumerate(able, 1):
        items([f"{number}. {names[candidate.nurse]}"])
        items((change_text(ward, change) for change in candidate.changes), indent=5)
    for title, overtime in (("Only as overtime, if she agrees", True), ("Cannot", False)):
        if others := [other for other in ranked if not other.can and other.as_overtime == overtime]:
            heading(f"{title}: {len(others)}")
            for candidate in others:
                first, *rest = candidate.reasons
                more = f" (And {counted(len(rest), 'more reason')}.)" if rest else ""
                items([f"{names[candidate.nurse]}: {first}{more}"])
