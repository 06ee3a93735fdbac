"""The checks on what a ward means, whether it came from a file or was built in Python."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from datetime import time
from functools import lru_cache
from typing import Any

from ward_model import limits
from ward_model.errors import Fault, suggestion
from ward_model.messages.cures import Cures
from ward_model.messages.wards import Rows, Shifts, Unknown, Wards
from ward_model.names import name_key
from ward_model.validation import nurses, own_rules, readings, rows, shifts
from ward_model.validation.values import Flaws, Known, date_flaws, text_flaws
from ward_model.ward.declaration import changed_settings
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Ward
from ward_model.ward.rows import ShiftDemand
from ward_model.ward.settings import ShiftTimes

# For each of a ward's lists, the check on one entry, given its place.
_CHECKS: dict[str, Callable[[Known, Any, str], Flaws]] = {
    "shifts": shifts.code_flaws,
    "codes": shifts.code_flaws,
    "nurses": nurses.nurse_flaws,
    "changes": nurses.change_flaws,
    "demand": rows.demand_flaws,
    "leave": nurses.leave_flaws,
    "requests": nurses.request_flaws,
    "limits": own_rules.limit_flaws,
    "sequences": own_rules.sequence_flaws,
    "pairs": own_rules.pair_flaws,
    "cycles": own_rules.cycle_flaws,
    "shares": own_rules.share_flaws,
    "readings": lambda _known, reading, _place: readings.reading_flaws(reading),
}
_MOST_ENTRIES = {
    "grades": limits.MAX_GRADES,
    "nurses": limits.MAX_NURSES,
    "shifts": limits.MAX_WARD_SHIFTS,
    "codes": limits.MAX_OWN_CODES,
    "limits": limits.MAX_RULE_ROWS,
    "sequences": limits.MAX_RULE_ROWS,
    "pairs": limits.MAX_RULE_ROWS,
    "cycles": limits.MAX_RULE_ROWS,
    "shares": limits.MAX_SHARES,
    "readings": limits.MAX_READINGS,
}


def ward_faults(ward: Ward, places: Mapping[tuple[str, str], str] | None = None) -> list[Fault]:
    """Everything that is wrong with the ward.

    A reader may give `places`, which maps an entry's place and one of its fields to the very cell.
    The ward's own fields and its settings have the place "".
    """
    parts = {part: list(_placed(ward, part)) for part in _CHECKS}
    sizes = {part: len(entries) for part, entries in parts.items()}
    if faults := size_faults({"grades": len(ward.grades), **sizes, "holidays": len(ward.holidays)}):
        return faults
    cells, known = places or {}, Known(ward)
    faults = [Fault(cells.get(("", field), field), flaw) for field, flaw in _ward_flaws(known)]
    for part, entries in parts.items():
        for entry, place in entries:
            for field, flaw in _CHECKS[part](known, entry, place):
                faults.append(Fault(cells.get((place, field), f"{place}, {field}"), flaw))
        if part == "codes" and not known.has_usable_codes:
            break  # every other entry is read by them
    if faults:
        return faults
    return [Fault(*flaw) for flaw in (*own_rules.couple_flaws(ward), *rows.post_flaws(ward))]


def size_faults(sizes: Mapping[str, int]) -> list[Fault]:
    """A fault for each of a ward's lists that is past its limit."""
    return [
        Fault(part, Wards.TOO_MANY(size=size, part=part, most=most))
        for part, size in sizes.items()
        if size > (most := _MOST_ENTRIES.get(part, limits.MAX_ENTRIES))
    ]


@lru_cache(maxsize=1)
def time_zones() -> tuple[str, ...]:
    from zoneinfo import available_timezones

    return tuple(sorted(available_timezones()))


def _placed(ward: Ward, part: str) -> Iterator[tuple[object, str]]:
    """Each entry, with its place in its file or else in the `Ward`."""
    owners = (
        {"": ward}
        if part != "changes"
        else {f"nurses[{number}].": nurse for number, nurse in enumerate(ward.nurses)}
    )
    for prefix, owner in owners.items():
        for index, entry in enumerate(getattr(owner, part)):
            yield entry, entry.place or f"{prefix}{part}[{index}]"


def _ward_flaws(known: Known) -> Flaws:
    ward = known.ward
    if ward.name:
        yield from text_flaws("name", ward.name)
    yield from date_flaws("week_start", ward.week_start)
    if not ward.grades:
        yield "grades", Wards.NO_GRADES()
    for index, grade in enumerate(ward.grades):
        field = f"grades[{index}]"
        yield from text_flaws(field, grade)
        if known.earlier(("grade", name_key(str(grade))), field):
            yield field, Wards.GRADE_TWICE(grade=str(grade))
    for index, day in enumerate(ward.holidays):
        yield from date_flaws(f"holidays[{index}]", day)
    yield from _setting_flaws(ward)
    if known.has_usable_codes:
        if not ward.code_table.worked:
            yield "shifts", Shifts.NO_WORK()
        yield from _size_flaws(ward)
    if (zone := ward.times.time_zone) != ShiftTimes.time_zone and zone not in time_zones():
        near = suggestion(str(zone), time_zones())
        cure = near if near.id is Cures.DID_YOU_MEAN else Unknown.USE_A_CITY()
        yield "time_zone", Unknown.TIME_ZONE(word=str(zone), cure=cure)


def _setting_flaws(ward: Ward) -> Flaws:
    nights, days = ward.rules.max_consecutive_nights, ward.rules.max_consecutive_days
    if nights is not None and nights > days:
        yield "max_consecutive_nights", Wards.NIGHTS_OVER_DAYS(nights=nights, days=days)
    if ward.rules.hours_count_from is not None:
        yield from date_flaws("hours_count_from", ward.rules.hours_count_from)
    length, most = ward.days, limits.MAX_PERIOD_DAYS
    if length not in (None, "month") and (type(length) is bool or length not in range(1, most + 1)):
        yield "days", Wards.NOT_A_LENGTH(value=repr(length), most=most)
    elif ward.kind.step > 1 and length and (length == "month" or length % ward.kind.step):
        yield "days", Wards.PART_WEEK()
    for changed in changed_settings(ward.rules, ward.times, ward.weights):
        if not changed.strict or changed.kind is ward.kind:
            continue
        if changed.kind is PERIOD:
            yield changed.name, Wards.PERIOD_ONLY()
        elif changed.name == "quick_returns":
            yield changed.name, Wards.WEEKLY_REST()
        else:
            yield (
                changed.name,
                Wards.WEEKLY_TIMES() if time in changed.types else Wards.WEEKLY_ONLY(),
            )


def _size_flaws(ward: Ward) -> Flaws:
    if len(ward.groups) > limits.MAX_GROUPS:
        yield "groups", Wards.TOO_MANY_GROUPS(size=len(ward.groups), most=limits.MAX_GROUPS)
    different = {
        (
            frozenset(map(str, row.shifts)),
            row.grade,
            row.group,
            row.nurse,
            row.strength,
            str(row.post),
        )
        for row in ward.demand
        if isinstance(row, ShiftDemand)
    }
    counted = Counter(code for words, *_ in different for code in ward.code_table.resolve(*words))
    for code, size in counted.items():
        if size > (most := limits.MAX_ROWS_A_SHIFT):
            yield "demand", Rows.TOO_MANY_A_SHIFT(size=size, code=code, most=most)
