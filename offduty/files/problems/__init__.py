"""Stage-2 problem files: our own JSON format, NSPLib's, and Curtois and Qu's."""

import json
import os
from pathlib import Path

from offduty.files.disk import WORKBOOK_SUFFIXES, AnyPath, read_bytes, write_bytes
from offduty.files.json_document import parse_json
from offduty.files.problems.curtois_qu import has_sections, parse_curtois_qu
from offduty.files.problems.nsplib import is_period_case, read_nsplib
from offduty.files.text import unicode_text
from ward_model import limits
from ward_model.errors import Fault, InputError, suggestion
from ward_model.problems.patterns import Problem
from ward_model.problems.period.problem import PeriodProblem

FORMAT = "offduty-problem/1"


def read_problem(path: AnyPath, case: AnyPath | None = None) -> Problem | PeriodProblem:
    """Read a stage-2 problem.

    Args:
        path: a JSON problem, a text file of Curtois and Qu's, or an NSPLib .nsp file.
        case: the .gen file of rules that a .nsp file needs.

    Returns:
        A `PeriodProblem` for Curtois and Qu's files, and for NSPLib's of over a week. Otherwise a
        `Problem`.

    Raises:
        InputError: with the place and the cure of each fault.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".gen":
        raise InputError("This holds only rules. Give a .nsp file, with this as --case.", str(path))
    if case is not None and (suffix == ".json" or (suffix != ".nsp" and is_curtois_qu(path))):
        raise InputError("A case goes only with a .nsp file. Leave out --case.", str(path))
    if case is not None:
        return read_nsplib(path, case)
    if suffix == ".nsp":
        read_bytes(path)  # a missing file is the better complaint
        raise InputError("An NSPLib file needs its rules. Add --case and a .gen file.", str(path))
    content = read_bytes(path)  # only once, since it may be a pipe
    if suffix != ".json":
        text = _text_of(content)
        if has_sections(text) or (suffix == ".txt" and not text.lstrip().startswith("{")):
            return parse_curtois_qu(content, str(path))
    return problem_from_document(parse_json(content, str(path)), str(path))


def is_period_file(path: AnyPath, case: AnyPath | None) -> bool:
    """Whether `read_problem` would give a `PeriodProblem`, by a quick look."""
    suffix = Path(path).suffix.lower()
    try:
        if suffix == ".nsp":
            return case is not None and is_period_case(case)
        return suffix not in (".json", *WORKBOOK_SUFFIXES) and is_curtois_qu(path)
    except InputError:
        return False


def is_curtois_qu(path: AnyPath) -> bool:
    """Whether a file has their first heading, whatever its name. A look would empty a pipe."""
    if os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113 (as in is_folder)
        return False
    return has_sections(_text_of(read_bytes(path)))


def _text_of(content: bytes) -> str:
    return unicode_text(content) or content.decode(errors="replace")


def write_problem(problem: Problem, path: AnyPath) -> None:
    """Write a problem as JSON, one nurse a line. An NSPLib problem is written as its patterns."""
    if isinstance(problem, PeriodProblem):
        raise InputError("Only a weekly problem can be written as JSON. Keep this one's own file.")
    head: dict[str, object] = {"format": FORMAT, "demand": problem.demand.tolist()}
    if problem.shortfall_price is not None:
        head["shortfall_price"] = int(problem.shortfall_price)
    fields = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    nurses = ",\n".join(
        "  " + json.dumps({"grade": grade, "patterns": problem.patterns_of(nurse)})
        for nurse, grade in enumerate(problem.grades.tolist())
    )
    write_bytes(path, f'{{\n{fields} "nurses": [\n{nurses}\n ]\n}}\n'.encode())


def problem_from_document(document: object, source: str) -> Problem:
    """The problem in a parsed JSON document. `source` names it in faults."""
    if isinstance(document, dict) and str(document.get("format")).startswith("offduty-ward/"):
        raise InputError("This is a ward, not a problem. Use `offduty schedule`.", source)
    reader = _Reader()
    fields = reader.fields(document, "", ("format", "demand", "nurses"), ("shortfall_price",))
    if fields.get("format", FORMAT) != FORMAT:
        reader.refuse(fields["format"], "format", f'Give "{FORMAT}".')
    demand = reader.demand(fields["demand"]) if "demand" in fields else []
    price = fields.get("shortfall_price")
    price = None if price is None else reader.whole(price, "shortfall_price", 0, limits.MAX_COST)
    listed = reader.items(fields.get("nurses", []), "nurses", 0, limits.MAX_PROBLEM_NURSES)
    nurses = [reader.nurse(nurse, f"nurses[{i}]", demand) for i, nurse in enumerate(listed)]
    if reader.faults:
        raise InputError(reader.faults, source)
    try:
        return Problem.from_patterns(demand, nurses, price)
    except InputError as error:
        raise InputError(error.faults, source) from None


class _Reader:
    """Checks a document's parts. A faulty part gives a stand-in, so that the rest is checked."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def refuse(self, value: object, place: str, cure: str) -> None:
        kinds: dict[type, str] = {list: "This list", dict: "This object"}
        shown = kinds.get(type(value)) or json.dumps(value, ensure_ascii=False)[:40]
        self.faults.append(Fault(place, f"{shown} will not do. {cure}"))

    def fields(
        self, value: object, place: str, needed: tuple[str, ...], optional: tuple[str, ...] = ()
    ) -> dict[str, object]:
        if not isinstance(value, dict):
            self.refuse(value, place, f"Give an object with the fields {', '.join(needed)}.")
            return {}
        known = needed + optional
        cures = {key: suggestion(key, known) for key in value if key not in known}
        for key, cure in cures.items():
            inner = f"{place}.{key[:40]}".removeprefix(".")
            self.faults.append(Fault(inner, f"There is no such field. {cure}"))
        for key in needed:
            if key not in value and not any(f'"{key}"' in str(cure) for cure in cures.values()):
                self.faults.append(Fault(place, f'The field "{key}" is missing. Add it.'))
        return value

    def items(self, value: object, place: str, least: int, most: int) -> list[object]:
        if isinstance(value, list) and least <= len(value) <= most:
            return value
        self.refuse(value, place, f"Give a list of {least} to {most:,} items.")
        return []

    def whole(self, value: object, place: str, least: int, most: int) -> int:
        number = int(value) if isinstance(value, float) and value.is_integer() else value
        if isinstance(number, int) and not isinstance(number, bool) and least <= number <= most:
            return number
        self.refuse(value, place, f"Give a whole number from {least} to {most:,}.")
        return least

    def demand(self, value: object) -> list[list[int]]:
        rows: list[list[int]] = []
        for grade, row in enumerate(self.items(value, "demand", 1, limits.MAX_GRADES)):
            place = f"demand[{grade}]"
            counts = enumerate(self.items(row, place, 1, limits.MAX_SLOTS))
            most = limits.MAX_PROBLEM_NURSES
            rows.append([self.whole(count, f"{place}[{slot}]", 0, most) for slot, count in counts])
        slots = _slots(rows)
        for grade, row in enumerate(rows):
            if row and len(row) != slots:
                message = f"This row has {len(row)} slots, not {slots}. Make all rows one length."
                self.faults.append(Fault(f"demand[{grade}]", message))
        return rows

    def nurse(
        self, value: object, place: str, demand: list[list[int]]
    ) -> tuple[int, dict[str, int]]:
        fields = self.fields(value, place, ("grade", "patterns"))
        lowest = len(demand) or limits.MAX_GRADES
        grade = self.whole(fields.get("grade", 1), f"{place}.grade", 1, lowest)
        if "patterns" not in fields:
            return grade, {}
        return grade, self.patterns(fields["patterns"], f"{place}.patterns", _slots(demand))

    def patterns(self, value: object, place: str, slots: int) -> dict[str, int]:
        if not isinstance(value, dict) or not value:
            self.refuse(value, place, "Give an object of one or more patterns with their costs.")
            return {}
        costs = {}
        for pattern, cost in value.items():
            if pattern.strip("01") or (slots and len(pattern) != slots):
                self.refuse(pattern, place, f"Write {slots or 'only'} digits, each 0 or 1.")
            costs[pattern] = self.whole(cost, f"{place}.{pattern[:40]}", 0, limits.MAX_COST)
        return costs


def _slots(demand: list[list[int]]) -> int:
    """The commonest length of a row, so that one short row is not blamed on every pattern."""
    lengths = [len(row) for row in demand if row]
    return max(lengths, key=lengths.count, default=0)
