"""The format offduty-problem/1: a weekly problem's demand, and each nurse's priced patterns."""

import json

from offduty.files.faults import FaultCollector
from ward_model import limits
from ward_model.errors import InputError, nearest, suggestion
from ward_model.messages.message import Message
from ward_model.messages.problem_files import ProblemFiles, ProblemJson
from ward_model.problems.patterns import Problem

FORMAT = "offduty-problem/1"


def problem_json(problem: Problem) -> bytes:
    head: dict[str, object] = {"format": FORMAT, "demand": problem.demand.tolist()}
    if problem.shortfall_price is not None:
        head["shortfall_price"] = int(problem.shortfall_price)
    fields = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    nurses = ",\n".join(
        "  " + json.dumps({"grade": grade, "patterns": problem.patterns_of(nurse)})
        for nurse, grade in enumerate(problem.grades.tolist())
    )
    return f'{{\n{fields} "nurses": [\n{nurses}\n ]\n}}\n'.encode()


def problem_from_document(document: object, source: str) -> Problem:
    """The problem in a parsed JSON document. `source` names it in faults."""
    if isinstance(document, dict) and str(document.get("format")).startswith("offduty-ward/"):
        raise InputError(ProblemJson.IS_A_WARD(), source)
    reader = _ProblemReader(source)
    fields = reader.fields(document, "", ("format", "demand", "nurses"), ("shortfall_price",))
    if fields.get("format", FORMAT) != FORMAT:
        reader.reject(fields["format"], "format", ProblemJson.GIVE_FORMAT(format=FORMAT))
    demand = reader.demand(fields["demand"]) if "demand" in fields else []
    price = fields.get("shortfall_price")
    price = None if price is None else reader.whole(price, "shortfall_price", 0, limits.MAX_COST)
    listed = reader.items(fields.get("nurses", []), "nurses", 0, limits.MAX_PROBLEM_NURSES)
    nurses = [reader.nurse(nurse, f"nurses[{i}]", demand) for i, nurse in enumerate(listed)]
    reader.stop_at_faults()
    try:
        return Problem.from_patterns(demand, nurses, price)
    except InputError as error:
        raise InputError(error.faults, source) from None


class _ProblemReader(FaultCollector):
    groups_repeats = False

    def reject(self, value: object, place: str, cure: Message) -> None:
        nouns: dict[type, Message] = {
            list: ProblemJson.THIS_LIST(),
            dict: ProblemJson.THIS_OBJECT(),
        }
        shown = nouns.get(type(value)) or json.dumps(value, ensure_ascii=False)[:40]
        self.fault(place, ProblemFiles.WILL_NOT_DO(value=shown, cure=cure))

    def fields(
        self, value: object, place: str, needed: tuple[str, ...], optional: tuple[str, ...] = ()
    ) -> dict[str, object]:
        if not isinstance(value, dict):
            self.reject(value, place, ProblemJson.GIVE_OBJECT(names=needed))
            return {}
        known = needed + optional
        unknown = [key for key in value if key not in known]
        for key in unknown:
            message = ProblemJson.UNKNOWN_FIELD(cure=suggestion(key, known))
            self.fault(f"{place}.{key[:40]}".removeprefix("."), message)
        misspelt = {nearest(key, known) for key in unknown}
        for key in needed:
            if key not in value and key not in misspelt:
                self.fault(place, ProblemJson.MISSING_FIELD(name=key))
        return value

    def items(self, value: object, place: str, least: int, most: int) -> list[object]:
        if isinstance(value, list) and least <= len(value) <= most:
            return value
        self.reject(value, place, ProblemJson.GIVE_LIST(least=least, most=most))
        return []

    def whole(self, value: object, place: str, least: int, most: int) -> int:
        number = int(value) if isinstance(value, float) and value.is_integer() else value
        if isinstance(number, int) and not isinstance(number, bool) and least <= number <= most:
            return number
        self.reject(value, place, ProblemFiles.GIVE_WHOLE(least=least, most=most))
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
                message = ProblemJson.UNEVEN_ROW(length=len(row), slots=slots)
                self.fault(f"demand[{grade}]", message)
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
            self.reject(value, place, ProblemJson.GIVE_PATTERNS())
            return {}
        costs = {}
        for pattern, cost in value.items():
            if pattern.strip("01") or (slots and len(pattern) != slots):
                cure = ProblemJson.GIVE_DIGITS(slots=slots) if slots else ProblemJson.ONLY_DIGITS()
                self.reject(pattern, place, cure)
            costs[pattern] = self.whole(cost, f"{place}.{pattern[:40]}", 0, limits.MAX_COST)
        return costs


def _slots(demand: list[list[int]]) -> int:
    """The commonest length of a row, so that one short row is not blamed on every pattern."""
    lengths = [len(row) for row in demand if row]
    return max(lengths, key=lengths.count, default=0)
