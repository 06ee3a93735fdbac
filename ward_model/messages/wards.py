"""What may be wrong with what a ward means, whether it came from a file or from Python."""

from ward_model.messages.message import Sentence

_WEEKLY_ONLY = "This is for a weekly ward, and this one has shifts of its own."


class Values(Sentence):
    NOT_TEXT = "This is blank, or is not text. Fill it in."
    TOO_LONG = "This is {length:,} characters long. Shorten it to {most}."
    HALF_A_CHARACTER = "This holds half of a character. Type it again."
    NOT_A_DATE = "{value} is not a date. Use a datetime.date."
    NOT_A_TIME = "{value} is not a time of day. Use a datetime.time."
    NOT_A_BOOL = "{value} is not True or False. Give one."
    FAR_YEAR = "{day!s} is out of range. Use a year from {first} to {last}."
    OUT_OF_RANGE = "{value} is out of range. Use a value from {least:,} to {most:,}."
    NOT_A_CHOICE = "This is not a choice. {cure}"
    NOT_HOURS = "{value} is not a number of hours. Use {least:,} to {most:,}."
    NOT_HOURS_A_WEEK = "{value} is not a number of hours a week. Use {least:,} to {most:,}."
    NOT_AN_AMOUNT = "{value} is not a number of them. Use {least:,} to {most:,}."
    NOT_A_STRENGTH = '"{value}" is not a strength. Use 1 (slight) to 5 (strong), or "must".'


class Unknown(Sentence):
    NURSE = 'Unknown nurse "{word}". {cure}'
    GRADE = 'Unknown grade "{word}". {cure}'
    GROUP = 'Nobody is in the group "{word}". {cure}'
    LIKING = '"{word}" is not a liking. {cure}'
    WEEKDAY = '"{word}" is not a weekday. {cure}'
    DAY = '"{word}" is not a weekday, a date or "holiday". {cure}'
    WEEKLY_SHIFT = '"{word}" is not a shift. {cure}'
    SHIFT = '"{word}" is not a shift here. {cure}'
    LEAVE = '"{word}" is not a kind of leave. {cure}'
    WANT = '"{word}" is not something to ask for. {cure}'
    MEANING = '"{word}" is not a code or a kind of leave. {cure}'
    TIME_ZONE = 'Unknown time zone "{word}". {cure}'
    USE_A_CITY = 'Use a region and a city, such as "Europe/London".'
    CHECK_SPELLING = "Check its spelling."


class Wards(Sentence):
    TOO_MANY = "The ward has {size:,} entries in {part}, and the limit is {most:,}. Remove some."
    TOO_MANY_GROUPS = "There are {size:,}, and the limit is {most}. Merge some."
    NO_GRADES = "There are no grades. List them, from highest to lowest."
    GRADE_TWICE = 'The grade "{grade}" is listed twice. Remove one.'
    NOT_A_LENGTH = '{value} is not a length. Use 1 to {most} days, or "month".'
    PART_WEEK = "A weekly ward is rostered in whole weeks. Use a multiple of 7."
    PERIOD_ONLY = "This is for a ward with shifts of its own. Add its shifts, or take this out."
    WEEKLY_ONLY = _WEEKLY_ONLY
    WEEKLY_TIMES = f"{_WEEKLY_ONLY} Give the times with those."
    WEEKLY_REST = _WEEKLY_ONLY + " Set {$rest_hours} instead."
    NIGHTS_OVER_DAYS = (
        "{$max_consecutive_nights} is {nights}, but {$max_consecutive_days} is {days} and counts "
        "nights too. Lower the first or raise the second."
    )


class Nurses(Sentence):
    ID_TWICE = '"{nurse}" is a duplicate of {earlier}. Give each nurse her own id.'
    BACKWARDS = (
        "Her time on the ward ends on {last:year}, before it starts on {first:year}. Correct one "
        "of the dates."
    )
    WEEKLY_CONTRACT = f"{_WEEKLY_ONLY} Give her hours a week instead."
    NOTHING_TO_OWE = "She has no contracted hours to owe. Give her hours, or clear this."
    NOT_SHIFTS_A_WEEK = "{value} is not a number of {side} in a week. Use 0 to 7."
    NOT_A_MIXED_WEEK = (
        "{days:# day(s)} and {nights:# night(s)} is not a mixed week. Use at least 1 of each, and "
        "7 at most."
    )
    TOO_MANY_DAYS = "{name} works {days:# day(s)} a week, {conflict}"
    TOO_MANY_NIGHTS = "{name} works {nights:# night(s)} a week, {conflict}"
    TOO_MANY_MIXED = (
        "{name} works {days:# day(s)} and {nights:# night(s)} in a mixed week, {conflict}"
    )
    NO_ROOM = (
        "but {rule:setting} of {run}{rest} leaves room for {most}. Change her contract or the "
        "setting."
    )
    WITH_REST = " with {$days_off_after_nights} of {days}"
    IDLE_LIKING = (
        "{name} prefers {side}, but her contract has none. Change her contract, or take the liking "
        "out."
    )
    CHANGES_TOGETHER = "Her contract has {count} changes from {day}. Make them one."
    EMPTY_CHANGE = "This changes nothing. Give her new hours, grade, groups or shifts."
    UNNAMED_GROUP = "Name each group, in up to {most} characters."
    COMMA_IN_GROUP = '"{group}" has a comma or a semicolon, which part groups. Take it out.'
    LEAVE_BACKWARDS = (
        "The leave ends on {last:year}, before it starts on {first:year}. Correct one of the dates."
    )
    NOT_A_LEAVE_CODE = '"{code}" is not a code for {kind} leave. Add it to the codes.'
    NOT_A_WEEKDAY = "{number} is not a weekday. Use 0 (Monday) to 6 (Sunday)."
    SPAN_OF_ONE_DATE = (
        "Only a request by weekday has a first and a last date. Clear this, or give a weekday in "
        "place of the date."
    )
    NOT_A_LIST = 'Give a list of codes, such as ["{code}"] or ["off"].'


