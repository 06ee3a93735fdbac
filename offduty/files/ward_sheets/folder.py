"""A ward written as a folder of CSV files."""

import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path

from offduty.files.disk import is_folder, table_files, write_folder
from offduty.files.spreadsheets.csv_writer import csv_bytes
from offduty.files.spreadsheets.form import Form
from offduty.files.ward_formats.parts.work import SHIFTS
from offduty.files.ward_sheets.headings import part_named
from ward_model.errors import Fault, InputError
from ward_model.messages.ward_files import WardFiles
from ward_model.ward.model import Ward


def write_ward_folder(
    ward: Ward, forms: Sequence[Form], guide: Mapping[str, str], folder: Path
) -> None:
    files = {f"{form.name.lower().replace(' ', '-')}.csv": csv_bytes(form) for form in forms}
    there = table_files(folder) if is_folder(folder) else []
    if strays := [file for file in there if file.name not in files and _is_read(file, ward)]:
        raise InputError([Fault(file.name, WardFiles.STRAY_FILE()) for file in strays], str(folder))
    how_to = "\n\n".join(f"{title}\n{textwrap.fill(text, 80)}" for title, text in guide.items())
    write_folder(folder, {**files, "how-to.txt": f"{how_to}\n".encode()})


def _is_read(file: Path, ward: Ward) -> bool:
    part = part_named(file.stem, is_file=False)
    return part is not None and (part is not SHIFTS or ward.kind.has_own_shifts)
