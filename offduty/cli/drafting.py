"""`offduty new --from`: a ward drafted from her own roster, and what is left for her to do."""

from pathlib import Path

from offduty.cli.answers import SheetAnswers, asked_at_terminal
from offduty.cli.console import out, plain
from offduty.cli.layout import heading, items
from offduty.cli.options import remark
from offduty.cli.read import show_code_questions
from offduty.files.drafting import draft_ward
from ward_model.messages.formats import as_argument, counted, date_name, listed
from ward_model.shifts import OFF

_KINDS = {
    "shift": "Shifts",
    "annual": "Leave",
    "study": "Study days",
    "sick": "Sickness",
    "off": "Days off",
}


def draft(roster: Path, file: Path, answers: SheetAnswers) -> None:
    answers = asked_at_terminal(roster, answers)
    found = draft_ward(roster, file, reading=answers.reading, codes=answers.codes)
    remark(found.remarks, roster)
    span = f"{date_name(found.first)} to {date_name(found.last)}"
    out.print(plain(f"Drafted {as_argument(file)} from {span}: {counted(found.nurses, 'nurse')}."))
    asked = {question.code for question in found.questions}
    for kind, title in _KINDS.items():
        if (
            codes := {code for code, meaning in found.meanings.items() if meaning == kind}
            - asked
            - {OFF}
        ):
            items([f"{title}: {', '.join(sorted(codes))}"])
    if found.left_out:
        items([f"Left out, as not your own staff: {', '.join(found.left_out)}"])
    if found.questions:
        heading(
            "Some codes are in doubt. Hours and cover rest on them, so it is best to draft again:"
        )
        show_code_questions(found.questions)
    steps = [
        f"Check the {found.guesses} guesses that are marked, such as each nurse's hours and the "
        "cover.",
        "Add the next roster's leave and requests, and any grades and roles that it lacks.",
    ]
    if found.untimed:
        steps.insert(0, f"Fill in the start and the end of {listed(found.untimed)}, under Shifts.")
    heading("Or open it, and:" if found.questions else "Open it, and:")
    items(f"{number}. {step}" for number, step in enumerate(steps, 1))
    heading("Then, for the next roster:")
    command = f"offduty schedule {as_argument(file)} --after {as_argument(roster)} -o next.xlsx"
    out.print(plain(f"  {command}"), soft_wrap=True)
