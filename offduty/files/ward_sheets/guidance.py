"""The words with which a ward's workbook explains itself."""

from collections.abc import Collection

from ward_model.ward.model import Ward
from ward_model.ward.settings import WEEKLY_WEIGHTS

_HOW_TO = {
    "Start": "Type your own ward over the entries in each sheet. Select a heading for a hint. You "
    "may sort rows, move columns and add columns of your own.",
    "Shifts": "A row for each of your shifts, with its code, its times and its paid hours. A shift "
    "belongs to the date on which it starts, and is a night if it is under way at 03:00.",
    "Staff": "A row for each nurse. Each week she works her number of day shifts or her number of "
    "nights, and a 0 rules that side out. An ID is needed only where two nurses share a name.",
    "Grades": "Your grades, with rank 1 the highest. A nurse can stand in for any lower grade.",
    "Demand": "The nurses that each shift needs. A row counts that grade or higher, so the lowest "
    "grade's row is the whole shift. To change one day, add a row with only a date and a count.",
    "Leave": "Annual leave, study days and sickness, from the first day to the last. Each day "
    "takes one shift off the days that she owes that week.",
    "Requests": "What a nurse would like on a date or, with a weekday in its place, every week. "
    'To avoid a shift, write such as "no night". Strength runs from 1 (slight) to 5 (strong). A '
    '"must" is always met, even if that takes bank staff.',
    "Request grid": "Another way to give requests and leave: use either, or both. Under a date, "
    'type off, E (early), L (late), D (any day shift) or N (night), or such as "no N" to avoid '
    'one. Add a strength as in "off 5" or "N must". AL is annual leave, SD a study day and S '
    "sickness. Type over the dates and names as you need.",
    "Contract changes": "A row for each date from which a nurse has other hours, or another grade, "
    "groups or shifts. Fill in only what changes. Earlier dates keep the old contract.",
    "Limits": "How much each nurse has in the period, in each week from Monday or in each calendar "
    "month: of some codes, or of work, off, hours or weekends. A grade, a group or a nurse narrows "
    'a row. A "must" is always kept, and a strength of 1 to 5 counts as much as such a request.',
    "Sequences": 'Dates in a row to avoid, such as "N, off, N" or "work, off, work". E/L means '
    "either. A grade, a group, a nurse and a strength work as they do for limits.",
    "Public holidays": "Dates that take Sunday's demand. Working them is shared fairly.",
    "Codes": "Codes of your own. One that means annual, study or sick is a kind of leave, such as "
    "MAT. One that means another code is a spelling of it. Yours come before the built-in ones.",
    "Settings": "The ward's name and the first day of the roster. The rest may stay as they are.",
    "Make the roster": 'Save, then run "offduty schedule" with the name of this ward\'s file or '
    'folder, or run "offduty serve" and drop the workbook on the page. Any mistakes are listed '
    "together, each with its sheet and cell.",
}

