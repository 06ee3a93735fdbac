"""One week of a ward as the stages see it: who can work what, and the cover that is needed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import accumulate, pairwise

from ward_model.errors import InputError
from ward_model.messages.clauses import Conflicts
from ward_model.roster.history import Burden, burdens
from ward_model.roster.model import Past
from ward_model.shifts import (
    EARLY,
    LATE,
    LEAVE_CODES,
    NIGHT,
    OFF,
    QUICK_RETURN,
    SHIFT_CODES,
    WORKED,
    dates_from,
)
from ward_model.ward.model import Ward
from ward_model.weekly.conflicts import week_conflict
from ward_model.weekly.costs import EVERY_SHIFT, Preferences, short_break_cost, uneven_cost
from ward_model.weekly.legality import LOOK_AHEAD_WEEKS, diaries_after, diary_of, open_patterns
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import ANY_CODE, DAY_CODES, Diary, pattern_of

Counts = list[list[int]]  # by grade, highest first, then by day or slot
WeekLine = tuple[str, ...]


@dataclass(frozen=True)
class NurseWeek:
    """One nurse's choices. `grade` counts from 0, the highest."""

    id: str
    grade: int
    costs: Mapping[int, int]  # of each pattern that she may work
    allowed: tuple[frozenset[str], ...] = (ANY_CODE,) * 7
    idle: WeekLine = (OFF,) * 7  # what her cell shows on a day without a shift
    before: str = ""  # her code on the day before the week, if it is known
    last_late_price: int = 0  # where she has asked for the early on the day after the week
    shift_prices: tuple[Mapping[str, int], ...] = ({EARLY: 0, LATE: 0},) * 7
    bank: bool = False
    needless: Mapping[int, int] = field(default_factory=dict)  # shifts, by pattern

    def quick_returns(self, codes: Sequence[str]) -> int:
        return sum(pair == QUICK_RETURN for pair in pairwise((self.before, *codes)))

    def outline(self, pattern: int) -> list[str]:
        """The pattern as roster codes, with every day shift still an early."""
        return [
            EARLY if pattern >> day & 1 else NIGHT if pattern >> 7 + day & 1 else idle
            for day, idle in enumerate(self.idle)
        ]


@dataclass(frozen=True)
class Week:
    """`demand[code][grade][day]` counts nurses of that grade or higher."""

    ward: Ward
    start: date
    staff: tuple[NurseWeek, ...]
    demand: Mapping[str, Counts]

    @property
    def num_grades(self) -> int:
        return len(self.ward.grades)

    def with_bank(self, bank: Iterable[NurseWeek]) -> "Week":
        return replace(self, staff=(*self.staff, *bank))

    def headcount(self) -> list[int]:
        """The nurses, of any grade, that the ward asks for on the seven days, then the nights."""
        earlies, lates, nights = (self.demand[code][-1] for code in (EARLY, LATE, NIGHT))
        return [early + late for early, late in zip(earlies, lates, strict=True)] + nights

    def slot_demand(self) -> Counts:
        """Demand for the seven days, then the seven nights.

        A nurse who must work the early is no use for the late. Counting that here means that any
        choice of days can be split, quick returns aside.
        """
        earlies, lates = self._least_on
        return [
            [early + late for early, late in zip(*by_day, strict=True)] + nights
            for *by_day, nights in zip(earlies, lates, self.demand[NIGHT], strict=True)
        ]

    def shift_cost(self, nurse: NurseWeek, codes: Sequence[str], day: int, code: str) -> int:
        """What an early or a late on one day of her week costs her."""
        if nurse.bank:
            return 0
        before, after = (nurse.before, *codes)[day], (*codes, "")[day + 1]
        return nurse.shift_prices[day][code] + short_break_cost(
            code, before, after, self.ward.weights
        )

    def row_cost(self, nurse: NurseWeek, codes: Sequence[str]) -> int:
        """What her earlies and lates cost her: requests, short breaks and an uneven mix."""
        if nurse.bank:
            return 0
        worked = ((day, code) for day, code in enumerate(codes) if code in DAY_CODES)
        mix = self.mix_cost(nurse, codes.count(EARLY), codes.count(LATE))
        return mix + sum(self.shift_cost(nurse, codes, day, code) for day, code in worked)

    def allocation_cost(self, rows: Sequence[Sequence[str]]) -> int:
        """Stage 3's cost: each nurse's, and that of spare staff shared unevenly within a day."""
        total = sum(map(self.row_cost, self.staff, rows))
        for day in range(7):
            on_duty = [codes[day] for codes in rows]
            total += self.spare_cost(day, on_duty.count(EARLY), on_duty.count(LATE))
        return total

    def spare_cost(self, day: int, earlies: int, lates: int) -> int:
        """For a day's spare staff shared unevenly between two shifts that both have demand."""
        early, late = self.demand[EARLY][-1][day], self.demand[LATE][-1][day]
        if not (early and late):
            return 0
        return uneven_cost(earlies - early, lates - late, self.ward.weights)

    def mix_cost(self, nurse: NurseWeek, earlies: int, lates: int) -> int:
        """For her earlies and lates shared unevenly, unless the ward uses only one of them."""
        return (
            0
            if nurse.bank or self.one_day_shift
            else uneven_cost(earlies, lates, self.ward.weights)
        )

    @cached_property
    def one_day_shift(self) -> bool:
        return any(self.demand[EARLY][-1]) != any(self.demand[LATE][-1])

    def pattern_cost(self, rows: Sequence[Sequence[str]]) -> int:
        """Stage 2's cost of a row for each nurse."""
        return sum(
            nurse.costs[pattern_of(codes)] for nurse, codes in zip(self.staff, rows, strict=True)
        )

    def cost(self, rows: Sequence[Sequence[str]]) -> int:
        return self.pattern_cost(rows) + self.allocation_cost(rows)

    @cached_property
    def _least_on(self) -> tuple[Counts, Counts]:
        return self._least(EARLY), self._least(LATE)

    def _least(self, code: str) -> Counts:
        bound_to = [[0] * 7 for _ in range(self.num_grades)]
        for nurse in self.staff:
            for day, allowed in enumerate(nurse.allowed):
                if allowed & DAY_CODES == {code} and all(
                    pattern >> day & 1 for pattern in nurse.costs
                ):
                    bound_to[nurse.grade][day] += 1
        least, rows = [0] * 7, []
        for needed, bound in zip(self.demand[code], bound_to, strict=True):
            least = [max(needed[day], least[day] + bound[day]) for day in range(7)]
            rows.append(least)
        return rows