class Shifts(Sentence):
    CODE_TWICE = '"{code}" is a duplicate of {earlier}. Give each its own code.'
    BUILT_IN = '"{code}" is one of the three shifts. Choose another code.'
    RESERVED = '"{code}" already has a meaning. Choose another code.'
    MEANS_EITHER = '"{code}" already means {parts:join( or )}. Choose another code.'
    NOT_A_CODE = (
        '"{code}" cannot be a code. Use up to {most} characters, such as LD, with no space and '
        "none of {marks:join( )}."
    )
    NO_LENGTH = "It ends when it starts. Correct one time or, for 24 hours, give its hours."
    NO_WORK = "Every shift is a paid day off. Add one that is worked."
    REST_AFTER_REST = "A paid day off is rest already. Clear this."
    UNPAID_DAY_OFF = "This is missing. Give the hours that the paid day off counts for."
    DOES_END_NEXT_DAY = "Its end is not after its start, so it does. Clear this."
    OVERPAID = (
        "From {start:%H:%M} to {end:%H:%M} is {length:hours}, but it is paid {paid:hours}. Does it "
        'end the next day? Say yes or no under Ends next day ("ends_next_day": true or false in '
        "JSON), or correct its times."
    )


class Rows(Sentence):
    """Those of demand."""

    WEEKLY_DEMAND = "This ward has shifts of its own. Use a ShiftDemand."
    NOT_SEVEN_COUNTS = "There are {size} counts. Give 7, one for each day."
    NOT_ONE_OR_SEVEN = "There are {size} numbers. Give one, or 7 from Monday."
    NOT_A_COUNT = "{value} is not a number of nurses. Use 0 to {most:,}."
    DEMAND_TWICE = "The {shift} demand for {grade} is a duplicate of {earlier}. Remove one of them."
    TOO_MANY_A_SHIFT = (
        "{size:,} different rows count the shift {code}, and the limit is {most}. Remove some."
    )
    NO_SHIFT = "This is missing. Name a shift."
    NO_COUNTS = "This is missing. Give the least nurses, the most, or both."
    COUNTS_CROSS = "The most, {most}, is below the least, {least}. Correct one of them."
    POST_WITHOUT_COUNTS = "A post needs a count. Give the number of nurses who hold it."
    COVER_BY_DAY_OFF = '"{code}" is a paid day off, and no cover. Give it only a most, on its own.'
    TOO_MANY_POSTS = (
        "The posts on this shift ask for too many different groups, and the limit is {most}. Let "
        "some of them share a group."
    )


class OwnRules(Sentence):
    """Those of limits, sequences, pairs, cycles and shares."""

    NOTHING_COUNTED = (
        "This is missing. Give codes, or work, off, rest, hours or weekends. Or give a pattern."
    )
    COUNT_AND_PATTERN = "This has a count and a pattern. Give each its own row."
    MINUS_FROM_WHAT = (
        "Dates cannot be taken from hours, weekends or a pattern. Count codes, or clear this."
    )
    MINUS_ITSELF = "This is what the row counts, so the difference is always 0. Name other codes."
    NOT_A_SPAN = '"{word}" is not a span. Use "period", "week", "month" or 1 to {most} days.'
    ROLLING_WITHOUT_DAYS = (
        "Only a number of days can roll. Give one as the row's per, such as 7, or clear this."
    )
    FROM_WITHOUT_BLOCKS = (
        "Only blocks of so many days are counted from a date. Clear this, or give a per such as "
        "14 that is not rolling."
    )
    NO_BOUNDS = "This is missing. Give a least, a most, or both."
    BOUNDS_CROSS = "The most is below the least. Correct one of them."
    FRACTION = "{value} is not a whole number. Only hours can have a fraction."
    MORE_THAN_DAYS = "Nobody can have {least:g} in {days:# day(s)}. Lower this, or count hours."
    LINE_LENGTH = "Give 1 to {most} dates, such as N, off, N."
    TOO_MANY_DAYS = "This names {size:,} days, and the limit is {most:,}. Use weekdays."
    BACKWARDS = (
        "It ends on {last:year}, before it starts on {first:year}. Correct one of the dates."
    )

    NO_OTHERS = "This is missing. Say whom she works with, or whom she is apart from."
    WITH_AND_APART = "This has a with and an apart. Give each its own row."
    NOBODY_NAMED = "This names nobody. Give a nurse, a group or a grade."
    HERSELF = "She cannot be paired with herself. Name somebody else."
    TOO_MANY_COUPLES = (
        "With this row the pairs join too many: the limits are {couples:,} couples, and "
        "{partners} for one nurse. Name smaller groups, or use a row of demand."
    )

    CYCLES_TOGETHER = (
        "{earlier} has a cycle for the same staff from the same date. Remove one, or change its "
        "date."
    )
    LEAVE_IN_CYCLE = '"{word}" can only be leave, which no roster gives out. Use off.'
    NOT_HER_SHIFT = 'She does not work "{word}". Add it to the shifts that she works, or change it.'

    NOTHING_SHARED = "This is missing. Give the codes to share."
    SHARED_ALREADY = (
        "Hours and weekends are shared already. Give codes, such as work on Saturday and Sunday."
    )
