"""A roster: one code for each nurse on each day."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Literal

from ward_model.messages.message import Message
from ward_model.roster.additions import Acceptance, CellNote, Change, OtherRow, PostHolder
from ward_model.shifts import WORKED, dates_from
from ward_model.solving.result import Status
from ward_model.ward.model import Nurse, Ward


@dataclass(frozen=True)
class Row:
    """One nurse's codes. `nurse` is her id. A bank nurse is not in the ward, and has `groups` here.

    `name` is what an earlier roster's file calls a nurse who is no longer in the ward. `planned`
    has her codes as they stood before any absence, where that is known: see `hours.planned_line`.
    """

    nurse: str
    grade: str
    shifts: tuple[str, ...]
    bank: bool = False
    name: str = field(default="", compare=False, repr=False, kw_only=True)
    groups: tuple[str, ...] = field(default=(), kw_only=True)
    planned: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def with_code(self, date: int, code: str) -> "Row":
        return replace(self, shifts=(*self.shifts[:date], code, *self.shifts[date + 1 :]))

    @property
    def is_unnamed_bank(self) -> bool:
        """Whether it only holds shifts to book, and stands for nobody who has agreed to them."""
        return self.bank and self.nurse.startswith("bank-") and self.nurse[5:].isdecimal()


@dataclass(frozen=True)
class Past:
    """What a nurse worked before a roster starts, so that fairness outlasts any one file."""

    nurse: str
    weeks: int = 0
    night_weeks: int = 0
    weekends: int = 0  # worked
    unmet_requests: int = 0
    last_shifts: tuple[str, ...] = ()  # as many as a rule can reach back, the latest last
    nights: int = 0  # a history that lacks them has 0 here, beside its `night_weeks`
    owes: float | None = None  # hours, on a period ward
    holidays: int = 0  # public ones, worked
    shifts: int | None = None  # counted only for a nurse who has no hours
    shares: tuple[tuple[str, int], ...] = ()  # her count of each of the ward's own, by its key

    def had(self, share: str) -> int:
        return dict(self.shares).get(share, 0)


@dataclass(frozen=True)
class Roster:
    """A code for each nurse on each date from `start`, which `week_start` is too.

    By the `method` "stages", `status`, `cost` and `bound` are stage 2's, given the bank staff and
    summed over the weeks. By "period" they are of the whole cost, given the bank shifts, and no
    roster has fewer than `bank_bound` bank hours or, on a weekly ward, bank shifts. A roster that
    was edited or repaired has no cost or bound. `notes` say what its maker should know, such as a
    request that was skipped. `source` is the file that it was read from, and `remarks` are what its
    reader passed over. A period ward's roster has any `length`, and its shifts' `paid_hours`.

    `others`, `cell_notes` and `accepted` are a manager's own, and outlast a repair. `changes` are
    those since the version before. `posts` name who holds each of the ward's posts.
    """

    week_start: date
    rows: tuple[Row, ...]
    weeks: int = 1
    status: Status = "unknown"
    cost: int | None = None
    bound: int | None = None
    history: tuple[Past, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)
    source: str = field(default="", compare=False, repr=False, kw_only=True)
    remarks: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    length: int | None = field(default=None, kw_only=True)
    method: Literal["stages", "period"] = field(default="stages", compare=False, kw_only=True)
    bank_bound: float | None = field(default=None, kw_only=True)
    paid_hours: Mapping[str, float] = field(
        default_factory=dict, compare=False, repr=False, kw_only=True
    )
    others: tuple[OtherRow, ...] = field(default=(), repr=False, kw_only=True)
    cell_notes: tuple[CellNote, ...] = field(default=(), repr=False, kw_only=True)
    accepted: tuple[Acceptance, ...] = field(default=(), repr=False, kw_only=True)
    changes: tuple[Change, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    posts: tuple[PostHolder, ...] = field(default=(), repr=False, kw_only=True)

    @property
    def start(self) -> date:
        return self.week_start

    @property
    def days(self) -> int:
        return 7 * self.weeks if self.length is None else self.length

    @property
    def dates(self) -> tuple[date, ...]:
        return dates_from(self.start, self.days)

    @property
    def end(self) -> date:
        """The last date."""
        return self.start + timedelta(self.days - 1)

    def owed_before(self, nurse: Nurse) -> float:
        """The hours that her history carries forward or, failing that, her own `owes`."""
        owes = self._past(nurse.id).owes
        return nurse.owes if owes is None else owes

    def own_cells(self) -> dict[tuple[str, date], str]:
        """The code for each of the ward's own nurses on each date."""
        dates, own = self.dates, (row for row in self.rows if not row.bank)
        return {
            (row.nurse, day): code
            for row in own
            for day, code in zip(dates, row.shifts, strict=True)
        }

    def codes_before(self, nurse: str) -> tuple[str, ...]:
        """Hers in the days before the roster, as far as its history goes."""
        return self._past(nurse).last_shifts

    def codes_to_end(self, nurse: str) -> tuple[str, ...]:
        """Those, and then hers in the roster."""
        own = next((row.shifts for row in self.rows if row.nurse == nurse), ())
        return self.codes_before(nurse) + own

    @property
    def bank_shifts(self) -> int:
        return len(self._bank_codes())

    @property
    def bank_hours(self) -> float | None:
        """None for a weekly ward's roster, whose shifts have no paid hours."""
        paid = self.paid_hours
        return round(math.fsum(paid[code] for code in self._bank_codes()), 2) if paid else None

    def _past(self, nurse: str) -> Past:
        return self._pasts.get(nurse) or Past(nurse)

    @cached_property
    def _pasts(self) -> dict[str, Past]:
        return {past.nurse: past for past in self.history}

    def _bank_codes(self) -> list[str]:
        worked = self.paid_hours or WORKED
        return [code for row in self.rows if row.bank for code in row.shifts if code in worked]


def noted(roster: Roster, *notes: Message) -> Roster:
    """With these notes after its own."""
    return replace(roster, notes=(*roster.notes, *(note.text for note in notes)))


def unproved(roster: Roster) -> Roster:
    """Without its claims, which a change to it or to its ward ends."""
    return replace(roster, status="feasible", cost=None, bound=None, bank_bound=None)


def roster_for(ward: Ward, start: date, days: int, rows: Iterable[Row], **fields: Any) -> Roster:
    """A roster of so many dates, for either kind of ward."""
    if ward.kind.counts_hours:
        paid = {shift.code: shift.paid for shift in ward.shifts}
        fields = {"length": days, "method": "period", "paid_hours": paid} | fields
    elif days % 7:  # a weekly ward's history
        fields = {"length": days} | fields
    return Roster(start, tuple(rows), -(-days // 7), **fields)
