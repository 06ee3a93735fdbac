"""Synthetic period wards, in the shapes that published rotas have."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from typing import Literal, NamedTuple

from offduty.research.generate.draws import Draws
from offduty.research.generate.staff import STRENGTHS, draw_staff, spread
from ward_model.shifts import dates_from
from ward_model.ward.codes import ShiftType
from ward_model.ward.model import Leave, Nurse, Request, Ward
from ward_model.ward.rows import SequenceRule, ShiftDemand, WorkLimit
from ward_model.ward.rules import Rules

IN_CHARGE, NEWCOMER, ROTATING = "In charge", "Newcomer", "Rotating"
SIDES = {"both": 75, "days": 17, "nights": 8}
OWED = {0: 14, -6: 1, -4: 1, -2: 1, 2: 2, 4: 1}
REQUESTS_A_NURSE = {0: 5, 2: 20, 3: 25, 4: 30, 6: 20}
ON_LEAVE, STUDYING, MUST = 0.4, 0.15, 0.06  # shares of the nurses, and of the days asked off
QUALIFIED = 0.5  # of each shift's nurses


class Shape(NamedTuple):
    """`posts` has each set of shifts that has demand, with its share of the nurses on duty."""

    start: date
    days: int | Literal["month"]
    shifts: tuple[ShiftType, ...]
    posts: dict[tuple[str, ...], int]
    hours_a_round: float  # of one nurse on each share of every post
    contracts: dict[float, int]
    rules: Rules
    limits: tuple[WorkLimit, ...]
    sequences: tuple[SequenceRule, ...]


def _shift(code: str, name: str, start: str, end: str, hours: float) -> ShiftType:
    return ShiftType(code, name, time.fromisoformat(start), time.fromisoformat(end), hours)


_LONG_DAY, _LONG_NIGHT = (
    _shift("LD", "Long day", "07:00", "19:30", 11.5),
    _shift("N", "Night", "19:00", "07:30", 11.5),
)
_LONG_CONTRACTS: dict[float, int] = {37.5: 55, 34.5: 15, 30: 10, 23: 20}
_LONG_RULES = Rules(
    max_consecutive_days=4, rest_hours=11, rest_hours_after_nights=46, hours_under=6, hours_over=6
)
_LONG_LIMITS = (
    WorkLimit("hours", "week", most=48),
    WorkLimit("weekends", most=3),
    WorkLimit("N", most=8, group=ROTATING),
)
_LONE_DAYS = (
    SequenceRule(["off", "N", "off"], strength=2),
    SequenceRule(["work", "off", "work"], strength=1),
)
_THREE_NIGHTS = SequenceRule(["N"] * 4)

SHAPES = {
    "long-days": Shape(
        date(2027, 2, 1),
        28,
        (_LONG_DAY, _LONG_NIGHT),
        {("LD",): 7, ("N",): 5},
        12 * 11.5,
        _LONG_CONTRACTS,
        _LONG_RULES,
        _LONG_LIMITS,
        (SequenceRule(["LD"] * 4), *_LONE_DAYS),
    ),
    "three-shift": Shape(
        date(2027, 3, 1),
        "month",
        (
            _shift("E", "Early", "06:45", "15:15", 8),
            _shift("L", "Late", "14:15", "22:45", 8),
            _shift("N", "Night", "22:15", "07:15", 8),
        ),
        {("E",): 7, ("L",): 6, ("N",): 4},
        17 * 8,
        {40: 70, 32: 15, 24: 15},
        Rules(
            max_consecutive_days=5,
            rest_hours=11,
            rest_hours_after_nights=24,
            hours_under=8,
            hours_over=4,
        ),
        (WorkLimit("N", most=7, group=ROTATING),),
        (_THREE_NIGHTS, *_LONE_DAYS),
    ),
    "mixed-lengths": Shape(
        date(2027, 5, 3),
        28,
        (
            _shift("E", "Early", "07:00", "15:00", 7.5),
            _shift("L", "Late", "11:30", "19:30", 7.5),
            _LONG_DAY,
            _LONG_NIGHT,
        ),
        {("E", "LD"): 8, ("L", "LD"): 7, ("N",): 4},
        11 * 11.5 + 2 * 7.5,
        _LONG_CONTRACTS,
        replace(_LONG_RULES, max_consecutive_days=5),
        _LONG_LIMITS,
        (SequenceRule(["LD"] * 3), *_LONE_DAYS),
    ),
    "midnight-nights": Shape(
        date(2027, 10, 1),
        "month",
        (
            _shift("M", "Morning", "08:00", "16:30", 8),
            _shift("A", "Afternoon", "16:00", "00:30", 8),
            _shift("N", "Night", "00:00", "08:30", 8),
            _shift("H", "Half day", "08:00", "13:00", 5),
        ),
        {("M", "H"): 6, ("A",): 5, ("N",): 3},
        14 * 8,
        {35: 65, 40: 15, 28: 20},
        Rules(rest_hours=11, rest_hours_after_nights=23, hours_under=4, hours_over=4),
        (
            WorkLimit("N", most=6, group=ROTATING),
            WorkLimit("H", most=4),
            WorkLimit("work", "week", most=5),
        ),
        (_THREE_NIGHTS, _LONE_DAYS[1]),
    ),
}


def period_ward(kind: str, nurses: int, grades: Sequence[str], tightness: float, seed: int) -> Ward:
    shape, draws = SHAPES[kind], Draws(seed, kind)
    ward = Ward(
        f"Synthetic {kind} ward {seed}",
        shape.start,
        tuple(grades),
        (),
        (),
        rules=shape.rules,
        shifts=shape.shifts,
        days=shape.days,
        limits=shape.limits,
        sequences=shape.sequences,
    )
    days, digits = ward.days_from(ward.start), max(2, len(str(nurses)))
    staff = [
        _nurse(f"{number:0{digits}}", member.grade, ward, shape, draws)
        for number, member in enumerate(draw_staff(nurses, len(grades), draws), 1)
    ]
    leave = [spell for nurse in staff for spell in _leave(nurse, ward.start, days, draws)]
    ward = replace(ward, nurses=tuple(staff), leave=tuple(leave))
    requests = [request for nurse in staff for request in _requests(nurse, ward, days, draws)]
    return replace(
        ward, demand=tuple(_demand(ward, shape, days, tightness)), requests=tuple(requests)
    )


def _nurse(label: str, grade: int, ward: Ward, shape: Shape, draws: Draws) -> Nurse:
    side, hours = draws.weighted(SIDES), draws.weighted(shape.contracts)
    nights = ward.code_table.nights
    works = {
        "days": [code for code in ward.code_table.worked if code not in nights],
        "nights": sorted(nights),
    }
    groups = [ROTATING] if side == "both" else []
    if grade == 1 or (grade < len(ward.grades) and draws.chance(0.3)):
        groups.append(IN_CHARGE)
    elif draws.chance(0.12):
        groups.append(NEWCOMER)
    return Nurse(
        f"n{label}",
        f"Nurse {label}",
        ward.grades[grade - 1],
        hours=min(shape.contracts) if side == "nights" else hours,
        owes=draws.weighted(OWED),
        groups=groups,
        works=works.get(side, ()),
    )


def _leave(nurse: Nurse, start: date, days: int, draws: Draws) -> Iterator[Leave]:
    first = start + timedelta(draws.below(days))
    if draws.chance(ON_LEAVE):
        yield Leave(nurse.id, first, first + timedelta(draws.weighted({3: 1, 6: 3})))
    elif draws.chance(STUDYING / (1 - ON_LEAVE)):
        yield Leave(nurse.id, first, first, "study", hours=7.5)


def _requests(nurse: Nurse, ward: Ward, days: int, draws: Draws) -> Iterator[Request]:
    free = draws.shuffled(
        day for day in dates_from(ward.start, days) if not ward.leave_on(nurse.id, day)
    )
    codes = nurse.works or ward.code_table.worked
    for day in sorted(free[: draws.weighted(REQUESTS_A_NURSE)]):
        wish = draws.weighted({"off": 6, "want": 2, "avoid": 2})
        strength = draws.weighted(STRENGTHS)
        if wish == "off":
            yield Request(nurse.id, day, ["off"], "must" if draws.chance(MUST) else strength)
        else:
            code = codes[draws.below(len(codes))]
            yield Request(nurse.id, day, [code], strength, avoid=wish == "avoid")


def _demand(ward: Ward, shape: Shape, days: int, tightness: float) -> Iterator[ShiftDemand]:
    """Posts are dealt out over the week, with the odd ones on weekdays."""
    dates = dates_from(ward.start, days)
    hours = (
        (nurse.hours or 0) * sum(not ward.leave_on(nurse.id, day) for day in dates)
        for nurse in ward.nurses
    )
    weekly = sum(hours) / days
    for shifts, share in shape.posts.items():
        posts = round(tightness * weekly * share / shape.hours_a_round)
        counts = spread(posts, range(7))
        yield ShiftDemand(shifts, counts)
        if len(ward.grades) > 1:
            yield ShiftDemand(shifts, [int(QUALIFIED * n) for n in counts], grade=ward.grades[-2])
        yield ShiftDemand(shifts, [min(n, 1 + n // 12) for n in counts], group=IN_CHARGE)
        yield ShiftDemand(shifts, most=max(counts) + 1 + max(counts) // 8, strength=3)
    if any(NEWCOMER in nurse.groups for nurse in ward.nurses):
        yield ShiftDemand(["N"], most=1 + len(ward.nurses) // 40, group=NEWCOMER)
