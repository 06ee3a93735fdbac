"""The zip archive of XML parts that .xlsx and .ods files both are."""

import zipfile
from collections.abc import Callable
from xml.parsers import expat

from offduty.files.spreadsheets.sheet import MAX_SHEETS
from ward_model.errors import InputError
from ward_model.messages.files import Workbooks

Attributes = dict[str, str]


def scan(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream a part's XML through the handlers. Tags come without their prefixes."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.Parse(archive.read(part), True)


def elements(archive: zipfile.ZipFile, part: str, name: str) -> list[Attributes]:
    """The attributes, without their prefixes, of each element of this name."""
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == name:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    scan(archive, part, start)
    return found


def check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise InputError(Workbooks.TOO_MANY_SHEETS(most=MAX_SHEETS))


def _refuse_doctype(*_: object) -> None:
    raise InputError(
        Workbooks.DAMAGED()
    )  # no spreadsheet writes one, and its entities can swell without end
