"""The dates to be rostered, with all that is settled around them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ward_model.demand import Need, needs_of
from ward_model.roster import Past
from ward_model.shifts import OFF, dates_from
from ward_model.ward import Nurse, Ward


@dataclass(frozen=True)
class Horizon:
    """Dates are numbered from 0 at `start`, so those of history are below 0.

    `typed` has leave and sickness that only a roster shows, by nurse and date. With `only`, the
    other nurses' rows are settled.
    """

    ward: Ward
    start: date
    days: int
    history: tuple[Past, ...] = ()
    typed: Mapping[tuple[str, date], str] = field(default_factory=dict)
    only: Sequence[Nurse] | None = None

    @property
    def dates(self) -> tuple[date, ...]:
        return dates_from(self.start, self.days)

    @cached_property
    def nurses(self) -> list[Nurse]:
        """Those who are on the staff at some time."""
        if self.only is not None:
            return list(self.only)
        return [x for x in self.ward.nurses if any(map(x.employed_on, self.dates))]

    @cached_property
    def needs(self) -> list[Need]:
        return [x for x in needs_of(self.ward, self.dates) if any(x.least) or x.is_capped]

    def past(self, nurse: str) -> Past:
        return self._pasts.get(nurse) or Past(nurse)

    def idle(self, nurse: Nurse) -> list[str]:
        """Her code on each date if she has no shift then."""
        ward = self.ward
        return [self.typed.get((nurse.id, x)) or ward.idle_code(nurse.id, x) for x in self.dates]

    def present(self, nurse: Nurse) -> list[int]:
        """The dates on which she is on the staff and not away."""
        days = enumerate(zip(self.dates, self.idle(nurse), strict=True))
        return [index for index, (day, code) in days if code == OFF and nurse.employed_on(day)]

    def weekday(self, index: int) -> int:
        return (self.start.weekday() + index) % 7

    def weekend_dates(self, first: int = 0, end: int | None = None) -> list[int]:
        return [x for x in range(first, self.days if end is None else end) if self.weekday(x) >= 5]

    @cached_property
    def _pasts(self) -> dict[str, Past]:
        return {past.nurse: past for past in self.history}
