"""A workbook, a CSV file or a folder of CSV files, as named sheets of cells with addresses."""

from collections.abc import Mapping
from pathlib import Path

from offduty.files.disk import WORKBOOK_SUFFIXES, AnyPath, is_folder, read_bytes, table_files
from offduty.files.spreadsheets.archive import check_sheet_count
from offduty.files.spreadsheets.csv_reader import read_csv
from offduty.files.spreadsheets.sheet import MAX_AREA, Sheet, SheetBuilder
from offduty.files.spreadsheets.workbook import read_old_workbook, read_workbook
from offduty.files.text import assumption, code_page, unicode_text, unreadable
from ward_model.errors import Fault, InputError
from ward_model.messages.files import Files, Workbooks

MAX_CSV_BYTES = 20 * 2**20  # of a file, or of a folder's files together

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_tables(path: AnyPath) -> list[Sheet]:
    """Every sheet, hidden ones too. A CSV file is one sheet, named after the file."""
    if not is_folder(path):
        return parse_tables(read_bytes(path), str(path))
    files = table_files(path)
    contents: dict[str, bytes] = {}
    try:
        check_sheet_count(len(files))
        for file in files:
            contents[file.name] = read_bytes(file)
            _check_csv_size(contents)
        return _csv_sheets(contents, labelled=True)
    except InputError as error:
        raise InputError(error.faults, error.source or str(path)) from None


def parse_tables(content: bytes, source: str) -> list[Sheet]:
    """The sheets in one file's bytes. `source` is the file's name."""
    try:
        if content.startswith(b"PK\x03\x04"):
            return read_workbook(content)
        if content.startswith(_OLD_OFFICE):
            return read_old_workbook(content)
        if not content:
            raise InputError(Files.EMPTY())
        if Path(source).suffix.lower() in WORKBOOK_SUFFIXES:
            raise InputError(Workbooks.ONLY_BY_NAME())
        contents = {Path(source).name: content}
        _check_csv_size(contents)
        return _csv_sheets(contents, labelled=False)
    except InputError as error:
        raise InputError(error.faults, source) from None


def _check_csv_size(contents: Mapping[str, bytes]) -> None:
    if sum(map(len, contents.values())) > MAX_CSV_BYTES:
        raise InputError(Files.TOO_LARGE(megabytes=MAX_CSV_BYTES // 2**20))


def _csv_sheets(contents: Mapping[str, bytes], labelled: bool) -> list[Sheet]:
    texts = {name: unicode_text(content) for name, content in contents.items()}
    # One code page for the whole folder, so that a name reads the same in every file.
    old = [contents[name] for name, text in texts.items() if text is None]
    page = code_page(old) if old else None
    sheets, faults, room = [], list[Fault](), MAX_AREA
    for name, text in texts.items():
        builder, remarks = SheetBuilder(Path(name).stem, name if labelled else "", room), []
        if text is None and page:
            text = contents[name].decode(page)
            remarks.append(Fault(builder.label, assumption(page, text)))
        try:
            if text is None:
                raise InputError([Fault(builder.label, unreadable(contents[name]))])
            read_csv(text, builder)
        except InputError as error:
            faults += error.faults
        else:
            sheets.append(builder.sheet(*remarks))
            room = builder.room_left
    if faults:
        raise InputError(faults)
    return sheets
