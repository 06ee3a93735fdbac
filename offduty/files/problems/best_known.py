"""A table of the best known cost of each instance. No solver is ever given it."""

import os
import re
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from offduty.files.cells import Cell, CellError, fold, whole_number
from offduty.files.disk import AnyPath
from offduty.files.tables import SheetRow, read_tables
from ward_model.errors import Fault, InputError, distinct

VALUE_HEADS = ("best_known", "best known", "best", "optimum", "published")
NO_VALUE = ("", "-", "n/a", "na", "nan")

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[,. ']\d{3})+")


class BestKnown(NamedTuple):
    """Costs by the last parts of a file's path, and by its case's name, which may be empty."""

    source: str
    values: dict[tuple[tuple[str, ...], str], int]

    def of(self, instance: AnyPath, case: AnyPath | None = None) -> int | None:
        """The entry that has the most of the instance's path."""
        parts = _parts(os.path.abspath(instance))  # noqa: PTH100 (resolving would follow links)
        cases = ("" if case is None else _case_name(os.fspath(case)), "")
        keys = ((parts[first:], name) for first in range(len(parts)) for name in cases)
        return next((self.values[key] for key in keys if key in self.values), None)

    def missing(self, what: str) -> InputError:
        cure = 'Its column "file" needs the name of each, and its column "case" that of any case.'
        return InputError(f"It has no value for {what}. {cure}", self.source)


def read_best_known(path: AnyPath) -> BestKnown:
    """Read a table with the columns "file" and "best_known", and for NSPLib "case"."""
    rows = [row for sheet in read_tables(path)[:1] for row in sheet.rows]
    for place, row in enumerate(rows):
        heads = {fold(cell.text): column for column, cell in row.cells.items()}
        value = next((heads[head] for head in VALUE_HEADS if head in heads), None)
        if "file" in heads and value is not None:
            columns = (heads["file"], heads.get("case"), value)
            return BestKnown(str(path), _values(rows[place + 1 :], *columns, str(path)))
    raise InputError('Give it a row of headings, with "file" and "best_known".', str(path))


def _values(
    rows: list[SheetRow], file: int, case: int | None, value: int, source: str
) -> dict[tuple[tuple[str, ...], str], int]:
    values: dict[tuple[tuple[str, ...], str], int] = {}
    faults = []
    for row in (row for row in rows if _has_value(row.cell(value))):
        key = _parts(row.cell(file).text), "" if case is None else _case_name(row.cell(case).text)
        try:
            cost = _cost(row.cell(value))
        except CellError as error:
            faults.append(Fault(row.cell(value).place, str(error)))
            continue
        if not key[0]:
            faults.append(Fault(row.cell(file).place, "This value has no file. Give its name."))
        elif values.setdefault(key, cost) != cost:
            faults.append(Fault(row.place, "This instance has another value above. Keep one."))
    if faults:
        raise InputError(distinct(faults), source)
    return values


def _has_value(cell: Cell) -> bool:
    return bool(cell.problem) or fold(cell.text) not in NO_VALUE


def _cost(cell: Cell) -> int:
    if cell.problem:
        raise CellError(cell.problem)
    if isinstance(cell.value, str) and _THOUSANDS.fullmatch(cell.text):
        if cell.text[-4:] in (".000", ",000") and len(cell.text) < 8:
            raise CellError(f'"{cell.text}" can be read in two ways. Write it in digits alone.')
        return int(re.sub(r"\D", "", cell.text))
    if (cost := whole_number(cell.value)) < 0:
        raise CellError("No cost is below 0. Correct it.")
    return cost


def _parts(path: str) -> tuple[str, ...]:
    return PurePosixPath(fold(path).replace("\\", "/")).parts


def _case_name(text: str) -> str:
    """ "9" for "Cases/9.gen"."""
    return Path(*_parts(text)).name.removesuffix(".gen")
