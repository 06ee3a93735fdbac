"""The checks on a ward's own shifts, codes and rows, as (field, message) pairs for `validation`."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import time
from numbers import Real

from ward_model import limits
from ward_model.errors import suggestion
from ward_model.messages.cures import Cures
from ward_model.messages.formats import hours_text
from ward_model.names import name_key
from ward_model.shifts import LEAVE_CODES, WEEKDAYS
from ward_model.ward.codes import OFF_WORD, WORK_WORD, OwnCode, ShiftType, split_at_marks, ticks
from ward_model.ward.declaration import changed_settings
from ward_model.ward.model import ContractChange, Leave, Nurse, Request, Ward
from ward_model.ward.rows import HOURS, WEEKENDS, SequenceRule, ShiftDemand, WardRow, WorkLimit

Flaws = Iterator[tuple[str, str]]  # the field that is wrong, and the message

# These part codes, mark a note or a strength beside one, or would end it in a workbook's formula.
_MARKS = ',;>\u2192()[]*!"'
_RESERVED = (WORK_WORD, OFF_WORD, HOURS, WEEKENDS, "must", "no", "not", "or", "and", *LEAVE_CODES)
_FREE_IN_CAPITALS = ("SICK", "STUDY", "NO", "OR")
MOST_UNWORKED_HOURS = 4  # that a shift may be paid beyond its length, as a call-out may
_PERIOD_ONLY = "This is for a ward with shifts of its own. Add its shifts, or take this out."
_WEEKLY_ONLY = "This is for a weekly ward, and this one has shifts of its own."


def kind_flaws(ward: Ward) -> Flaws:
    """The period's length, and settings that are for the other kind of ward."""
    days, most = ward.days, limits.MAX_PERIOD_DAYS
    if days not in (None, "month") and (type(days) is bool or days not in range(1, most + 1)):
        yield "days", f'{days!r} is not a length. Use 1 to {most} days, or "month".'
    elif not ward.shifts and days and (days == "month" or days % 7):
        yield "days", "A weekly ward is rostered in whole weeks. Use a multiple of 7."
    for changed in changed_settings(ward.rules, ward.times, ward.weights):
        if changed.strict and changed.kind is not ward.kind:
            cure = " Give the times with those." if time in changed.types else ""
            cure = " Set rest_hours instead." if changed.name == "quick_returns" else cure
            yield changed.name, _WEEKLY_ONLY + cure if ward.shifts else _PERIOD_ONLY


def size_flaws(ward: Ward) -> Flaws:
    if len(ward.groups) > limits.MAX_GROUPS:
        yield (
            "groups",
            f"There are {len(ward.groups):,}, and the limit is {limits.MAX_GROUPS}. Merge some.",
        )
    rows = {
        (frozenset(x.shifts), x.grade, x.group, x.nurse, x.strength)
        for x in ward.demand
        if isinstance(x, ShiftDemand)
    }
    counts = Counter(
        code for shifts, *_ in rows for code in ward.code_table.resolve(*map(str, shifts))
    )
    for code in (x for x, n in counts.items() if n > limits.MAX_ROWS_A_SHIFT):
        limit = f"and the limit is {limits.MAX_ROWS_A_SHIFT}. Remove some."
        yield "demand", f"{counts[code]:,} different rows count the shift {code}, {limit}"


def shift_flaws(shift: ShiftType) -> Flaws:
    yield from _code(shift.code)
    for name in ("start", "end"):
        if type(clock := getattr(shift, name)) is not time:
            yield name, f"{clock!r} is not a time of day. Use a datetime.time."
            return
    longest, length = 48 if shift.ends_next_day else 24, (shift.ends - shift.begins) / 60
    if shift.ends_next_day not in (None, True, False):
        yield "ends_next_day", f"{shift.ends_next_day!r} is not True or False. Give one."
    elif flaws := list(number_flaws("hours", shift.hours, 0.25, longest, "hours")):
        yield from flaws
    elif shift.start == shift.end and shift.hours is None and not shift.ends_next_day:
        yield "end", "It ends when it starts. Correct one time or, for 24 hours, give its hours."
    elif shift.ends_next_day is False and shift.runs_into_next_date:
        yield "ends_next_day", "Its end is not after its start, so it does. Clear this."
    elif (
        shift.ends_next_day is None
        and shift.end > shift.start
        and shift.paid > length + MOST_UNWORKED_HOURS
    ):
        yield (
            "end",
            f"From {shift.start:%H:%M} to {shift.end:%H:%M} is {hours_text(length)}, but it is "
            f"paid {hours_text(shift.paid)}. Does it end the next day? Say yes or no under Ends "
            'next day ("ends_next_day": true or false in JSON), or correct its times.',
        )


