"""What earlier weeks mean for the next one: the join, and whose turn it is."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import chain
from statistics import median

from ward_model.roster.hours import hours_of
from ward_model.roster.model import Past, Roster, Row
from ward_model.roster.summary import count_cells, fairness
from ward_model.shifts import NIGHT, SUNDAY
from ward_model.ward.model import Nurse, Ward

REMEMBERED_DAYS = 14  # the longest run that a rule can allow
LONGEST_MONTH = 31
MOST_AHEAD_OF_PEERS = 5  # caps keep history from drowning her requests
MOST_AHEAD_OF_GRADE = 3
MOST_AHEAD = MOST_AHEAD_OF_PEERS + MOST_AHEAD_OF_GRADE + 1
FAIR_NIGHTS = 2  # ahead of her peers, where mixed weeks let nights be shared that finely


@dataclass(frozen=True)
class Burden:
    """How many more nights, weekends and unmet requests she has had than others.

    `nights` are in units of her longest week of them. `nights_in_hand` is for a nurse with mixed
    weeks: the nights that she can work before she is unfairly far ahead of her peers.
    """

    nights: float = 0
    weekends: float = 0
    unmet_requests: float = 0
    nights_in_hand: float | None = None


def remembered_days(ward: Ward) -> int:
    """As far back as any of its rules can reach."""
    weekends = 7 * (ward.rules.max_consecutive_weekends or 0) + 1
    windows = (
        (LONGEST_MONTH if limit.per == "month" else limit.length or 0) + len(limit.pattern)
        for limit in ward.limits
    )
    sequences = [rule.avoid for rule in ward.sequences]
    banned = ward.rules.banned(ward.code_table, ward.rules.beyond_stages)
    return max(
        REMEMBERED_DAYS, weekends, *windows, *map(len, [*sequences, *chain(*banned.values())])
    )


def history_after(ward: Ward, roster: Roster) -> tuple[Past, ...]:
    """The roster's own history with the roster added to it. Leavers drop out."""
    before = {past.nurse: past for past in roster.history}
    shares = {share.nurse.id: share for share in fairness(ward, roster)}
    history, remembered = [], remembered_days(ward)
    # A few dates that lead up to the ward's start say nothing of the hours that anybody owes.
    is_tail = roster.start + timedelta(roster.days) == ward.start and 0 < roster.days < min(
        REMEMBERED_DAYS, ward.days_from(ward.start)
    )
    in_hours = ward.kind.counts_hours
    has_hours = in_hours and not (is_tail and all(past.owes is None for past in roster.history))
    has_hours &= roster.start >= (ward.rules.hours_count_from or roster.start)
    for row in roster.rows:
        past = before.get(row.nurse, Past(row.nurse))
        counted_before = _goes_on_with_weekend(ward, roster, past, row)
        past = replace(past, last_shifts=(past.last_shifts + row.shifts)[-remembered:])
        if share := shares.get(row.nurse):
            past = replace(
                past,
                weeks=past.weeks + share.weeks,
                nights=_nights(share.nurse, past) + share.nights,
                night_weeks=past.night_weeks + share.night_weeks,
                weekends=past.weekends + share.weekends - counted_before,
                holidays=past.holidays + share.holidays,
                shifts=(past.shifts or 0) + share.shifts
                if in_hours and share.nurse.hours is None
                else None,
                unmet_requests=past.unmet_requests + share.requests - share.requests_met,
                owes=hours_of(ward, roster, row).rounded()["owed"] if has_hours else None,
                shares=tuple(
                    (
                        one.key,
                        past.had(one.key)
                        + count_cells(ward, roster, row, ward.shared_codes(one), one.on),
                    )
                    for one in {share.key: share for share in ward.shares}.values()
                ),
            )
        if share or row.bank:
            history.append(past)
    return tuple(history)


