"""Arguments and options that several commands share, and what they do with them."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli.answers import SheetAnswers
from offduty.cli.console import err, plain
from ward_model.errors import Fault, InputError
from ward_model.messages.commands import Commands
from ward_model.roster.model import Roster
from ward_model.solving.ctrl_c import holding_first_ctrl_c
from ward_model.ward.model import Ward

if TYPE_CHECKING:
    from offduty.views.roster import RosterView

WardFile = Annotated[
    Path, typer.Argument(metavar="WARD", help="A workbook, a folder of CSV files, or JSON.")
]
RosterFile = Annotated[
    Path, typer.Argument(metavar="ROSTER", help="A roster as .xlsx, .xls, .ods, .csv or .json.")
]
SolverName = Annotated[
    str, typer.Option("--solver", metavar="NAME", help="ga, ga-paper, tabu, cbc or cpsat.")
]
WardKind = Annotated[
    str, typer.Option("--kind", metavar="KIND", help="weekly, long-days or three-shift.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same answer.")]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Stop the solver after this long.")
]
After = Annotated[Path | None, typer.Option(metavar="ROSTER", help="The roster that comes before.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Save as .xlsx, .html, .csv, .json or .ics. Repeat it for several.",
    ),
]
Case = Annotated[Path | None, typer.Option(metavar="FILE.gen", help="The rules for NSPLib files.")]
BestKnown = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A table of best known costs, to show gaps to.")
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", help="Runs at once. By default, one for each core.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document, and nothing else.")]


def print_json(document: object) -> None:
    typer.echo(json.dumps(document, default=str))


def remark(messages: Iterable[object], source: object = "") -> None:
    for message in messages:
        err.print(
            plain(f"Note: {source}{': ' if source else ''}{message}"),
            style="yellow",
            soft_wrap=True,
        )


def load_ward(path: Path) -> Ward:
    from offduty.files.wards import read_ward

    ward = read_ward(path)
    remark(ward.remarks, path)
    return ward


def load_roster(
    path: Path, ward: Ward, answers: SheetAnswers, *, allow_leavers: bool = False
) -> Roster:
    from offduty.files.rosters import read_roster

    roster = read_roster(
        path, ward, allow_leavers=allow_leavers, reading=answers.reading, codes=answers.codes
    )
    remark(roster.remarks, path)
    return roster


def load_roster_after(path: Path, ward: Ward, after: Path | None, answers: SheetAnswers) -> Roster:
    """With the history that the roster before gives it, if there is one.

    Her answers on codes hold for both. Those on layout are of the first, unless offduty wrote it.
    """
    from offduty.files.rosters import is_own_file
    from pipeline.checks import going_on_from, turnover_notes

    of_codes = SheetAnswers(codes=answers.codes)
    is_of_earlier = after is not None and answers.reading != of_codes.reading and is_own_file(path)
    roster = load_roster(path, ward, of_codes if is_of_earlier else answers)
    earlier = (
        load_roster(after, ward, answers if is_of_earlier else of_codes, allow_leavers=True)
        if after
        else None
    )
    roster = going_on_from(ward, roster, earlier)
    remark(turnover_notes(ward, earlier))
    return roster


def refuse_bad_outputs(outputs: Sequence[Path], inputs: Iterable[Path | None]) -> None:
    """Before any solving, so that nobody waits for a roster that cannot be saved."""
    from offduty.files.disk import refuse_overwrite
    from offduty.files.rosters import roster_targets

    refuse_overwrite([target for path in outputs for target in roster_targets(path)], inputs)
    for path in outputs:
        if not path.absolute().parent.is_dir():
            raise InputError(Commands.NO_FOLDER(), str(path))


@contextmanager
def saving(
    view: "RosterView", outputs: Sequence[Path], replaces: Roster | None = None
) -> Iterator[None]:
    """Save before the block, whose printing may be cut short, and say so after it.

    One file that cannot be written does not cost her the others.
    """
    from offduty.files.rosters import write_view

    saved, faults = [], []
    for path in outputs:
        try:
            with holding_first_ctrl_c():
                saved.append(write_view(view, path, replaces))
        except InputError as error:
            for fault in error.faults:
                place = ": ".join(filter(None, [error.source, fault.place]))
                faults.append(Fault(place, fault.what))
    yield
    for first, *others in saved:
        beside = f", and each nurse's calendar in {others[-1].parent}" if others else ""
        err.print(plain(f"Saved {first}{beside}"), soft_wrap=True)
    if faults:
        raise InputError(faults)