_PERIOD_HOW_TO = {
    "Staff": "A row for each nurse, with her hours a week. Owes has the hours that she is behind "
    "at the start. Works has her only shifts, if she does not work them all. Groups are roles of "
    "your own, such as In charge, and may overlap. An ID is needed only where two nurses share a "
    "name.",
    "Demand": "The least nurses on any of a row's shifts, the most, or both. A grade counts that "
    "grade or higher, and a group only its nurses. With a strength in place of must, the row is a "
    "preference. To change one day, add a row with a date and a count.",
    "Leave": "Annual leave, study days and sickness, from the first day to the last. Each day "
    "counts the hours that fall due on it, unless you give the hours: a seventh of her week, or an "
    "equal part on each of her working days.",
    "Requests": "What a nurse would like on a date or, with a weekday in its place, every week: "
    'off, or one or more codes. To avoid a shift, write "no" before its code. Strength runs from 1 '
    '(slight) to 5 (strong). A "must" is always met, even if that takes bank staff.',
    "Request grid": "Another way to give requests and leave: use either, or both. Under a date, "
    'type off, a code, or "no" and a code. Add a strength as in "off 5" or "off must". {leave} are '
    "annual leave, a study day and sickness. Type over the dates and names as you need.",
    "Settings": "The ward's name, the first day and the length of the roster, and its rules on "
    "rest and hours. These are your ward's own settings, and offduty knows no law or policy.",
}
WEEKLY_SETTINGS = (
    "quick_returns",
    *WEEKLY_WEIGHTS,
    *(f"{shift}_{edge}" for shift in ("early", "late", "night") for edge in ("start", "end")),
)
_COST = "How much to avoid it, from 0 to 100: "
MEANINGS = {
    "ward_name": "Shown at the top of the roster.",
    "week_start": "The first day of the roster, usually a Monday.",
    "start": "The first day of the roster, which may be any weekday.",
    "days": 'The dates in a roster, or "month" to run to the same day of the next.',
    "rest_hours": "The least hours from a shift's end to the next one's start. Blank is 11 where "
    "contracts are in hours, and otherwise no rule.",
    "rest_hours_after_nights": "The same, after the last night of a block. Blank is no rule.",
    "hours_under": "How far below her hours due a nurse may work. Blank is half her longest shift.",
    "hours_over": "How far above them. What is left over carries forward to the next roster.",
    "max_consecutive_weekends": "The most weekends running. Blank is no limit.",
    "night_before_leave": "Whether a night may run into a day of leave.",
    "working_days": "The weekdays on which a week's hours fall due, as Mon-Fri. None fall due on a "
    "public holiday. It does not limit when anybody works. Blank is all seven, and holidays too.",
    "catch_up_hours": "The most of the hours that a nurse carries that one roster makes up. The "
    "rest stays owed. Blank is two of her longest shifts.",
    "bank_hours_slack": "The bank hours above the fewest that may be booked for a better roster.",
    "single_night": f"{_COST}a night with no night on either side.",
    "day_night_switch": f"{_COST}a day shift and a night on dates in a row, either way round.",
    "shift_change": f"{_COST}two different day shifts on dates in a row.",
    "unfair_holiday": f"{_COST}each public holiday outside her fair share.",
    "unfair_shift": f"{_COST}each shift outside the fair share of a nurse who has no hours.",
    "uneven_cover": f"{_COST}each nurse on a shift above an even spread of the spare staff.",
    "hours_apart": f"{_COST}each half hour between the hours that she works and those due.",
    "unfair_night": f"{_COST}each night outside her fair share.",
    "unfair_weekend": f"{_COST}each weekend outside her fair share.",
    "weekends_running": f"{_COST}each weekend worked after two running, by the period method.",
    "bank_shift_changes": "In a repair, the changed cells that a bank shift is worth. At 0 nobody "
    "is moved, and at 100 any number are moved to save one.",
    "date_order": "How to read a date typed as 4/1/2027. Automatic goes by the other dates.",
    "quick_returns": "A late followed by an early: allow, avoid or forbid.",
    "max_consecutive_days": "The most shifts in a row. On a weekly ward, study days count too.",
    "max_consecutive_nights": "The most nights in a row. Blank leaves only the limit above.",
    "days_off_after_nights": "The fewest days off after a run of nights.",
    "early_start": "Shift times go into calendars, and keep shifts from overlapping.",
    "night_end": "A shift that ends before its start time ends on the next day.",
    "time_zone": "A region and a city, such as Europe/London.",
    "request_1": f"{_COST}an unmet request of strength 1.",
    **{f"request_{n}": f"{_COST}an unmet request of strength {n}." for n in range(2, 6)},
    "lone_shift": f"{_COST}a shift between two days off.",
    "lone_day_off": f"{_COST}a day off between two shifts.",
    "long_run": f"{_COST}each shift past the fifth in a row, and each night past the fourth.",
    "split_nights": f"{_COST}each block of nights in a week after the first.",
    "split_weekend": f"{_COST}working one day of a weekend and not the other.",
    "disliked_side": f"{_COST}nights for a nurse who prefers days, or the reverse.",
    "recent_nights": f"{_COST}nights, for each week of them more than her colleagues.",
    "recent_weekends": f"{_COST}a weekend, for each one more than her colleagues.",
    "recent_requests": f"{_COST}an unmet request, for each one more than her colleagues.",
    "spare_day": "What a spare day shift is worth, from 0 to 100, when spare cover is set.",
    "uneven_mix": f"{_COST}each early or late outside an even mix.",
    "short_break": f"{_COST}a late before a day off, or an early after one.",
}


def how_to(ward: Ward, sheets: Collection[str]) -> dict[str, str]:
    """A paragraph on each of these sheets, between the first and the last step."""
    annual, study, sick = ward.code_table.leave.values()
    leave = f"{annual}, {study} and {sick}"
    texts = _HOW_TO | {
        x: text.format(leave=leave) for x, text in _PERIOD_HOW_TO.items() if ward.shifts
    }
    return {x: text for x, text in texts.items() if x in (*sheets, "Start", "Make the roster")}
