"""Each nurse's fair shares, as priced totals: of nights, weekends, public holidays and shifts, and
of whatever else the ward asks to have shared.

Shares go by the shifts that each is due. What she has had in earlier rosters, beyond her
colleagues, comes off her share of this one.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ward_model.messages.clauses import Costs
from ward_model.messages.message import Message, Named
from ward_model.problems.period.terms import Total
from ward_model.roster.model import Past
from ward_model.rule_wording import share_text
from ward_model.rules.apportioning import Claim, Demands, less_leads
from ward_model.rules.clauses import Clause, bounded, rising
from ward_model.rules.cycles import fixed_codes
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
from ward_model.ward.cycles import STRONGEST
from ward_model.ward.rows import FairShare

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

    cost: Message
    earlier: Callable[[Past], int]
    most_made_up: float
    part: float
    steps: int


NIGHTS = Measure(Costs.UNFAIR_NIGHTS(), lambda past: past.nights, 4, 0.5, 3)
WEEKENDS = Measure(Costs.UNFAIR_WEEKENDS(), lambda past: past.weekends, 2, 2, 3)
HOLIDAYS = Measure(Costs.UNFAIR_HOLIDAYS(), lambda past: past.holidays, 2, 1, 3)
SHIFTS = Measure(Costs.UNFAIR_SHIFTS(), lambda past: past.shifts or 0, 4, 0.5, 4)


def fairness_clauses(horizon: Horizon, spreads: Sequence[EvenSpread]) -> list[list[Clause]]:
    """For each nurse."""
    return _Sharing(horizon, spreads).clauses()


class _Sharing:
    """Nurses go by their indices in `horizon.nurses`."""

    def __init__(self, horizon: Horizon, spreads: Sequence[EvenSpread]) -> None:
        self._horizon, self._ward, self._nurses = horizon, horizon.ward, horizon.nurses
        self._clauses: list[list[Clause]] = [[] for _ in self._nurses]
        self._codes = [own_codes(horizon, nurse) for nurse in self._nurses]
        self._fixed = [fixed_codes(horizon, nurse) for nurse in self._nurses]
        self._demands = Demands(horizon, spreads)
        remembered = max((past.weeks for past in horizon.history), default=0)
        self._largest_part = EARLY_PART if remembered < SETTLED_WEEKS else math.inf
        self._pasts_of_like: dict[Hashable, list[Past]] = defaultdict(list)
        for nurse in self._nurses:
            self._pasts_of_like[nurse.likeness].append(horizon.past(nurse.id))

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
        for share in self._ward.shares:
            self._share_cells(share, shifts)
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
        shares = self._demands.shares(worked, every_date, claims, contracted) if claims else {}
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
        shares = self._demands.shares(
            code_table.nights, [[date] for date in dates], claims, willing
        )
        for index, fair in self._less_leads(NIGHTS, shares, claims).items():
            nurse = self._nurses[index]
            if in_shifts and not nurse.mixed:  # her nights come a week at a time
                least = _whole(max(fair, 0) / nurse.nights) * nurse.nights
                amounts = dict.fromkeys(code_table.nights, 1)
                for total in bounded(Total(amounts, dates), least, least + nurse.nights, price):
                    self._clauses[index].append(Clause(NIGHTS.cost, total))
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
                if any(self._may_work(index, date, worked) for date in present.intersection(dates))
            ]
            most = min(
                len(free), most_weekends(horizon, nurse) if measure is WEEKENDS else math.inf
            )
            claims[index] = Claim(shifts[index], Room(0, most))
            open_dates[index] = [date for dates in free for date in dates]
        scale = SPLIT_WEEKENDS if measure is WEEKENDS else 1
        shares = self._demands.shares(worked, stretches, claims, {}, scale)
        for index, fair in self._less_leads(measure, shares, claims).items():
            least = min(_whole(fair), math.floor(claims[index].room.most))
            self._add(index, measure, worked, open_dates[index], (least, _whole(fair) + 1), price)
            if measure is HOLIDAYS and self._has_had_more(index, measure):
                # The next holiday may be months away, so a gap that opens now would last.
                amounts, half = dict.fromkeys(worked, 1), price // 2
                for total in bounded(Total(amounts, open_dates[index]), 0, _whole(fair), half):
                    self._clauses[index].append(Clause(Costs.HOLIDAYS_OUT_OF_TURN(), total))

    def _share_cells(self, share: FairShare, shifts: Sequence[float]) -> None:
        """Everybody who can have them takes a part, though only those of the row are held to it."""
        horizon, ward = self._horizon, self._ward
        codes = ward.shared_codes(share)
        dates, claims = horizon.dates_among(share.on, range(horizon.days)), {}
        is_paid_rest = not codes.isdisjoint(ward.code_table.paid_days_off)
        for index, nurse in enumerate(self._nurses):
            present = set(horizon.present(nurse)).intersection(dates)
            least, most = room_for_shifts(horizon, nurse, codes)
            if is_paid_rest:
                most = len(present)
            elif share.on:
                least, most = (
                    0,
                    min(most, sum(self._may_work(index, date, codes) for date in present)),
                )
            if most and (is_paid_rest or codes & self._codes[index]):
                claims[index] = Claim(shifts[index], Room(least, most))
        in_all = sum(self._demands.expected(codes, date) for date in dates)
        shares = self._demands.shares(codes, [[date] for date in dates], claims, {}, in_all=in_all)
        cost = Costs.UNFAIR_SHARE(cells=Named(share.key, share_text(ward, share)))
        measure = NIGHTS._replace(cost=cost, earlier=lambda past: past.had(share.key))
        price = ward.weights.request(min(share.rank, STRONGEST))
        for index, fair in self._less_leads(measure, shares, claims).items():
            if ward.takes_in(share, self._nurses[index], horizon.dates[-1]):
                self._add(index, measure, codes, dates, (_whole(fair), _whole(fair) + 1), price)

    def _has_had_more(self, index: int, measure: Measure) -> bool:
        """Than some like nurse who has been on the ward for as long."""
        past = self._horizon.past(self._nurses[index].id)
        return any(
            other.weeks >= past.weeks and measure.earlier(other) < measure.earlier(past)
            for other in self._pasts_of_like[self._nurses[index].likeness]
        )

    def _may_work(self, index: int, date: int, among: Iterable[str]) -> bool:
        """One that the ward asks for, as far as her contract, cycles and `must` requests go."""
        horizon = self._horizon
        hers = self._codes[index].intersection(among, self._fixed[index].get(date, among))
        codes = {code for code in hers if date in horizon.asked_dates[code]}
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
        counted = Total(amounts, dates, per_stretch=measure is WEEKENDS)
        totals = rising(counted, least, most, a_step, steps)
        self._clauses[index] += [Clause(measure.cost, total) for total in totals]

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

    def _less_leads(
        self, measure: Measure, shares: Mapping[int, float], claims: Mapping[int, Claim]
    ) -> dict[int, float]:
        return less_leads(self._horizon, measure.earlier, measure.most_made_up, shares, claims)


def _whole(share: float) -> int:
    return math.floor(share + ROUNDING)
