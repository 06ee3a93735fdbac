"""The words with which a ward's workbook explains itself."""

from collections.abc import Collection

from offduty.files.ward_formats.settings import SETTINGS
from ward_model.ward.model import Ward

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
MEANINGS = {
    "ward_name": "Shown at the top of the roster.",
    "week_start": "The first day of the roster, usually a Monday.",
    "start": "The first day of the roster, which may be any weekday.",
    "days": 'The dates in a roster, or "month" to run to the same day of the next.',
    "date_order": "How to read a date typed as 4/1/2027. Automatic goes by the other dates.",
} | {name: declared.hint for name, declared in SETTINGS.items() if declared.hint}


def how_to(ward: Ward, sheets: Collection[str]) -> dict[str, str]:
    """A paragraph on each of these sheets, between the first and the last step."""
    annual, study, sick = ward.code_table.leave.values()
    leave = f"{annual}, {study} and {sick}"
    texts = _HOW_TO | {
        x: text.format(leave=leave) for x, text in _PERIOD_HOW_TO.items() if ward.shifts
    }
    return {x: text for x, text in texts.items() if x in (*sheets, "Start", "Make the roster")}
