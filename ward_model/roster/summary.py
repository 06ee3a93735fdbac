"""What a roster comes to: cover, bank shifts, unmet requests and each nurse's share."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from ward_model.roster.model import Roster, Row
from ward_model.shifts import (
    QUICK_RETURN,
    is_weekend,
)
from ward_model.ward.demand import Need, is_for_all, needs_of
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.ward.posts import JointDemand
from ward_model.ward.rows import Days, ShiftDemand


@dataclass(frozen=True)
class CoverCount:
    """The nurses that one `row` of demand counts, on each day of the roster.

    `shift` names its shifts, and `grade` is the lowest that it counts.
    """

    shift: str
    grade: str
    needed: tuple[int, ...]
    on_duty: tuple[int, ...]
    most: tuple[int | None, ...]
    row: ShiftDemand

    def is_short(self, day: int) -> bool:
        return self.on_duty[day] < self.needed[day]

    def is_over(self, day: int) -> bool:
        most = self.most[day]
        return most is not None and self.on_duty[day] > most

    def is_broken(self, day: int) -> bool:
        return self.row.is_hard and (self.is_short(day) or self.is_over(day))

    def asked(self, day: int) -> str:
        """What follows the count on duty: such as "/4", or the most where there is no least."""
        most = self.most[day]
        return f"/{self.needed[day]}" if most is None or any(self.needed) else f"\u2264{most}"

    def is_for_all(self, ward: Ward) -> bool:
        return self.row.is_hard and is_for_all(ward, self.row)


@dataclass(frozen=True)
class Booking:
    """One bank shift to book, by its name and its `code`. `nurse` is the bank row's id."""

    date: date
    shift: str
    grade: str
    nurse: str
    groups: tuple[str, ...] = field(default=(), repr=False)
    code: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class Wish:
    """A request on one date, and the code that the roster gives her there."""

    request: Request
    date: date
    code: str
    met: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class Share:
    """One nurse's part of the unpopular work, over the roster's weeks."""

    nurse: Nurse
    weeks: int  # in which she was on the ward's staff. On a period ward, those with a weekend
    shifts: int
    nights: int
    night_weeks: int
    weekend_shifts: int
    weekends: int  # weeks in which she works on Saturday or Sunday
    requests: int
    requests_met: int
    holidays: int = 0  # public ones, worked

    @property
    def weekends_off(self) -> int:
        return self.weeks - self.weekends

    @property
    def night_share(self) -> float | None:
        """Her nights, as a part of the most that her contract allows: in hours, all her shifts."""
        most = self.weeks * self.nurse.most_nights if self.nurse.hours is None else self.shifts
        return self.nights / most if most else None

    @property
    def weekend_share(self) -> float | None:
        """The part of her shifts that fall at weekends. An even spread gives 2 in 7."""
        return self.weekend_shifts / self.shifts if self.shifts else None


def row_name(ward: Ward, row: Row) -> str:
    """What people call the row: the nurse's name, or such as "Bank 1"."""
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    return (nurse.name or nurse.id) if nurse else row.nurse.replace("bank-", "Bank ", 1)


def row_grade(ward: Ward, row: Row, day: date) -> str:
    """The ward file has the last word on the grade of its own staff."""
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    return nurse.on(day).grade if nurse else row.grade


def row_groups(ward: Ward, row: Row, day: date) -> tuple[str, ...]:
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    return tuple(nurse.on(day).groups) if nurse else row.groups


def counts_for(ward: Ward, row: Row, demand: ShiftDemand, day: date) -> bool:
    return bool(shifts_counted(ward, row, demand, day))


def shifts_counted(ward: Ward, row: Row, demand: ShiftDemand, day: date) -> Collection[str]:
    """Those on which she counts for that demand, on that date."""
    grade, groups = row_grade(ward, row, day), row_groups(ward, row, day)
    nurse = None if row.bank else row.nurse
    return demand.shifts_for(ward.grades, grade, groups, nurse) if grade in ward.grades else ()


def rows_by_grade(ward: Ward, roster: Roster) -> dict[str, list[Row]]:
    """The grades that have rows on the first date, highest first, with bank nurses last in each."""
    groups: dict[str, list[Row]] = {grade: [] for grade in ward.grades}
    for row in sorted(roster.rows, key=lambda row: row.bank):
        groups.setdefault(row_grade(ward, row, roster.start), []).append(row)
    return {grade: rows for grade, rows in groups.items() if rows}


def cover(ward: Ward, roster: Roster) -> list[CoverCount]:
    """Each row of demand. A weekly ward always has each shift's row for all grades."""
    return [cover_of(ward, roster, need) for need in needs_of(ward, roster.dates)]


