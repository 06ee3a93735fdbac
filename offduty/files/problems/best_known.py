"""A table of the best known cost of each instance. No solver is ever given it."""

import os
import re
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from offduty.files.cells import CellError, clean, fold, whole_number
from offduty.files.disk import AnyPath
from offduty.files.faults import FaultCollector
from offduty.files.tables import read_tables
from ward_model.errors import InputError
from ward_model.messages.message import Message
from ward_model.messages.problem_files import BestKnownFile

VALUE_HEADS = ("best_known", "best known", "best", "optimum", "published")
NO_VALUE = ("", "-", "n/a", "na", "nan")

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[,. ']\d{3})+")


class BestKnown(NamedTuple):
    """Costs by the last parts of a file's path, and by its case's name, which may be empty."""

    source: str
    values: dict[tuple[tuple[str, ...], str], int]

    def of(self, instance: AnyPath, case: AnyPath | None = None) -> int | None:
        """The cost in the entry that matches the longest tail of the instance's path."""
        parts = _parts(os.path.abspath(instance))  # noqa: PTH100 (resolving would follow links)
        cases = ("" if case is None else _case_name(os.fspath(case)), "")
        keys = ((parts[first:], name) for first in range(len(parts)) for name in cases)
        return next((self.values[key] for key in keys if key in self.values), None)

    def missing(self, instance: Message | str) -> InputError:
        return InputError(BestKnownFile.NO_VALUE(instance=instance), self.source)


def read_best_known(path: AnyPath) -> BestKnown:
    """Read a table with the columns "file" and "best_known", and for NSPLib "case"."""
    reader, table = FaultCollector(str(path)), BestKnown(str(path), {})
    rows = (row for sheet in read_tables(path)[:1] for row in sheet.rows)
    for header in rows:
        heads = {fold(cell.text): column for column, cell in header.cells.items()}
        column = next((heads[head] for head in VALUE_HEADS if head in heads), None)
        if "file" in heads and column is not None:
            break
    else:
        reader.refuse("", BestKnownFile.NO_HEADINGS())
    for row in rows:  # those under the header
        if (cost := reader.read(row.cell(column), _cost)) is None:
            continue
        file = row.cell(heads["file"])
        case = _case_name(row.cell(heads["case"]).text) if "case" in heads else ""
        if not _parts(file.text):
            reader.fault(file.place, BestKnownFile.NO_FILE())
        elif table.values.setdefault((_parts(file.text), case), cost) != cost:
            reader.fault(row.place, BestKnownFile.TWO_VALUES())
    reader.stop_at_faults()
    return table


def _cost(value: object) -> int | None:
    if fold(text := clean(value)) in NO_VALUE:
        return None
    if isinstance(value, str) and _THOUSANDS.fullmatch(text):
        if text[-4:] in (".000", ",000") and len(text) < 8:
            raise CellError(BestKnownFile.AMBIGUOUS(text=text))
        return int(re.sub(r"\D", "", text))
    if (cost := whole_number(value)) < 0:
        raise CellError(BestKnownFile.NEGATIVE())
    return cost


def _parts(path: str) -> tuple[str, ...]:
    return PurePosixPath(fold(path).replace("\\", "/")).parts


def _case_name(text: str) -> str:
    """ "9" for "Cases/9.gen"."""
    return Path(*_parts(text)).name.removesuffix(".gen")
