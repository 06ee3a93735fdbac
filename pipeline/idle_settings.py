"""The settings that a ward has changed, and that do nothing to the roster being made."""

from collections.abc import Iterator

from ward_model.messages.message import Message
from ward_model.messages.scheduling import IdleSettings, Notes
from ward_model.roster.model import Roster
from ward_model.ward.declaration import changed_settings
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Ward
from ward_model.ward.settings import STAGES_WEIGHTS, WEEKLY_WEIGHTS

ON_HOURS = ("hours_under", "hours_over", "working_days", "catch_up_hours", "hours_apart")
ON_NIGHTS = (
    *("max_consecutive_nights", "days_off_after_nights", "rest_hours_after_nights"),
    *("night_before_leave", "single_night", "day_night_switch", "unfair_night", "disliked_side"),
)
OF_PERIOD_METHOD = (
    *("single_night", "day_night_switch", "shift_change", "uneven_cover", "weekends_running"),
    *("unfair_night", "unfair_weekend", "unfair_holiday", "bank_hours_slack"),
)


def idle_setting_notes(ward: Ward, roster: Roster) -> Iterator[Message]:
    changed = {setting.name for setting in changed_settings(ward.rules, ward.weights)}
    for names, reason in _idle(ward, roster) if changed else ():
        if idle := [name for name in names if name in changed]:
            changed -= set(idle)
            yield IdleSettings.NOTE(names=[Notes.SETTING(name=name) for name in idle], why=reason)


def _idle(ward: Ward, roster: Roster) -> Iterator[tuple[tuple[str, ...], Message]]:
    """Each set of settings that has nothing to act on, with why."""
    code_table = ward.code_table
    contracts = [contract for nurse in ward.nurses for contract in nurse.contracts]
    if ward.kind is WEEKLY:
        yield (*ON_HOURS, "unfair_shift"), IdleSettings.IN_SHIFTS()
    else:
        yield WEEKLY_WEIGHTS, IdleSettings.NOT_WEEKLY()
    if roster.method == "stages":
        yield OF_PERIOD_METHOD, IdleSettings.BY_STAGES()
    else:
        yield STAGES_WEIGHTS, IdleSettings.BY_PERIOD()
    if not code_table.nights:
        yield ON_NIGHTS, IdleSettings.NO_NIGHT()
    if len(code_table.worked) == len(code_table.nights):
        yield ("lone_shift", "day_night_switch"), IdleSettings.NO_DAY()
    if len(code_table.worked) - len(code_table.nights) < 2:
        yield ("shift_change",), IdleSettings.ONE_DAY_SHIFT()
    if all(nurse.hours is None for nurse in contracts):
        yield ON_HOURS, IdleSettings.NO_HOURS()
    if all(nurse.hours is not None for nurse in contracts):
        yield ("unfair_shift",), IdleSettings.ALL_HOURS()
    if not any(nurse.prefers for nurse in contracts):
        yield ("disliked_side",), IdleSettings.NO_PREFERENCE()
    if not any(map(ward.is_holiday, roster.dates)):
        yield ("unfair_holiday",), IdleSettings.NO_HOLIDAY()
    if not any(limit.per == "week" for limit in ward.limits):
        yield ("week_starts",), IdleSettings.NO_WEEKLY_LIMIT()
    for strength in {1, 2, 3, 4, 5} - _strengths(ward):
        yield (f"request_{strength}",), IdleSettings.NO_STRENGTH(strength=strength)


def _strengths(ward: Ward) -> set[object]:
    rules = (*ward.limits, *ward.sequences, *ward.pairs, *ward.cycles, *ward.shares)
    return {getattr(row, "strength", None) for row in (*ward.requests, *ward.demand, *rules)}
