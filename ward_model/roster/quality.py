"""How good a roster is for the staff: requests, rough spots, shares and spare cover.

It is read straight off the roster, so it holds for one that was edited or made elsewhere too.
"""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.rule_wording import share_text
from ward_model.shifts import OFF, SUNDAY
from ward_model.ward.demand import needs_of, staffing_of
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import FairShare

# Each kind of rough spot, by the name of its weight.
ROUGH_SPOTS = (
    "single_night",
    "lone_shift",
    "lone_day_off",
    "day_night_switch",
    "shift_change",
    "split_weekend",
)
WORST_NAMED = 3  # nurses


@dataclass(frozen=True)
class RoughSpot:
    """`date` is that of the lone day, or the second of a pair of days."""

    kind: str
    nurse: str
    date: datetime.date


@dataclass(frozen=True)
class Spread:
    """The `least` and the `most` that any nurse has of the nights, or of another thing shared.

    `like_gap` is the widest gap between two like nurses who are there throughout, and `like_pair`
    has their ids, the one with more first. Both are None if no two such nurses are alike.
    """

    of: str
    least: int
    most: int
    like_gap: int | None
    like_pair: tuple[str, str] | None


@dataclass(frozen=True)
class SpareCover:
    """The fewest and the most nurses above the demand for these shifts, on dates that have any."""

    shifts: tuple[str, ...]
    least: int
    most: int


@dataclass(frozen=True)
class Hardship:
    """One nurse's unmet requests and rough spots, and what the ward's weights make of them."""

    nurse: str
    unmet_requests: int
    rough_spots: int
    weight: int


@dataclass(frozen=True)
class Quality:
    """`met_by_weight` is a share of the requests that are not a `must`, or None if there are none.

    `worst` has the few nurses who fare worst, the worst first.
    """

    requests: int
    requests_met: int
    met_by_weight: float | None
    rough_spots: tuple[RoughSpot, ...]
    shares: tuple[Spread, ...]
    spare_cover: tuple[SpareCover, ...]
    worst: tuple[Hardship, ...]

    @property
    def rough_counts(self) -> dict[str, int]:
        counts = Counter(spot.kind for spot in self.rough_spots)
        return {kind: counts[kind] for kind in ROUGH_SPOTS}


def quality(ward: Ward, roster: Roster) -> Quality:
    """Give an account of a roster, by the ward's own weights. It calls no solver.

    Args:
        ward, roster: of either kind. The roster may have been edited by hand.

    Returns:
        Its `Quality`: requests met, rough spots, shares, spare cover and who fares worst.
    """
    wishes = summary.wishes(ward, roster)
    own_rows = (row for row in roster.rows if not row.bank and row.nurse in ward.nurse_by_id)
    spots = tuple(spot for row in own_rows for spot in rough_spots(ward, roster, row))
    soft = [wish for wish in wishes if wish.request.strength != "must"]
    asked = sum(ward.weights.request(wish.request.rank) for wish in soft)
    granted = sum(ward.weights.request(wish.request.rank) for wish in soft if wish.met)
    return Quality(
        requests=len(wishes),
        requests_met=sum(wish.met for wish in wishes),
        met_by_weight=granted / asked if asked else None,
        rough_spots=spots,
        shares=tuple(_spreads(ward, roster)),
        spare_cover=tuple(_spare_cover(ward, roster)),
        worst=_worst(ward, [wish for wish in wishes if not wish.met], spots),
    )


def rough_spots(ward: Ward, roster: Roster, row: Row) -> Iterator[RoughSpot]:
    """Those that this roster's dates complete. The last date's neighbour is not yet known."""
    code_table, earlier = ward.code_table, roster.codes_before(row.nurse)[-2:]
    codes = [*earlier, *(_as_worked(ward, row, day, date) for day, date in enumerate(roster.dates))]
    works = [code in code_table.worked for code in codes]
    nights = [code in code_table.nights for code in codes]
    for today, day in enumerate(roster.dates, len(earlier)):
        yesterday, day_before = today - 1, today - 2
        if day_before >= 0:
            lone_day = day - datetime.timedelta(1)
            if nights[yesterday] and not (nights[day_before] or nights[today]):
                yield RoughSpot("single_night", row.nurse, lone_day)
            elif works[yesterday] and not (works[day_before] or works[today]):
                yield RoughSpot("lone_shift", row.nurse, lone_day)
            elif codes[yesterday] in code_table.rest and works[day_before] and works[today]:
                yield RoughSpot("lone_day_off", row.nurse, lone_day)
        if yesterday < 0:
            continue
        if works[yesterday] and works[today]:
            if nights[yesterday] != nights[today]:
                yield RoughSpot("day_night_switch", row.nurse, day)
            elif not nights[today] and codes[yesterday] != codes[today]:
                yield RoughSpot("shift_change", row.nurse, day)
        elif (
            day.weekday() == SUNDAY
            and works[yesterday] != works[today]
            and not code_table.rest.isdisjoint(codes[yesterday : today + 1])
        ):
            yield RoughSpot("split_weekend", row.nurse, day)