def cover_of(ward: Ward, roster: Roster, need: Need) -> CoverCount:
    row, dates, on_duty = need.row, roster.dates, Counter[int]()
    for line in roster.rows:
        nurse = ward.nurse_by_id.get(line.nurse)
        cells = enumerate(line.shifts)
        if nurse and nurse.changes:
            on_duty.update(
                day for day, code in cells if code in shifts_counted(ward, line, row, dates[day])
            )
        elif counted := shifts_counted(ward, line, row, roster.start):
            on_duty.update(day for day, code in cells if code in counted)
    name = " or ".join(ward.code_table.names[code] for code in row.shifts)
    counts = tuple(on_duty[day] for day in range(roster.days))
    return CoverCount(name, row.grade or ward.grades[-1], need.least, counts, need.most, row)


def shown_cover(ward: Ward, roster: Roster) -> list[CoverCount]:
    """The rows that go under a grid: all that the ward states, unless they only prefer a most."""
    stated = (
        need for need in needs_of(ward, roster.dates) if not isinstance(need.row, JointDemand)
    )
    return [cover_of(ward, roster, need) for need in stated if need.row.is_hard or any(need.least)]


def bookings(ward: Ward, roster: Roster) -> list[Booking]:
    """The bank shifts, by date."""
    bank = [row for row in roster.rows if row.bank]
    return [
        Booking(day, ward.code_table.names[code], row.grade, row.nurse, row.groups, code)
        for index, day in enumerate(roster.dates)
        for code in ward.code_table.worked
        for row in bank
        if row.shifts[index] == code
    ]


def wishes(ward: Ward, roster: Roster) -> list[Wish]:
    """Every request that falls in the roster. One for a day when she is away does not count."""
    dates = roster.dates
    return [
        Wish(request, day, code, code in ward.granting(request))
        for row in roster.rows
        if not row.bank and (nurse := ward.nurse_by_id.get(row.nurse))
        for day, code in zip(dates, row.shifts, strict=True)
        for request in ward.requests_on(row.nurse, day)
        if code not in ward.code_table.sick
        and nurse.employed_on(day)
        and not ward.leave_on(row.nurse, day)
    ]


def unmet_requests(ward: Ward, roster: Roster) -> list[Wish]:
    """Strongest first."""
    unmet = [wish for wish in wishes(ward, roster) if not wish.met]
    return sorted(unmet, key=lambda wish: (-wish.request.rank, wish.date))


def quick_returns(roster: Roster) -> list[tuple[Row, date]]:
    """Each early that follows a late, with the date of the early."""
    if roster.length is not None:
        return []  # a period ward has hours of rest instead, and its codes are its own
    before = {past.nurse: past.last_shifts[-1] for past in roster.history if past.last_shifts}
    dates = roster.dates
    return [
        (row, day)
        for row in roster.rows
        for day, pair in zip(dates, pairwise((before.get(row.nurse), *row.shifts)), strict=True)
        if pair == QUICK_RETURN
    ]


def fairness(ward: Ward, roster: Roster) -> list[Share]:
    """The share of each of the ward's own nurses, grade by grade."""
    asked = wishes(ward, roster)
    made = Counter(wish.request.nurse for wish in asked)
    met = Counter(wish.request.nurse for wish in asked if wish.met)
    dates, shares = roster.dates, []
    # A period's weeks run from Monday, so that each has one weekend.
    is_cut = ward.kind.step == 1 or roster.length is not None
    lead = roster.start.weekday() * is_cut
    weeks = {day: (i + lead) // 7 for i, day in enumerate(dates) if is_weekend(day) or not is_cut}
    for row in (row for rows in rows_by_grade(ward, roster).values() for row in rows):
        nurse = ward.nurse_by_id.get(row.nurse)
        if row.bank or nurse is None:
            continue
        worked = [day for day, code in enumerate(row.shifts) if code in ward.code_table.worked]
        nights = [day for day in worked if row.shifts[day] in ward.code_table.nights]
        weekend = [day for day in worked if is_weekend(dates[day])]
        shares.append(
            Share(
                nurse.on(roster.end),
                weeks=len({week for day, week in weeks.items() if nurse.employed_on(day)}),
                shifts=len(worked),
                nights=len(nights),
                night_weeks=len({(day + lead) // 7 for day in nights}),
                weekend_shifts=len(weekend),
                weekends=len({(day + lead) // 7 for day in weekend}),
                requests=made[nurse.id],
                requests_met=met[nurse.id],
                holidays=sum(ward.is_holiday(dates[day]) for day in worked),
            )
        )
    return shares


def count_cells(ward: Ward, roster: Roster, row: Row, codes: Collection[str], days: Days) -> int:
    """How many of her cells on those days have one of the codes."""
    cells = zip(roster.dates, row.shifts, strict=True)
    return sum(code in codes and ward.is_among(day, days) for day, code in cells)
