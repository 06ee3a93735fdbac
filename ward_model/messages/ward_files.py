"""What may be wrong with a ward's file, and what its reader assumed or passed over.

`value` is a cell's text, in quotes.
"""

from ward_model.messages.message import Sentence

_SEE_EXAMPLE = '"offduty new" writes an example.'
_IF_STALE = "If it is out of date, delete it."


class WardFiles(Sentence):
    ONE_CSV_FILE = "A ward is several CSV files. Give the folder that holds them."
    HIDDEN_FILE = "This file is hidden, so it was not read. Its name starts with a dot."
    UNKNOWN_SUFFIX = (
        'A ward cannot be saved as "{suffix}". Use .xlsx, .ods or .json, or a name with no '
        "extension for a folder of CSV files."
    )
    STRAY_FILE = "This would be read as part of the ward. Move it away, or choose another folder."
    UNCONFIRMED = "Guesses are still marked here. Check them, and then clear the marks."


class Entries(Sentence):
    MISSING = "This is missing. Fill in {needed}."
    SHARED_NAME = "{value} could be nurse {ids:join( or )}. Use her id instead."
    NOT_A_WEEKDAY = "{value} is not a weekday. {cure}"
    NOT_WEEKDAYS = (
        "{value} is not a list of weekdays. Write such as Monday to Friday, or Mon, Tue, Thu."
    )
    NOT_DAYS = '{value} is not a weekday, a date or "holiday". {cure}'
    NAME_OF_TWO = (
        '{value} is the name of a {kinds:join( and a )}. Say which, as in "group: {name}".'
    )
    NAME_OF_NOBODY = (
        "{value} is no nurse, group or grade. {cure} For a group that is empty for now, write "
        '"group: {name}".'
    )
    NOT_A_LENGTH = '{value} is not a length. Write such as 28, or "month".'
    NOT_ONE_OR_SEVEN = "{value} has {size} numbers. Give one, or 7 from Monday."
    NOT_A_SHIFT_TO_AVOID = "{value} is not a shift to avoid. {cure}"
    WANT_AND_AVOID = "This has a want and an avoid. Give each its own request."
    LEAVE_ENDS_TWICE = "The leave is already given as {span}. Clear this, or correct that range."


class Calendar(Sentence):
    FAR = "This is {span}: more than a year from the roster's start, {start:year}. Check the year."
    MORE_FAR = "Also more than a year away: {count} more {count:date|dates}, from this one on."
    OVER_A_YEAR = "{value} is longer than a year. Check it, or split it."
    TOO_MANY_DATES = "The ranges come to over {most:,} dates. Shorten some."
    NOT_AN_ORDER = '{value} is not an order. Use "day first" or "month first".'
    ORDER_BY_WEEK = (
        "Dates were read {order}, because that fits the roster's first week: {value} is {span}."
    )
    ORDER_BY_MONDAY = (
        "Dates were read {order}, because the roster then starts on a Monday: {value} is {span}."
    )
    WRITE_YEAR_FIRST = "Write it as year-month-day, such as 2027-01-04."
    SET_THE_ORDER = 'Write the month as a word, or set "Date order" in the settings.'


class WardJson(Sentence):
    NOT_A_WARD = 'This is not a ward. A ward starts {{"format": "{format}".'
    OTHER_FORMAT = (
        '{value} is not a ward\'s. Give a ward file, whose format is "{first}" or "{second}".'
    )
    NO_FORMAT = 'This is missing. Add "format": "{format}".'
    NO_LIST = 'This is missing. Add "{name}": [...].'
    UNKNOWN_FIELD = "Unknown field {value}. {cure}"
    TWO_STARTS = 'This is given as "start" too. Keep one.'
    SHIFT_AND_SHIFTS = 'Give "shift" or "shifts", not both.'
    COUNTS_AND_DATE = 'Give "counts" for every week, or a "date" and "count".'
    DATE_AND_WEEKDAY = 'Give a "date" or a "weekday", not both.'
    NOT_SEVEN_COUNTS = "There are {size} counts. Give one, or 7 from Monday."
    NOT_AN_OBJECT = "This is not an object. Write it as {{...}}."
    NOT_A_LIST = "This is not a list. Write it as [...]."
    NESTED_LIST = "Write only text or numbers in this list."
    A_LIST = "This is a list. Write text or a number here."
    AN_OBJECT = "This is an object. Write text or a number here."
    A_BOOL = "This is true or false. Write text or a number here."


