"""A ward's limits, and its rule on weekends running, as totals."""

import math
from collections import abc
from fractions import Fraction
from typing import NamedTuple

from ward_model.messages.clauses import Costs, HardRules
from ward_model.messages.message import Named
from ward_model.problems.period.terms import Sequence, Total
from ward_model.rule_wording import limit_text
from ward_model.rules.clauses import Clause, bounded, price_of, rising
from ward_model.rules.contracts import in_steps
from ward_model.rules.horizon import Horizon
from ward_model.rules.placing import placed
from ward_model.rules.windows import monday_of, weekends_in, windows_of
from ward_model.shifts import OFF
from ward_model.ward.codes import TICKS, ticks
from ward_model.ward.model import Nurse
from ward_model.ward.rows import HOURS, WEEKENDS, WorkLimit

# A soft limit's price rises with each of so many shifts past it. A short window has room for few,
# and a rolling limit is charged again in each window, which does as much.
RISING_STEPS, IN_A_BLOCK = {"period": 6, "month": 4}, 2


def limit_clauses(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    ward = horizon.ward
    for limit in ward.limits:
        if bound_dates := horizon.dates_bound(nurse, limit):
            # Most nurses have no leave, and so the same clauses. Equal rows may differ in place.
            key = limit, limit.place, horizon.diary(nurse), nurse.changes and frozenset(bound_dates)
            if key not in horizon.known_limits:
                horizon.known_limits[key] = _HerLimit(horizon, nurse, limit, bound_dates).clauses()
            yield from horizon.known_limits[key]
    if most := ward.rules.max_consecutive_weekends:
        what = HardRules.SETTING(setting="max_consecutive_weekends", value=most)
        yield from (Clause(what, total) for total in weekends_running(horizon, nurse, most, None))


def weekends_running(
    horizon: Horizon, nurse: Nurse, most: int, price: int | None
) -> abc.Iterator[Total]:
    """In any weekends that are one more than the most, she has one off."""
    shifts = dict.fromkeys(horizon.ward.code_table.worked, 1)
    for end in range(7 - horizon.weekday(0), horizon.days + 7, 7):
        before, open_dates = weekends_in(horizon, nurse, range(end - 7 * (most + 1), end))
        yield from bounded(Total(shifts, open_dates, per_stretch=True), 0, most - before, price)


class _Count(NamedTuple):
    """What a limit counts in one window is the `total`'s sum plus the `offset`.

    History and leave leave that sum from `lowest` to `highest`, and no limit asks for more.
    """

    total: Total
    offset: int
    lowest: int
    highest: int


class _HerLimit:
    """One limit on one nurse. Its amounts are in units of `_unit` ticks."""

    def __init__(
        self, horizon: Horizon, nurse: Nurse, limit: WorkLimit, bound_dates: abc.Container[int]
    ) -> None:
        self._horizon, self._nurse, self._limit, self._bound = horizon, nurse, limit, bound_dates
        code_table, self._unit = horizon.ward.code_table, TICKS
        self._steps = [code_table.counted(word) for word in limit.pattern]
        if limit.counts(HOURS):
            paid = {code: code_table.ticks[code] for code in code_table.worked}
            self._amounts, self._unit = in_steps(paid)
        elif limit.counts(WEEKENDS):
            self._amounts = dict.fromkeys(code_table.worked, 1)
        elif limit.pattern:  # these only say which dates away can be of use to her
            self._amounts = dict.fromkeys(frozenset.intersection(*self._steps), 1)
        else:
            plus, minus = code_table.counted(*limit.count), code_table.counted(*limit.minus)
            self._amounts = {code: (code in plus) - (code in minus) for code in plus | minus}

        codes, known = horizon.diary(nurse), len(horizon.past(nurse.id).last_shifts)
        self._earlier, self._idle = codes[:known], codes[known:]
        # Her code on each date that no solver chooses: history's, and those on which she is away.
        self._settled = {
            date: code for date, code in enumerate(codes, -known) if date < 0 or code != OFF
        }
        self._lost = {
            date
            for date, code in self._settled.items()
            if code not in code_table.choices and not self._amounts.get(code)
        }

    def clauses(self) -> list[Clause]:
        limit, windows = self._limit, windows_of(self._horizon, self._limit, len(self._earlier))
        named = Named(limit, limit_text(self._horizon.ward, limit))
        what = HardRules.LIMIT(limit=named) if limit.is_hard else Costs.LIMIT(limit=named)
        totals = dict.fromkeys(total for window in windows for total in self._totals(window))
        return [Clause(what, total, limit.place) for total in totals]

    def _totals(self, window: range) -> list[Total]:
        limit, ward = self._limit, self._horizon.ward
        whole = self._horizon.dates_among(limit.on, window)
        if not (dates := [date for date in whole if date in self._bound]):
            return []
        if limit.pattern:
            count = self._occurrences(dates)
        else:
            count = self._weekends(dates) if limit.counts(WEEKENDS) else self._sum(dates)

        part = Fraction(len(dates) - len(self._lost.intersection(dates)), len(whole))
        least, most = self._bounds(part, is_over=window[-1] < 0)
        least = 0 if least is None else min(least - count.offset, count.highest)
        most = None if most is None else max(most - count.offset, count.lowest)
        if (price := price_of(limit.strength, ward.weights)) is None:
            return bounded(count.total, least, most)
        a_shift = max(1, *self._amounts.values()) if limit.counts(HOURS) else 1
        steps = 1 if limit.rolling else RISING_STEPS.get(str(limit.per), IN_A_BLOCK)
        return rising(
            count.total, least, most, math.ceil(price / a_shift), range(0, steps * a_shift, a_shift)
        )

    def _bounds(self, part: Fraction, is_over: bool) -> tuple[int | None, int | None]:
        """A bound that asks for something shrinks to the `part` of the window that she has."""
        limit, least, most = self._limit, None, None
        if limit.least is not None and not is_over:
            asked = Fraction(ticks(limit.least), self._unit) * (part if limit.least > 0 else 1)
            least = math.ceil(asked) if limit.counts(HOURS) else math.floor(asked)
        if limit.most is not None:
            most = ticks(limit.most) // self._unit
            most = math.ceil(most * part) if most < 0 else most
        return least, most

    def _sum(self, dates: abc.Sequence[int]) -> _Count:
        """A total's amounts cannot be negative, so with a `minus` every code's is 1 higher."""
        lift, choices = int(bool(self._limit.minus)), self._horizon.ward.code_table.choices
        amounts = {code: self._amounts.get(code, 0) + lift for code in choices}
        settled = [self._settled[date] for date in dates if date in self._settled]
        window, free = [date for date in dates if date >= 0], len(dates) - len(settled)
        away = (len(window) - free) * amounts[OFF]  # since to a solver those are days off
        return _Count(
            Total(amounts, window),
            offset=sum(self._amounts.get(code, 0) for code in settled) - away - lift * free,
            lowest=away + free * min(lift, *amounts.values()),
            highest=away + free * max(amounts.values()),
        )

    def _weekends(self, dates: abc.Sequence[int]) -> _Count:
        before, window = weekends_in(self._horizon, self._nurse, dates)
        free = {monday_of(self._horizon, date) for date in window if date not in self._settled}
        return _Count(Total(self._amounts, window, per_stretch=True), before, 0, len(free))

    def _occurrences(self, dates: abc.Sequence[int]) -> _Count:
        horizon, steps, settled = self._horizon, self._steps, self._settled
        choices = horizon.ward.code_table.choices

        def may_occur(start: int) -> bool:
            return start + len(steps) <= horizon.days and all(
                settled[date] in step if date in settled else not step.isdisjoint(choices)
                for date, step in enumerate(steps, start)
            )

        possible = list(filter(may_occur, dates))
        starts = [start for start in possible if start + len(steps) > 0]
        spans = [range(max(start, 0), start + len(steps)) for start in starts]
        pattern = Sequence(steps, starts=starts)
        sequences = placed(pattern, horizon.ward.code_table, self._earlier, self._idle)
        return _Count(
            Total({}, set[int]().union(*spans), sequences=sequences),
            offset=len(possible) - len(starts),
            lowest=sum(settled.keys() >= set(span) for span in spans),
            highest=len(starts),
        )
