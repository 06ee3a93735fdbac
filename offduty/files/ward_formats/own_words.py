"""Shifts and leave as one ward spells them. Its own spellings come before the built-in ones."""

import re

from offduty.files.cells import clean, fold
from offduty.files.ward_formats import words
from offduty.files.ward_formats.wants import without_negative
from ward_model.shifts import OFF, SHIFT_CODES
from ward_model.ward.codes import OFF_WORD, WORK_WORD, CodeTable, split_at_marks
from ward_model.ward.rows import HOURS, WEEKENDS

Words = tuple[str, ...]

_BETWEEN = re.compile(r",? (?:or|nor|and) | ?[,;] ?", re.IGNORECASE)
_JOINS = "/&+"
_REFUSAL = re.compile(r"(?:no|not|avoid) (.+)", re.IGNORECASE)
_OFF = (
    "",
    "--",
    "rest",
    "rest day",
    *(word for word, want in words.WANTS.items() if want == "off"),
)
_WORK = (WORK_WORD, "working", "shift", "shifts", "any", "any shift", "all", "all shifts")


class OwnWords:
    def __init__(self, code_table: CodeTable) -> None:
        self.code_table = code_table
        self._codes = dict.fromkeys(_OFF, OFF)
        self._codes |= {word: code_table.leave[kind] for word, kind in words.LEAVE_KINDS.items()}
        if not code_table.kind.has_own_shifts:
            self._codes |= {word: SHIFT_CODES[shift] for word, shift in words.SHIFTS.items()}
        for code, name in code_table.names.items():
            self._codes |= dict.fromkeys(map(fold, (f"{name}s", f"{name} shift", name)), code)
        self._codes |= {fold(code): code for code in code_table.names}
        self._codes |= {
            fold(word): OFF if means == OFF_WORD else means
            for word, means in code_table.spellings.items()
        }

        nights = tuple(code for code in code_table.worked if code in code_table.nights)
        days = tuple(code for code in code_table.worked if code not in nights)
        self._sets: dict[str, Words] = dict.fromkeys(_WORK, (WORK_WORD,))
        self._sets |= dict.fromkeys(("night", "nights", "night shift"), nights)
        self._sets |= dict.fromkeys(("day", "days", "day shift"), days)
        if not code_table.kind.has_own_shifts:
            self._sets["d"] = days
        self._sets |= {"days off": (OFF_WORD,), "hour": (HOURS,), "weekend": (WEEKENDS,)}
        self._sets |= {HOURS: (HOURS,), WEEKENDS: (WEEKENDS,)}

    def code(self, value: object) -> str | None:
        """The roster's code that the value spells."""
        return self._codes.get(fold(value))

    def words(self, value: object) -> Words:
        """The words in a list, or in text such as "E, LD". An unknown one comes back as typed."""
        if isinstance(value, str) and (known := self._known(value)):
            return known
        if isinstance(value, tuple):
            return tuple(dict.fromkeys(word for item in value for word in self.words(item)))
        text = clean(value)[:500]
        parts = [text] if self._known(text) else self._parts(text)
        if len(parts) == 1 and not self._known(text) and all(map(self._known, text.split())):
            parts = text.split()
        return tuple(dict.fromkeys(word for part in parts for word in self._known(part) or (part,)))

    def _parts(self, text: str) -> list[str]:
        """A code may hold one of the marks that join codes, as "D+" does."""
        return [
            part
            for item in filter(None, _BETWEEN.split(text))
            for part in split_at_marks(item, _JOINS, self._known)
            or re.split(f" ?[{_JOINS}] ?", item)
            if part
        ]

    def are_known(self, found: Words) -> bool:
        return bool(found) and {*self.code_table.shifts, OFF_WORD, WORK_WORD}.issuperset(found)

    def wish(self, value: object) -> tuple[Words, bool]:
        """What a request names, and whether she would avoid it, as in "no nights"."""
        found = self.words(value)
        # Codes as the ward spells them come first, since "D+" or "NO" would mislead the grammar.
        refusal = None if isinstance(value, tuple) else _REFUSAL.fullmatch(clean(value))
        if refusal and not self._known(value):
            listed = _BETWEEN.split(refusal[1])
            if "," not in refusal[1] and all(
                self.code(part) in self.code_table.shifts for part in listed
            ):
                return self.words(tuple(listed)), True
        if not self.are_known(found) and (named := without_negative(value)):
            avoided = self.words(named)
            # "Not off" is too often a slip to be read, but "avoid off" is deliberate.
            is_doubtful = avoided == (OFF_WORD,) and not fold(value).startswith("avoid")
            is_read = self.are_known(avoided) and not is_doubtful
            return (avoided, True) if is_read else ((clean(value),), False)
        return found, False

    def respelt(self, value: object) -> object:
        """The value, with the code in place of one of the ward's other spellings."""
        return next(
            (
                means
                for word, means in self.code_table.spellings.items()
                if fold(word) == fold(value)
            ),
            value,
        )

    def _known(self, value: object) -> Words:
        key = fold(value)
        code = self._codes.get(key) if key or clean(value) else None
        if code == OFF or code in self.code_table.shifts:
            return (OFF_WORD if code == OFF else code,)
        return self._sets.get(key, ())
