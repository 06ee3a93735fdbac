"""What a week costs a nurse: her pattern (stage 2), then her earlies and lates (stage 3)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cache, cached_property

from ward_model.history import Burden
from ward_model.patterns import ALL_DAYS, days_of, nights_of, pattern_of
from ward_model.settings import Weights
from ward_model.shifts import EARLY, GRANTING, LATE, OFF, WORKED, dates_from, is_weekend
from ward_model.ward import Nurse, Request, Ward
from ward_model.wording import request_text

WORST_COST = 100
EASY_RUN, EASY_NIGHTS = 5, 4  # the longest runs that cost nothing


@dataclass(frozen=True)
class Tastes:
    """One nurse's likes and dislikes in one week. `earlier` has her codes before it."""

    ward: Ward
    nurse: Nurse
    start: date
    earlier: tuple[str, ...] = ()
    burden: Burden = field(default_factory=Burden)

    @property
    def before(self) -> str:
        """Her code on the day before the week, or "" if it is unknown."""
        return "".join(self.earlier[-1:])

    def pattern_costs(self, patterns: Iterable[int]) -> dict[int, int]:
        """Costs from 0 to 100: the sum of the parts, less that of her best pattern, and capped."""
        sums = {pattern: sum(self.parts(pattern).values()) for pattern in patterns}
        best = min(sums.values(), default=0)
        return {pattern: min(total - best, WORST_COST) for pattern, total in sums.items()}

    def parts(self, pattern: int) -> dict[str, int]:
        """What is wrong with the pattern, by name, with the points for each."""
        weights, burden = self.ward.weights, self.burden
        days, nights = days_of(pattern), nights_of(pattern)
        on = days | nights
        # Bit d speaks of the day before day d, or the day after. An unknown day is neither.
        on_before, off_before = on << 1 | (self.before in WORKED), (~on << 1) & ALL_DAYS
        off_before |= bool(self.before) and self.before not in WORKED
        on_after, off_after = on >> 1, (~on & ALL_DAYS) >> 1
        on_earlier, nights_earlier = self._last_days
        overrun = _past(EASY_RUN, on, on_earlier) + _past(EASY_NIGHTS, nights, nights_earlier)
        night_blocks = (nights & ~(nights << 1)).bit_count()
        weekend = (on & self._weekend).bit_count()
        weekend_price = round(weights.recent_weekends * burden.weekends)
        disliked = {"days": nights, "nights": days, None: 0}[self.nurse.prefers]
        parts = {
            "lone shifts": weights.lone_shift * (on & off_before & off_after).bit_count(),
            "lone days off": weights.lone_day_off * (~on & on_before & on_after).bit_count(),
            "long run": weights.long_run * overrun,
            "split nights": weights.split_nights * max(night_blocks - 1, 0),
            "split weekend": weights.split_weekend * (weekend == 1),
            f"prefers {self.nurse.prefers}": weights.disliked_side * bool(disliked),
            "recent nights": round(weights.recent_nights * burden.night_weeks) * bool(nights),
            "recent weekends": weekend_price * bool(weekend),
            "no weekend off next week": weekend_price * self._costs_next_weekend(on),
        }
        for name, slots, wanted, price in self._wishes:
            if bool(pattern & slots) != wanted:
                parts[name] = parts.get(name, 0) + price
        return {name: points for name, points in parts.items() if points}

    def shift_prices(self) -> tuple[dict[str, int], ...]:
        """For each day, what an early or a late costs in requests for the other one."""
        prices = tuple({EARLY: 0, LATE: 0} for _ in range(7))
        for day, request, price in self._requests:
            refusing = [x for x in (EARLY, LATE) if x not in GRANTING[request.want]]
            if len(refusing) == 1:
                prices[day][refusing[0]] += price
        return prices

    def _costs_next_weekend(self, on: int) -> bool:
        """On days, a full-timer gets a weekend off only by working all five weekdays."""
        last_run = 7 - (~on & ALL_DAYS).bit_length()
        five_days = self.nurse.days == 5 and not self.start.weekday()
        return five_days and last_run + 5 > self.ward.rules.max_consecutive_days

    @cached_property
    def _last_days(self) -> tuple[int, int]:
        """The shifts, and the nights, of the seven days before the week."""
        pattern = pattern_of(((OFF,) * 7 + self.earlier)[-7:])
        return days_of(pattern) | nights_of(pattern), nights_of(pattern)

    @cached_property
    def _weekend(self) -> int:
        return sum(1 << index for index, x in enumerate(dates_from(self.start, 7)) if is_weekend(x))

    @cached_property
    def _requests(self) -> list[tuple[int, Request, int]]:
        weights = self.ward.weights
        extra = round(weights.recent_requests * self.burden.unmet_requests)
        return [
            (index, request, weights.request(request.strength) + extra)
            for index, day in enumerate(dates_from(self.start, 7))
            for request in self.ward.requests_on(self.nurse.id, day)
            if request.strength != "must" and not self.ward.leave_on(self.nurse.id, day)
        ]

    @cached_property
    def _wishes(self) -> list[tuple[str, int, bool, int]]:
        """Each request's name, its slots, whether she wants to work in them, and its price."""
        sides = {"off": 1 | 1 << 7, "night": 1 << 7, "no night": 1 << 7}
        sides |= {"no early": 0, "no late": 0}  # any pattern can grant these
        return [
            (f"asked for {request_text(x)}", sides.get(x.want, 1) << day, x.needs_shift, price)
            for day, x, price in self._requests
        ]


@cache
def _past(easy: int, week: int, week_before: int) -> int:
    """The days of the week that come after at least so many in a row. Both are masks of days."""
    run = fortnight = week << 7 | week_before
    for back in range(1, easy + 1):
        run &= fortnight << back
    return (run >> 7).bit_count()


def uneven_cost(earlies: int, lates: int, weights: Weights) -> int:
    """Nothing for an even mix, then more for each further shift that would have to be swapped."""
    swaps = abs(earlies - lates) // 2
    return weights.uneven_mix * swaps * (swaps + 1) // 2


def short_break_cost(code: str, before: str, after: str, weights: Weights) -> int:
    """An early after a day off, or a late before one, cuts the break short. "" is unknown."""
    beside = before if code == EARLY else after
    return weights.short_break * (beside not in ("", *WORKED))
