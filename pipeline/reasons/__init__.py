"""Why each bank shift is needed, by either method, from stage 1's count. No solver is called."""

from collections import Counter
from dataclasses import replace
from functools import cache

from pipeline.reasons.by_period import PeriodCount
from pipeline.reasons.by_stages import WeekCount
from pipeline.reasons.shortages import Count, helps, obstacle, tally, team_of, tight_message
from pipeline.stages.weekly_part import beyond_stages, in_plain_codes, weekly_part
from ward_model.messages.message import Message, Text
from ward_model.messages.reasons import BankReasons
from ward_model.roster import summary
from ward_model.roster.history import single_weeks
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking, CoverCount
from ward_model.ward.model import Ward


def bank_reasons(ward: Ward, roster: Roster) -> dict[Booking, Text]:
    """Each bank shift, in date order, with its cause."""
    if not roster.bank_shifts:
        return {}
    if beyond_stages(ward):
        return _reasons(PeriodCount(ward, roster))
    ward, roster = weekly_part(ward), in_plain_codes(ward, roster)
    weeks = (week for week in single_weeks(ward, roster) if week.bank_shifts)
    return dict(pair for week in weeks for pair in _reasons(WeekCount(ward, week)).items())


def _reasons(count: Count) -> dict[Booking, Text]:
    """The date's own shortage, or the whole count's, or else what the ward's nurses are doing."""
    ward, roster = count.ward, count.roster
    hard_cover = [cover for cover in summary.cover(ward, roster) if cover.row.is_hard]

    @cache  # like bookings have the same
    def other_reason(booking: Booking) -> Text:
        day = (booking.date - roster.start).days
        tight = max(
            (
                cover
                for cover in hard_cover
                if helps(ward, booking, cover.row) and cover.on_duty[day] <= cover.needed[day]
            ),
            key=lambda cover: (bool(cover.row.group), -ward.grades.index(cover.grade)),
            default=None,
        )
        if short := count.overall_shortage(booking, tight):
            return short.text
        return (_all_in_use(count, tight, day) if tight else BankReasons.SPARE()).text

    reasons, filled, shortages_of = {}, Counter[object](), cache(count.date_shortages)
    for booking in summary.bookings(ward, roster):
        shortages = shortages_of(unnamed := replace(booking, nurse=""))
        unfilled = next((short for short in shortages if filled[short.key] < short.missing), None)
        filled.update(short.key for short in shortages)
        reasons[booking] = unfilled.reason if unfilled else other_reason(unnamed)
    return reasons


def _all_in_use(count: Count, cover: CoverCount, day: int) -> Message:
    """No one shortage is the cause, so say what the nurses who are not on the shift are doing."""
    ward, roster, date = count.ward, count.roster, count.roster.dates[day]
    team, shifts = team_of(ward, roster, cover.row, date), cover.row.shifts
    others = [row for row in team if row.shifts[day] not in shifts]
    obstacles = (obstacle(ward, row.nurse, date, row.shifts[day], shifts) for row in others)
    away = list(filter(None, obstacles))
    busy = (BankReasons.THE_OTHERS if away else BankReasons.YOUR_OTHERS)(busy=count.busy)
    return BankReasons.ALL_IN_USE(
        tight=tight_message(ward, roster, cover, day),
        away=BankReasons.AWAY(tally=tally(len(team), away)) if away else None,
        others=busy if len(others) > len(away) else None,
        rules=count.rules_in_the_way(shifts),
    )
