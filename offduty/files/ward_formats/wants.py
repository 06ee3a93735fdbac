"""What a request asks for, in a ward's words. "No nights" and its like are avoids."""

import re

from offduty.files.cells import CellError, fold, quoted
from offduty.files.ward_formats.words import WANTS, choose
from ward_model.errors import suggestion
from ward_model.messages.ward_files import Entries

_NO = (
    r"(?:(?:(?:would )?(?:rather|prefers?)|do|does|will|can|must) )?"
    r"(?:no|not|non|never|neither|avoids?|without|(?:can|don|doesn|won)'?t|cannot"
    r"|(?:anything|any shift) (?:but|except)|except)"
)
_FILLER = r"(?:to|do|doing|work|working|want|on|for|an?|any|the)"
_NEGATIVE = re.compile(rf"(?:please )?{_NO}[-_: ]+(.+?)(?:,? please)?\.?")
_SHIFT = re.compile(rf"(?:{_FILLER} )*(.+?)(?: (?:shifts?|duty|duties))?")
_BETWEEN = re.compile(r",? (?:or|nor|and) | ?[/&+,] ?")
_LOOSE_COMMA = re.compile(rf", ?(?! |{_NO}\b|.*\b(?:or|nor|and) )")
_AVOIDS = {word: f"no {want}" for word, want in WANTS.items() if want != "off"}
_AVOIDS |= dict.fromkeys(("work", "working", "shift", "shifts"), "off")


def read_wants(value: object) -> list[str]:
    """One want for each shift named. Other words come back as typed, for validation."""
    if parts := without_negative(value):
        wants = [want for part in parts if (want := _avoiding(part))]
        if len(wants) == len(parts):
            return list(dict.fromkeys(wants))
    return [choose(value, WANTS)]


def without_negative(value: object) -> tuple[str, ...]:
    """The shifts that such as "no nights or lates" refuses. Empty if it is no refusal."""
    text = fold(value)[:200]
    # "No nights, days please" does not refuse days.
    if not (found := _NEGATIVE.fullmatch(text)) or _LOOSE_COMMA.search(text):
        return ()
    first, *others = _BETWEEN.split(found[1])
    parts = [first, *(x[1] if (x := _NEGATIVE.fullmatch(part)) else part for part in others)]
    return tuple(x[1] if (x := _SHIFT.fullmatch(part)) else part for part in parts)


def read_avoids(value: object) -> list[str]:
    """The wants for an "avoid" field, which names the shifts alone."""
    wants = []
    for part in _BETWEEN.split(fold(value)[:200]):
        if not (want := _avoiding(part)):
            cure = suggestion(part, ("early", "late", "day", "night"))
            raise CellError(Entries.NOT_A_SHIFT_TO_AVOID(value=quoted(value), cure=cure))
        wants.append(want)
    return wants


def _avoiding(shift: str) -> str | None:
    found = _SHIFT.fullmatch(shift)
    return _AVOIDS.get(found[1]) if found else None
