"""The words that wards use for each choice, and how a nurse is found by her id or name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypeVar

from offduty.files.cells import CellError, clean, fold, quoted
from ward_model.messages.cells import CellValues
from ward_model.messages.ward_files import Entries
from ward_model.ward.model import Nurse, Ward

Choice = TypeVar("Choice")


def key(value: object) -> str:
    """A heading's or a setting's words alone: "Days per week:" and "days_per_week" are one."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\(.*?\)", " ", fold(value)[:200])))


def spellings(**choices: str) -> dict[str, str]:
    """Maps each choice, and each of its comma-separated other spellings, to the choice."""
    return {
        spelling: choice
        for choice, others in choices.items()
        for spelling in (key(choice), *others.split(", "))
        if spelling
    }


SHIFTS = spellings(
    early="e, earlies, early shift", late="l, lates, late shift", night="n, nights, night shift"
)
WANTS = SHIFTS | spellings(off="-, o, x, do, d/o, ro, day off", day="d, days, day shift")
LEAVE_KINDS = spellings(
    annual="al, a/l, annual leave, holiday, leave",
    study="sd, s/d, study day, study leave, training",
    sick="s, sick leave, sickness, off sick",
)
SIDES = spellings(days="d, day", nights="n, night")
CLEARED = "-"  # in a change to a contract: no groups, or no limit on her shifts
NOTHING = ("", "-", "none", "n/a", "either", "no limit", "automatic")
_YES = ("yes", "y", "true", "1", "allow", "allowed")
_NO = ("no", "n", "false", "0", "forbid", "forbidden")


def choose(value: object, choices: Mapping[str, Choice]) -> Choice | str:
    """The choice that the value spells. Anything else comes back as typed, for validation."""
    return choices.get(fold(value), clean(value))


def yes_or_no(value: object) -> bool:
    if fold(value) not in (*_YES, *_NO):
        raise CellError(CellValues.NOT_YES_OR_NO(value=quoted(value)))
    return fold(value) in _YES


def names_in(value: object) -> tuple[str, ...]:
    """Groups, from a list or from text with commas."""
    items = value if isinstance(value, tuple) else re.split("[,;]", clean(value))
    return tuple(dict.fromkeys(clean(item) for item in items if fold(item) not in ("", "-")))


class StaffList:
    """Finds a nurse by id, then by name, then by an id that has lost its leading zeros."""

    def __init__(self, nurses: Iterable[Nurse]) -> None:
        self.ids: dict[str, str] = {}
        self.others: dict[str, list[str]] = defaultdict(list)
        for nurse in nurses:
            self.ids[fold(nurse.id)] = nurse.id
            for word in {fold(nurse.name), _unpadded(fold(nurse.id))}:
                if nurse.id not in self.others[word]:
                    self.others[word].append(nurse.id)

    def find(self, value: object) -> str:
        """Her id. A word that names nobody comes back as typed, for validation."""
        word = fold(value)
        if word in self.ids:
            return self.ids[word]
        found = self.others.get(word) or self.others.get(_unpadded(word)) or [clean(value)]
        if len(found) > 1:
            raise CellError(Entries.SHARED_NAME(value=quoted(value), ids=found[:5]))
        return found[0]


def names_of(ward: Ward) -> dict[str, str]:
    """Each nurse's name by her id, unless it could be taken for somebody else's."""
    staff, names = StaffList(ward.nurses), {}
    for nurse in ward.nurses:
        try:
            names[nurse.id] = nurse.name if staff.find(nurse.name) == nurse.id else nurse.id
        except CellError:
            names[nurse.id] = nurse.id
    return names


def _unpadded(word: str) -> str:
    return word.lstrip("0") or "0" if word.isdecimal() else word
