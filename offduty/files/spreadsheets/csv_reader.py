"""CSV text with any delimiter and any line end."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from offduty.files.cells import FORMULA_ERROR, from_csv_text
from offduty.files.spreadsheets.sheet import SheetBuilder, SheetRow
from ward_model.errors import Fault, InputError
from ward_model.messages.cells import CellValues
from ward_model.messages.files import Workbooks

_DELIMITERS = ",;\t|"
# Excel obeys such a first line, and hides it.
_HINT = re.compile(r'"?sep=(.)"?[ ,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="(\d+)"')  # a common way to stop Excel turning 007 into 7


def read_csv(text: str, builder: SheetBuilder) -> None:
    text = re.sub("\r\r\n", "\n", text).rstrip("\x1a")
    if hint := _HINT.match(text):
        text = text[hint.end() :]
    delimiter = hint[1] if hint else max(_DELIMITERS, key=partial(_fit, text[:50_000]))
    for row, fields in _records(text, delimiter, builder.label):
        for column, field in enumerate(fields):
            if FORMULA_ERROR.match(field):
                builder.put(row, column, None, CellValues.FORMULA_ERROR(shown=field))
            elif field:
                kept = _KEPT_AS_TEXT.fullmatch(field)
                builder.put(row, column, kept[1] if kept else from_csv_text(field))


def _fit(text: str, delimiter: str) -> int:
    """High if the delimiter cuts many rows to one width, as in a table and not in prose."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        widths.update(len(row) for row in islice(rows, 200) if row)
    return max(((width - 1) * count**2 for width, count in widths.items()), default=0)


def _records(text: str, delimiter: str, label: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number. An unclosed quote, which would swallow rows, is refused."""
    # Spaces after a closing quote are harmless, but a strict reader would stop at them.
    text = re.sub(rf'(?<!")"[ \xa0]+(?=[{re.escape(delimiter)}\r\n]|\Z)', '"', text)
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    row = 0
    while (first := reader.line_num) < len(lines):
        row += 1
        try:
            yield row, next(reader)
        except csv.Error:
            line = lines[first]
            if reader.line_num > first + 1 or line.count('"') % 2 or len(line) > 100_000:
                place = SheetRow(label, row, {}).place
                raise InputError([Fault(place, Workbooks.UNCLOSED_QUOTE())]) from None
            yield row, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
