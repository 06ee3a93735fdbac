"""`offduty new --from`: a ward drafted from her own roster, and what is left for her to do."""

import sys
from collections.abc import Sequence
from pathlib import Path

import typer

from offduty.cli.console import as_argument, out, plain
from offduty.cli.layout import heading, items
from offduty.cli.options import remark
from offduty.files.drafting import draft_ward
from offduty.files.roster_readers.cell_codes import times_in
from ward_model.errors import Fault, InputError
from ward_model.messages.commands import Commands
from ward_model.messages.formats import counted, date_name, listed
from ward_model.shifts import OFF

_KINDS = {
    "shift": "Shifts",
    "annual": "Leave",
    "study": "Study days",
    "sick": "Sickness",
    "off": "Days off",
}


def draft(roster: Path, file: Path, shifts: Sequence[str]) -> None:
    if wrong := [text for text in shifts if "=" not in text]:
        raise InputError(Fault(f"--shift {text}", Commands.SHIFT_FORM()) for text in wrong)
    times = {code: span for code, _, span in (text.rpartition("=") for text in shifts)}
    found = draft_ward(roster, file, times=times, ask=_ask if sys.stdin.isatty() else None)
    remark(found.remarks, roster)
    span = f"{date_name(found.first)} to {date_name(found.last)}"
    out.print(f"Drafted {as_argument(file)} from {span}: {counted(found.nurses, 'nurse')}.")
    for kind, title in _KINDS.items():
        if codes := {code for code, meaning in found.meanings.items() if meaning == kind} - {OFF}:
            items([f"{title}: {', '.join(sorted(codes))}"])
    if found.left_out:
        items([f"Left out, as not your own staff: {', '.join(found.left_out)}"])
    steps = [
        f"Check the {found.guesses} guesses that are marked, such as each nurse's hours and the "
        "cover.",
        "Add the next roster's leave and requests, and any grades and roles that it lacks.",
    ]
    if found.untimed:
        steps.insert(0, f"Fill in the start and the end of {listed(found.untimed)}, under Shifts.")
    heading("Open it, and:")
    items(f"{number}. {step}" for number, step in enumerate(steps, 1))
    heading("Then, for the next roster:")
    command = f"offduty schedule {as_argument(file)} --after {as_argument(roster)} -o next.xlsx"
    out.print(f"  {command}", soft_wrap=True)


def _ask(code: str) -> str:
    question = f"When does {plain(code)} start and end? Such as 07:30-15:00, or Enter to leave it"
    while True:
        answer: str = typer.prompt(question, default="", show_default=False).strip()
        if not answer or times_in(answer):
            return answer
