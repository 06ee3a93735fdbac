"""The checks on a ward's own shifts and codes."""

import unicodedata
from datetime import time

from ward_model.errors import suggestion
from ward_model.limits import MAX_CODE_LETTERS
from ward_model.messages.wards import Shifts, Unknown, Values
from ward_model.names import name_key
from ward_model.shifts import LEAVE_CODES, WORKED
from ward_model.validation.values import Flaws, Known, number_flaws, text_flaws
from ward_model.ward.codes import OFF_WORD, WORK_WORD, CodeTable, OwnCode, ShiftType, split_at_marks
from ward_model.ward.rows import HOURS, WEEKENDS

# These part codes, mark a note or a strength beside one, or would end it in a workbook's formula.
_MARKS = ',;>\u2192()[]*!"'
_RESERVED = (WORK_WORD, OFF_WORD, HOURS, WEEKENDS, "must", "no", "not", "or", "and", *LEAVE_CODES)
_FREE_IN_CAPITALS = ("SICK", "STUDY", "NO", "OR")
MOST_UNWORKED_HOURS = 4  # that a shift may be paid beyond its length, as a call-out may
LONGEST_REST = 168  # hours


def code_flaws(known: Known, entry: ShiftType | OwnCode, place: str) -> Flaws:
    ward, key = known.ward, name_key(str(entry.code))
    if entry.name or not isinstance(entry.name, str):
        yield from text_flaws("name", entry.name)
    if earlier := known.earlier(("code", key), place):
        yield "code", Shifts.CODE_TWICE(code=str(entry.code), earlier=earlier)
    elif isinstance(entry, ShiftType):
        yield from _spelling_flaws(entry.code)
        yield from _time_flaws(entry)
        if known.has_usable_codes:
            yield from _ambiguity(ward.code_table, entry.code)
    elif not ward.kind.has_own_shifts and key in map(name_key, WORKED):
        yield "code", Shifts.BUILT_IN(code=entry.code)
    elif known.has_usable_codes:
        yield from _meaning_flaws(ward.code_table, entry)


def is_shift_code(text: str) -> bool:
    return not any(_spelling_flaws(text))


def _time_flaws(shift: ShiftType) -> Flaws:
    for field in ("start", "end"):
        if type(clock := getattr(shift, field)) is not time:
            yield field, Values.NOT_A_TIME(value=repr(clock))
            return
    longest, length = 48 if shift.ends_next_day else 24, (shift.ends - shift.begins) / 60
    yield from number_flaws("rest_after", shift.rest_after, 0, LONGEST_REST, Values.NOT_HOURS)
    if shift.work not in (True, False):
        yield "work", Values.NOT_A_BOOL(value=repr(shift.work))
    elif not shift.work and shift.rest_after is not None:
        yield "rest_after", Shifts.REST_AFTER_REST()
    elif not shift.work and shift.start == shift.end and shift.hours is None:
        yield "hours", Shifts.UNPAID_DAY_OFF()
    elif shift.ends_next_day not in (None, True, False):
        yield "ends_next_day", Values.NOT_A_BOOL(value=repr(shift.ends_next_day))
    elif flaws := list(number_flaws("hours", shift.hours, 0, longest, Values.NOT_HOURS)):
        yield from flaws
    elif shift.work and shift.start == shift.end and not shift.hours and not shift.ends_next_day:
        yield "end", Shifts.NO_LENGTH()
    elif shift.ends_next_day is False and shift.runs_into_next_date:
        yield "ends_next_day", Shifts.DOES_END_NEXT_DAY()
    elif (
        shift.work
        and shift.ends_next_day is None
        and shift.end > shift.start
        and shift.paid > length + MOST_UNWORKED_HOURS
    ):
        flaw = Shifts.OVERPAID(start=shift.start, end=shift.end, length=length, paid=shift.paid)
        yield "end", flaw


def _ambiguity(code_table: CodeTable, code: str) -> Flaws:
    """Such as "E/L" beside E and L, where it already means either."""
    others = {name_key(word) for word in (*code_table.shifts, WORK_WORD, OFF_WORD) if word != code}
    if len(parts := split_at_marks(name_key(code), "/", others.__contains__) or []) > 1:
        as_typed = code.split("/") if len(parts) == code.count("/") + 1 else parts
        yield "code", Shifts.MEANS_EITHER(code=code, parts=as_typed)


def _meaning_flaws(code_table: CodeTable, own: OwnCode) -> Flaws:
    if own.means in LEAVE_CODES:
        yield from _spelling_flaws(own.code)
    elif not own.code.strip():
        yield "code", Values.NOT_TEXT()
    elif own.means not in (codes := [*code_table.shifts, OFF_WORD, *code_table.kinds]):
        cure = suggestion(str(own.means), [*codes, *LEAVE_CODES])
        yield "means", Unknown.MEANING(word=str(own.means), cure=cure)


def _spelling_flaws(code: object) -> Flaws:
    if not isinstance(code, str) or not _is_one_word(code):
        yield "code", Shifts.NOT_A_CODE(code=str(code), most=MAX_CODE_LETTERS, marks=tuple(_MARKS))
    elif not name_key(code).strip("-") or (
        name_key(code) in _RESERVED and code not in _FREE_IN_CAPITALS
    ):
        yield "code", Shifts.RESERVED(code=code)


def _is_one_word(code: str) -> bool:
    """In any script. A spreadsheet would take one that opens like a formula for a formula."""
    is_visible = all(unicodedata.category(letter)[0] in "LMNPS" for letter in code)
    fits = 0 < len(code) <= MAX_CODE_LETTERS
    return fits and is_visible and set(code).isdisjoint(_MARKS) and code[0] not in "=@'"