def _as_worked(ward: Ward, row: Row, index: int, day: datetime.date) -> str:
    """A blank cell on a date of the ward's leave is that leave."""
    code = row.shifts[index]
    return ward.idle_code(row.nurse, day) if code == OFF else code


def _spreads(ward: Ward, roster: Roster) -> Iterator[Spread]:
    shares = summary.fairness(ward, roster)
    throughout = {
        row.nurse
        for row in roster.rows
        if (nurse := ward.nurse_by_id.get(row.nurse))
        and ward.code_table.kinds.keys().isdisjoint(row.shifts)
        and nurse.employed_on(roster.start)
        and nurse.employed_on(roster.end)
    }
    as_needed = [share for share in shares if ward.kind.counts_hours and share.nurse.hours is None]
    rotating = [share for share in shares if _may_rotate(ward, share)]
    measured = {"nights": rotating, "weekends": shares, "holidays": shares, "shifts": as_needed}
    counts = {
        name: {share.nurse: getattr(share, name) for share in sharing}
        for name, sharing in measured.items()
    }
    counts |= {share_text(ward, own): _own_share(ward, roster, own, shares) for own in ward.shares}
    for name, had in counts.items():
        if not any(had.values()):
            continue
        alike, count = defaultdict(list), had.__getitem__
        for nurse in (nurse for nurse in had if nurse.id in throughout):
            alike[nurse.likeness].append(nurse)
        pairs = [
            (max(like, key=count), min(like, key=count)) for like in alike.values() if len(like) > 1
        ]
        widest = max(pairs, key=lambda pair: count(pair[0]) - count(pair[1]), default=None)
        yield Spread(
            name,
            min(had.values()),
            max(had.values()),
            count(widest[0]) - count(widest[1]) if widest else None,
            (widest[0].id, widest[1].id) if widest else None,
        )


def _own_share(
    ward: Ward, roster: Roster, own: FairShare, shares: list[summary.Share]
) -> dict[Nurse, int]:
    """The count of each nurse whom the row is about, and who can have any of its codes."""
    code_table, rows = ward.code_table, {row.nurse: row for row in roster.rows}
    codes = code_table.resolve(*own.count)
    return {
        nurse: summary.count_cells(ward, roster, rows[nurse.id], codes, own.on)
        for nurse in (share.nurse for share in shares)
        if ward.takes_in(own, nurse, roster.end)
        and codes & code_table.rest.union(code_table.workable(nurse.works))
    }


def _may_rotate(ward: Ward, share: summary.Share) -> bool:
    """Whether her contract has both nights and day shifts."""
    nurse, code_table = share.nurse, ward.code_table
    if not (ward.kind.counts_hours or nurse.mixed or (nurse.days and nurse.nights)):
        return False
    codes = code_table.workable(nurse.works)
    return bool(codes & code_table.nights and codes - code_table.nights)


def _spare_cover(ward: Ward, roster: Roster) -> Iterator[SpareCover]:
    columns = [Counter(column) for column in zip(*(row.shifts for row in roster.rows), strict=True)]
    for staffing in staffing_of(ward, needs_of(ward, roster.dates)) if columns else ():
        spare = [
            max(sum(column[code] for code in staffing.shifts) - asked, 0)
            for column, asked in zip(columns, staffing.asked, strict=True)
            if asked
        ]
        yield SpareCover(staffing.shifts, min(spare), max(spare))


def _worst(
    ward: Ward, unmet: list[summary.Wish], spots: tuple[RoughSpot, ...]
) -> tuple[Hardship, ...]:
    weights = Counter[str]()
    for wish in unmet:
        weights[wish.request.nurse] += ward.weights.request(min(wish.request.rank, 5))
    for spot in spots:
        weights[spot.nurse] += ward.weights.rough_spot(spot.kind)
    refused = Counter(wish.request.nurse for wish in unmet)
    rough = Counter(spot.nurse for spot in spots)
    return tuple(
        Hardship(nurse, refused[nurse], rough[nurse], weight)
        for nurse, weight in (+weights).most_common(WORST_NAMED)
    )
