"""What the end of one week costs a nurse in her requests for the next weeks."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from ward_model.shifts import dates_from
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.weekly.legality import LOOK_AHEAD_WEEKS, diaries_after, diary_of
from ward_model.weekly.matcher import RestRules, Stretch, rest_of
from ward_model.weekly.patterns import Diary, legal_patterns

_SLOTS = {"off": 1 | 1 << 7, "night": 1 << 7, "no night": 1 << 7, "no early": 0, "no late": 0}


class PatternRequest(NamedTuple):
    """A request as a pattern sees it: to work in one of these slots, or in none of them."""

    slots: int
    works: bool
    price: int


def pattern_request(request: Request, day: int, price: int) -> PatternRequest:
    return PatternRequest(_SLOTS.get(request.word, 1) << day, request.needs_shift, price)


def soft_requests(ward: Ward, nurse: Nurse, start: date) -> list[tuple[int, Request]]:
    """Her requests with a strength in the week from `start`, each with its day."""
    return [
        (index, request)
        for index, day in enumerate(dates_from(start, 7))
        for request in ward.requests_on(nurse.id, day)
        if request.strength != "must" and not ward.leave_on(nurse.id, day)
    ]


def later_request_costs(
    ward: Ward, nurse: Nurse, start: date, before: Stretch
) -> Mapping[int, int]:
    """For each pattern that must cost her some later requests, their price."""
    requests = tuple(
        tuple(
            pattern_request(request, day, ward.weights.request(request.rank))
            for day, request in soft_requests(ward, nurse, start + timedelta(7 * week))
        )
        for week in range(1, LOOK_AHEAD_WEEKS + 1)
    )
    while requests and not requests[-1]:
        requests = requests[:-1]
    if not requests:
        return {}
    legal = legal_patterns(diary_of(ward, nurse, start), before, rest_of(ward))
    ahead = diaries_after(ward, nurse, start, len(requests))
    prices = {end: _least_unmet(end, ahead, requests, rest_of(ward)) for end in set(legal.values())}
    least = min((price for price in prices.values() if price is not None), default=0)
    return {
        pattern: price - least
        for pattern, end in legal.items()
        if (price := prices[end] or 0) > least
    }


@lru_cache(maxsize=8192)
def _least_unmet(
    before: Stretch,
    ahead: tuple[Diary, ...],
    requests: tuple[tuple[PatternRequest, ...], ...],
    rules: RestRules,
) -> int | None:
    """The price of the requests that her best legal weeks leave unmet. None if she has none."""
    if not ahead:
        return 0
    least = None
    for pattern, end in legal_patterns(ahead[0], before, rules).items():
        price = sum(
            request.price
            for request in requests[0]
            if bool(pattern & request.slots) != request.works
        )
        if least is None or price < least:
            later = _least_unmet(end, ahead[1:], requests[1:], rules)
            if later is not None and (least is None or price + later < least):
                least = price + later
        if least == 0:
            break
    return least