def code_clashes(ward: Ward, code: str) -> Flaws:
    """Such as "E/L" beside E and L, where it already means either."""
    others = {
        name_key(word) for word in (*ward.code_table.worked, WORK_WORD, OFF_WORD) if word != code
    }
    if len(parts := split_at_marks(name_key(code), "/", others.__contains__) or []) > 1:
        either = " or ".join(code.split("/") if len(parts) == code.count("/") + 1 else parts)
        yield "code", f'"{code}" already means {either}. Choose another code.'


def own_code_flaws(ward: Ward, own: OwnCode) -> Flaws:
    if own.means in LEAVE_CODES:
        yield from _code(own.code)
    elif not isinstance(own.code, str) or not own.code.strip():
        yield "code", "This is blank, or is not text. Fill it in."
    elif own.means not in (known := [*ward.code_table.worked, OFF_WORD, *ward.code_table.kinds]):
        cure = suggestion(str(own.means), [*known, *LEAVE_CODES])
        yield "means", f'"{own.means}" is not a code or a kind of leave. {cure}'


def nurse_flaws(ward: Ward, nurse: Nurse) -> Flaws:
    yield from _words(ward, "works", nurse.works, (WORK_WORD,))
    for group in nurse.groups:
        yield from _group(group, "groups")
    for day in (x for x in nurse.working_days if x not in WEEKDAYS):
        yield "working_days", f'"{day}" is not a weekday. {suggestion(day, WEEKDAYS)}'
    if ward.shifts:
        for name in (x for x in ("days", "nights", "mixed") if getattr(nurse, x)):
            yield name, f"{_WEEKLY_ONLY} Give her hours a week instead."
        yield from number_flaws("hours", nurse.hours, 0, 168, "hours a week")
        yield from number_flaws("owes", nurse.owes, -10_000, 10_000, "hours")
        if nurse.owes and nurse.hours is None:
            yield "owes", "She has no contracted hours to owe. Give her hours, or clear this."
    else:
        given = {
            "hours": nurse.hours is not None,
            "owes": nurse.owes,
            "working_days": nurse.working_days,
        }
        yield from ((name, _PERIOD_ONLY) for name in given if given[name])


def change_flaws(ward: Ward, change: ContractChange) -> Flaws:
    """All but its date and its grade."""
    if not change.parts:
        yield "from", "This changes nothing. Give her new hours, grade, groups or shifts."
    if change.hours is not None and not ward.shifts:
        yield "hours", _PERIOD_ONLY
    yield from number_flaws("hours", change.hours, 0, 168, "hours a week")
    yield from _words(ward, "works", change.works or (), (WORK_WORD,))
    for group in change.groups or ():
        yield from _group(group, "groups")


def leave_flaws(ward: Ward, leave: Leave) -> Flaws:
    if leave.hours is not None and not ward.shifts:
        yield "hours", _PERIOD_ONLY
    yield from number_flaws("hours", leave.hours, 0, 10_000, "hours")
    if leave.code and ward.code_table.kinds.get(leave.code) != leave.kind:
        yield "kind", f'"{leave.code}" is not a code for {leave.kind} leave. Add it to the codes.'


def request_flaws(ward: Ward, request: Request) -> Flaws:
    """For one that lists its words."""
    field = "avoid" if request.avoid else "want"
    if not isinstance(request.want, tuple) or not request.want:
        yield field, f'Give a list of codes, such as ["{ward.code_table.worked[0]}"] or ["off"].'
    else:
        yield from _words(ward, field, request.want, (WORK_WORD, OFF_WORD))


def row_flaws(ward: Ward, row: WardRow, known: Collection[str]) -> Flaws:
    """All but its grade, nurse and strength. `known` has the groups that have nurses."""
    if row.group is not None:
        yield from _group(row.group, "group")
        if row.group not in known and (near := _misspelt(row, known)):
            yield "group", f'Nobody is in the group "{row.group}". {near}'
    if isinstance(row, ShiftDemand):
        yield from _demand(ward, row)
    elif isinstance(row, WorkLimit):
        yield from _limit(ward, row)
    elif isinstance(row, SequenceRule):
        if not 1 <= len(row.avoid) <= limits.MAX_SEQUENCE_DAYS:
            yield "avoid", f"Give 1 to {limits.MAX_SEQUENCE_DAYS} dates, such as N, off, N."
        parts = [part for word in row.avoid for part in ward.code_table.alternatives(str(word))]
        yield from _words(ward, "avoid", parts, (WORK_WORD, OFF_WORD))


