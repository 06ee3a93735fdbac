"""Synthetic wards, with contracts, leave, requests and demand by shift and grade."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from fractions import Fraction

from offduty.research.generate.draws import Draws
from offduty.research.generate.period_wards import SHAPES, period_ward
from offduty.research.generate.staff import (
    STRENGTHS,
    StaffMember,
    check_shape,
    draw_staff,
    night_posts,
    spread,
)
from ward_model.ranges import check_choice
from ward_model.ward.entries import Want
from ward_model.ward.model import Demand, Leave, Nurse, Request, Ward

WEEK_START = date(2027, 1, 4)
NIGHTS_ONLY = 0.06  # a share of the nurses, as is the next
ON_LEAVE = 0.12
REQUESTS_A_NURSE = {0: 25, 1: 35, 2: 25, 3: 15}
WANTS: dict[Want, int] = {"off": 6, "early": 2, "late": 2}
SENIOR_DEMAND = 0.85  # of the day shifts that the higher grades can give
TIGHTEST = 2
KINDS = ("weekly", *SHAPES)


def generate_ward(
    *,
    nurses: int = 26,
    grades: int = 3,
    tightness: float = 0.95,
    seed: int = 0,
    kind: str = "weekly",
) -> Ward:
    """Make a synthetic ward. One seed gives the same one on every machine.

    Args:
        nurses, grades: how many.
        tightness: from 0 to 2. On a weekly ward it is the day shifts demanded over the most that
            the staff could give once nights are covered, and on any other the hours demanded over
            those due. Above 1 the ward is likely to need bank staff, and just below 1 it may.
        kind: "weekly", or a period ward of "long-days", "three-shift", "mixed-lengths" or
            "midnight-nights".

    Raises:
        InputError: for a value that is out of range.

    >>> [shift.code for shift in generate_ward(kind="long-days").shifts]
    ['LD', 'N']
    """
    check_shape(nurses, grades, tightness, seed, TIGHTEST)
    check_choice("kind", kind, KINDS)
    if kind in SHAPES:
        return period_ward(kind, nurses, _grade_names(grades), tightness, seed)
    draws = Draws(seed, "ward")
    names = _grade_names(grades)
    staff: list[Nurse] = []
    leave: list[Leave] = []
    requests: list[Request] = []
    at_work = []
    for number, member in enumerate(draw_staff(nurses, grades, draws), 1):
        label = f"{number:0{max(2, len(str(nurses)))}}"
        days = 0 if draws.chance(NIGHTS_ONLY) else member.days
        nurse = Nurse(f"n{label}", f"Nurse {label}", names[member.grade - 1], days, member.nights)
        away = _days_away(draws)
        if away:
            leave.append(Leave(nurse.id, _date(away[0]), _date(away[-1])))
        staff.append(nurse)
        requests += _requests(nurse, away, draws)
        at_work.append(member._replace(days=max(days - len(away), 0)))
    demand = tuple(_demand(at_work, names, tightness))
    name = f"Synthetic ward {seed}"
    return Ward(name, WEEK_START, names, tuple(staff), demand, tuple(leave), tuple(requests))


def _grade_names(grades: int) -> tuple[str, ...]:
    usual = ("Senior", "Staff nurse", "Assistant")
    return usual[:grades] if grades <= 3 else tuple(f"Grade {n + 1}" for n in range(grades))


def _date(day: int) -> date:
    return WEEK_START + timedelta(day)


def _days_away(draws: Draws) -> range:
    """Leave that opens or closes the week, which always leaves room for the shifts still owed."""
    if not draws.chance(ON_LEAVE):
        return range(0)
    length = 1 + draws.below(7)
    return range(length) if draws.chance(0.5) else range(7 - length, 7)


def _requests(nurse: Nurse, away: range, draws: Draws) -> Iterator[Request]:
    days = draws.shuffled(day for day in range(7) if day not in away)
    for day in sorted(days[: draws.weighted(REQUESTS_A_NURSE)]):
        want = draws.weighted(WANTS) if nurse.days else "off"
        strength: int = draws.weighted(STRENGTHS)
        yield Request(nurse.id, _date(day), want, strength)


def _demand(
    staff: Sequence[StaffMember], names: Sequence[str], tightness: float
) -> Iterator[Demand]:
    for grade, name in enumerate(names, 1):
        posts = night_posts(staff, grade)
        most = _most_day_shifts([member for member in staff if member.grade <= grade], 7 * posts)
        if grade < len(names):
            wanted = int(SENIOR_DEMAND * min(tightness, 1) * most) // 7 * 7
        else:
            wanted = int(tightness * most) + (1 if tightness > 1 else 0)
        on_days = spread(wanted, range(7))
        yield Demand("early", name, tuple(count - count // 2 for count in on_days))
        yield Demand("late", name, tuple(count // 2 for count in on_days))
        yield Demand("night", name, (posts,) * 7)


def _most_day_shifts(staff: Sequence[StaffMember], nights: int) -> int:
    """An upper bound: nights go to those who lose the fewest days for each, even in part."""
    days = Fraction(0)
    for member in sorted(staff, key=lambda member: Fraction(member.days, member.nights)):
        taken = min(nights, member.nights)
        nights -= taken
        days += member.days * (1 - Fraction(taken, member.nights))
    return int(days)
