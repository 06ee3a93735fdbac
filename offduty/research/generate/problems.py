"""Synthetic stage-2 problems of the paper's shape, each built around a roster that covers it."""

from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise

from offduty.research.generate.draws import Draws
from offduty.research.generate.staff import (
    STRENGTHS,
    StaffMember,
    check_shape,
    draw_staff,
    night_posts,
    spread,
)
from ward_model.problems.patterns import Problem, pattern_text
from ward_model.ranges import check_choice

COSTS = ("ward", "random", "paper")
WORST_COST = 100
# Fixed here, not read from a ward's settings, so that a seed's problem never changes.
REQUEST_COSTS = {1: 3, 2: 8, 3: 12, 4: 18, 5: 90}
REQUESTS_A_NURSE = {0: 15, 1: 25, 2: 28, 3: 20, 4: 12}
DAYS_ASKED_OFF = {0: 2, 1: 2, 2: 2, 3: 2, 4: 3, 5: 4, 6: 4}  # Monday is 0
DISLIKE_OF_NIGHTS = {0: 40, 5: 35, 12: 17, 18: 8}
SENIOR_DEMAND = 0.95  # of the shifts that the higher grades work in the hidden roster
# Fitted, so that the paper's GA does about as well as the paper reports.
PAPER_REQUESTS_A_NURSE = {0: 60, 1: 30, 2: 10}
PAPER_SIDE_COST = 18  # of the side, days or nights, that she does not have in the hidden roster
PAPER_SIDE_SHARE = 0.9  # of the nurses


def generate_problem(
    *, nurses: int = 26, grades: int = 3, tightness: float = 1.0, costs: str = "ward", seed: int = 0
) -> Problem:
    """A synthetic problem with 14 slots, which always has a solution.

    Args:
        tightness: from 0 to 1, the share of a hidden roster's day shifts that is demanded.
        costs: "ward" (requests and likings, leaning low) or "random" (even from 0 to 100), which
            have the same nurses and demand for one seed. "paper" has those nurses too, with demand
            and costs on which `ga-paper` behaves much as published. That is a fit to the paper's
            figures, and no evidence of what its hospital's data was like.

    Raises:
        InputError: for a value that is out of range.

    >>> generate_problem(nurses=20, seed=1).num_nurses
    20
    """
    check_shape(nurses, grades, tightness, seed, tightest=1)
    check_choice("costs", costs, COSTS)
    draws = Draws(seed, "problem")
    staff = draw_staff(nurses, grades, draws)
    order = draws.shuffled(range(7))
    on_nights = _night_staff(staff, grades, draws)
    demand = _demand(staff, on_nights, order, grades, tightness, whole_cover=costs == "paper")
    if costs == "paper":
        menus = [_paper_costs(member, n in on_nights, draws) for n, member in enumerate(staff)]
    else:
        price = _ward_costs if costs == "ward" else _random_costs
        menus = [price(member, draws) for member in staff]
    nurse_grades = (member.grade for member in staff)
    return Problem.from_patterns(demand, list(zip(nurse_grades, menus, strict=True)))


def _night_staff(staff: Sequence[StaffMember], grades: int, draws: Draws) -> set[int]:
    """Who works nights in the hidden roster, by place on the staff."""
    on_nights, nights = set(), 0
    for grade in range(1, grades + 1):
        posts = night_posts(staff, grade)
        on_days = draws.shuffled(n for n, member in enumerate(staff) if member.grade == grade)
        while on_days and (short := 7 * posts - nights) > 0:
            # The last one on nights is the closest fit, so that few shifts are spare.
            enough = [n for n in on_days if staff[n].nights >= short]
            chosen = min(enough, key=lambda n: staff[n].nights, default=on_days[0])
            on_days.remove(chosen)
            on_nights.add(chosen)
            nights += staff[chosen].nights
    return on_nights


def _demand(
    staff: Sequence[StaffMember],
    on_nights: set[int],
    order: Sequence[int],
    grades: int,
    tightness: float,
    whole_cover: bool,
) -> list[list[int]]:
    """No more than the hidden roster gives. With `whole_cover`, only `tightness` leaves any spare.

    In it, nurses take their shifts in turn from the top grade down, going round and round the
    week in that `order`. So the cover of each grade and those above it is spread evenly.
    """
    rows = []
    for grade in range(1, grades + 1):
        able = [n for n, member in enumerate(staff) if member.grade <= grade]
        days = int(tightness * sum(staff[n].days for n in able if n not in on_nights))
        nights = sum(staff[n].nights for n in able if n in on_nights)
        if not whole_cover:
            nights = 7 * min(night_posts(staff, grade), nights // 7)
            if grade < grades:
                days = int(SENIOR_DEMAND * days) // 7 * 7
        rows.append(spread(days, order) + spread(nights, order))
    return rows


def _patterns(member: StaffMember) -> list[tuple[int, ...]]:
    """The slots of each week that she may work."""
    return [*combinations(range(7), member.days), *combinations(range(7, 14), member.nights)]


def _text(slots: Sequence[int]) -> str:
    return pattern_text(sum(1 << slot for slot in slots), 14)


def _random_costs(member: StaffMember, draws: Draws) -> dict[str, int]:
    return {_text(slots): draws.below(WORST_COST + 1) for slots in _patterns(member)}


def _ward_costs(member: StaffMember, draws: Draws) -> dict[str, int]:
    """Broken blocks, unwanted nights and unmet requests for a day off."""
    requests = _requests(REQUESTS_A_NURSE, draws)
    dislike, fussiness = draws.weighted(DISLIKE_OF_NIGHTS), 1 + draws.below(2)
    return _priced(member, requests, sides=(0, dislike), a_break=(fussiness, fussiness + 1))


def _paper_costs(member: StaffMember, on_nights: bool, draws: Draws) -> dict[str, int]:
    """Fewer requests, free breaks, and mostly a liking for her side in the hidden roster."""
    requests = _requests(PAPER_REQUESTS_A_NURSE, draws)
    dislike = draws.weighted(DISLIKE_OF_NIGHTS)
    other = PAPER_SIDE_COST if draws.chance(PAPER_SIDE_SHARE) else 0
    sides = (other, dislike) if on_nights else (0, dislike + other)
    return _priced(member, requests, sides, a_break=(0, 0))


def _requests(how_many: Mapping[int, int], draws: Draws) -> dict[int, int]:
    """The cost of working on each day that she asks to have off."""
    days_off = [draws.weighted(DAYS_ASKED_OFF) for _ in range(draws.weighted(how_many))]
    return {day: REQUEST_COSTS[draws.weighted(STRENGTHS)] for day in days_off}


def _priced(
    member: StaffMember,
    requests: Mapping[int, int],
    sides: tuple[int, int],
    a_break: tuple[int, int],
) -> dict[str, int]:
    """Her best pattern costs 0. Each pair is a cost on days, and the same on nights."""
    costs = {}
    for slots in _patterns(member):
        side = slots[0] // 7
        breaks = sum(later - earlier > 1 for earlier, later in pairwise(slots))
        unmet = sum(requests.get(slot % 7, 0) for slot in slots)
        costs[_text(slots)] = sides[side] + a_break[side] * breaks + unmet
    best = min(costs.values())
    return {pattern: min(cost - best, WORST_COST) for pattern, cost in costs.items()}