def number_flaws(field: str, value: object, least: float, most: float, what: str) -> Flaws:
    sound = type(value) is not bool and isinstance(value, Real) and least <= float(value) <= most
    if value is not None and not sound:
        yield field, f"{value!r} is not a number of {what}. Use {least:,} to {most:,}."


def _misspelt(row: WardRow, known: Collection[str]) -> str:
    """A group may be empty for now, as one of newcomers often is, unless it looks like a slip."""
    cure = suggestion(str(row.group), map(str, known))
    return (
        str(cure) if cure.id is Cures.DID_YOU_MEAN and not re.search(r"\d", str(row.group)) else ""
    )


def _demand(ward: Ward, row: ShiftDemand) -> Flaws:
    if not row.shifts:
        yield "shifts", "This is missing. Name a shift."
    yield from _words(ward, "shifts", row.shifts, (WORK_WORD,))
    if row.counts is None and row.most is None:
        yield "counts", "This is missing. Give the least nurses, the most, or both."
    flaws = []
    for name, week in (("counts", row.week("counts")), ("most", row.week("most"))):
        if getattr(row, name) is not None and len(week) != 7:
            flaws.append((name, f"There are {len(week)} numbers. Give one, or 7 from Monday."))
        for day, count in enumerate(week):
            if type(count) is bool or count not in range(limits.MAX_DEMAND + 1):
                cure = f"Use 0 to {limits.MAX_DEMAND:,}."
                field = name if len(set(map(repr, week))) == 1 else f"{name}[{day}]"
                flaws.append((field, f"{count!r} is not a number of nurses. {cure}"))
    yield from flaws
    pairs = () if flaws else zip(row.week("counts"), row.week("most"), strict=False)
    for least, most in [pair for pair in pairs if pair[0] > pair[1]][:1]:
        yield "most", f"The most, {most}, is below the least, {least}. Correct one of them."


def _limit(ward: Ward, limit: WorkLimit) -> Flaws:
    if not limit.count:
        yield "count", "This is missing. Give codes, or work, off, hours or weekends."
    alone = (HOURS, WEEKENDS) if len(limit.count) == 1 else ()
    yield from _words(ward, "count", limit.count, (WORK_WORD, OFF_WORD, *alone))
    if limit.per not in ("period", "week", "month"):
        yield "per", f'"{limit.per}" is not a span. Use "period", "week" or "month".'
    given = {name: x for name in ("least", "most") if (x := getattr(limit, name)) is not None}
    if not given:
        yield "most", "This is missing. Give a least, a most, or both."
    elif flaws := [x for name in given for x in number_flaws(name, given[name], 0, 10_000, "them")]:
        yield from flaws
    elif len(given) == 2 and given["least"] > given["most"]:
        yield "most", "The most is below the least. Correct one of them."
    elif not limit.counts(HOURS):
        for name in (x for x in given if ticks(given[x]) % ticks(1)):
            yield name, f"{given[name]} is not a whole number. Only hours can have a fraction."


def _words(ward: Ward, field: str, words: Iterable[str], others: Iterable[str]) -> Flaws:
    known = [*ward.code_table.worked, *others]
    for word in (x for x in words if x not in known):
        yield field, f'"{word}" is not a shift here. {suggestion(str(word), map(str, known))}'


def is_shift_code(text: str) -> bool:
    return not any(_code(text))


def _code(code: object) -> Flaws:
    if not isinstance(code, str) or not _is_one_word(code):
        cure = (
            f"Use up to {limits.MAX_CODE_LETTERS} characters, such as LD, with no space and none "
            f"of {' '.join(_MARKS)}"
        )
        yield "code", f'"{code}" cannot be a code. {cure}.'
    elif not name_key(code).strip("-") or (
        name_key(code) in _RESERVED and code not in _FREE_IN_CAPITALS
    ):
        yield "code", f'"{code}" already has a meaning. Choose another code.'


def _is_one_word(code: str) -> bool:
    """In any script. A spreadsheet would take one that opens like a formula for a formula."""
    is_visible = all(unicodedata.category(letter)[0] in "LMNPS" for letter in code)
    fits = 0 < len(code) <= limits.MAX_CODE_LETTERS
    return fits and is_visible and set(code).isdisjoint(_MARKS) and code[0] not in "=@'"


def _group(group: object, field: str) -> Flaws:
    if not isinstance(group, str) or not group.strip() or len(group) > limits.MAX_TEXT:
        yield field, f"Name each group, in up to {limits.MAX_TEXT} characters."
    elif re.search("[,;]", group):
        yield field, f'"{group}" has a comma or a semicolon, which part groups. Take it out.'
