"""What one cell of a roster says: a code, or a shift's times, and any note beside it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import time

from offduty.files.cells import Cell, CellError, clean, clock_time, decimal_number, fold
from offduty.files.reading.vocabulary import meaning_in
from offduty.files.ward_formats.own_words import OwnWords
from offduty.views.labels import UNMET_MARK
from offduty.views.sheet_words import NOTE_MARK
from ward_model.shifts import LEAVE_CODES
from ward_model.ward.codes import CodeTable

Times = tuple[time, time]

ALL_OTHERS = "*"  # in place of a code, in an answer
JOINER = "+"  # between two duties on one date

_IDLE = ("off", "x", "o", "0", "day off", "rest")
_TIME = r"\d\d?(?:[:.h]?\d\d(?::00)?)?(?: ?[ap]\.?m\.?|[ap]\b|h)?"
_TIMES = re.compile(rf"(?<![\d:./-])({_TIME}) ?(?:-|~|\u301c|to|bis) ?({_TIME})(?![\d:/]|-\d)")
_COUNT = re.compile(
    r"[-+$\u00a3\u20ac]?[\d.,:]+ ?(?:[%\u20ac]|[/\u2264\u2265] ?\d+(?:[-\u2013\u2264]\d+)?)?"
)
# A code and a note, as in "E (swap)", "E - swap" and "E?".
_NOTED = [
    re.compile(form, re.DOTALL)
    for form in (
        r"([^(\[]{0,40}?) ?[(\[](.+)[)\]]",
        r"(.{1,40}?)(?:\s*\n|\s+[-\u2013]\s|[:;,]\s)(.+)",
        r"(.{1,40}?) ?([*?!+#^\u2020]{1,3})",
    )
]


def times_in(value: object) -> Times | None:
    """The start and the end, if the value is just such as "07:30-20:00" or "7-15"."""
    found = _TIMES.fullmatch(_plain(value))
    return _times(found) if found else None


def times_within(value: object) -> Times | None:
    """The same among other words. Of a split shift, the first start and the last end."""
    found = list(filter(None, map(_times, _TIMES.finditer(_plain(value)))))
    return (found[0][0], found[-1][1]) if found else None


def times_text(times: Times) -> str:
    return f"{times[0]:%H:%M}-{times[1]:%H:%M}"


def is_figure(text: str) -> bool:
    """Whether it is a number, a time of day or a count such as 3/2."""
    if not any(map(str.isdecimal, text[:3])):
        return False
    with suppress(CellError):
        return decimal_number(text) is not None
    return bool(_COUNT.fullmatch(text))


def is_idle(text: str) -> bool:
    """Whether it is blank, or plainly a day off."""
    return not text.strip("-/.()_ \u2013\u2014") or text.casefold() in _IDLE


def do_clash(one: str, other: str) -> bool:
    """Whether nobody could have both on one date. She can where their times are apart."""
    if is_idle(one) or is_idle(other) or one == other:
        return False
    spans = sorted(filter(None, map(times_within, (one, other))))
    return len(spans) < 2 or not spans[0][0] < spans[0][1] <= spans[1][0]


def joined(codes: Sequence[Cell]) -> Cell:
    """One cell for all that somebody has on a date, as "E+N". A day off gives way."""
    duties = [cell for cell in codes if not is_idle(cell.text)] or codes[:1]
    different = {fold(cell.value): cell.text for cell in reversed(duties)}
    if len(different) < 2:
        return duties[0] if duties else Cell(None, "")
    return duties[0]._replace(value=JOINER.join(sorted(different.values())))


def splits(cell: Cell) -> Iterator[tuple[str, str]]:
    """The ways in which a cell may be a code with a note beside it."""
    typed = str(cell.value).strip()
    for found in filter(None, (form.fullmatch(typed) for form in _NOTED)):
        yield clean(found[1]), clean(found[2])


class CellCodes:
    """Cells as one ward's codes.

    With `has_marks` offduty wrote the file, so that a star marks an unmet request. `answers` has
    the code that she has given for any other texts, by their folded forms.
    """

    def __init__(self, code_table: CodeTable, has_marks: bool = True) -> None:
        self.code_table, self.has_marks = code_table, has_marks
        self.spelling, self.answers = OwnWords(code_table), dict[str, str]()
        self._by_times: dict[Times, str | None] = {}  # None where shifts share them
        for shift in map(code_table.shifts.__getitem__, code_table.worked):
            times = shift.start, shift.end
            self._by_times[times] = None if times in self._by_times else shift.code

    def is_plain(self, cell: Cell) -> bool:
        """Whether it is a code just as the ward spells it, as nearly every cell is."""
        is_code = isinstance(cell.value, str) and cell.value in self.code_table.names
        return is_code and not self.answers

    def with_note(self, cell: Cell) -> tuple[str, str] | None:
        """The code, and the note beside it or else "". None if it spells no code."""
        if self.is_plain(cell):
            return str(cell.value), ""
        text = cell.text.removesuffix(UNMET_MARK) if self.has_marks else cell.text
        if cell.problem:
            return None
        if code := self.code(text):
            return code, ""
        start, mark, note = text.partition(NOTE_MARK)
        if mark and (code := self.code(start.strip())):
            return code, note.removesuffix(")")
        first, _, rest = text.partition(" ")
        for start, note in (*splits(cell), *([(first, rest)] if self._is_literal(first) else [])):
            if (code := self.code(start)) and not self._may_overrule(code, note):
                return code, note
        return (self.answers[ALL_OTHERS], "") if ALL_OTHERS in self.answers else None

    def code(self, text: str) -> str | None:
        times = times_in(text) if text[:1].isdecimal() else None
        spelt = self.answers.get(fold(text)) or self.spelling.code(text)
        return spelt or (times and self._by_times.get(times))

    def _is_literal(self, word: str) -> bool:
        """A code, not a shift's name: "E swapped" is an early, but "Late start" may be anything."""
        return fold(word) in map(fold, (*self.code_table.names, *self.code_table.spellings))

    def _may_overrule(self, code: str, note: str) -> bool:
        """Whether the note puts the code in doubt, as in "E (L)" or "E - sick today"."""
        is_away = code in self.code_table.worked and says_away(note)
        if note and not any(map(str.isalnum, note)):
            return False
        return not note or is_away or self.spelling.code(note.strip("()[]")) is not None


def says_away(note: str) -> bool:
    """Whether a note says that she is sick or on leave. One on study may be of part of a shift."""
    return meaning_in(note) in LEAVE_CODES.keys() - {"study"}


def _plain(value: object) -> str:
    return unicodedata.normalize("NFKC", fold(value)[:300])


def _times(found: re.Match[str]) -> Times | None:
    """In "9-5" the end is in the afternoon."""
    texts = [re.sub(r"([ap])$", r"\1m", text.removesuffix("h")) for text in found.groups()]
    with suppress(CellError):
        start, end = map(clock_time, texts)
        has_no_clock = not re.search(r"[ap]|^0", texts[0]) and not re.search(r"[ap]|^0", texts[1])
        if has_no_clock and 0 < end.hour <= start.hour <= 12:
            end = end.replace(hour=(end.hour + 12) % 24)
        return start, end
    return None
