"""What a week costs a nurse: her pattern (stage 2), then her earlies and lates (stage 3)."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache, cached_property
from operator import contains

import numpy as np

from ward_model.messages.clauses import Costs
from ward_model.messages.message import Message
from ward_model.problems.patterns import Ints
from ward_model.problems.period.terms import CodeSet, Sequence
from ward_model.roster.history import MOST_AHEAD, Burden
from ward_model.rules.cells import named_request
from ward_model.rules.soft_runs import NEEDLESS_SHIFT, lone_days, long_runs
from ward_model.rules.weekly_contract import extra_shifts
from ward_model.shifts import EARLY, GRANTING, LATE, NIGHT, OFF, WORKED, dates_from, is_weekend
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.ward.settings import Weights
from ward_model.weekly.legality import days_away, diary_of
from ward_model.weekly.matcher import Stretch, rest_of, stretch_after
from ward_model.weekly.needless import ALL_SLOTS, needless_shifts
from ward_model.weekly.outlook import (
    PatternRequest,
    later_request_costs,
    pattern_request,
    soft_requests,
)
from ward_model.weekly.patterns import ALL_DAYS, DAY_CODES, legal_patterns

WORST_COST = 100
EVERY_SHIFT = (frozenset(WORKED),) * 7

_COUNT = np.array([days.bit_count() for days in range(ALL_DAYS + 1)])
_LAST_RUN = np.array([7 - (~on & ALL_DAYS).bit_length() for on in range(ALL_DAYS + 1)])


@dataclass(frozen=True)
class Preferences:
    """One nurse's likes and dislikes in one week.

    `earlier` has her codes before it, and `demanded` the shifts that each day has any demand for.
    """

    ward: Ward
    nurse: Nurse
    start: date
    earlier: tuple[str, ...] = ()
    burden: Burden = field(default_factory=Burden)
    demanded: tuple[frozenset[str], ...] = EVERY_SHIFT

    @property
    def before(self) -> str:
        """Her code on the day before the week, or "" if it is unknown."""
        return "".join(self.earlier[-1:])

    @cached_property
    def stretch(self) -> Stretch:
        return stretch_after(self.earlier, rest_of(self.ward))

    def pattern_costs(self, patterns: Collection[int]) -> dict[int, int]:
        """Costs from 0 to 100: the sum of the parts, less that of her best pattern, and capped."""
        if not patterns:
            return {}
        sums = np.sum([points for _, points in self._parts(patterns)], axis=0)
        return dict(zip(patterns, np.minimum(sums - sums.min(), WORST_COST).tolist(), strict=True))

    def parts(self, pattern: int) -> Counter[Message]:
        """What is wrong with the pattern, with the points for each."""
        parts = Counter[Message]()
        for what, (points,) in self._parts([pattern]):
            parts[what] += int(points)
        return +parts

    @cached_property
    def needless(self) -> dict[int, tuple[int, int]]:
        """See `needless_shifts`."""
        ward, nurse = self.ward, self.nurse
        demanded = sum(
            bool(codes & DAY_CODES) << day | (NIGHT in codes) << 7 + day
            for day, codes in enumerate(self.demanded)
        )
        if demanded == ALL_SLOTS and not nurse.mixed:
            return {}
        requested = 0
        for day, codes in enumerate(self._requested):
            requested |= bool(codes & DAY_CODES) << day | (NIGHT in codes) << 7 + day
        unmet = {
            pattern: self._later.get(pattern, 0)
            + sum(
                request.price
                for _, request in self._wishes
                if bool(pattern & request.slots) != request.works
            )
            for pattern in legal_patterns(
                diary_of(ward, nurse, self.start), self.stretch, rest_of(ward)
            )
        }
        extra = extra_shifts(nurse, sum(days_away(ward, nurse, self.start)))
        return needless_shifts(unmet, demanded, requested, extra)

    def shift_prices(self) -> tuple[dict[str, int], ...]:
        """For each day, what an early or a late costs in requests, and for having no demand."""
        prices = tuple({EARLY: 0, LATE: 0} for _ in range(7))
        for day, request, price in self._requests:
            refusing = [code for code in (EARLY, LATE) if code not in GRANTING[request.word]]
            if len(refusing) == 1:
                prices[day][refusing[0]] += price
        if self.demanded != EVERY_SHIFT:
            weights = self.ward.weights
            outweighing = WORST_COST + 3 * weights.uneven_mix + weights.short_break
            usual = DAY_CODES & frozenset[str]().union(*self.demanded)
            for day, codes in enumerate(self.demanded):
                asked = codes & DAY_CODES or usual or DAY_CODES
                for code in DAY_CODES - asked:
                    prices[day][code] += outweighing * (self._requested[day] & DAY_CODES != {code})
        return prices

    def last_late_price(self) -> int:
        """What a late on the last day costs, if she has asked for an early on the day after."""
        requests = self.ward.requests_on(self.nurse.id, self.start + timedelta(7))
        return sum(
            WORST_COST
            if request.strength == "must"
            else self.ward.weights.request(request.strength)
            for request in requests
            if request.want == "early"
        )

    def _parts(self, listed: Collection[int]) -> list[tuple[Message, Ints]]:
        weights, patterns = self.ward.weights, np.fromiter(listed, np.int64)
        days, nights = patterns & ALL_DAYS, patterns >> 7
        on, code_table = days | nights, self.ward.code_table
        night_blocks = _COUNT[nights & ~(nights << 1)]
        weekend = _COUNT[on & self._weekend]
        parts = [
            # A lone day at the end of the week before was not this week's choice.
            *(
                (name, _cost(sequence, self.earlier[-1:], patterns))
                for name, sequence in lone_days(weights, code_table).items()
            ),
            *(
                (Costs.LONG_RUN(), _cost(sequence, self.earlier, patterns))
                for sequence in long_runs(weights, code_table)
            ),
            (Costs.SPLIT_NIGHTS(), weights.split_nights * np.maximum(night_blocks - 1, 0)),
            (Costs.SPLIT_WEEKEND(), weights.split_weekend * (weekend == 1)),
        ]
        if side := self.nurse.prefers:
            disliked = nights if side == "days" else days
            parts.append((Costs.PREFERS(side=side), weights.disliked_side * (disliked > 0)))
        if self.burden.nights or self.burden.nights_in_hand is not None:
            parts.append((Costs.RECENT_NIGHTS(), self._night_prices()[_COUNT[nights]]))
        if price := round(weights.recent_weekends * self.burden.weekends):
            parts.append((Costs.RECENT_WEEKENDS(), price * (weekend > 0)))
            parts.append((Costs.NO_WEEKEND_NEXT(), price * self._costs_next_weekend(on)))
        parts += [
            (name, request.price * ((patterns & request.slots > 0) != request.works))
            for name, request in self._wishes
        ]
        parts += [(name, price * (days & both == both)) for name, both, price in self._spoiled()]
        if self._later:
            later = [self._later.get(pattern, 0) for pattern in listed]
            parts.append((Costs.LATER_REQUESTS(), np.array(later)))
        if self.needless:
            counts = np.array([self.needless.get(pattern, (0, 0)) for pattern in listed])
            parts.append((Costs.NEEDLESS_SHIFTS(), counts @ (NEEDLESS_SHIFT, 1)))
        return parts

    def _spoiled(self) -> Iterator[tuple[Message, int, int]]:
        """Requests for a late before a day that has only earlies, or an early after only lates.

        Stage 3 would refuse one if she worked both days, which are given as a mask.
        """
        for day, request, price in self._requests:
            code, beside = (LATE, day + 1) if request.want == "late" else (EARLY, day - 1)
            watched = request.want in ("early", "late") and self.ward.rules.quick_returns != "allow"
            if watched and 0 <= beside < 7:
                open_to_her = self.demanded[beside] | self._requested[beside]
                if open_to_her & DAY_CODES == DAY_CODES - {code}:
                    yield (
                        Costs.REQUEST(request=named_request(self.ward, request)),
                        1 << day | 1 << beside,
                        price,
                    )

    def _night_prices(self) -> Ints:
        """By number of nights. Her longest week of them costs the weight for each week ahead."""
        weight, burden = self.ward.weights.recent_nights, self.burden
        nights = np.arange(8)
        ahead = burden.nights * nights / max(self.nurse.most_nights, 1)
        if burden.nights_in_hand is not None:
            ahead += np.maximum(nights - burden.nights_in_hand, 0)
        return np.array(np.rint(weight * np.minimum(ahead, MOST_AHEAD)), np.int64)

    def _costs_next_weekend(self, on: Ints) -> Ints:
        """On days, a full-timer gets a weekend off only by working all five weekdays."""
        five_days = self.nurse.days == 5 and not self.start.weekday()
        too_long = _LAST_RUN[on] + 5 > self.ward.rules.max_consecutive_days
        return np.array(too_long & five_days, np.int64)

    @cached_property
    def _weekend(self) -> int:
        return sum(
            1 << index for index, day in enumerate(dates_from(self.start, 7)) if is_weekend(day)
        )

    @cached_property
    def _requests(self) -> list[tuple[int, Request, int]]:
        weights = self.ward.weights
        extra = round(weights.recent_requests * self.burden.unmet_requests)
        requests = soft_requests(self.ward, self.nurse, self.start)
        return [(day, request, weights.request(request.rank) + extra) for day, request in requests]

    @cached_property
    def _requested(self) -> list[set[str]]:
        """The shifts that she has asked for on each day, at any strength."""
        requests = (self.ward.requests_on(self.nurse.id, day) for day in dates_from(self.start, 7))
        return [
            {code for request in own if request.needs_shift for code in GRANTING[request.word]}
            for own in requests
        ]

    @cached_property
    def _wishes(self) -> list[tuple[Message, PatternRequest]]:
        return [
            (
                Costs.REQUEST(request=named_request(self.ward, request)),
                pattern_request(request, day, price),
            )
            for day, request, price in self._requests
        ]

    @cached_property
    def _later(self) -> Mapping[int, int]:
        return later_request_costs(self.ward, self.nurse, self.start, self.stretch)


def _cost(sequence: Sequence, earlier: tuple[str, ...], patterns: Ints) -> Ints:
    """What each pattern pays for the sequence's occurrences that end within its week."""
    steps = sequence.steps
    begun = tuple(
        len(earlier) >= done and all(map(contains, steps, earlier[-done:]))
        for done in range(1, len(steps))
    )
    return (sequence.cost or 0) * _occurrences(steps, begun)[patterns]


@cache
def _occurrences(steps: tuple[CodeSet, ...], begun: tuple[bool, ...]) -> Ints:
    """By pattern. `begun` says whether the days before it match one step, two steps and so on."""
    patterns = np.arange(ALL_SLOTS + 1)
    days, nights = patterns & ALL_DAYS, patterns >> 7
    off, ends = (days | nights) ^ ALL_DAYS, np.full_like(patterns, ALL_DAYS)
    for step, going_on in zip(steps, (True, *begun), strict=True):
        matching = days * (EARLY in step) | nights * (NIGHT in step) | off * (OFF in step)
        ends = (ends << 1 | going_on) & matching
    return np.array(_COUNT[ends], np.int64)


def uneven_cost(earlies: int, lates: int, weights: Weights) -> int:
    """Nothing for an even mix, then more for each further shift that would have to be swapped."""
    swaps = abs(earlies - lates) // 2
    return weights.uneven_mix * swaps * (swaps + 1) // 2


def short_break_cost(code: str, before: str, after: str, weights: Weights) -> int:
    """An early after a day off, or a late before one, cuts the break short. "" is unknown."""
    beside = before if code == EARLY else after
    return weights.short_break * (beside not in ("", *WORKED))
