"""A file's shifts and codes, by which all its other words are read."""

from dataclasses import replace

from offduty.files.cells import fold
from offduty.files.ward_formats.own_words import OwnWords
from offduty.files.ward_formats.parts.work import CODES, NO_TIME, SHIFTS
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.reader import EntryReader
from ward_model.shifts import LEAVE_CODES, OFF
from ward_model.ward.codes import OFF_WORD, OwnCode, ShiftType, make_code_table
from ward_model.ward.settings import ShiftTimes


def read_codes(raw: RawWard) -> tuple[tuple[ShiftType, ...], tuple[OwnCode, ...], OwnWords]:
    reader = EntryReader(raw)
    shifts = tuple(_shift(reader, entry) for entry in raw[SHIFTS])
    typed = [reader.make(CODES, entry) for entry in raw[CODES]]
    leave = [replace(own, means=fold(own.means)) for own in typed if fold(own.means) in LEAVE_CODES]
    spelling = OwnWords(make_code_table(shifts, tuple(leave), ShiftTimes()))
    codes = tuple(replace(own, means=_meaning(own.means, spelling)) for own in typed)
    return shifts, codes, OwnWords(make_code_table(shifts, codes, ShiftTimes()))


def _shift(reader: EntryReader, entry: RawEntry) -> ShiftType:
    given = {"name": reader.value(entry, SHIFTS["name"]) or entry.cell("code").text}
    has_times = entry.has("start") or entry.has("end")
    if not has_times and reader.value(entry, SHIFTS["work"]) is False:
        given |= {"start": NO_TIME, "end": NO_TIME}
    shift: ShiftType = reader.make(SHIFTS, entry, **given)
    return shift


def _meaning(typed: str, spelling: OwnWords) -> str:
    """What a code means may be spelt in any way that the ward's shifts and leave can be."""
    if fold(typed) in LEAVE_CODES:
        return fold(typed)
    code, kinds = spelling.code(typed) if typed else None, spelling.code_table.kinds
    if code in kinds and fold(typed) != fold(code):  # such as "annual leave"
        return kinds[code]
    return OFF_WORD if code == OFF else code or typed
