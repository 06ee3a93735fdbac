"""The account of a roster's quality, in the lines that every output shows."""

from collections.abc import Iterator

from ward_model.messages.formats import capitalised, counted, listed
from ward_model.roster.quality import Hardship, Quality, SpareCover, Spread
from ward_model.ward.model import Ward
from ward_model.wording import shift_names

CAPTION = "By the ward's weights, which you can change in its settings."
_ROUGH_SPOTS = {
    "single_night": ("single night", "single nights"),
    "lone_shift": ("lone shift", "lone shifts"),
    "lone_day_off": ("lone day off", "lone days off"),
    "day_night_switch": ("switch between days and nights", "switches between days and nights"),
    "shift_change": ("change of day shift", "changes of day shift"),
    "split_weekend": ("split weekend", "split weekends"),
}
_SHARED = {
    "nights": "Nights",
    "weekends": "Weekends worked",
    "holidays": "Public holidays worked",
    "shifts": "Shifts, without hours",
}
MOST_SHIFTS_NAMED = 4


def quality_lines(ward: Ward, account: Quality) -> Iterator[tuple[str, str]]:
    """Each has a topic and its sentences."""
    yield "Requests", _requests(account)
    yield "Rough spots", _rough_spots(account)
    for spread in account.shares:
        yield _SHARED.get(spread.of) or capitalised(spread.of), _spread(ward, spread)
    if account.spare_cover:
        yield "Spare cover", _spare_cover(ward, account.spare_cover)
    if account.worst:
        yield "Who fares worst", "; ".join(_hardship(ward, hers) for hers in account.worst) + "."


def _requests(account: Quality) -> str:
    if not account.requests:
        return "None were made."
    met = f"{account.requests_met} of {account.requests} are met"
    if account.met_by_weight is None or account.met_by_weight == 1:
        return f"{met}."
    return f"{met}: {min(account.met_by_weight, 0.99):.0%} by weight."


def _rough_spots(account: Quality) -> str:
    counts = sorted(account.rough_counts.items(), key=lambda pair: -pair[1])
    kinds = [f"{count} {_ROUGH_SPOTS[kind][count != 1]}" for kind, count in counts if count]
    if len(kinds) > 1:
        return f"{len(account.rough_spots)} in all: {listed(kinds)}."
    return f"{kinds[0]}." if kinds else "None."


def _spread(ward: Ward, spread: Spread) -> str:
    each = f"{_span(spread.least, spread.most)} each."
    if spread.like_pair is None or spread.least == spread.most:
        return each
    if not spread.like_gap:
        return f"{each} Like nurses have the same."
    if spread.like_gap == 1:
        return f"{each} Like nurses are within 1."
    more, fewer = (_name(ward, nurse) for nurse in spread.like_pair)
    return (
        f"{each} Like nurses are within {spread.like_gap}: {more} has that many more than {fewer}."
    )


def _spare_cover(ward: Ward, spare: tuple[SpareCover, ...]) -> str:
    fullest = sorted((cover for cover in spare if cover.most), key=lambda cover: -cover.most)
    if not fullest:
        return "None: no shift has more nurses than the ward asks for."
    parts = [
        f"{shift_names(ward, cover.shifts)}, {_span(cover.least, cover.most)}"
        for cover in fullest[:MOST_SHIFTS_NAMED]
    ]
    if others := fullest[MOST_SHIFTS_NAMED:]:
        parts.append(f"others, up to {others[0].most}")
    return f"Nurses above the number asked for: {'; '.join(parts)}."


def _hardship(ward: Ward, hardship: Hardship) -> str:
    counts = {"unmet request": hardship.unmet_requests, "rough spot": hardship.rough_spots}
    has = listed([counted(count, noun) for noun, count in counts.items() if count])
    return f"{_name(ward, hardship.nurse)} has {has}"


def _name(ward: Ward, nurse: str) -> str:
    return ward.nurse_by_id[nurse].name or nurse


def _span(least: int, most: int) -> str:
    return str(least) if least == most else f"{least} to {most}"
