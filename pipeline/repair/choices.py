"""What each row of a rostered week may become in a repair."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ward_model.roster import Roster, Row
from ward_model.shifts import EARLY, LEAVE_CODES, NIGHT, OFF, SICK, STUDY, WORKED
from ward_model.ward import Ward
from ward_model.weekly.costs import WORST_COST, Preferences
from ward_model.weekly.legality import LOOK_AHEAD_WEEKS, diaries_after, diary_of, open_patterns
from ward_model.weekly.matcher import rest_of, stretch_after
from ward_model.weekly.patterns import Diary, legal_patterns, load_of, pattern_of
from ward_model.weekly.week import Codes, NurseWeek, Week, demand_of, nurse_week, preferences_of


def week_to_repair(
    ward: Ward, rostered: Roster, later: Sequence[Roster], fixed_days: int, agreed: Collection[str]
) -> Week:
    """The week with a nurse for each row, who keeps her first days and fits her later weeks.

    The nurses in `agreed` keep the whole week.
    """
    start = rostered.week_start
    # The rows show all sickness by now, and it takes off only the shifts that were lost.
    ward = replace(
        ward, leave=tuple(x for x in ward.leave if x.kind != "sick" or x.first > rostered.dates[-1])
    )
    preferences = {x.nurse.id: x for x in preferences_of(ward, start, rostered.history)}
    earlier = {past.nurse: past.last_shifts for past in rostered.history}
    staff = [
        _choices(
            ward,
            row,
            None if row.bank else preferences[row.nurse],
            earlier.get(row.nurse, ()),
            [week.rows[index].shifts for week in later[:LOOK_AHEAD_WEEKS]],
            7 if row.nurse in agreed else fixed_days,
        )
        for index, row in enumerate(rostered.rows)
    ]
    return Week(ward, start, tuple(staff), demand_of(ward, start))


def _choices(
    ward: Ward,
    row: Row,
    preferences: Preferences | None,
    earlier: Codes,
    later: list[Codes],
    fixed_days: int,
) -> NurseWeek:
    current, rules = pattern_of(row.shifts), rest_of(ward)
    diary = _diary(row.shifts, later[0][0] if later else OFF, preferences, fixed_days)
    ahead = tuple(map(_as_rostered, later))
    if preferences and not later:
        ahead = diaries_after(ward, preferences.nurse, preferences.start)
    before = stretch_after(earlier, rules)
    narrowed, patterns = open_patterns(diary, before, ahead, rules)
    if not patterns:  # nothing mends her week, and the checker will say why
        narrowed, patterns = _as_rostered(row.shifts), [current]
    elif current not in patterns and current in legal_patterns(diary, before, rules):
        narrowed, patterns = diary, [*patterns, current]

    if preferences:
        nurse = nurse_week(preferences, narrowed, patterns)
    else:
        grade, costs = ward.grades.index(row.grade), dict.fromkeys(patterns, 0)
        nurse = NurseWeek(
            row.nurse, grade, costs, narrowed.allowed, before="".join(earlier[-1:]), bank=True
        )
    idle = tuple(
        usual if x in WORKED else x for x, usual in zip(row.shifts, nurse.idle, strict=True)
    )
    price = WORST_COST * (later[0][0] == EARLY) if later else nurse.last_late_price
    return replace(nurse, idle=idle, last_late_price=price)


def _diary(codes: Codes, following: str, preferences: Preferences | None, fixed_days: int) -> Diary:
    """`following` is her code on the day after the week."""
    kept = _as_rostered(codes)
    diary = (
        diary_of(preferences.ward, preferences.nurse, preferences.start)
        if preferences
        else Diary(kept.owed)
    )
    (days, nights), sick = kept.owed[0], codes.count(SICK)
    # The shifts that she has lost are not owed. Booked bank shifts may move, but are not dropped.
    if any(days <= d and nights <= n and 0 < d + n - days - nights <= sick for d, n in diary.owed):
        diary = diary._replace(owed=kept.owed)
    allowed, away = list(diary.allowed), LEAVE_CODES.values()
    for day, (code, morrow) in enumerate(zip(codes, (*codes[1:], following), strict=True)):
        if day < fixed_days or code in away:
            allowed[day] = kept.allowed[day]
        elif code != NIGHT and morrow in away:
            allowed[day] -= {NIGHT}  # it would end on a day when she is away
    study = diary.study | kept.study
    return diary._replace(allowed=tuple(allowed), study=study, sick=kept.sick, past=fixed_days)


def _as_rostered(codes: Codes) -> Diary:
    """A diary that allows these codes and no others."""
    study, sick = (sum(1 << d for d, code in enumerate(codes) if code == x) for x in (STUDY, SICK))
    allowed = tuple(frozenset({code if code in WORKED else OFF}) for code in codes)
    return Diary((load_of(pattern_of(codes)),), allowed, study, sick=sick)