class WardSheets(Sentence):
    NOT_A_WARD = "This is not a ward, which needs {names:join(, )}. " + _SEE_EXAMPLE
    NO_SHEET = f"There is no such sheet. Add it: {_SEE_EXAMPLE}"
    NO_FILE = f"There is no such file. Add it: {_SEE_EXAMPLE}"
    EMPTY = f"This is empty. Fill it in: {_SEE_EXAMPLE}"
    LEFT_EMPTY = "This is empty, without even its headings."
    NO_SHIFTS = "There are no shifts. Add a row for each."
    NO_START = 'There is no "{name}". Add it, with the first date.'
    SHIFTS_UNREAD = "The staff's contracts are in days and nights, so this was not read."
    LACKS_COLUMN = 'It has no "{heading}" column, so this was not read.'
    MORE_NURSES = "These nurses were added to those on the other sheet."
    MORE_ENTRIES = "This was read as more {part}. " + _IF_STALE
    BY_HEADINGS = "This was read as {title}, going by its headings."
    MISNAMED = (
        'This looks like {part}, but was not read. To have it read, start its name with "{title}".'
    )
    FOREIGN = "This is not one of a ward's sheets, so it was not read."
    HIDDEN = f"This sheet is hidden, and was read. {_IF_STALE}"
    COPY_READ = f"This is named like a copy, and was read. {_IF_STALE}"
    COPY_UNREAD = (
        "This looks like a copy of {original}, so it was not read. Move what you need to "
        "{original}{rename}."
    )
    OR_RENAME = ', or give it a name such as "{name} extra"'

    NO_HEADINGS = "The headings are missing. Add a row with: {headings:join(, )}."
    NO_COLUMN = 'There is no "{heading}" column. Add one.'
    MISSPELT_COLUMN = 'Unknown column {value}. Did you mean "{heading}"?'
    COLUMN_TWICE = "Two columns are headed {value}. Keep one."
    COLUMN_UNREAD = "The column {value} was not read."
    UNHEADED_COLUMN = "This column has no heading, so it was not read."
    TITLE = "This is above the headings, so it was taken for a title."
    HEADINGS_AGAIN = "This repeats the headings, so it was not read."

    TOTALS = "This is a row of totals, so it was not read as a nurse."
    NOT_TOTALS = "This was read as a nurse. If it is a row of totals, clear its grade."
    NOT_A_MIXED_WEEK = (
        '{value} is not a mixed week. Write it as "2 days + 2 nights", with commas between several.'
    )
    RANK_TWICE = "{earlier} has rank {rank} too. Give each its own."
    WEEKLY_AND_DATED = (
        "This row is both for every week and for one date. Keep the seven weekdays or the date and "
        "count, and give the other its own row."
    )
    TWO_DAYS = "This row names two days. Give each its own row."
    NO_SETTING = "This value has no setting. Name one, or clear the row."
    UNKNOWN_SETTING = "Unknown setting {value}. {cure}"
    SETTING_TWICE = "This is also set in {earlier}. Keep one."
    UNDATED_LEAVE = "Leave needs a date. Head this column with one."
    NOT_A_LEAVE_CODE = (
        "{value} is not a code. Use {annual}, {study} or {sick} for annual leave, a study day or "
        "sickness."
    )
    NOT_A_CODE = (
        '{value} is not a code. Use off, {shifts:join(, )} or such as "no {last}", with a strength '
        'if you like, as in "off 5" or "{last} must"; or {annual}, {study} or {sick} for leave.'
    )


class WardEdits(Sentence):
    """Why the page refuses a change to the ward."""

    FIXED_COLUMN = "{value} cannot be changed here."
    TOO_LONG = "That is over the limit of {most:,} characters. Shorten it."
    FIXED_SHEET = "Nothing can be added to {value}."
    FIXED_SETTING = "A setting cannot be removed. Clear its value instead."
    ROW_GONE = "That row is no longer here."
    NURSE_GONE = "She is no longer on the ward's staff, so she has no leave."
    UNSOUND = "The ward has something to correct first. It is marked under Ward."
    HAS_WORKED = (
        "{name} has worked shifts on a published roster. Give her last day under Ends instead, and "
        "remove her once that roster is over."
    )
