"""The words with which a ward's workbook explains itself."""

HOW_TO = {
    "Start": "Type your own ward over the entries in each sheet. Select a heading for a hint. You "
    "may sort rows, move columns and add columns of your own.",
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
    "Settings": "The ward's name and the first day of the roster. The rest may stay as they are.",
    "Make the roster": 'Save, then run "offduty schedule" with the name of this ward\'s file or '
    'folder, or run "offduty serve" and drop the workbook on the page. Any mistakes are listed '
    "together, each with its sheet and cell.",
}

_COST = "Cost, from 0 to 100, of "
MEANINGS = {
    "ward_name": "Shown at the top of the roster.",
    "week_start": "The first day of the roster, usually a Monday.",
    "date_order": "How to read a date typed as 4/1/2027. Automatic goes by the other dates.",
    "quick_returns": "A late followed by an early: allow, avoid or forbid.",
    "max_consecutive_days": "The most shifts and study days in a row.",
    "max_consecutive_nights": "The most nights in a row. Blank leaves only the limit above.",
    "days_off_after_nights": "The fewest days off after a run of nights.",
    "early_start": "Shift times go into calendars, and keep shifts from overlapping.",
    "night_end": "A shift that ends before its start time ends on the next day.",
    "time_zone": "A region and a city, such as Europe/London.",
    "request_1": f"{_COST}an unmet request of strength 1. The roster keeps costs low.",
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
