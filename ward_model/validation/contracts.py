"""Contracts and rules that cannot both hold, as (field, message) pairs for `validation`."""

from collections.abc import Iterator

from ward_model.messages.formats import counted
from ward_model.ward.model import Nurse
from ward_model.ward.rules import Rules


def rule_flaws(rules: Rules) -> Iterator[tuple[str, str]]:
    nights, days = rules.max_consecutive_nights, rules.max_consecutive_days
    if nights is not None and nights > days:
        yield (
            "max_consecutive_nights",
            f"max_consecutive_nights is {nights}, but max_consecutive_days is {days} and counts "
            "nights too. Lower the first or raise the second.",
        )


def contract_flaws(nurse: Nurse, rules: Rules) -> Iterator[tuple[str, str]]:
    for field, shifts in (("days", nurse.days), ("nights", nurse.nights)):
        if type(shifts) is bool or shifts not in range(8):
            yield field, f"{shifts!r} is not a number of {field} in a week. Use 0 to 7."
        elif clash := _clash(rules, *((shifts, 0) if field == "days" else (0, shifts))):
            yield field, f"{nurse.name} works {counted(shifts, field[:-1])} a week, {clash}"
    for days, nights in nurse.mixed:
        week = f"{counted(days, 'day')} and {counted(nights, 'night')}"
        if days not in range(1, 7) or nights not in range(1, 8 - days):
            yield "mixed", f"{week} is not a mixed week. Use at least 1 of each, and 7 at most."
        elif clash := _clash(rules, days, nights):
            yield "mixed", f"{nurse.name} works {week} in a mixed week, {clash}"
    side = nurse.prefers
    if side in ("days", "nights") and getattr(nurse, side) == 0 and not nurse.mixed:
        cure = "Change her contract, or take the liking out."
        yield "prefers", f"{nurse.name} prefers {side}, but her contract has none. {cure}"


def _clash(rules: Rules, days: int, nights: int) -> str:
    """Which rules leave no room for such a week, as the end of a sentence. Empty if none."""
    run, rest = rules.max_consecutive_days, rules.days_off_after_nights
    night_run = min(rules.max_consecutive_nights or run, run)
    if days + nights > (most := _most_in_a_week(run, 1)):
        limits = f"max_consecutive_days of {run}"
    elif nights > (most := _most_in_a_week(night_run, max(rest, 1))):
        limits = f"max_consecutive_{'nights' if night_run < run else 'days'} of {night_run}"
        limits += f" with days_off_after_nights of {rest}" if rest > 1 else ""
    else:
        return ""
    return f"but {limits} leaves room for {most}. Change her contract or the setting."


def _most_in_a_week(run: int, rest: int) -> int:
    return sum(day % (run + rest) < run for day in range(7))
