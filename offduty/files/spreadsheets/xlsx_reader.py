"""Excel workbooks. Calamine reads the values, after a survey for what it does not report."""

import io
import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook

from offduty.files.spreadsheets.archive import (
    Attributes,
    check_sheet_count,
    elements,
    scan,
)
from offduty.files.spreadsheets.sheet import (
    MAX_AREA,
    Sheet,
    SheetBuilder,
)
from ward_model.errors import InputError
from ward_model.messages.cells import CellValues
from ward_model.messages.files import Workbooks
from ward_model.ward.areas import column_number

_THREAD_NOTICE = re.compile(r"\A\[Threaded comment\].*?Comment:", re.DOTALL)
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,9})")


def read_xlsx(archive: ZipFile, content: bytes) -> list[Sheet]:
    for part in archive.namelist():
        if part.lower().endswith("sharedstrings.xml"):
            _check_counts(elements(archive, part, "sst"))
    surveys, room, padding = [], MAX_AREA, _padded_styles(archive)
    properties = elements(archive, "xl/workbook.xml", "workbookPr")
    from_1904 = any(tag.get("date1904") in ("1", "true") for tag in properties)
    for name, part, hidden in _worksheets(archive):
        survey = _Survey(SheetBuilder(name, name, room, hidden, from_1904), padding)
        scan(archive, part, survey.start, survey.end, survey.text)
        _read_comments(archive, part, survey.builder)
        surveys.append(survey)
        room = survey.builder.room_left
    with _calamine_faults():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for survey in surveys:
            sheet = book.get_sheet_by_name(survey.builder.name)
            for row, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
                for column, value in enumerate(values):
                    if value != "":
                        survey.builder.put(row, column, survey.as_shown(row, column, value))
    return [survey.builder.sheet() for survey in surveys]


class _Survey:
    """Finds a sheet's extent, its merged cells, its formulas without a value, and ids like 007."""

    def __init__(self, builder: SheetBuilder, padding: dict[str, int]) -> None:
        self.builder, self.padding = builder, padding
        self.widths: dict[tuple[int, int], int] = {}
        self.row, self.column = 0, -1
        self.cell: Attributes = {}
        self.inside: list[str] = []
        self.value = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.cell, self.inside, self.value = attributes, [], ""
            self.column += 1
            if "r" in attributes:
                self.row, self.column = _position(attributes["r"])
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
        elif tag == "mergeCells":
            _check_counts([attributes])
        elif tag == "mergeCell":
            corners = attributes["ref"].split(":")
            (top, left), (bottom, right) = _position(corners[0]), _position(corners[-1])
            self.builder.merges.append((range(top, bottom + 1), range(left, right + 1)))
        else:
            self.inside.append(tag)

    def text(self, text: str) -> None:
        if self.inside[-1:] == ["v"]:
            self.value += text.strip()

    def end(self, tag: str) -> None:
        if tag != "c" or not self.inside:
            return
        self.builder.reach(self.row, self.column)
        kind = self.cell.get("t")
        if kind == "e":
            self.builder.put(
                self.row, self.column, None, CellValues.FORMULA_ERROR(shown=self.value)
            )
        elif "f" in self.inside and not self.value and not self._gives_text(kind):
            self.builder.put(self.row, self.column, None, CellValues.UNSAVED_FORMULA())
        elif width := self.padding.get(self.cell.get("s", "")):
            self.widths[self.row, self.column] = width

    def as_shown(self, row: int, column: int, value: object) -> object:
        width = self.widths.get((row, column))
        if width and isinstance(value, int | float) and float(value).is_integer():
            return f"{int(value):0{width}}"
        return value

    def _gives_text(self, kind: str | None) -> bool:
        return "is" in self.inside or (kind == "str" and "v" in self.inside)


def _worksheets(archive: ZipFile) -> Iterator[tuple[str, str, bool]]:
    """Each worksheet's name and part, and whether it is hidden. A chart sheet has no cells."""
    relationships = elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    links = {link["Id"]: link for link in relationships}
    sheets = elements(archive, "xl/workbook.xml", "sheet")
    check_sheet_count(len(sheets))
    for sheet in sheets:
        link = links[sheet["id"]]
        if link["Type"].endswith("/worksheet"):
            part = posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
            yield sheet["name"], part, sheet.get("state", "visible") != "visible"


def _read_comments(archive: ZipFile, sheet: str, builder: SheetBuilder) -> None:
    folder, name = posixpath.split(sheet)
    links, parts = f"{folder}/_rels/{name}.rels", archive.namelist()
    texts: list[tuple[str, list[str]]] = []
    open_tags: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        open_tags.append(tag)
        if tag == "comment":
            texts.append((attributes["ref"].partition(":")[0], []))

    def text(piece: str) -> None:
        if texts and open_tags[-1] == "t":
            texts[-1][1].append(piece)

    for link in elements(archive, links, "Relationship") if links in parts else ():
        part = posixpath.normpath(posixpath.join("/", folder, link["Target"]))[1:]
        if link["Type"].endswith("/comments") and part in parts:
            scan(archive, part, start, lambda _: open_tags.__delitem__(-1), text)
    for address, pieces in texts:
        # Excel puts a notice for its older versions in front of a threaded comment.
        whole = _THREAD_NOTICE.sub("", "".join(pieces))
        builder.comment(*_position(address), _ESCAPE.sub(lambda code: chr(int(code[1], 16)), whole))


def _padded_styles(archive: ZipFile) -> dict[str, int]:
    """The cell styles whose number format is all zeros, and how many digits each shows."""
    formats: dict[str, str] = {}
    styles: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "numFmt":
            formats.setdefault(attributes["numFmtId"], attributes["formatCode"])
        elif tag == "cellXfs":
            styles.clear()  # those so far were named styles, which cells do not point to
        elif tag == "xf":
            styles.append(formats.get(attributes.get("numFmtId", ""), ""))

    if "xl/styles.xml" in archive.namelist():
        scan(archive, "xl/styles.xml", start)
    return {str(i): len(code) for i, code in enumerate(styles) if re.fullmatch("0{2,20}", code)}


def _check_counts(tags: list[Attributes]) -> None:
    """Calamine trusts these counts, and ends the process if it cannot reserve room for them."""
    if any(int(tag.get("uniqueCount") or tag.get("count") or 0) > 10 * MAX_AREA for tag in tags):
        raise InputError(Workbooks.DAMAGED())


def _position(address: str) -> tuple[int, int]:
    found = _ADDRESS.fullmatch(address)
    if not found:
        raise InputError(Workbooks.DAMAGED())
    return int(found[2]), column_number(found[1])


@contextmanager
def _calamine_faults() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in Rust arrives as a class that cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise InputError(Workbooks.DAMAGED()) from None
        raise
