"""Dividing the work that the demand calls for among nurses, by their claims and their history.

Where a grade or a group must do more than its part, as those in charge may, its nurses' shares are
set first and the others share what is left.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from operator import attrgetter, itemgetter
from typing import NamedTuple

import numpy as np

from ward_model.roster.model import Past
from ward_model.rules.cover import Role, least_work, team_of
from ward_model.rules.horizon import Horizon
from ward_model.rules.spare import EvenSpread
from ward_model.rules.workload import Room
from ward_model.ward.demand import Need, is_for_all
from ward_model.ward.model import Nurse

Team = frozenset[int]  # the indices of the nurses who count for a row of demand
Stretches = Sequence[Sequence[int]]  # of dates. Each counts once, as a weekend does


class Claim(NamedTuple):
    """A nurse's share is her `weight` times a rate that is common to her team, within her room."""

    weight: float
    room: Room


class Demands:
    """The ward's hard demand and its even spread of spare cover, by the teams that must meet it."""

    def __init__(self, horizon: Horizon, spreads: Sequence[EvenSpread]) -> None:
        self._horizon, self._everybody = horizon, frozenset(range(len(horizon.nurses)))
        self._teams: dict[Team, list[Need]] = defaultdict(list)
        required = (need for need in horizon.needs if need.is_required)
        for need in (*required, *(spread.as_need() for spread in spreads)):
            self._teams[team_of(horizon, need)].append(need)
        self._teams.setdefault(self._everybody, [])

    def shares(
        self,
        codes: Collection[str],
        stretches: Stretches,
        claims: Mapping[int, Claim],
        settled: Mapping[int, float],
        scale: float = 1,
        in_all: float = 0,
    ) -> dict[int, float]:
        """What falls to those with `claims`, beside the work of others that is `settled`.

        The work is what the demand forces, times the `scale`, or else so much `in_all`.
        """
        sharing = {index for index, claim in claims.items() if claim.weight > 0}
        if not sharing:
            return {}
        needed = {team: scale * self._needed(team, codes, stretches) for team in self._teams}
        needed[self._everybody] = max(needed[self._everybody], in_all)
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

    def expected(self, codes: Collection[str], date: int) -> float:
        """About how many will have these codes. A row for several shifts is spread over them."""
        on_duty, ward = defaultdict[str, float](float), self._horizon.ward
        full = {
            code
            for need in self._horizon.needs
            if is_for_all(ward, need.row) and need.most[date] == need.least[date]
            for code in need.row.shifts
        }
        needs = (need for needs in self._teams.values() for need in needs)
        for need in sorted(needs, key=lambda need: len(need.row.shifts)):
            missing = need.least[date] - sum(on_duty[code] for code in need.row.shifts)
            with_room = [code for code in need.row.shifts if code not in full] or need.row.shifts
            for code in with_room:
                on_duty[code] += max(missing, 0) / len(with_room)
        return sum(on_duty[code] for code in codes)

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


def less_leads(
    horizon: Horizon,
    earlier: Callable[[Past], int],
    most_made_up: float,
    shares: Mapping[int, float],
    claims: Mapping[int, Claim],
) -> dict[int, float]:
    """Each share, less her lead over like nurses, and less theirs over all in her role."""
    nurses = {index: horizon.nurses[index].on(horizon.dates[-1]) for index in shares}
    pasts = {index: horizon.past(nurse.id) for index, nurse in nurses.items()}

    def expected(
        likeness: Callable[[Nurse], Hashable], size: Callable[[int], float]
    ) -> dict[int, float]:
        """What each would have had, if those who are alike had shared by size and weeks."""
        had, room = defaultdict[Hashable, float](float), defaultdict[Hashable, float](float)
        for index, nurse in nurses.items():
            had[likeness(nurse)] += earlier(pasts[index])
            room[likeness(nurse)] += size(index) * pasts[index].weeks
        return {
            index: had[likeness(nurse)]
            * size(index)
            * pasts[index].weeks
            / (room[likeness(nurse)] or 1)
            for index, nurse in nurses.items()
        }

    def weight_a_date(index: int) -> float:
        return claims[index].weight / max(len(horizon.present(horizon.nurses[index])), 1)

    if not any(past.weeks for past in pasts.values()):
        return dict(shares)
    among_like, in_role = (
        expected(attrgetter("likeness"), lambda _: 1),
        expected(_role, weight_a_date),
    )
    return {
        index: share
        - _within(earlier(pasts[index]) - among_like[index], most_made_up)
        - _within(among_like[index] - in_role[index], most_made_up / 2)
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
