"""The dates to be rostered, with all that is settled around them."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from ward_model.roster.model import Past
from ward_model.rules.clauses import Clause
from ward_model.shifts import OFF, dates_from
from ward_model.ward.codes import NOT_ON_STAFF
from ward_model.ward.cycles import CycleStep, cycles_of, steps_on
from ward_model.ward.demand import Need, needs_of
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import Days, WardRow


@dataclass(frozen=True)
class Horizon:
    """Dates are numbered from 0 at `start`, so those of history are below 0.

    `typed` has leave and sickness that only a roster shows, by nurse and date. With `only`, the
    other nurses' rows are settled. `absences` has the shift or the day off that lies under each
    absence from a roster that is made. The nurses who are `excused` are not held to the hours that
    earlier rosters have left them, since the rules have no room for those.
    """

    ward: Ward
    start: date
    days: int
    history: tuple[Past, ...] = ()
    typed: Mapping[tuple[str, date], str] = field(default_factory=dict)
    only: Sequence[Nurse] | None = None
    absences: Mapping[tuple[str, date], str] = field(default_factory=dict)
    excused: frozenset[str] = frozenset()

    @property
    def dates(self) -> tuple[date, ...]:
        return dates_from(self.start, self.days)

    @cached_property
    def nurses(self) -> list[Nurse]:
        """Those who are on the staff at some time."""
        if self.only is not None:
            return list(self.only)
        return [nurse for nurse in self.ward.nurses if any(map(nurse.employed_on, self.dates))]

    @cached_property
    def needs(self) -> list[Need]:
        return [
            need for need in needs_of(self.ward, self.dates) if any(need.least) or need.is_capped
        ]

    @cached_property
    def asked_dates(self) -> dict[str, frozenset[int]]:
        """For each shift, those on which some row of demand wants a nurse on it."""
        return {
            code: frozenset(
                date
                for need in self.needs
                if code in need.row.shifts
                for date, least in enumerate(need.least)
                if least
            )
            for code in self.ward.code_table.shifts
        }

    def past(self, nurse: str) -> Past:
        return self._pasts.get(nurse) or Past(nurse)

    def carried(self, nurse: Nurse) -> float:
        """The hours that she owes at the start."""
        owes = self.past(nurse.id).owes
        return nurse.owes if owes is None else owes

    def has_hours_from_before(self, nurse: Nurse) -> bool:
        """Whether earlier rosters bear on the hours that she must work."""
        has_hours = nurse.on(self.dates[-1]).hours is not None
        return has_hours and bool(self.carried(nurse) or self.past(nurse.id).last_shifts)

    def idle(self, nurse: Nurse) -> list[str]:
        """Her code on each date if she has no shift then."""
        if nurse.id not in self._idle:
            self._idle[nurse.id] = [
                self.typed.get((nurse.id, day)) or self.ward.idle_code(nurse.id, day)
                for day in self.dates
            ]
        return self._idle[nurse.id]

    def diary(self, nurse: Nurse) -> tuple[str, ...]:
        """Her history and then `idle`, with `NOT_ON_STAFF` for a day off on which she is not."""
        earlier = self.past(nurse.id).last_shifts
        codes = (*earlier, *self.idle(nurse))
        if not (nurse.starts or nurse.ends):
            return codes
        return tuple(
            NOT_ON_STAFF if code == OFF and not nurse.employed_on(self.day(date)) else code
            for date, code in enumerate(codes, -len(earlier))
        )

    def dates_bound(self, nurse: Nurse, row: WardRow) -> Collection[int]:
        """Those, history's too, on which she has the grade and the group that the row is about."""
        dates = range(-len(self.past(nurse.id).last_shifts), self.days)
        if not nurse.changes:
            return dates if self.ward.takes_in(row, nurse, self.start) else ()
        return {date for date in dates if self.ward.takes_in(row, nurse, self.day(date))}

    def present(self, nurse: Nurse) -> list[int]:
        """The dates on which she is on the staff and not away."""
        if nurse.id not in self._present:
            days = enumerate(zip(self.dates, self.idle(nurse), strict=True))
            here = (index for index, (day, code) in days if code == OFF and nurse.employed_on(day))
            self._present[nurse.id] = list(here)
        return self._present[nurse.id]

    def day(self, index: int) -> date:
        return self.start + timedelta(index)

    def dates_among(self, days: Days, dates: Iterable[int]) -> list[int]:
        """Those of the `dates` that a row's `on` takes in."""
        return [date for date in dates if not days or self.ward.is_among(self.day(date), days)]

    def cycle_steps(self, nurse: Nurse) -> dict[int, list[CycleStep]]:
        """By date, for each on which a cycle asks something of her."""
        if nurse.id not in self._cycle_steps:
            ward, cycles = self.ward, cycles_of(self.ward, nurse)
            self._cycle_steps[nurse.id] = {
                date: steps
                for date in (self.present(nurse) if cycles else ())
                if (steps := list(steps_on(ward, nurse, cycles, self.dates[date])))
            }
        return self._cycle_steps[nurse.id]

    def weekday(self, index: int) -> int:
        return (self.start.weekday() + index) % 7

    def weekend_dates(self) -> list[int]:
        return [date for date in range(self.days) if self.weekday(date) >= 5]

    @cached_property
    def known_limits(self) -> dict[Hashable, list[Clause]]:
        """For `limit_clauses` to fill."""
        return {}

    @cached_property
    def _idle(self) -> dict[str, list[str]]:
        return {}

    @cached_property
    def _present(self) -> dict[str, list[int]]:
        return {}

    @cached_property
    def _cycle_steps(self) -> dict[str, dict[int, list[CycleStep]]]:
        return {}

    @cached_property
    def _pasts(self) -> dict[str, Past]:
        return {past.nurse: past for past in self.history}
