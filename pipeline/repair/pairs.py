"""The ward's pairs, as a repair must keep them or mend them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from pipeline.period.standing import Line, as_met, is_kept
from ward_model.checker.breach import Breach
from ward_model.limits import MAX_COST
from ward_model.problems.period.terms import Cover, cost_at
from ward_model.problems.period.valuation import count_of
from ward_model.rules.horizon import Horizon
from ward_model.rules.pairs import PairClause, pair_clauses

# A pair that an absence has parted is priced above any bank shift, and is not a hard rule, so that
# the sick nurse's shifts are covered even where nothing can mend it.
UNMENDED = MAX_COST


class StandingPairs:
    """Those from the `first` date on. Any breach that is not `to_mend` may stay as it is.

    `unsettled` has the nurse and the date of each breach to mend.
    """

    def __init__(
        self, horizon: Horizon, rows: Sequence[Line], first: int, to_mend: Iterable[Breach]
    ) -> None:
        indices = {nurse.id: index for index, nurse in enumerate(horizon.nurses)}
        self.unsettled = {
            (indices[breach.nurse], (breach.date - horizon.start).days)
            for breach in to_mend
            if breach.date and breach.nurse in indices
        }
        self._rows, self._broken, self._standing = rows, list[PairClause](), list[PairClause]()
        for pair in (pair for pair in pair_clauses(horizon) if pair.cover.date >= first):
            is_named = any((index, pair.cover.date) in self.unsettled for index in pair.subjects)
            if pair.is_hard and is_named and not is_kept(pair, rows):
                self._broken.append(pair)
            else:
                self._standing.append(as_met(pair, rows))
        self._by_date = defaultdict[int, list[Cover]](list)
        for pair in self._standing:
            self._by_date[pair.cover.date].append(pair.cover)

    @property
    def partners(self) -> list[int]:
        """The nurses who could mend a breach by moving."""
        teams = (team or () for pair in self._broken for _, team in pair.cover.teams)
        return sorted(set[int]().union(*teams))

    def left_broken(self, changed: Mapping[int, Line]) -> int:
        """How many breaches to mend are left, once these nurses have these rows."""
        rows = [changed.get(index, row) for index, row in enumerate(self._rows)]
        return sum(not is_kept(pair, rows) for pair in self._broken)

    def price_of(self, index: int, cells: Mapping[int, str]) -> int | None:
        """Of her having these codes on these dates. None if that would break a hard pair."""
        rows = list(self._rows)
        rows[index] = [cells.get(date, code) for date, code in enumerate(rows[index])]
        covers = (cover for date in cells for cover in self._by_date[date])
        costs = [cost_at(cover, count_of(cover, rows)) for cover in covers]
        return None if None in costs else sum(filter(None, costs))

    def among(self, indices: Sequence[int], scale: int) -> Iterator[PairClause]:
        """What is left to ask of these nurses, numbered afresh, beside the others as they stand."""
        places = {index: place for place, index in enumerate(indices)}
        priced = [(pair, pair.cover.under and scale * pair.cover.under) for pair in self._standing]
        for pair, price in (*priced, *((pair, UNMENDED) for pair in self._broken)):
            cover, free, fixed = pair.cover, [], 0
            for codes, team in cover.teams:
                members = team or frozenset()
                free.append((codes, [places[index] for index in members & places.keys()]))
                fixed += sum(
                    self._rows[index][cover.date] in codes for index in members - places.keys()
                )
            least, most = max(cover.least - fixed, 0), cover.most and max(cover.most - fixed, 0)
            if any(team for _, team in free) and (least or most is not None):
                (codes, nurses), *also = free
                left = Cover(cover.date, codes, nurses=nurses, also=also)
                yield pair._replace(cover=left.within(least, most, price))
