"""Each nurse's fair share of nights, weekends, public holidays and shifts, as priced totals.

Shares go by the shifts that each is due. Where a grade or a group must do more than that, as those
in charge may, its nurses' shares are set first and the others share what is left. What she has had
in earlier rosters, beyond her colleagues, comes off her share of this one.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from operator import attrgetter, itemgetter
from typing import NamedTuple

import numpy as np

from ward_model.messages.clauses import Costs
from ward_model.roster.model import Past
from ward_model.rules.clauses import Clause, bounded, rising
from ward_model.rules.cover import Role, least_work, team_of
from ward_model.rules.horizon import Horizon
from ward_model.rules.spare import EvenSpread
from ward_model.rules.workload import (
    Room,
    contracted_shifts,
    most_weekends,
    own_codes,
    room_for_shifts,
    works_as_needed,
)
from ward_model.ward.demand import Need
from ward_model.ward.model import Nurse

Team = frozenset[int]  # the indices of the nurses who count for a row of demand
Stretches = Sequence[Sequence[int]]  # of dates. Each counts once, as a weekend does

PREFERS_DAYS = 0.3  # of a share of nights
SPLIT_WEEKENDS = 1.05  # nurses at a weekend, for each that its busier day needs: some work one day
# Until so many weeks are remembered, a first step costs at most this part of its weight. No
# unfairness has built up yet, so a request may come before one that the next roster can make up.
SETTLED_WEEKS, EARLY_PART = 8, 0.5
ROUNDING = 1e-6  # so that a share of 7.9999999 is 8


class Measure(NamedTuple):
    """One thing that is shared, with what history remembers of it.

    Up to `most_made_up` of a lead is made up in one roster. The first one outside her share costs
    this `part` of the weight, and the price rises by as much again for so many `steps`.
    """

    cost: Costs
    earlier: Callable[[Past], int]
    most_made_up: float
    part: float
    steps: int


NIGHTS = Measure(Costs.UNFAIR_NIGHTS, lambda past: past.nights, 4, 0.5, 3)
WEEKENDS = Measure(Costs.UNFAIR_WEEKENDS, lambda past: past.weekends, 2, 2, 3)
HOLIDAYS = Measure(Costs.UNFAIR_HOLIDAYS, lambda past: past.holidays, 2, 1, 3)
SHIFTS = Measure(Costs.UNFAIR_SHIFTS, lambda past: past.shifts or 0, 4, 0.5, 4)


class Claim(NamedTuple):
    """A nurse's share is her `weight` times a rate that is common to her team, within her room."""

    weight: float
    room: Room


def fairness_clauses(horizon: Horizon, spreads: Sequence[EvenSpread]) -> list[list[Clause]]:
    """For each nurse."""
    return _Sharing(horizon, spreads).clauses()


