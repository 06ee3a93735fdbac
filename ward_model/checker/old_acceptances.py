"""Reads the facts out of an acceptance that was saved with only its sentence.

Release 8165ebb saved no facts. Its sentences are frozen here as a file format, so that today's can
be reworded. Each group is named for the breach's field that it held.
"""

import re
from fractions import Fraction
from typing import Any

from ward_model.checker.breach import Breach
from ward_model.messages.message import Named
from ward_model.ward.model import Ward

_DAY = r"\w+ \d+ \w+"
_DOING = rf"(?:works the (?P<shift>.+?)|has a study day|is off) on {_DAY}"
_COVER = (
    rf"The (?P<shifts>.+) on {_DAY} (?:needs|may have) (?P<asked>\d+) nurses? \((?P<staff>.+)\), "
    r"and has (?P<on_duty>\d+)"
)
_RUN = r"works (?P<run>\d+) \w+ (?:in a row|running), .+; the most is (?P<most>\d+)"
_REST = (
    rf"{_DOING}, (?P<rest>\S+) hours? after her (?P<before>.+) of {_DAY}, "
    r"but needs (?P<least>\S+) "
)
_SENTENCES = {
    "cover": _COVER,
    "most": _COVER,
    "staff": rf"has no row|{_DOING}",
    "leave": _DOING,
    "day_after_night": _DOING,
    "quick_returns": _DOING,
    "works": rf"{_DOING}, but works only the (?P<works>.+)",
    "must": rf"{_DOING}, but must have (?P<wanted>.+)",
    "overlap": rf"{_DOING} from .+, which overlaps her (?P<before>.+) of {_DAY}",
    "rest_hours": _REST,
    "rest_hours_after_nights": _REST,
    "days_off_after_nights": rf"{_DOING}, but needs (?P<least>\d+) ",
    "max_consecutive_days": _RUN,
    "max_consecutive_nights": _RUN,
    "max_consecutive_weekends": _RUN,
    "contract": rf"works (?P<load>.+) in the week of {_DAY}, but owes (?P<owed>[^.]+)",
    "hours": r"works (?P<worked>\S+) hours?, but is due (?P<due>\S+), and may work from "
    r"(?P<least>\S+) to (?P<most>\S+)\.$",
    "limit": r".* has (?P<amount>.+); the (?:most is (?P<most>\S+)|least is (?P<least>\S+))\.$",
    "sequence": rf'.* has (?P<codes>.+) from {_DAY} to {_DAY}; "(?P<avoid>.+)" is not allowed',
}
_WORDS = {"hours": "hour", "weekends": "weekend", "work": "shift"}


def sentence_agrees(ward: Ward, sentence: str, breach: Breach) -> bool:
    """Whether the old sentence, which is of the same rule, nurse and date, has the same facts."""
    pattern = _SENTENCES.get(breach.rule)
    if not (pattern and (found := re.search(pattern, " ".join(sentence.split())))):
        return False
    written = {name: text for name, text in found.groupdict().items() if text is not None}
    if "shift" in breach.fields and "shift" not in written:  # she had none then
        return False
    return all(
        name in breach.fields and _agrees(ward, name, breach.fields[name], text)
        for name, text in written.items()
    )


def _agrees(ward: Ward, name: str, field: Any, text: str) -> bool:
    value, names = field.id if isinstance(field, Named) else field, ward.code_table.names
    match name:
        case "shift" | "before":
            return text.split() == names[value].split()
        case "shifts":
            return text.split() == " or ".join(names[code] for code in value).split()
        case "codes" | "avoid":
            return text.replace(",", " ").split() == " ".join(value).replace(",", " ").split()
        case "load" | "owed":
            counts = re.findall(r"(\d+) (day|night)", text)
            loads = [value] if name == "load" else value
            sides = (side for load in loads for side in zip(load, ("day", "night"), strict=True))
            return counts == [(str(count), side) for count, side in sides if count]
        case "staff":
            words = list(filter(None, value)) or ["any grade"]
            return all(" ".join(word.split()) in text for word in words)
        case "amount":
            number, _, counted = text.partition(" ")
            return _is_number(number, value[0]) and _mentions(counted, value[1:], names)
        case "works" | "wanted":
            return _mentions(text, value, names)
    return _is_number(text, value)


def _is_number(text: str, number: float | Fraction) -> bool:
    return text.replace(",", "") == f"{round(float(number), 2):g}"


def _mentions(text: str, words: tuple[str, ...], names: dict[str, str]) -> bool:
    parts = (part for word in words for part in ([word] if word in names else word.split("/")))
    return all(names.get(part, _WORDS.get(part, part)) in text for part in parts)
