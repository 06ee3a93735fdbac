"""Stage 3 of the period method: who holds each post, by min-cost flows.

A post is shared evenly when the sum of the squares of its holders' counts is least. That cost is
convex, so one post's best holders over the whole period are a min-cost flow, and so are one date's
for all of its posts. The dates are filled in turn. Then posts and dates are solved again, each with
the rest as they stand, until none gains. Where no nurse could hold two posts on one shift, that is
the most even sharing there is. Otherwise it is a local optimum.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import NamedTuple

from stage3_flow.flow import Arc, cheapest_flow

MOST_PASSES = 6
# Each outweighs all that come after it: a place left empty, for each step of its strength, then a
# holder who was named before and is displaced, then a bank nurse, and last an uneven share.
EMPTY, DISPLACED, BANK = 10**13, 10**9, 10**5
SINK = "sink"


class Opening(NamedTuple):
    """The `places` of one post on one date, and the nurses on duty who are `able` to hold it.

    Nobody holds two that have the same `shift`, which stands for a date and a set of rival posts.
    `named` has those who held it before, and should go on doing so.
    """

    post: str
    shift: Hashable
    places: int
    strength: int
    able: Sequence[str]
    named: Collection[str]


def name_holders(openings: Sequence[Opening], bank: Collection[str]) -> list[list[str]]:
    """The holders of each opening. It has too few only if no choice could fill it."""
    return _Naming(openings, bank).solved()


class _Naming:
    """Openings go by their indices."""

    def __init__(self, openings: Sequence[Opening], bank: Collection[str]) -> None:
        self._openings, self._bank = openings, bank
        self._holders: list[list[str]] = [[] for _ in openings]
        self._counts = Counter[tuple[str, str]]()  # by post and nurse
        self._busy = set[tuple[Hashable, str]]()  # by shift and nurse

    def solved(self) -> list[list[str]]:
        shifts, posts = defaultdict[Hashable, list[int]](list), defaultdict[str, list[int]](list)
        for index, opening in enumerate(self._openings):
            shifts[opening.shift].append(index)
        unsettled = [indices for indices in shifts.values() if not self._keep_named(indices)]
        for indices in unsettled:
            self._fill(indices)
            for index in indices:
                posts[self._openings[index].post].append(index)
        contested = [indices for indices in unsettled if self._is_contested(indices)]
        for _ in range(MOST_PASSES if contested else 1):
            before = self._unevenness()
            for indices in (*posts.values(), *contested):
                self._fill(indices)
            if self._unevenness() == before:
                break
        return self._holders

    def _keep_named(self, indices: Sequence[int]) -> bool:
        """Whether those who were named still fill every place of a shift. If so they stay."""
        openings = [self._openings[index] for index in indices]
        kept = [[nurse for nurse in one.able if nurse in one.named] for one in openings]
        is_full = all(len(own) == one.places for own, one in zip(kept, openings, strict=True))
        if not is_full or len(set[str]().union(*kept)) < sum(map(len, kept)):
            return False
        for index, nurses in zip(indices, kept, strict=True):
            self._set(index, nurses)
        return True

    def _is_contested(self, indices: Sequence[int]) -> bool:
        able = [nurse for index in indices for nurse in self._openings[index].able]
        return len(set(able)) < len(able)

    def _fill(self, indices: Sequence[int]) -> None:
        """Name the holders of these afresh. They are all of one shift, or all of one post."""
        for index in indices:
            self._set(index, [])
        choices = [
            (index, nurse)
            for index in indices
            for nurse in self._openings[index].able
            if (self._openings[index].shift, nurse) not in self._busy
        ]
        supply: dict[Hashable, int] = {index: self._openings[index].places for index in indices}
        supply[SINK] = -sum(supply.values())
        flow = cheapest_flow(self._arcs(indices, choices), supply)
        assert flow is not None, "any place may be left empty"
        chosen = defaultdict[int, list[str]](list)
        for (index, nurse), units in zip(choices, flow, strict=False):
            chosen[index] += [nurse] * units
        for index, nurses in chosen.items():
            self._set(index, nurses)

    def _arcs(self, indices: Sequence[int], choices: Sequence[tuple[int, str]]) -> list[Arc]:
        """From each opening to a nurse, by way of her shift where that has several, and on.

        The arcs of the `choices` come first. Her k-th more of a post that she has held n times adds
        2n + 2k - 1 to the square, of which the choice's arc has the 2n.
        """
        options = Counter((self._openings[index].shift, nurse) for index, nurse in choices)
        arcs, more = [], Counter[str]()
        for index, nurse in choices:
            opening = self._openings[index]
            cost = 2 * self._counts[opening.post, nurse] + (BANK if nurse in self._bank else 0)
            cost += 0 if nurse in opening.named else DISPLACED
            has_to_choose = options[opening.shift, nurse] > 1
            arcs.append(
                Arc(index, (opening.shift, nurse) if has_to_choose else (nurse,), 0, 1, cost)
            )
        for (shift, nurse), count in options.items():
            more[nurse] += 1
            arcs.append(Arc((nurse,), SINK, 0, 1, 2 * more[nurse] - 1))
            if count > 1:
                arcs.append(Arc((shift, nurse), (nurse,), 0, 1))
        for index in indices:
            opening = self._openings[index]
            arcs.append(Arc(index, SINK, 0, opening.places, EMPTY * opening.strength))
        return arcs

    def _set(self, index: int, nurses: Iterable[str]) -> None:
        opening = self._openings[index]
        for nurse in self._holders[index]:
            self._counts[opening.post, nurse] -= 1
            self._busy.remove((opening.shift, nurse))
        self._holders[index] = list(nurses)
        for nurse in self._holders[index]:
            self._counts[opening.post, nurse] += 1
            self._busy.add((opening.shift, nurse))

    def _unevenness(self) -> int:
        return sum(count * count for count in self._counts.values())