class _Sharing:
    """Nurses go by their indices in `horizon.nurses`."""

    def __init__(self, horizon: Horizon, spreads: Sequence[EvenSpread]) -> None:
        self._horizon, self._ward, self._nurses = horizon, horizon.ward, horizon.nurses
        self._clauses: list[list[Clause]] = [[] for _ in self._nurses]
        self._codes = [own_codes(horizon, nurse) for nurse in self._nurses]
        self._teams: dict[Team, list[Need]] = defaultdict(list)
        required = (need for need in horizon.needs if need.is_required)
        for need in (*required, *(spread.as_need() for spread in spreads)):
            self._teams[team_of(horizon, need)].append(need)
        remembered = max((past.weeks for past in horizon.history), default=0)
        self._largest_part = EARLY_PART if remembered < SETTLED_WEEKS else math.inf
        self._pasts_of_like: dict[Hashable, list[Past]] = defaultdict(list)
        for nurse in self._nurses:
            self._pasts_of_like[nurse.likeness].append(horizon.past(nurse.id))
        self._teams.setdefault(frozenset(range(len(self._nurses))), [])

    def clauses(self) -> list[list[Clause]]:
        horizon, weights = self._horizon, self._ward.weights
        shifts = self._share_shifts()
        self._share_nights(shifts)
        weekends = defaultdict(list)
        for date in horizon.weekend_dates():
            weekends[date - horizon.weekday(date)].append(date)
        self._share_dates(WEEKENDS, weights.unfair_weekend, list(weekends.values()), shifts)
        holidays = [[date] for date, day in enumerate(horizon.dates) if self._ward.is_holiday(day)]
        self._share_dates(HOLIDAYS, weights.unfair_holiday, holidays, shifts)
        return self._clauses

    def _share_shifts(self) -> list[float]:
        """Among the nurses who have no hours. Returns the shifts that each nurse will have."""
        horizon, worked = self._horizon, self._ward.code_table.worked
        claims, contracted = {}, {}
        for index, nurse in enumerate(self._nurses):
            if works_as_needed(horizon, nurse):
                room = room_for_shifts(horizon, nurse, worked)
                claims[index] = Claim(len(horizon.present(nurse)), room)
            else:
                contracted[index] = contracted_shifts(horizon, nurse)
        every_date = [[date] for date in range(horizon.days)]
        shares = self._shares(worked, every_date, claims, contracted) if claims else {}
        for index, fair in self._less_leads(SHIFTS, shares, claims).items():
            # Beside contracted staff the work that is left is in doubt, so none is made for her.
            least = 0 if contracted else _whole(fair)
            price, dates = self._ward.weights.unfair_shift, range(horizon.days)
            self._add(index, SHIFTS, worked, dates, (least, _whole(fair) + 1), price)
        return [contracted.get(index, shares.get(index, 0)) for index in range(len(self._nurses))]

    def _share_nights(self, shifts: Sequence[float]) -> None:
        """Nights are no burden to a nurse who prefers them, or who works nothing else."""
        horizon, code_table, price = (
            self._horizon,
            self._ward.code_table,
            self._ward.weights.unfair_night,
        )
        claims, willing, in_shifts = {}, {}, not self._ward.kind.counts_hours
        for index, (nurse, codes) in enumerate(zip(self._nurses, self._codes, strict=True)):
            if codes.isdisjoint(code_table.nights):
                continue
            least, most = room_for_shifts(horizon, nurse, code_table.nights)
            weight = shifts[index]
            if in_shifts:
                weight = nurse.most_nights * len(horizon.present(nurse)) / 7
            if codes <= code_table.nights or nurse.prefers == "nights":
                willing[index] = min(weight, most)
            else:
                room = Room(min(least, weight), min(most, weight))
                claims[index] = Claim(weight * (PREFERS_DAYS if nurse.prefers else 1), room)
        dates = range(horizon.days)
        shares = self._shares(code_table.nights, [[date] for date in dates], claims, willing)
        for index, fair in self._less_leads(NIGHTS, shares, claims).items():
            nurse = self._nurses[index]
            if in_shifts and not nurse.mixed:  # her nights come a week at a time
                least = _whole(max(fair, 0) / nurse.nights) * nurse.nights
                amounts = dict.fromkeys(code_table.nights, 1)
                for total in bounded(amounts, dates, least, least + nurse.nights, price):
                    self._clauses[index].append(Clause(NIGHTS.cost(), total))
            else:
                self._add(
                    index, NIGHTS, code_table.nights, dates, (_whole(fair), _whole(fair) + 1), price
                )

    def _share_dates(
        self, measure: Measure, price: int, stretches: list[list[int]], shifts: Sequence[float]
    ) -> None:
        """Each stretch of dates, such as a weekend, counts once if she works any of it."""
        horizon, worked = self._horizon, self._ward.code_table.worked
        claims, open_dates = {}, {}
        for index, nurse in enumerate(self._nurses if stretches and price else ()):
            present = set(horizon.present(nurse))
            earlier = horizon.past(nurse.id).last_shifts
            if measure is WEEKENDS and stretches[0] == [0] and {*earlier[-1:]} & {*worked}:
                present.discard(0)  # the roster before has counted this weekend
            free = [
                dates
                for dates in stretches
                if any(self._may_work(index, date) for date in present.intersection(dates))
            ]
            most = min(
                len(free), most_weekends(horizon, nurse) if measure is WEEKENDS else math.inf
            )
            claims[index] = Claim(shifts[index], Room(0, most))
            open_dates[index] = [date for dates in free for date in dates]
        scale = SPLIT_WEEKENDS if measure is WEEKENDS else 1
        shares = self._shares(worked, stretches, claims, {}, scale)
        for index, fair in self._less_leads(measure, shares, claims).items():
            least = min(_whole(fair), math.floor(claims[index].room.most))
            self._add(index, measure, worked, open_dates[index], (least, _whole(fair) + 1), price)
            if measure is HOLIDAYS and self._has_had_more(index, measure):
                # The next holiday may be months away, so a gap that opens now would last.
                amounts, half = dict.fromkeys(worked, 1), price // 2
                for total in bounded(amounts, open_dates[index], 0, _whole(fair), half):
                    self._clauses[index].append(Clause(Costs.HOLIDAYS_OUT_OF_TURN(), total))

    def _has_had_more(self, index: int, measure: Measure) -> bool:
        """Than some like nurse who has been on the ward for as long."""
        past = self._horizon.past(self._nurses[index].id)
        return any(
            other.weeks >= past.weeks and measure.earlier(other) < measure.earlier(past)
            for other in self._pasts_of_like[self._nurses[index].likeness]
        )

    def _may_work(self, index: int, date: int) -> bool:
        """A shift that the ward asks for, as far as her contract and `must` requests go."""
        horizon = self._horizon
        codes = {code for code in self._codes[index] if date in horizon.asked_dates[code]}
        for request in self._ward.requests_on(self._nurses[index].id, horizon.dates[date]):
            if request.strength == "must":
                codes &= self._ward.granting(request)
        return bool(codes)

    def _add(
        self,
        index: int,
        measure: Measure,
        codes: Iterable[str],
        dates: Sequence[int],
        fair: tuple[int, int],
        price: int,
    ) -> None:
        amounts, steps = dict.fromkeys(codes, 1), range(measure.steps)
        a_step = math.ceil(price * min(measure.part, self._largest_part))
        least, most = fair
        if any(change.starts in self._horizon.dates[1:] for change in self._nurses[index].changes):
            least = 0  # her share is of all the dates, but she may count for only some of them
        if asked_for := self._asked_for(index, frozenset(codes), dates, measure):
            most = max(most, asked_for)  # what she has asked for is no burden to her
        totals = rising(amounts, dates, least, most, a_step, steps, per_stretch=measure is WEEKENDS)
        self._clauses[index] += [Clause(measure.cost(), total) for total in totals]

    def _asked_for(
        self, index: int, codes: frozenset[str], dates: Sequence[int], measure: Measure
    ) -> int:
        """On how many of the dates, or weekends, only one of these codes grants her request."""
        horizon, nurse = self._horizon, self._nurses[index]
        wanted = {
            date - horizon.weekday(date) if measure is WEEKENDS else date
            for date in dates
            for request in self._ward.requests_on(nurse.id, horizon.dates[date])
            if self._ward.granting(request) <= codes
        }
        return len(wanted)

    def _shares(
        self,
        codes: Collection[str],
        stretches: Stretches,
        claims: Mapping[int, Claim],
        settled: Mapping[int, float],
        scale: float = 1,
    ) -> dict[int, float]:
        """What falls to those with `claims`, beside the work of others that is `settled`."""
        sharing = {index for index, claim in claims.items() if claim.weight > 0}
        if not sharing:
            return {}
        needed = {team: scale * self._needed(team, codes, stretches) for team in self._teams}
        allowed = {team: scale * most for team, most in self._allowed(codes, stretches).items()}
        shares: dict[int, float] = {}

        def rates(work: Mapping[Team, float]) -> dict[Team, float]:
            """For each team that has nurses left, the rate at which they do its work."""
            return {
                team: _rate(
                    [claims[index] for index in waiting],
                    whole - sum(shares.get(index, settled.get(index, 0)) for index in team),
                )
                for team, whole in work.items()
                if (waiting := (team & sharing) - shares.keys())
            }

        while least_rates := rates(needed):
            team, rate = max(least_rates.items(), key=itemgetter(1))
            # Within the hardest pressed team, any that has no room for so much is settled first.
            most_rates = rates({part: most for part, most in allowed.items() if part <= team})
            team, rate = min([(team, rate), *most_rates.items()], key=itemgetter(1))
            for index in sorted((team & sharing) - shares.keys()):
                weight, (least, most) = claims[index]
                shares[index] = min(max(rate * weight, least), most)
        return shares

    def _needed(self, team: Team, codes: Collection[str], stretches: Stretches) -> int:
        """The fewest of these shifts that the team must work, on each stretch's busiest date."""
        amounts = dict.fromkeys(codes, 1)
        within = [need for other, needs in self._teams.items() if other <= team for need in needs]
        return sum(max(least_work(within, date, amounts) for date in dates) for dates in stretches)

    def _allowed(self, codes: Collection[str], stretches: Stretches) -> dict[Team, float]:
        """The most, for each team that has a hard most on all of these shifts that have demand."""
        horizon, allowed = self._horizon, dict[Team, float]()
        asked = {code for code in codes if horizon.asked_dates[code]}
        for need in horizon.needs:
            if need.row.is_hard and None not in need.most and asked <= set(need.row.shifts):
                team = team_of(horizon, need)
                most = sum(max(need.most[date] or 0 for date in dates) for dates in stretches)
                allowed[team] = min(most, allowed.get(team, most))
        return allowed

    def _less_leads(
        self, measure: Measure, shares: Mapping[int, float], claims: Mapping[int, Claim]
    ) -> dict[int, float]:
        """Each share, less her lead over like nurses, and less theirs over all in her role."""
        horizon = self._horizon
        nurses = {index: self._nurses[index].on(horizon.dates[-1]) for index in shares}
        pasts = {index: horizon.past(nurse.id) for index, nurse in nurses.items()}

        def expected(
            likeness: Callable[[Nurse], Hashable], size: Callable[[int], float]
        ) -> dict[int, float]:
            """What each would have had, if those who are alike had shared by size and weeks."""
            had, room = defaultdict[Hashable, float](float), defaultdict[Hashable, float](float)
            for index, nurse in nurses.items():
                had[likeness(nurse)] += measure.earlier(pasts[index])
                room[likeness(nurse)] += size(index) * pasts[index].weeks
            return {
                index: had[likeness(nurse)]
                * size(index)
                * pasts[index].weeks
                / (room[likeness(nurse)] or 1)
                for index, nurse in nurses.items()
            }

        def weight_a_date(index: int) -> float:
            return claims[index].weight / max(len(horizon.present(self._nurses[index])), 1)

        if not any(past.weeks for past in pasts.values()):
            return dict(shares)
        among_like, in_role = (
            expected(attrgetter("likeness"), lambda _: 1),
            expected(_role, weight_a_date),
        )
        return {
            index: share
            - _within(measure.earlier(pasts[index]) - among_like[index], measure.most_made_up)
            - _within(among_like[index] - in_role[index], measure.most_made_up / 2)
            for index, share in shares.items()
        }


def _rate(claims: Sequence[Claim], work: float) -> float:
    """The one at which the shares add up to the work, or come as near as their rooms allow."""
    weights, leasts, mosts = np.array([(claim.weight, *claim.room) for claim in claims]).T
    # The sum of the shares is piecewise linear in the rate, and bends where one meets a limit.
    bends = np.unique(np.concatenate([leasts / weights, mosts / weights]))
    sums = np.clip(np.outer(bends, weights), leasts, mosts).sum(axis=1)
    return float(np.interp(work, sums, bends))


def _role(nurse: Nurse) -> Hashable:
    return Role(nurse.grade, tuple(sorted(nurse.groups)))


def _within(lead: float, most: float) -> float:
    return min(max(lead, -most), most)


def _whole(share: float) -> int:
    return math.floor(share + ROUNDING)
