"""Each nurse's fair share of the nights and the weekends, as totals with a price.

Shares go by the shifts that each is due. Where a grade or a group must do more than that, as those
in charge may, its nurses' shares are set first and the others share what is left.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import fmean

from ward_model.demand import Need
from ward_model.roster import Past
from ward_model.rules.clauses import Clause, bounded
from ward_model.rules.contracts import own_ticks, ticks_due
from ward_model.rules.cover import least_work, team_of
from ward_model.rules.horizon import Horizon
from ward_model.ward import Nurse

SHIFTS_A_WEEKEND = 1.7  # of a weekend that is worked, since some are split
PREFERS_DAYS = 0.3  # of a share of nights
MOST_NIGHTS_MADE_UP, MOST_WEEKENDS_MADE_UP = 4, 1.5  # in one roster, for those before it


def fairness_clauses(horizon: Horizon) -> list[list[Clause]]:
    """For each nurse."""
    shifts = [_shifts_due(horizon, nurse) for nurse in horizon.nurses]
    return [
        [*x, *y] for x, y in zip(_nights(horizon, shifts), _weekends(horizon, shifts), strict=True)
    ]


def _nights(horizon: Horizon, shifts: Sequence[float]) -> list[list[Clause]]:
    """Nights are no burden to a nurse who prefers them, or who works nothing else."""
    ward, nights = horizon.ward, dict.fromkeys(horizon.ward.book.nights, 1)
    sharing, given = {}, {}
    for place, nurse in enumerate(horizon.nurses):
        own, most = _own_codes(horizon, nurse), shifts[place]
        if ward.book.weekly:
            most = nurse.most_nights * len(horizon.present(nurse)) / 7
        if own <= ward.book.nights or (nurse.prefers == "nights" and own & ward.book.nights):
            given[place] = most
        elif own & ward.book.nights and most:
            sharing[place] = most * (PREFERS_DAYS if nurse.prefers == "days" else 1)
    shares = _shares(horizon, range(horizon.days), nights, sharing, given)
    leads = _leads(horizon, lambda past: past.nights, MOST_NIGHTS_MADE_UP)
    clauses: list[list[Clause]] = [[] for _ in horizon.nurses]
    for place, share in shares.items():
        nurse, fair = horizon.nurses[place], max(share - leads[place], 0)
        least, most = round(fair) - 1, round(fair) + 1
        if ward.book.weekly and not nurse.mixed:  # her nights come a week at a time
            least = math.floor(fair / nurse.nights) * nurse.nights
            most = least + nurse.nights
        totals = bounded(nights, range(horizon.days), least, most, ward.weights.unfair_night)
        clauses[place] = [Clause("nights outside her fair share", x) for x in totals]
    return clauses


def _weekends(horizon: Horizon, shifts: Sequence[float]) -> list[list[Clause]]:
    ward, dates = horizon.ward, horizon.weekend_dates()
    amounts = dict.fromkeys(ward.book.worked, 1)
    shares = _shares(horizon, dates, amounts, {i: x for i, x in enumerate(shifts) if x}, {})
    leads = _leads(horizon, lambda past: past.weekends, MOST_WEEKENDS_MADE_UP)
    clauses: list[list[Clause]] = [[] for _ in horizon.nurses]
    for place, share in shares.items():
        least = math.floor(max(share / SHIFTS_A_WEEKEND - leads[place], 0))
        least = min(
            least, len(set(horizon.present(horizon.nurses[place])).intersection(dates)) // 2
        )
        price = ward.weights.unfair_weekend
        totals = bounded(amounts, dates, least, least + 1, price, per_stretch=True)
        clauses[place] = [Clause("weekends outside her fair share", x) for x in totals]
    return clauses


def _own_codes(horizon: Horizon, nurse: Nurse) -> frozenset[str]:
    book, codes = horizon.ward.book, frozenset(own_ticks(horizon, nurse))
    if book.weekly and not nurse.mixed:
        return frozenset(x for x in codes if (nurse.nights if x in book.nights else nurse.days))
    return codes


def _shifts_due(horizon: Horizon, nurse: Nurse) -> float:
    if horizon.ward.book.weekly:
        usual = nurse.days or nurse.nights or min(map(sum, nurse.mixed), default=0)
        return usual * len(horizon.present(nurse)) / 7
    if nurse.hours is None:
        return 0
    usual_shift = max(fmean(own_ticks(horizon, nurse).values()), 1)
    return max(float(ticks_due(horizon, nurse)), 0) / usual_shift


def _shares(
    horizon: Horizon,
    dates: Iterable[int],
    amounts: Mapping[str, int],
    sharing: Mapping[int, float],
    given: Mapping[int, float],
) -> dict[int, float]:
    """The shifts that fall to those `sharing` by these weights, beside those that are `given`."""
    teams: dict[frozenset[int], list[Need]] = defaultdict(list)
    for need in (x for x in horizon.needs if x.is_required):
        teams[team_of(horizon, need)].append(need)
    teams.setdefault(frozenset(range(len(horizon.nurses))), [])
    needed = {}
    for team in teams:
        within = [need for other in teams if other <= team for need in teams[other]]
        needed[team] = sum(least_work(within, date, amounts) for date in dates)

    shares: dict[int, float] = {}

    def rate(team: frozenset[int]) -> float:
        left = needed[team] - sum(shares.get(x, given.get(x, 0)) for x in team)
        return max(left, 0) / sum(sharing[x] for x in team if x in sharing and x not in shares)

    while waiting := [team for team in teams if (team & sharing.keys()) - shares.keys()]:
        hardest_pressed = max(waiting, key=rate)
        own = rate(hardest_pressed)
        shares = {x: min(own, 1) * sharing[x] for x in hardest_pressed & sharing.keys()} | shares
    return shares


def _leads(horizon: Horizon, count: Callable[[Past], int], most: float) -> list[float]:
    """What each has had in earlier rosters, beyond the mean of the nurses who are like her."""
    alike = defaultdict(list)
    for place, x in enumerate(horizon.nurses):
        alike[x.grade, x.hours, x.days, x.nights, x.mixed, x.works, x.groups, x.prefers].append(
            place
        )
    leads = [0.0] * len(horizon.nurses)
    for places in alike.values():
        pasts = [horizon.past(horizon.nurses[place].id) for place in places]
        rate = sum(map(count, pasts)) / max(sum(past.weeks for past in pasts), 1)
        for place, past in zip(places, pasts, strict=True):
            leads[place] = min(max(count(past) - rate * past.weeks, -most), most)
    return leads
