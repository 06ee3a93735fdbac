"""What one cell of a roster says: a code, or a shift's times, and any note beside it."""

import re
from contextlib import suppress
from datetime import time

from offduty.files.cells import Cell, CellError, clean, clock_time, decimal_number, fold
from offduty.files.ward_formats.own_words import OwnWords
from offduty.views.labels import UNMET_MARK
from offduty.views.sheet_words import NOTE_MARK
from ward_model.shifts import OFF
from ward_model.ward.codes import CodeTable

_TIME = r"\d\d?(?:[:.h]?\d\d)?(?: ?[ap]m|h)?"
TIMES = re.compile(rf"({_TIME}) ?(?:-|to) ?({_TIME})")
_WORD = re.compile(r"[^\W_]+(?:[/.][^\W_]*)?|[-/.]+")
_LONGEST_WORD = 24  # letters in a code, when a ward is being drafted
# A code and a note, as in "E (swap)", "E - swap" and "E?".
_NOTED = [
    re.compile(form, re.DOTALL)
    for form in (
        r"([^(\[]{0,40}?) ?[(\[](.+)[)\]]",
        r"(.{1,40}?)(?:\s*\n|\s+[-\u2013]\s|[:;,]\s)(.+)",
        r"(.{1,40}?) ?([*?!+#^\u2020]{1,3})",
    )
]


def times_in(value: object) -> tuple[time, time] | None:
    """The start and the end in such as "07:30-20:00" or "7-15"."""
    if found := TIMES.fullmatch(fold(value)):
        with suppress(CellError):
            start, end = (clock_time(text.removesuffix("h")) for text in found.groups())
            return start, end
    return None


def is_figure(cell: Cell) -> bool:
    """Whether it is a number, a time, a pair of times, or a count such as 3/2."""
    with suppress(CellError):
        return decimal_number(cell.value) is not None
    return bool(cell.problem or times_in(cell.value) or re.fullmatch(r"\d+ ?/ ?\d+", cell.text))


class CellCodes:
    """With `is_drafting`, any short text is a code."""

    def __init__(self, code_table: CodeTable, is_drafting: bool) -> None:
        self.code_table, self.is_drafting = code_table, is_drafting
        self.spelling = OwnWords(code_table)
        self.has_marks = True  # offduty wrote the file, so a star marks an unmet request
        self._by_times: dict[tuple[time, time], str | None] = {}  # None where shifts share them
        for shift in map(code_table.shifts.__getitem__, code_table.worked):
            times = shift.start, shift.end
            self._by_times[times] = None if times in self._by_times else shift.code

    def is_plain(self, cell: Cell) -> bool:
        """Whether it is a code just as the ward spells it, as nearly every cell is."""
        is_code = isinstance(cell.value, str) and cell.value in self.code_table.names
        return is_code and not self.is_drafting

    def with_note(self, cell: Cell) -> tuple[str, str] | None:
        """The code, and the note beside it or else "". None if it spells no code."""
        if self.is_plain(cell):
            return str(cell.value), ""
        text = cell.text.removesuffix(UNMET_MARK) if self.has_marks else cell.text
        if cell.problem:
            return None
        if code := self._code(text):
            return code, ""
        start, mark, note = text.partition(NOTE_MARK)
        if mark and (code := self._code(start.strip())):
            return code, note.removesuffix(")")
        typed = str(cell.value).strip()
        splits = [found.groups() for form in _NOTED if (found := form.fullmatch(typed))]
        first, _, rest = text.partition(" ")
        if self._is_literal(first):
            splits.append((first, rest))
        for start, note in splits:
            if (code := self._code(clean(start))) and not self._may_overrule(clean(note)):
                return code, clean(note)
        return (text, "") if self.is_drafting and len(text) <= _LONGEST_WORD else None

    def _code(self, text: str) -> str | None:
        if self.is_drafting:
            is_word = len(text) <= _LONGEST_WORD and _WORD.fullmatch(text)
            is_code = is_word or times_in(text) or self.spelling.code(text)
            return (text or OFF) if is_code else None
        times = times_in(text) if text[:1].isdecimal() else None
        return self.spelling.code(text) or (times and self._by_times.get(times))

    def _is_literal(self, word: str) -> bool:
        """A code, not a shift's name: "E swapped" is an early, but "Late start" may be anything."""
        if self.is_drafting:
            return word.upper() == word and len(word) < 5
        return fold(word) in map(fold, (*self.code_table.names, *self.code_table.spellings))

    def _may_overrule(self, note: str) -> bool:
        """Whether the note puts the code in doubt, as in "E (L)" or "E - sick today"."""
        words = re.findall(r"\w{2,}", note[:200])
        is_sick = any(self.spelling.code(word) in self.code_table.sick for word in words)
        return not note or is_sick or self.spelling.code(note.strip("()[]")) is not None
