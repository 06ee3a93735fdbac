"""`offduty new` and `offduty convert`: write a ward's file."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from offduty.cli.answers import NO_ANSWERS, SheetAnswers, code_answers, taking_answers
from offduty.cli.console import out, plain
from offduty.cli.options import WardKind, load_ward
from ward_model.errors import InputError
from ward_model.messages.commands import Commands
from ward_model.messages.formats import as_argument, counted

_FORMATS = ".xlsx, .ods or .json, or a folder for CSV files."


@taking_answers
def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FORMATS)],
    kind: WardKind = "weekly",
    roster: Annotated[
        Path | None,
        typer.Option("--from", metavar="ROSTER", help="Draft the ward from a roster of your own."),
    ] = None,
    shift: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE=TIMES", help="With --from, as in LD=07:30-20:00. Repeat it."),
    ] = None,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Draft a ward from your own roster, or write an example. Nothing is overwritten."""
    from offduty.example import example_ward
    from offduty.files.disk import is_empty_folder
    from offduty.files.wards import write_ward

    if os.path.lexists(file) and not is_empty_folder(file):
        raise InputError(Commands.EXISTS(), str(file))
    if roster and kind != "weekly":
        raise InputError(Commands.KIND_AND_FROM())
    if roster:
        from offduty.cli.drafting import draft

        draft(
            roster,
            file,
            replace(answers, codes={**code_answers(shift or (), "--shift"), **answers.codes}),
        )
        return
    if shift or answers != NO_ANSWERS:
        raise InputError(Commands.SHIFT_WITHOUT_FROM())
    write_ward(example_ward(kind), file, in_full=True)
    name = plain(as_argument(file))
    out.print(f"Wrote an example ward to {name}", soft_wrap=True)
    out.print("Type your own ward over it, save it, and run:")
    out.print(f"  offduty schedule {name}", soft_wrap=True)


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="The ward to read.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help=_FORMATS)],
) -> None:
    """Copy a ward into another format."""
    from offduty.files.disk import refuse_overwrite
    from offduty.files.wards import write_ward

    refuse_overwrite([target], [source])
    ward = load_ward(source)
    write_ward(ward, target)
    nurses, requests = counted(len(ward.nurses), "nurse"), counted(len(ward.requests), "request")
    leave = f"{counted(len(ward.leave), 'spell')} of leave"
    out.print(f"Wrote {nurses}, {leave} and {requests} to {plain(target)}", soft_wrap=True)
