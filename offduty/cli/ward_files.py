"""`offduty new` and `offduty convert`: write a ward's file."""

import os
from pathlib import Path
from typing import Annotated

import typer

from offduty.cli.console import out, plain
from offduty.cli.options import WardKind, load_ward
from ward_model.errors import InputError
from ward_model.shifts import counted

_FORMATS = ".xlsx, .ods or .json, or a folder for CSV files."


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FORMATS)], kind: WardKind = "weekly"
) -> None:
    """Write an example ward to type over. Nothing is overwritten."""
    from offduty.example import example_ward
    from offduty.files.disk import is_empty_folder
    from offduty.files.wards import write_ward

    if os.path.lexists(file) and not is_empty_folder(file):
        raise InputError("This already exists. Choose another name, or remove it first.", str(file))
    write_ward(example_ward(kind), file, in_full=True)
    name = plain(f'"{file}"' if " " in str(file) else file)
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
