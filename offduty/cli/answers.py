"""The flags with which she says how her sheet is to be read, and asking at a terminal."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from offduty.cli.console import plain
from ward_model.errors import Fault, InputError
from ward_model.messages.readings import Answers
from ward_model.ward.reading import Reading

if TYPE_CHECKING:
    from offduty.files.reading.questions import Question

_PANEL = "To read a sheet of your own"
_FLAGS = {
    "sheet": ("NAME", "The only sheet to read."),
    "names": ("RANGE", "Where the names are, such as A5:A28."),
    "cells": ("RANGE", "Where the shifts are, such as C5:AG28."),
    "first": ("DATE", "The date of the first cells, such as 2027-03-01."),
    "month": ("MONTH", "The only month to read, such as 2027-03."),
    "layout": ("KIND", "grid, names (in the cells) or list (one shift a row)."),
    "code": (
        "CODE=MEANING",
        "As in R=07:00-15:00 or WO=off. Also annual, study or sick. Repeat it.",
    ),
}


@dataclass(frozen=True)
class SheetAnswers:
    reading: Reading = field(default_factory=Reading)
    codes: Mapping[str, str] = field(default_factory=dict)


NO_ANSWERS = SheetAnswers()


def taking_answers(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with these flags in place of its parameter `answers`."""

    @wraps(command)
    def with_flags(**options: Any) -> None:
        typed = {name: options.pop(name) for name in _FLAGS}
        command(**options, answers=_parsed(typed))

    signature = inspect.signature(command, eval_str=True)
    parameters = [one for one in signature.parameters.values() if one.name != "answers"]
    for name, (metavar, hint) in _FLAGS.items():
        option = typer.Option(f"--{name}", metavar=metavar, help=hint, rich_help_panel=_PANEL)
        kind: Any = list[str] | None if name == "code" else str | None
        parameters.append(
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=None,
                annotation=Annotated[kind, option],
            )
        )
    with_flags.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {one.name: one.annotation for one in parameters}
    return with_flags


def code_answers(texts: Sequence[str], flag: str) -> dict[str, str]:
    if wrong := [text for text in texts if "=" not in text]:
        raise InputError(Fault(f"{flag} {text}", Answers.CODE_FORM()) for text in wrong)
    return {
        code.strip(): meaning.strip()
        for code, _, meaning in (text.rpartition("=") for text in texts)
    }


def asked_at_terminal(path: Path, answers: SheetAnswers) -> SheetAnswers:
    """With what she then says about the layout, and about each code in doubt."""
    from offduty.files.reading.report import read_sheet

    asked = set()
    while sys.stdin.isatty():
        report = read_sheet(path, answers.reading, codes=answers.codes)
        question = next(
            (one for one in report.questions if (one.what.id, one.code) not in asked), None
        )
        if question is None or (
            question.about == "code" and not (meanings := _ask_codes(report.questions))
        ):
            break
        if question.about == "code":
            return replace(answers, codes={**answers.codes, **meanings})
        asked.add((question.what.id, question.code))
        answers = replace(answers, reading=_ask_layout(question, answers.reading))
    return answers


def _ask_layout(question: Question, reading: Reading) -> Reading:
    from offduty.files.reading.questions import with_answer

    if typer.confirm(plain(Fault(question.place, question.what)), default=True):
        return with_answer(reading, question.likeliest)
    typed = dict.fromkeys(_FLAGS)
    for name in ("names", "cells") if question.about in ("names", "cells") else (question.about,):
        typed[name] = typer.prompt(_FLAGS[name][1].removesuffix("."))
    return with_answer(reading, _parsed(typed).reading)


def _ask_codes(questions: Sequence[Question]) -> dict[str, str]:
    from offduty.files.reading.meanings import SHIFT, meaning_word

    typer.echo("Answer with times such as 07:30-15:00, or off, annual, study or sick. Enter skips.")
    meanings = {}
    for question in questions:
        default = "" if question.meaning == SHIFT else question.meaning
        while (
            answer := typer.prompt(
                plain(question.what), default=default, show_default=bool(default), prompt_suffix=" "
            ).strip()
        ) and not meaning_word(answer):
            typer.echo(plain(Answers.NOT_A_MEANING(value=f'"{answer}"')))
        meanings[question.code] = answer
    return {code: answer for code, answer in meanings.items() if answer}


def _parsed(typed: Mapping[str, Any]) -> SheetAnswers:
    if not any(typed.values()):
        return NO_ANSWERS
    from offduty.files.reading.questions import typed_reading

    texts = {name: text for name, text in typed.items() if name != "code" and text}
    return SheetAnswers(typed_reading(texts, "--"), code_answers(typed["code"] or (), "--code"))
