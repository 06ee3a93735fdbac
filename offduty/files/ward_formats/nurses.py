"""What a table cannot say about reading nurses, their leave and their requests."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from offduty.files.cells import CellError, clean, fold, quoted, whole_number
from offduty.files.dates import DateSpan, read_weekday
from offduty.files.ward_formats.own_words import OwnWords
from offduty.files.ward_formats.parts.field import NURSE
from offduty.files.ward_formats.parts.staff import CHANGES, LEAVE, REQUESTS, STAFF, USUAL_STRENGTH
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.reader import UNREAD, EntryReader
from offduty.files.ward_formats.wants import read_avoids, read_wants
from offduty.files.ward_formats.ward_dates import WardDates
from offduty.files.ward_formats.words import CLEARED, LEAVE_KINDS, choose
from ward_model.errors import suggestion
from ward_model.messages.ward_files import Entries
from ward_model.messages.wards import Unknown
from ward_model.shifts import GRANTING, WEEKDAYS
from ward_model.ward.model import ContractChange, Leave, Nurse, Request, Ward

Wish = tuple[Any, bool]  # a request's `want`, and whether that is to be avoided


def read_nurse(reader: EntryReader, entry: RawEntry) -> Nurse:
    """Either of her id and her name will do for the other."""
    if "name" in entry.cells and not entry.has("id"):
        entry.cells["id"] = entry.cell("name")
    nurse_id = reader.value(entry, STAFF["id"]) or entry.place
    name = reader.value(entry, STAFF["name"]) or nurse_id
    mixed = tuple(
        tuple(
            reader.raw.read(week.cell(side), f"its {side}", whole_number, 1)
            for side in ("days", "nights")
        )
        for week in entry.items
    )
    nurse: Nurse = reader.make(STAFF, entry, id=nurse_id, name=name, mixed=mixed, changes=())
    return nurse


def with_changes(reader: EntryReader, nurses: Sequence[Nurse]) -> Iterator[Nurse]:
    raw, changes = reader.raw, {nurse.id: list[ContractChange]() for nurse in nurses}
    for entry in raw[CHANGES]:
        values = reader.values(entry, CHANGES.fields)
        for name in ("groups", "works"):
            if fold(entry.cell(name).value) in (CLEARED, "none"):
                values[name] = ()
        if (hers := values.pop("nurse")) in changes:
            changes[hers].append(ContractChange(**values, place=entry.place))
        elif hers and raw.has_staff:
            cure = suggestion(hers, (word for nurse in nurses for word in (nurse.id, nurse.name)))
            raw.fault(entry.cell("nurse").place, Unknown.NURSE(word=hers, cure=cure))
    for nurse in nurses:
        yield replace(nurse, changes=changes[nurse.id]) if changes[nurse.id] else nurse


def read_leave(reader: EntryReader, entry: RawEntry, dates: WardDates, spelling: OwnWords) -> Leave:
    raw, unread = reader.raw, DateSpan(date.min, date.min)
    first, last = span = raw.read(entry.cell("from"), LEAVE["from"].needed, dates.span, unread)
    if entry.has("to") or ("to" in entry.cells and first == last):
        last = raw.read(entry.cell("to"), LEAVE["to"].needed, dates.day, date.max)
        if span.days > 1 and last not in (span.last, date.max):
            raw.fault(entry.cell("to").place, Entries.LEAVE_ENDS_TWICE(span=span))
    else:
        entry.cells["to"] = entry.cell("from")
    code_table, typed = spelling.code_table, reader.value(entry, LEAVE["kind"]) or "annual"
    code = spelling.code(typed) or ""
    kind = code_table.kinds.get(code) or choose(typed, LEAVE_KINDS)
    own_code = code if code in code_table.kinds and code not in code_table.leave.values() else ""
    leave: Leave = reader.make(LEAVE, entry, first=first, last=last, kind=kind, code=own_code)
    return leave


def read_requests(reader: EntryReader, entry: RawEntry, spelling: OwnWords) -> list[Request]:
    """One for each date of a range, and for each shift that she would avoid."""
    nurse = reader.value(entry, NURSE)
    if entry.has("weekday"):
        days = [reader.raw.read(entry.cell("weekday"), "", _weekday, 0)]
    else:
        days = reader.value(entry, REQUESTS["date"])
    wishes = _wishes(reader.raw, entry, spelling)
    has_strength = "strength" in entry.cells
    strength = reader.value(entry, REQUESTS["strength"]) if has_strength else USUAL_STRENGTH
    span = reader.values(entry, [REQUESTS["from"], REQUESTS["to"]])
    return [
        Request(nurse, day, want, strength, place=entry.place, avoid=avoid, **span)
        for day in days
        for want, avoid in wishes
    ]


def _wishes(raw: RawWard, entry: RawEntry, spelling: OwnWords) -> list[Wish]:
    want, needed = entry.cell("want"), REQUESTS["want"].needed
    if not entry.has("avoid"):
        if not raw.kind.has_own_shifts:
            return raw.read(want, needed, lambda value: _weekly(value, spelling), [("off", False)])
        entry.cells["avoid"] = want
        return [raw.read(want, needed, spelling.wish, (UNREAD, False))]
    if entry.has("want"):
        raw.fault(want.place, Entries.WANT_AND_AVOID())
    if raw.kind.has_own_shifts:
        return [(raw.read(entry.cell("avoid"), "a shift", spelling.words, UNREAD), True)]
    cells = [item.cell("avoid") for item in entry.items or [entry]]
    respelt = (cell._replace(value=spelling.respelt(cell.value)) for cell in cells)
    words = (word for cell in respelt for word in raw.read(cell, "a shift", read_avoids, ["off"]))
    return [(word, False) for word in dict.fromkeys(words)]


def _weekly(value: object, spelling: OwnWords) -> list[Wish]:
    """In the single words that the three stages know, wherever there are such."""
    named, avoid = spelling.wish(value)
    usual = read_wants(spelling.respelt(value))
    own_spelling = avoid and spelling.code_table.spellings
    if (usual[0] in GRANTING and not own_spelling) or not spelling.are_known(named):
        return [(want, False) for want in usual]
    word = Ward("", date.min, (), (), ()).word_for(Request("", 0, named, 1, avoid=avoid))
    return [(word, False) if word else (named, avoid)]


def _weekday(value: object) -> int:
    if (weekday := read_weekday(value)) is None:
        cure = suggestion(clean(value), WEEKDAYS)
        raise CellError(Entries.NOT_A_WEEKDAY(value=quoted(value), cure=cure))
    return weekday