def week_of(
    ward: Ward, start: date, history: Sequence[Past] = (), look_ahead: int = LOOK_AHEAD_WEEKS
) -> Week:
    """The week from `start`. Raises `InputError` for every nurse who has no legal pattern."""
    staff, faults = [], []
    for preferences in preferences_of(ward, start, history):
        staff.append(open_week(preferences, look_ahead))
        if not staff[-1].costs:
            conflict = week_conflict(ward, preferences.nurse, start, preferences.earlier)
            faults.append(conflict.fault(Conflicts.NO_LEGAL_WEEK, preferences.nurse, start))
    if faults:
        raise InputError(faults, ward.source)
    return Week(ward, start, tuple(staff), demand_of(ward, start))


def open_week(preferences: Preferences, look_ahead: int = LOOK_AHEAD_WEEKS) -> NurseWeek:
    """Her legal patterns that leave the weeks ahead workable. She may have none."""
    ward, nurse, start = preferences.ward, preferences.nurse, preferences.start
    diary, ahead = diary_of(ward, nurse, start), diaries_after(ward, nurse, start, look_ahead)
    return nurse_week(preferences, *open_patterns(diary, preferences.stretch, ahead, rest_of(ward)))


def preferences_of(ward: Ward, start: date, history: Sequence[Past]) -> list[Preferences]:
    earlier, burden = {past.nurse: past.last_shifts for past in history}, burdens(ward, history)
    demand = demand_of(ward, start)
    demanded = tuple(
        frozenset(code for code in WORKED if demand[code][-1][day]) for day in range(7)
    )
    demanded = demanded if any(demanded) else EVERY_SHIFT  # a ward that has yet to say
    return [
        Preferences(
            ward, nurse, start, earlier.get(nurse.id, ()), burden.get(nurse.id, Burden()), demanded
        )
        for nurse in ward.nurses
    ]


def nurse_week(preferences: Preferences, diary: Diary, patterns: Sequence[int]) -> NurseWeek:
    ward, nurse, start = preferences.ward, preferences.nurse, preferences.start
    leave = (ward.leave_on(nurse.id, day) for day in dates_from(start, 7))
    return NurseWeek(
        nurse.id,
        ward.grades.index(nurse.grade),
        preferences.pattern_costs(patterns),
        diary.allowed,
        tuple(LEAVE_CODES[spell.kind] if spell else OFF for spell in leave),
        preferences.before,
        preferences.last_late_price(),
        preferences.shift_prices(),
        needless={
            pattern: shifts for pattern, (shifts, _) in preferences.needless.items() if shifts
        },
    )


def demand_of(ward: Ward, start: date) -> dict[str, Counts]:
    """A row is raised to the one above it, whose nurses count towards it too."""
    dates, demand = dates_from(start, 7), {}
    for shift, code in SHIFT_CODES.items():
        by_day = [
            accumulate([ward.needed(shift, grade, day) for grade in ward.grades], max)
            for day in dates
        ]
        demand[code] = [list(row) for row in zip(*by_day, strict=True)]
    return demand
