"""The command line. Exit status: 0 done, 1 no valid roster or a broken rule, 2 bad input."""

import gc
import io
import json
import logging
import sys
from collections.abc import Callable
from functools import wraps
from typing import Annotated, NoReturn

import typer

from offduty.cli.check import check
from offduty.cli.compare import compare
from offduty.cli.console import err, plain
from offduty.cli.explain import explain
from offduty.cli.generate import generate
from offduty.cli.live import accept, candidates
from offduty.cli.read import read
from offduty.cli.repair import repair
from offduty.cli.schedule import demo, schedule
from offduty.cli.serve import serve
from offduty.cli.solve import score, solve
from offduty.cli.study import study
from offduty.cli.ward_files import convert, new
from offduty.version import VERSION
from ward_model.errors import ConflictError, InputError, NoRosterError
from ward_model.messages.commands import Commands
from ward_model.messages.cures import Cures
from ward_model.solving.ctrl_c import unwrapping_ctrl_c

MOST_FAULTS_SHOWN = 200

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"offduty {VERSION}")
        raise typer.Exit


@app.callback()
def _offduty(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Nurse rosters from a ward's spreadsheet, and optimality gaps for researchers."""


def _reporting(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with its errors turned into messages and an exit status."""

    @wraps(command)
    def guarded(**options: object) -> None:
        as_json = bool(options.get("as_json"))
        try:
            with unwrapping_ctrl_c():
                command(**options)
        except InputError as error:
            prefix = f"{error.source}: " if error.source else ""
            is_conflict = isinstance(error, ConflictError)
            offer = str(Cures.BEST_EFFORT(how="--best-effort")) if is_conflict else ""
            _fail([f"{prefix}{fault}" for fault in error.faults], 2, as_json, offer)
        except NoRosterError as error:
            _fail(str(error).splitlines(), 1, as_json)
        except KeyboardInterrupt:
            _fail([str(Commands.STOPPED())], 1, as_json)

    return guarded


def _fail(messages: list[str], status: int, as_json: bool, offer: str = "") -> NoReturn:
    for message in messages[:MOST_FAULTS_SHOWN]:
        err.print(plain(message), style="red", soft_wrap=True)
    if len(messages) > MOST_FAULTS_SHOWN:
        err.print(f"... and {len(messages) - MOST_FAULTS_SHOWN:,} more.", style="red")
    if offer:
        err.print(offer, soft_wrap=True)
    if as_json:
        typer.echo(json.dumps({"errors": messages} | ({"offer": offer} if offer else {})))
    raise typer.Exit(status)


_COMMANDS: dict[str, list[Callable[..., None]]] = {
    "On the ward": [
        demo,
        serve,
        read,
        new,
        schedule,
        check,
        explain,
        repair,
        candidates,
        accept,
        convert,
    ],
    "For research": [solve, score, compare, study, generate],
}
for _panel, _commands in _COMMANDS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(_reporting(_command))


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        err.print(plain(record.getMessage()), style="dim")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot spell
    log = logging.getLogger("offduty")
    log.addHandler(_Notices())
    log.setLevel(logging.INFO)
    log.propagate = False
    # Importing the solvers makes many lasting objects, and sweeping them is much of a short run.
    gc.set_threshold(200_000)
    try:
        app(prog_name="offduty")
    finally:
        gc.freeze()
