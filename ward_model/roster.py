"""A roster: one code for each nurse on each day, over whole weeks."""

from dataclasses import dataclass, field
from datetime import date

from ward_model.result import Status
from ward_model.shifts import WORKED, dates_from


@dataclass(frozen=True)
class Row:
    """One nurse's codes, seven a week. `nurse` is her id. A bank nurse is not in the ward.

    `name` is what an earlier roster's file calls a nurse who is no longer in the ward.
    """

    nurse: str
    grade: str
    shifts: tuple[str, ...]
    bank: bool = False
    name: str = field(default="", compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Past:
    """What a nurse worked before a roster starts, so that fairness outlasts any one file."""

    nurse: str
    weeks: int = 0
    night_weeks: int = 0
    weekends: int = 0  # worked
    unmet_requests: int = 0
    last_shifts: tuple[str, ...] = ()  # up to 14 codes, the latest last
    nights: int = 0  # a history that lacks them has 0 here, beside its `night_weeks`


@dataclass(frozen=True)
class Roster:
    """`status`, `cost` and `bound` are stage 2's, given the bank staff, summed over the weeks.

    A roster that was edited or repaired has no cost or bound. `notes` say what its maker should
    know, such as a request that was skipped. `source` is the file that it was read from, and
    `remarks` are what its reader passed over.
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

    @property
    def dates(self) -> tuple[date, ...]:
        return dates_from(self.week_start, 7 * self.weeks)

    def own_cells(self) -> dict[tuple[str, date], str]:
        """The code for each of the ward's own nurses on each date."""
        dates, own = self.dates, (row for row in self.rows if not row.bank)
        return {
            (x.nurse, day): code for x in own for day, code in zip(dates, x.shifts, strict=True)
        }

    def codes_before(self, nurse: str) -> tuple[str, ...]:
        """Hers in the days before the roster, as far as its history goes."""
        return next((past.last_shifts for past in self.history if past.nurse == nurse), ())

    def codes_to_end(self, nurse: str) -> tuple[str, ...]:
        """Those, and then hers in the roster."""
        own = next((row.shifts for row in self.rows if row.nurse == nurse), ())
        return self.codes_before(nurse) + own

    @property
    def bank_shifts(self) -> int:
        return sum(code in WORKED for row in self.rows if row.bank for code in row.shifts)
