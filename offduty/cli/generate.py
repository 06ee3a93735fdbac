"""`offduty generate`: write synthetic wards or stage-2 problems."""

import os
import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from offduty.cli.console import out, plain
from ward_model.errors import Fault, InputError
from ward_model.limits import MAX_NURSES, MAX_SEED
from ward_model.messages.commands import Commands
from ward_model.messages.formats import counted

MAX_COUNT = 10_000


class Kind(StrEnum):
    problem = "problem"
    ward = "ward"


class CostChoice(StrEnum):
    ward = "ward"
    random = "random"
    paper = "paper"


def generate(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", help="problem or ward.")],
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="The new file or, with --count, a folder.")
    ],
    nurses: Annotated[
        str, typer.Option(metavar="N", help="A number, or a range such as 20..30.")
    ] = "26",
    grades: Annotated[int, typer.Option(metavar="N", help="How many grades.")] = 3,
    tightness: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE",
            help="Day shifts demanded over those on hand. A problem: up to 1, the default. "
            "A ward: 0.95 by default, and above 1 it needs bank shifts.",
        ),
    ] = None,
    costs: Annotated[
        CostChoice | None,
        typer.Option(
            help="A problem's costs: like a ward's (the default), random, or fitted with its "
            "demand to the paper's figures."
        ),
    ] = None,
    shape: Annotated[
        str | None,
        typer.Option(
            "--kind",
            metavar="KIND",
            help="A ward's: weekly (the default), long-days, three-shift, mixed-lengths or "
            "midnight-nights.",
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="One seed gives one file.")] = 0,
    count: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=MAX_COUNT, help="Write N files, from --seed up."),
    ] = None,
) -> None:
    """Write synthetic wards or problems. Nothing is overwritten."""
    from offduty.files.problems import write_problem
    from offduty.files.wards import write_ward
    from offduty.research.generate import generate_problem, generate_ward
    from ward_model.ward.model import Ward

    if costs and kind is Kind.ward:
        raise InputError(Commands.COSTS_FOR_PROBLEMS())
    if shape and kind is Kind.problem:
        raise InputError(Commands.KIND_FOR_WARDS())
    sizes = _sizes(nurses)
    targets = _targets(kind, path, seed, count)
    options: dict[str, Any] = {
        "grades": grades,
        "tightness": tightness,
        "costs": costs,
        "kind": shape,
    }
    options = {name: value for name, value in options.items() if value is not None}
    for file_seed, target in targets.items():
        options |= {"nurses": sizes[file_seed % len(sizes)], "seed": file_seed}
        made = generate_ward(**options) if kind is Kind.ward else generate_problem(**options)
        _make_folder(target.parent)
        if isinstance(made, Ward):
            write_ward(made, target)
        else:
            write_problem(made, target)
    out.print(f"Wrote {counted(len(targets), f'synthetic {kind}')} to {plain(path)}")


def _sizes(nurses: str) -> range:
    found = re.fullmatch(r"([0-9]{1,9})(?:(?:\.\.|-)([0-9]{1,9}))?", nurses.strip())
    least, most = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
    if not 1 <= least <= most <= MAX_NURSES:
        raise InputError([Fault("--nurses", Commands.NURSES_FORM(text=nurses, most=MAX_NURSES))])
    return range(least, most + 1)


def _targets(kind: Kind, path: Path, seed: int, count: int | None) -> dict[int, Path]:
    """The file for each seed. None of them exists yet."""
    seeds = range(seed, seed + (count or 1))
    if seeds[0] < 0 or seeds[-1] > MAX_SEED:
        raise InputError([Fault("--seed", Commands.SEED_RANGE(most=MAX_SEED))])
    targets = {n: path / f"{kind}-{n:03}.json" if count else path for n in seeds}
    taken = [
        Fault(str(target), Commands.EXISTS())
        for target in targets.values()
        if os.path.lexists(target)
    ]
    if taken:
        raise InputError(taken)
    return targets


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Commands.CANNOT_MAKE_FOLDER(reason=error.strerror), str(folder)) from None
