"""From a file's cells to a ward, or to an error that lists every fault in the file."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from offduty.files.cells import clean, fold
from offduty.files.ward_formats.codes import read_codes
from offduty.files.ward_formats.demand import DemandReader
from offduty.files.ward_formats.nurses import read_leave, read_nurse, read_requests, with_changes
from offduty.files.ward_formats.others import KINDS, OthersReader
from offduty.files.ward_formats.parts import IN_FAULT_ORDER
from offduty.files.ward_formats.parts.own_rules import OWN_RULES
from offduty.files.ward_formats.parts.readings import READINGS
from offduty.files.ward_formats.parts.staff import GRADES, LEAVE, REQUESTS, STAFF
from offduty.files.ward_formats.parts.work import DEMAND, HOLIDAYS
from offduty.files.ward_formats.raw import RawWard
from offduty.files.ward_formats.reader import Converter, EntryReader
from offduty.files.ward_formats.rule_words import RuleWords
from offduty.files.ward_formats.settings import read_settings
from offduty.files.ward_formats.ward_dates import WardDates
from offduty.files.ward_formats.weekdays import read_days
from offduty.files.ward_formats.words import StaffList
from ward_model.errors import Fault, InputError, distinct
from ward_model.validation.ward import size_faults, ward_faults
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Ward

Places = dict[tuple[str, str], str]  # each cell's, by its entry's place and its field

# With a fault in a setting that starts so, nobody's first week can be judged.
_DECIDING = ("week_start", "quick_returns", "max_", "days_off_")


def build_ward(raw: RawWard) -> Ward:
    if too_large := size_faults({part.name: len(raw[part]) for part in IN_FAULT_ORDER}):
        raise InputError(too_large, raw.source)
    ward, places = _ward(raw), _places(raw)
    # A cell that could not be read has a stand-in value, whose faults are not the user's.
    unread = {fault.place for fault in raw.faults}
    if not raw.has_staff:
        unread |= {entry.cell("nurse").place for entry in (*raw[LEAVE], *raw[REQUESTS])}
    found = [fault for fault in ward_faults(ward, places) if fault.place not in unread]
    if faults := list(dict.fromkeys([*raw.faults, *found])):
        order = {place: rank for rank, place in enumerate(dict.fromkeys(places.values()))}
        faults.sort(key=lambda fault: order.get(fault.place, -1))
        faults += _must_faults(ward, places, faults) if raw.kind is WEEKLY else []
        raise InputError(distinct(faults), raw.source)
    return ward


def _ward(raw: RawWard) -> Ward:
    reader, dates = EntryReader(raw), WardDates(raw)
    start = dates.start or date(2001, 1, 1)
    shifts, codes, spelling = read_codes(raw)
    grades = tuple(reader.value(entry, GRADES["grade"]) for entry in raw[GRADES])
    grade_by_key = {fold(grade): grade for grade in grades}
    reader.converters |= {
        "date": dates.day,
        "dates": dates.each,
        "words": spelling.words,
        "rule words": (rule_words := RuleWords(spelling.code_table)).words,
        "steps": rule_words.steps,
        "days": partial(read_days, dates=dates.each),
        "grade": lambda value: grade_by_key.get(fold(value), clean(value)),
    }
    nurses = [read_nurse(reader, entry) for entry in raw[STAFF]]
    reader.converters["nurse"] = StaffList(nurses).find
    nurses = list(with_changes(reader, nurses))
    by_kind: dict[str, Converter]
    by_kind = {kind: convert for kind, convert in reader.converters.items() if kind in KINDS}
    reader.converters["others"] = OthersReader(grades, nurses, by_kind).read
    demand = DemandReader(reader, spelling, grades, start.weekday())
    holidays = (day for entry in raw[HOLIDAYS] for day in reader.value(entry, HOLIDAYS["date"]))
    parts: dict[str, Any] = {
        "nurses": tuple(nurses),
        "demand": tuple(row for entry in raw[DEMAND] for row in demand.rows(entry)),
        "leave": tuple(read_leave(reader, entry, dates, spelling) for entry in raw[LEAVE]),
        "requests": tuple(
            request for entry in raw[REQUESTS] for request in read_requests(reader, entry, spelling)
        ),
        "holidays": tuple(day for day in holidays if day != date.min),
        **{
            part.name: tuple(reader.make(part, entry) for entry in raw[part])
            for part in (*OWN_RULES, READINGS)
        },
        **read_settings(reader),
    }
    dates.remark_on_far_dates()
    parts |= {"source": raw.source, "remarks": tuple(raw.remarks)}
    return Ward(week_start=start, grades=grades, shifts=shifts, codes=codes, **parts)


def _places(raw: RawWard) -> Places:
    places = {("", name): cell.place for name, cell in raw.settings.cells.items()}
    for part in IN_FAULT_ORDER:
        for index, entry in enumerate(raw[part]):
            if part.make:
                for name, cell in entry.cells.items():
                    places[entry.place, name] = cell.place
            else:
                places["", f"{part.name}[{index}]"] = entry.cell(part.fields[0].name).place
    return places


def _must_faults(ward: Ward, places: Places, faults: list[Fault]) -> list[Fault]:
    """The nurses with no legal first week, among those whose own entries are sound."""
    from ward_model.weekly.conflicts import must_faults

    faulty = {fault.place for fault in faults}
    blamed = [cell for cell, place in places.items() if place in faulty]
    unsound = {entry for entry, _ in blamed}
    if any(code.place in unsound for code in ward.codes):
        return []
    if any(not entry and field.startswith(_DECIDING) for entry, field in blamed):
        return []
    doubted = {leave.nurse for leave in ward.leave if leave.place in unsound}
    doubted |= {nurse.id for nurse in ward.nurses if nurse.place in unsound}
    nurses = tuple(one for one in ward.nurses if one.id not in doubted and one.grade in ward.grades)
    ids = {nurse.id for nurse in nurses}
    # A faulty request is left out: putting it right could never give her a legal week.
    requests = tuple(one for one in ward.requests if one.nurse in ids and one.place not in unsound)
    leave = tuple(spell for spell in ward.leave if spell.nurse in ids)
    return must_faults(replace(ward, nurses=nurses, demand=(), leave=leave, requests=requests))
