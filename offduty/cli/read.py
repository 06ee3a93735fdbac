"""The `read` command: how a sheet of her own is understood."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.answers import NO_ANSWERS, SheetAnswers, taking_answers
from offduty.cli.console import out, plain
from offduty.cli.layout import heading, items
from ward_model.messages.formats import as_argument, counted, date_name, listed

if TYPE_CHECKING:
    from offduty.files.reading.questions import Question
    from offduty.files.reading.report import SheetReport, UnreadCells

_MOST_LISTED = 12
_KINDS = {
    "shift": "a shift",
    "off": "a day off",
    "annual": "leave",
    "study": "a study day",
    "sick": "sickness",
}
_LAYOUTS = {
    "grid": "Names in {names}, and their shifts in {cells}",
    "names": "A line for each duty, with names in {cells}",
    "list": "One shift a row, with names in {names} and shifts in {cells}",
}


@taking_answers
def read(
    file: Annotated[
        Path, typer.Argument(metavar="SHEET", help="A .xlsx, .xls, .ods or .csv file.")
    ],
    ward_file: Annotated[
        Path | None, typer.Option("--ward", metavar="WARD", help="Read it as this ward would.")
    ] = None,
    as_json: options.AsJson = False,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Show how a roster of your own is read, and ask what is in doubt. Nothing is changed."""
    from offduty.files.reading.report import read_sheet
    from offduty.files.reading.report_json import report_document

    ward = options.load_ward(ward_file) if ward_file else None
    report = read_sheet(file, answers.reading, codes=answers.codes, ward=ward)
    if as_json:
        options.print_json(report_document(report))
    else:
        _show(report)
    if report.is_in_doubt:
        raise typer.Exit(2)


def show_code_questions(questions: Sequence[Question]) -> None:
    """A line for all the codes that are likeliest to mean the same."""
    for kind, words in _KINDS.items():
        if codes := [question.code for question in questions if question.meaning == kind]:
            ask = "Likely shifts, which need their times" if kind == "shift" else f"Likely {words}"
            items([f"{ask}: {_few(codes)}"])
    first = questions[0]
    example = as_argument(
        f"{first.code}={'07:00-15:00' if first.meaning == 'shift' else first.meaning}"
    )
    items([f"Answer each as in --code {example}, with times, off, annual, study or sick."])


def _show(report: SheetReport) -> None:
    if report.blocks:
        _show_reading(report)
    if report.is_in_doubt:
        heading("In doubt:")
        for question in report.questions:
            out.print(plain(f"  {question.fault}"), style="yellow", soft_wrap=True)
    elif report.questions:
        heading("What do these codes mean?")
        show_code_questions(report.questions)


def _show_reading(report: SheetReport) -> None:
    first, *others = report.blocks
    people = "1 person" if len(report.staff) == 1 else f"{len(report.staff)} people"
    span = f"{date_name(report.dates[0])} to {date_name(report.dates[-1])}"
    out.print(f"{'Likeliest: ' * report.is_in_doubt}{people}, from {span}.", style="bold")
    where = _LAYOUTS[first.layout or "grid"].format(names=first.names, cells=first.cells)
    sheet = f', on the sheet "{first.sheet}"' if first.sheet else ""
    more = f" Joined with {counted(len(others), 'more block')}." if others else ""
    items([f"{where}{sheet}.{more}", *report.remarks])
    heading("Their first dates:")
    width = min(max((len(line.name) for line in report.staff), default=0), 28)
    for line in report.staff:
        text = plain(f"  {line.name[:width]:{width}}  {' '.join(line.codes[:31])}")
        out.print(text, no_wrap=True, overflow="ellipsis")
    if known := [code for code in report.codes if code.evidence and not code.question]:
        heading("Codes:")
        items(
            f"{code.text}: {_KINDS.get(code.meaning or '', code.meaning)}, {code.evidence}"
            for code in known[:_MOST_LISTED]
        )
        items(
            [f"And {len(known) - _MOST_LISTED} more, which --json lists."]
            * (len(known) > _MOST_LISTED)
        )
    if report.unread:
        heading("Passed over:")
        items(_unread_lines(report.unread, first.sheet))


def _unread_lines(unread: Sequence[UnreadCells], main_sheet: str | None) -> Iterator[str]:
    parts = [cells for cells in unread if cells.areas]
    for cells in parts[:_MOST_LISTED]:
        sheet = f"{cells.sheet}, " if cells.sheet and cells.sheet != main_sheet else ""
        yield f'{sheet}{_few(cells.areas, 4)}: {cells.reason}, such as "{cells.example[:30]}"'
    if rest := parts[_MOST_LISTED:]:
        yield f"{counted(sum(cells.cells for cells in rest), 'more cell')}, which --json lists."
    whole = [cells for cells in unread if not cells.areas]
    for reason in dict.fromkeys(cells.reason for cells in whole):
        sheets = [cells.sheet for cells in whole if cells.reason == reason]
        yield f"Each sheet that {reason}: {_few(sheets)}"


def _few(texts: Sequence[str], most: int = _MOST_LISTED) -> str:
    shown = [text if len(text) <= 30 else f"{text[:27]}..." for text in texts[:most]]
    return listed([*shown, f"{len(texts) - most} more"] if len(texts) > most else shown)
