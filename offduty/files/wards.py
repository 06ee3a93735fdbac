"""Reading and writing wards: JSON, .xlsx, .ods, or a folder of CSV files.

Whatever only spreadsheets need is imported late, so that a JSON ward is quick to start on.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from offduty.files.disk import (
    TABLE_SUFFIXES,
    WORKBOOK_SUFFIXES,
    AnyPath,
    hidden_table_files,
    is_folder,
    read_bytes,
    table_files,
    write_bytes,
)
from offduty.files.json_document import parse_json
from offduty.files.spreadsheets.form import Form
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.text import assumption, code_page, unicode_text
from offduty.files.ward_formats.build import build_ward
from offduty.files.ward_formats.from_json import raw_from_json
from offduty.files.ward_formats.parts.staff import STAFF
from offduty.files.ward_formats.to_json import ward_json
from offduty.files.ward_sheets.headings import part_named
from ward_model.errors import Fault, InputError, distinct
from ward_model.messages.ward_files import WardFiles
from ward_model.validation.ward import ward_faults
from ward_model.ward.model import Ward

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_ward(path: AnyPath) -> Ward:
    """Read a ward of either kind. docs/ward-files.md describes the formats.

    Args:
        path: a .json, .xlsx or .ods file, or a folder of CSV files.

    Returns:
        The `Ward`. What was assumed or passed over is in its `remarks`.

    Raises:
        InputError: with every fault in the file, each with its place and its cure.
    """
    if not is_folder(path):
        return parse_ward(read_bytes(path), str(path))
    from offduty.files.tables import read_tables
    from offduty.files.ward_sheets.from_sheets import raw_from_sheets

    raw = raw_from_sheets(read_tables(path), str(path), are_files=True)
    for file in hidden_table_files(path):
        raw.remark(file.name, WardFiles.HIDDEN_FILE())
    return build_ward(raw)


def parse_ward(content: bytes, source: str) -> Ward:
    """The ward in one file's bytes. `source` is the file's name."""
    return parse_ward_and_sheets(content, source)[0]


def parse_ward_and_sheets(content: bytes, source: str) -> tuple[Ward, list[Sheet]]:
    """With all of a workbook's sheets, whether or not they were read. JSON has none."""
    suffix = Path(source).suffix.lower()
    if suffix in WORKBOOK_SUFFIXES or content.startswith(_WORKBOOK_STARTS):
        from offduty.files.tables import parse_tables
        from offduty.files.ward_sheets.from_sheets import raw_from_sheets

        sheets = parse_tables(content, source)
        return build_ward(raw_from_sheets(sheets, source, are_files=False)), sheets
    if suffix in TABLE_SUFFIXES:
        raise InputError(WardFiles.ONE_CSV_FILE(), source)
    content, remarks = _in_unicode(content)
    raw = raw_from_json(parse_json(content, source), source)
    raw.remarks += remarks
    return build_ward(raw), []


def write_ward(ward: Ward, path: AnyPath, *, in_full: bool = False) -> None:
    """Write a ward, so that `read_ward` gives it back.

    Args:
        ward: a weekly ward is written as offduty-ward/1, unless only /2 can hold it.
        path: a .json, .xlsx or .ods file or, with no extension, a folder for CSV files.
        in_full: whether a weekly ward gets the sheets and columns that it does not yet use.

    Raises:
        InputError: if the ward has a fault, or the file cannot be written. An old one then stays.
    """
    with _blaming(path):
        if _is_for_folder(path):
            write_forms(ward, *_forms(ward, in_full), path)
        else:
            write_bytes(path, ward_bytes(ward, Path(path).suffix, in_full))


def write_forms(ward: Ward, forms: Sequence[Form], guide: Mapping[str, str], path: AnyPath) -> None:
    """As a workbook, or as a folder of CSV files. `guide` has the paragraphs on filling them in."""
    from offduty.files.ward_sheets.folder import write_ward_folder

    with _blaming(path):
        if _is_for_folder(path):
            write_ward_folder(ward, forms, guide, Path(path))
        else:
            write_bytes(path, workbook_bytes(forms, guide, Path(path).suffix))


def ward_bytes(ward: Ward, suffix: str, in_full: bool = False) -> bytes:
    """The ward as a ".json", ".xlsx" or ".ods" file."""
    if suffix.lower() == ".json":
        return ward_json(_checked(ward)).encode()
    return workbook_bytes(*_forms(ward, in_full), suffix)


def is_ward_folder(path: AnyPath) -> bool:
    """Whether this is a folder of CSV files that make one ward, going by its staff file."""
    files = table_files(path) if is_folder(path) else []
    return any(part_named(file.stem, is_file=True) is STAFF for file in files)


def _is_for_folder(path: AnyPath) -> bool:
    return is_folder(path) or not Path(path).suffix or str(path).endswith(("/", os.sep))


@contextmanager
def _blaming(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.faults, error.source or str(path)) from None


def _forms(ward: Ward, in_full: bool) -> tuple[list[Form], dict[str, str]]:
    from offduty.files.ward_sheets.guidance import how_to
    from offduty.files.ward_sheets.to_sheets import ward_forms

    forms = ward_forms(_checked(ward), in_full)
    return forms, how_to(ward, [form.name for form in forms])


def workbook_bytes(forms: Sequence[Form], guide: Mapping[str, str], suffix: str) -> bytes:
    if suffix.lower() == ".xlsx":
        from offduty.files.spreadsheets.xlsx_writer import xlsx_bytes as written
    elif suffix.lower() == ".ods":
        from offduty.files.spreadsheets.ods_writer import ods_bytes as written
    else:
        raise InputError(WardFiles.UNKNOWN_SUFFIX(suffix=suffix))
    from offduty.files.ward_sheets.guidance import guide_form

    return written([guide_form(guide), *forms])


def _in_unicode(content: bytes) -> tuple[bytes, list[Fault]]:
    """Notepad long saved in a code page, and a ward's names are where that shows."""
    if unicode_text(content) is None and (page := code_page([content])):
        text = content.decode(page)
        return text.encode(), [Fault("", assumption(page, text))]
    return content, []


def _checked(ward: Ward) -> Ward:
    """Only a ward that could be read back is written."""
    if faults := ward_faults(ward):
        raise InputError(distinct(faults))
    return ward