def _goes_on_with_weekend(ward: Ward, roster: Roster, past: Past, row: Row) -> bool:
    """Whether she works the Sunday on which the roster starts, after the Saturday before it."""
    both_days = (*past.last_shifts[-1:], *row.shifts[:1])
    return (
        bool(ward.kind.step == 1 and past.weekends)
        and roster.start.weekday() == SUNDAY
        and sum(code in ward.code_table.worked for code in both_days) == 2
    )


def single_weeks(ward: Ward, roster: Roster) -> Iterator[Roster]:
    """Each week as a roster of its own, with the weeks before it as its history."""
    history = roster.history
    for first in range(0, 7 * roster.weeks, 7):
        rows = tuple(replace(row, shifts=row.shifts[first : first + 7]) for row in roster.rows)
        week = Roster(roster.week_start + timedelta(first), rows, history=history)
        yield week
        history = history_after(ward, week)


def burdens(ward: Ward, history: Iterable[Past]) -> dict[str, Burden]:
    """Each nurse's burden, by id. A starter has none."""
    pasts = {
        ward.nurse_by_id[past.nurse]: past
        for past in history
        if past.weeks and past.nurse in ward.nurse_by_id
    }
    # Nights are no burden to a nurse who prefers them, or who works nothing else.
    rotating = {
        nurse: past
        for nurse, past in pasts.items()
        if nurse.prefers != "nights" and (nurse.mixed or (nurse.days and nurse.nights))
    }
    nights = _leads(
        rotating, lambda contract: _nights(contract, pasts[contract]) / contract.most_nights
    )
    weekends = _leads(pasts, lambda contract: pasts[contract].weekends)
    requests = _leads(pasts, lambda contract: pasts[contract].unmet_requests)
    found = {
        contract.id: Burden(0, sum(weekends[contract]), sum(requests[contract]))
        for contract in pasts
    }
    for nurse, (own, shared) in nights.items():
        # Among equals, spare the nurse who has just done a week of them.
        lately = min(pasts[nurse].last_shifts[-7:].count(NIGHT) / nurse.most_nights, 1) / 2
        in_hand = max(FAIR_NIGHTS - own * nurse.most_nights, 0) if nurse.mixed else None
        lead = own + shared + lately
        found[nurse.id] = replace(found[nurse.id], nights=lead, nights_in_hand=in_hand)
    return found


def _nights(nurse: Nurse, past: Past) -> int:
    return past.nights or past.night_weeks * nurse.most_nights


def _leads(
    pasts: dict[Nurse, Past], count: Callable[[Nurse], float]
) -> dict[Nurse, tuple[float, float]]:
    """How far each nurse is ahead of her peers, and how far they are ahead of her grade."""
    by_grade = _groups(pasts, lambda nurse: nurse.grade)
    leads = {}
    for colleagues in by_grade:
        # Weeks before she joined count at her grade's usual rate.
        rate = sum(map(count, colleagues)) / sum(pasts[nurse].weeks for nurse in colleagues)
        excess = {nurse: count(nurse) - rate * pasts[nurse].weeks for nurse in colleagues}
        grade_floor = _floor(excess.values())
        for peers in _groups(
            colleagues, lambda nurse: (nurse.days, nurse.nights, nurse.mixed, nurse.prefers)
        ):
            floor = _floor(excess[nurse] for nurse in peers)
            shared = min(max(floor - grade_floor, 0), MOST_AHEAD_OF_GRADE)
            for nurse in peers:
                leads[nurse] = (min(max(excess[nurse] - floor, 0), MOST_AHEAD_OF_PEERS), shared)
    return leads


def _floor(values: Iterable[float]) -> float:
    """The least, unless it is an outlier, such as a nurse who may never work weekends."""
    ordered = sorted(values)
    return max(ordered[0], median(ordered) - 2)


def _groups(nurses: Iterable[Nurse], key: Callable[[Nurse], Hashable]) -> list[list[Nurse]]:
    groups = defaultdict(list)
    for nurse in nurses:
        groups[key(nurse)].append(nurse)
    return list(groups.values())
