"""Telling a row of totals from a nurse, who may well be called Sum."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from offduty.files.cells import Cell, CellError, fold, whole_number
from offduty.files.ward_formats.parts.staff import GRADES, STAFF
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.words import key

_TOTALS = {"total", "totals", "subtotal", "subtotals", "headcount"}
_SUMS = {*_TOTALS, "sum", "sums", "count"}
_BESIDE = {
    *("all", "grand", "sub", "overall", "of", "for", "the", "a", "per", "number", "no", "ward"),
    *("staff", "nurse", "shift", "day", "night", "hour", "week", "weekly", "wte", "fte"),
}


def says_total(label: str, grades: Iterable[str] = ()) -> bool:
    """True of "Total", "Sum" or "Total senior nurses", and not of "Sum Lee"."""
    words = set(key(label).split())
    if not words & _SUMS:
        return False
    known = _BESIDE.union(*(key(grade).split() for grade in grades))
    return all(word.isdecimal() or {word, word.removesuffix("s")} & known for word in words - _SUMS)


def is_total(entry: RawEntry, raw: RawWard) -> bool:
    """Its label must say so, and the rest of the row must not be a nurse's."""
    label = f"{entry.cell('id').text} {entry.cell('name').text}"
    grades = [grade.cell("grade").text for grade in raw[GRADES]]
    if not says_total(label, grades):
        if label.strip() and not label.strip().isdecimal():
            return False
        if not says_total(label := entry.cell("grade").text):
            return False
    graded = fold(entry.cell("grade").value) in map(fold, grades)
    days, nights = (_number(entry.cell(side)) for side in ("days", "nights"))
    if graded and days in range(8) and nights in range(8):
        return False
    if _TOTALS.intersection(key(label).split()):
        return True
    return (days is None and not graded) or _adds_up(days, raw[STAFF])


def _adds_up(days: int | None, above: Sequence[RawEntry]) -> bool:
    counts = [_number(nurse.cell("days")) or 0 for nurse in above]
    return days == sum(counts) and (len(counts) > 1 or days not in range(8))


def _number(cell: Cell) -> int | None:
    with suppress(CellError):
        return whole_number(cell.value)
    return None
