"""What a roster comes to: cover, bank shifts, unmet requests and each nurse's share."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from ward_model.roster import Roster, Row
from ward_model.shifts import (
    CODE_NAMES,
    EARLY,
    GRANTING,
    LATE,
    NIGHT,
    SHIFT_CODES,
    SICK,
    WORKED,
    is_weekend,
)
from ward_model.ward import Nurse, Request, Ward


@dataclass(frozen=True)
class Cover:
    """Nurses of this grade or higher in one shift, on each day of the roster."""

    shift: str
    grade: str
    needed: tuple[int, ...]
    on_duty: tuple[int, ...]


@dataclass(frozen=True)
class Booking:
    """One bank shift to book. `nurse` is the bank row's id."""

    date: date
    shift: str
    grade: str
    nurse: str


@dataclass(frozen=True)
class Wish:
    """A request on one date, and the code that the roster gives her there."""

    request: Request
    date: date
    code: str

    @property
    def met(self) -> bool:
        return self.code in GRANTING[self.request.want]


@dataclass(frozen=True)
class Share:
    """One nurse's part of the unpopular work, over the roster's weeks."""

    nurse: Nurse
    weeks: int  # in which she was on the ward's staff
    shifts: int
    nights: int
    night_weeks: int
    weekend_shifts: int
    weekends: int  # weeks in which she works on Saturday or Sunday
    requests: int
    requests_met: int

    @property
    def weekends_off(self) -> int:
        return self.weeks - self.weekends

    @property
    def night_share(self) -> float | None:
        """Her nights, as a part of the most that her contract allows."""
        most = self.weeks * self.nurse.most_nights
        return self.nights / most if most else None

    @property
    def weekend_share(self) -> float | None:
        """The part of her shifts that fall at weekends. An even spread gives 2 in 7."""
        return self.weekend_shifts / self.shifts if self.shifts else None


def row_name(ward: Ward, row: Row) -> str:
    """What people call the row: the nurse's name, or such as "Bank 1"."""
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    return (nurse.name or nurse.id) if nurse else row.nurse.replace("bank-", "Bank ", 1)


def row_grade(ward: Ward, row: Row) -> str:
    """The ward file has the last word on the grade of its own staff."""
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    return nurse.grade if nurse else row.grade


def rows_by_grade(ward: Ward, roster: Roster) -> dict[str, list[Row]]:
    """The grades that have rows, highest first, with bank nurses last in each."""
    groups: dict[str, list[Row]] = {grade: [] for grade in ward.grades}
    for row in sorted(roster.rows, key=lambda row: row.bank):
        groups.setdefault(row_grade(ward, row), []).append(row)
    return {grade: rows for grade, rows in groups.items() if rows}


def cover(ward: Ward, roster: Roster) -> list[Cover]:
    """Each shift's rows of demand, highest grade first, and always its row for all grades."""
    groups, dates, found = rows_by_grade(ward, roster), roster.dates, []
    for shift, code in SHIFT_CODES.items():
        on_duty: Counter[int] = Counter()
        for grade in ward.grades:
            for row in groups.get(grade, ()):
                on_duty.update(day for day, cell in enumerate(row.shifts) if cell == code)
            needed = tuple(ward.needed(shift, grade, day) for day in dates)
            if any(needed) or grade == ward.grades[-1]:
                found.append(
                    Cover(shift, grade, needed, tuple(on_duty[day] for day in range(len(dates))))
                )
    return found


def bookings(roster: Roster) -> list[Booking]:
    """The bank shifts, in the order in which they are worked."""
    bank = [row for row in roster.rows if row.bank]
    return [
        Booking(day, CODE_NAMES[code], row.grade, row.nurse)
        for index, day in enumerate(roster.dates)
        for code in WORKED
        for row in bank
        if row.shifts[index] == code
    ]


def wishes(ward: Ward, roster: Roster) -> list[Wish]:
    """Every request that falls in the roster. One for a day when she is away does not count."""
    dates = roster.dates
    return [
        Wish(request, day, code)
        for row in roster.rows
        if not row.bank and (nurse := ward.nurse_by_id.get(row.nurse))
        for day, code in zip(dates, row.shifts, strict=True)
        for request in ward.requests_on(row.nurse, day)
        if code != SICK and nurse.employed_on(day) and not ward.leave_on(row.nurse, day)
    ]


def unmet_requests(ward: Ward, roster: Roster) -> list[Wish]:
    """Strongest first."""
    unmet = [wish for wish in wishes(ward, roster) if not wish.met]
    return sorted(unmet, key=lambda wish: (-wish.request.rank, wish.date))


def quick_returns(roster: Roster) -> list[tuple[Row, date]]:
    """Each early that follows a late, with the date of the early."""
    before = {past.nurse: past.last_shifts[-1] for past in roster.history if past.last_shifts}
    dates = roster.dates
    return [
        (row, day)
        for row in roster.rows
        for day, pair in zip(dates, pairwise((before.get(row.nurse), *row.shifts)), strict=True)
        if pair == (LATE, EARLY)
    ]


def fairness(ward: Ward, roster: Roster) -> list[Share]:
    """The share of each of the ward's own nurses, grade by grade."""
    asked = wishes(ward, roster)
    made = Counter(wish.request.nurse for wish in asked)
    met = Counter(wish.request.nurse for wish in asked if wish.met)
    dates, shares = roster.dates, []
    for row in (row for rows in rows_by_grade(ward, roster).values() for row in rows):
        nurse = ward.nurse_by_id.get(row.nurse)
        if row.bank or nurse is None:
            continue
        worked = [day for day, code in enumerate(row.shifts) if code in WORKED]
        nights = [day for day in worked if row.shifts[day] == NIGHT]
        weekend = [day for day in worked if is_weekend(dates[day])]
        shares.append(
            Share(
                nurse,
                weeks=len(
                    {index // 7 for index, day in enumerate(dates) if nurse.employed_on(day)}
                ),
                shifts=len(worked),
                nights=len(nights),
                night_weeks=len({day // 7 for day in nights}),
                weekend_shifts=len(weekend),
                weekends=len({day // 7 for day in weekend}),
                requests=made[nurse.id],
                requests_met=met[nurse.id],
            )
        )
    return shares
