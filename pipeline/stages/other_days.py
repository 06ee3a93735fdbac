"""When stage 2's days allow no split, as they may where quick returns are forbidden."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from pipeline.stages import whole_week
from stage1_knapsack import StaffedWeek
from stage1_knapsack.knapsack import pack
from stage1_knapsack.spare import even_cover
from stage3_flow import Allocation, allocate_shifts
from ward_model.solving.deadline import Deadline
from ward_model.weekly.bank import bank_nurses, into_weeks, missing_shifts
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import pattern_of
from ward_model.weekly.week import Week, WeekLine

OtherDays = tuple[StaffedWeek, Allocation, int | None]  # with the bound on the days' cost
BANK_SHARE = 0.9  # of the time that is left


def with_other_days(
    week: Week, staffing: StaffedWeek, short: Allocation, deadline: Deadline
) -> OtherDays | None:
    """Days from the whole-week model, with more bank shifts only if it proves that they are needed.

    None if the deadline leaves nothing better than to book bank staff for the gaps in `short`.
    """
    best = None
    with suppress(TimeoutError):
        if answer := whole_week.allocatable_days(staffing.week, staffing.cover, deadline):
            return _allocated_again(staffing, answer.rows, answer.bound, deadline)
        fewest = whole_week.fewest_bank_shifts(week, deadline.share(BANK_SHARE))
        if len(fewest.bank) > len(list(missing_shifts(week, short.rows[: len(week.staff)]))):
            return None
        booked, allocation = with_gaps_booked(week, fewest.rows, staffing.cover)
        booked = replace(booked, proved=fewest.proved)
        best = _allocated_again(booked, allocation.rows, None, deadline)
        booked = replace(booked, cover=even_cover(booked.week, pack(booked.week).loads))
        answer = whole_week.allocatable_days(booked.week, booked.cover, deadline)
        assert answer, "the whole-week model's bank shifts allow a roster"
        return _allocated_again(booked, answer.rows, answer.bound, deadline)
    return best


def with_gaps_booked(
    week: Week, rows: Sequence[WeekLine], cover: Sequence[int]
) -> tuple[StaffedWeek, Allocation]:
    """The rows of the week's own nurses, and bank nurses for all that they leave short."""
    own = rows[: len(week.staff)]
    bank = into_weeks(missing_shifts(week, own), rest_of(week.ward))
    rows = [*own, *(codes for _, codes in bank)]
    staffed = week.with_bank(bank_nurses(bank, rest_of(week.ward)))
    return _staffing(staffed, rows, cover, proved=False), Allocation(rows, "flow")


def _allocated_again(
    staffing: StaffedWeek, rows: list[WeekLine], bound: int | None, deadline: Deadline
) -> OtherDays:
    """The model has split its days only to show that they can be, with no regard to cost."""
    staffing = _staffing(staffing.week, rows, staffing.cover, staffing.proved)
    allocation = allocate_shifts(staffing.week, staffing.patterns, deadline)
    return staffing, allocation if allocation.covered else Allocation(rows, "whole-week"), bound


def _staffing(
    week: Week, rows: Sequence[WeekLine], cover: Sequence[int], proved: bool
) -> StaffedWeek:
    staffing = StaffedWeek.reaching(week, cover, [pattern_of(codes) for codes in rows], proved)
    return replace(staffing, counted_by="exact" if proved else "knapsack")
