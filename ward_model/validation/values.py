"""The checks on single values, which entries of every kind share."""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from datetime import date, time
from numbers import Real

from ward_model.errors import suggestion
from ward_model.limits import MAX_TEXT
from ward_model.messages.cures import Cures
from ward_model.messages.message import Message, Sentence
from ward_model.messages.wards import Nurses, Unknown, Values
from ward_model.ward.model import Ward
from ward_model.ward.rows import WardRow, Who

Flaws = Iterator[tuple[str, Message]]  # the field that is wrong, and how

FIRST_YEAR, LAST_YEAR = 1901, 2999  # leaves room to count weeks either way, and suits spreadsheets
_MAX_SUGGESTIONS = 200  # each one searches the whole staff


class Known:
    """What a ward's entries may name, and the entries seen so far, to find those that repeat."""

    def __init__(self, ward: Ward) -> None:
        self.ward = ward
        self.has_usable_codes = _has_usable_codes(ward)
        self._seen: dict[object, str] = {}
        self._cures: dict[str, Message] = {}

    def earlier(self, key: object, place: str) -> str | None:
        """The place of the first entry with this key, unless this is it."""
        earlier = self._seen.get(key)
        self._seen.setdefault(key, place)
        return earlier

    def grade_flaws(self, grade: str) -> Flaws:
        if self.ward.grades and grade not in self.ward.grades:
            yield "grade", Unknown.GRADE(word=str(grade), cure=self._cure(grade, self.ward.grades))

    def nurse_flaws(self, nurse: str) -> Flaws:
        if nurse not in self.ward.nurse_by_id:
            known = (word for other in self.ward.nurses for word in (other.id, other.name))
            yield "nurse", Unknown.NURSE(word=str(nurse), cure=self._cure(nurse, known))

    def row_flaws(self, row: WardRow) -> Flaws:
        yield from self.who_flaws(row)
        yield from strength_flaws(row.strength)

    def who_flaws(self, who: Who) -> Flaws:
        if who.grade is not None:
            yield from self.grade_flaws(who.grade)
        if who.nurse is not None:
            yield from self.nurse_flaws(who.nurse)
        if who.group is not None:
            yield from group_flaws("group", [who.group])
            # A group of newcomers is often empty for now, so only a likely slip is a fault.
            if who.group not in self.ward.lowest_grades and not re.search(r"\d", str(who.group)):
                cure = suggestion(str(who.group), map(str, self.ward.lowest_grades))
                if cure.id is Cures.DID_YOU_MEAN:
                    yield "group", Unknown.GROUP(word=str(who.group), cure=cure)

    def word_flaws(self, field: str, words: Iterable[str], *others: str) -> Flaws:
        """Each word must be the code of a shift, or one of the `others`."""
        for word in words:
            yield from choice_flaws(
                field, word, (*self.ward.code_table.shifts, *others), Unknown.SHIFT
            )

    def _cure(self, word: str, known: Iterable[str]) -> Message:
        if word not in self._cures and len(self._cures) < _MAX_SUGGESTIONS:
            self._cures[word] = suggestion(str(word), map(str, known))
        return self._cures.get(word) or Unknown.CHECK_SPELLING()


def _has_usable_codes(ward: Ward) -> bool:
    """Whether its code table can be made at all."""
    return all(isinstance(own.code, str) for own in ward.codes) and all(
        isinstance(shift.code, str)
        and isinstance(shift.name, str)
        and type(shift.start) is type(shift.end) is time
        and (shift.hours is None or (isinstance(shift.hours, Real) and math.isfinite(shift.hours)))
        for shift in ward.shifts
    )


def text_flaws(field: str, text: object) -> Flaws:
    if not isinstance(text, str) or not text.strip():
        yield field, Values.NOT_TEXT()
    elif len(text) > MAX_TEXT:
        yield field, Values.TOO_LONG(length=len(text), most=MAX_TEXT)
    elif any("\ud800" <= character <= "\udfff" for character in text):
        yield field, Values.HALF_A_CHARACTER()


def number_flaws(field: str, value: object, least: float, most: float, fault: Sentence) -> Flaws:
    sound = type(value) is not bool and isinstance(value, Real) and least <= float(value) <= most
    if value is not None and not sound:
        yield field, fault(value=repr(value), least=least, most=most)


def choice_flaws(field: str, word: object, choices: Collection[str], fault: Sentence) -> Flaws:
    if word not in choices:
        yield field, fault(word=str(word), cure=suggestion(str(word), map(str, choices)))


def strength_flaws(strength: object) -> Flaws:
    if strength != "must" and (not isinstance(strength, int) or strength not in range(1, 6)):
        yield "strength", Values.NOT_A_STRENGTH(value=str(strength))


def group_flaws(field: str, groups: Iterable[object]) -> Flaws:
    for group in groups:
        if not isinstance(group, str) or not group.strip() or len(group) > MAX_TEXT:
            yield field, Nurses.UNNAMED_GROUP(most=MAX_TEXT)
        elif re.search("[,;]", group):
            yield field, Nurses.COMMA_IN_GROUP(group=group)


def date_flaws(field: str, day: object) -> Flaws:
    if type(day) is not date:
        yield field, Values.NOT_A_DATE(value=repr(day))
    elif not FIRST_YEAR <= day.year <= LAST_YEAR:
        yield field, Values.FAR_YEAR(day=day, first=FIRST_YEAR, last=LAST_YEAR)


def span_flaws(ends: dict[str, date | None], backwards: Sentence) -> Flaws:
    """`ends` has the first date and the last, by their fields."""
    flaws = [flaw for field, day in ends.items() if day for flaw in date_flaws(field, day)]
    yield from flaws
    (_, first), (field, last) = ends.items()
    if not flaws and first and last and last < first:
        yield field, backwards(first=first, last=last)
