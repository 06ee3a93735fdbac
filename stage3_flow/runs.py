"""Runs of day shifts. Without a quick return, each is some earlies and then some lates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from ward_model.shifts import EARLY, LATE
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import DAY_CODES
from ward_model.weekly.week import NurseWeek, Week


@dataclass(frozen=True, eq=False)
class DayRun:
    """A nurse's days from `first` up to `end`. Her earlies stop on the day of the *turn*.

    `costs` has each turn that her `must` requests and the rules allow.
    """

    nurse: int
    grade: int
    first: int
    end: int
    costs: dict[int, int]


Turns = dict[DayRun, int]


def nurse_cost(week: Week, runs: Sequence[DayRun], turns: Sequence[int]) -> int:
    """What all of one nurse's runs cost her, with these turns."""
    cost = earlies = lates = 0
    for run, turn in zip(runs, turns, strict=True):
        cost += run.costs[turn]
        earlies += turn - run.first
        lates += run.end - turn
    return cost + week.mix_cost(week.staff[runs[0].nurse], earlies, lates)


def runs_of(week: Week, outlines: Sequence[Sequence[str]]) -> Iterator[DayRun]:
    for index, (nurse, codes) in enumerate(zip(week.staff, outlines, strict=True)):
        for on_days, group in groupby(range(7), [code in DAY_CODES for code in codes].__getitem__):
            if on_days:
                days = list(group)
                yield DayRun(
                    index, nurse.grade, days[0], days[-1] + 1, _turns(week, nurse, codes, days)
                )


def shift_costs(week: Week, nurse: NurseWeek, codes: Sequence[str], day: int) -> dict[str, int]:
    """The cost of each day shift that she may work that day, given her nights and last week."""
    banned, avoiding = rest_of(week.ward).banned, week.ward.rules.quick_returns != "allow"
    before = nurse.before if day == 0 else ""
    after = codes[day + 1] if day < 6 and codes[day + 1] not in DAY_CODES else ""
    extra = {LATE: nurse.last_late_price} if avoiding and day == 6 else {}
    return {
        code: week.shift_cost(nurse, codes, day, code) + extra.get(code, 0)
        for code in (EARLY, LATE)
        if code in nurse.allowed[day]
        and (before, code) not in banned
        and (code, after) not in banned
    }


def _turns(week: Week, nurse: NurseWeek, codes: Sequence[str], days: list[int]) -> dict[int, int]:
    by_day = [shift_costs(week, nurse, codes, day) for day in days]
    if days[0] == 0 and nurse.before == LATE:
        by_day[0].pop(EARLY, None)
    one_shift_only = (EARLY, LATE) in rest_of(week.ward).banned
    costs = {}
    for earlies in (0, len(days)) if one_shift_only else range(len(days) + 1):
        paid = [
            by_shift.get(EARLY if place < earlies else LATE)
            for place, by_shift in enumerate(by_day)
        ]
        if None not in paid:
            costs[days[0] + earlies] = sum(filter(None, paid))
    return costs
