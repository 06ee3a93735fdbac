"""What is said of a roster's layout: its sheets, rows, columns and dates."""

from ward_model.messages.message import Sentence


class Layouts(Sentence):
    NO_ROSTER = (
        'No roster was found. Give it a heading row with "Nurse" and then a date for each day, '
        "such as 4 Jan 2027, and a row for each nurse below. Or give it one shift a row, under "
        '"Date", "Nurse" and "Shift".'
    )
    IS_A_WARD = "This is a ward, not a roster. Give a roster file."
    SHEET_WITHOUT_ROSTER = "This sheet has no roster, and was passed over."
    SHEET_REPEATS_MAIN = "This sheet repeats dates of the {sheet} sheet, and was passed over."
    SHEET_REPEATS = "This sheet repeats another's dates, and was passed over."
    SHEET_HIDDEN = "This sheet is hidden, and was read. Delete it if it is old."
    SHEET_COPIED = "This sheet is named like a copy, and was read. Delete it if it is old."
    COLUMN_UNREAD = "Column {letters}{heading} was passed over."
    ROW_UNREAD = "Row {number}{heading} was passed over."
    HEADED = " ({heading})"
    NOT_A_NURSE = "{label} is not a nurse's row, and was passed over."
    HOURS_ROWS = (
        "{rows:# row(s)} of hours under the codes, from this one on, changed nothing: the ward's "
        "shifts have hours."
    )


class GridDates(Sentence):
    TOO_MANY = "It has {dates} dates, and the limit is {weeks} weeks. Split it."
    TWICE = "{day:year} has a column already ({first}). Correct the date, or delete one column."
    GAP = (
        "The dates jump from {before:year} to {after:year}. Give each day a column, with its date "
        "as the heading."
    )
    PART_OF_A_WEEK = (
        "There are {dates} dates, from {first:year} to {last:year}. A roster has whole weeks: add "
        "the missing days, or correct a heading that is not a date."
    )
    AFTER_THE_MONTH = (
        "The dates from {first:year} to {last:year} come after the month, and were passed over."
    )
    AFTER_THE_WEEKS = (
        "The dates from {first:year} to {last:year} come after the ward's last whole week, and "
        "were passed over."
    )
    EMPTY_LEAD = (
        "The {dates:# date(s)} in front, up to {last:year}, had no shifts, and went unread."
    )
    LEAD_AS_HISTORY = (
        "The {dates:# date(s)} in front, up to {last:year}, counted as history, for the rules on "
        "runs and rest."
    )
    NO_MONTH = (
        'The dates are only day numbers. Type the month and the year above them, such as "July '
        '2027".'
    )
    WRONG_WEEKDAY = (
        "This would be {day:year}, but the sheet has a {weekday} there. Correct the title or the "
        "weekdays."
    )
    NO_SUCH_DAY = (
        "That month has no day {number}, but there is {value} under it. Correct the title, or "
        "clear that day."
    )
    ASSUMED = "The day numbers were read as {first:year} to {last:year}, {basis}."
    BY_TITLE = "by the title"
    BY_TITLE_WITHOUT_YEAR = "by the title, which has no year"
    BY_WARD = "by the ward's start, as no title has their month"


class ShiftLists(Sentence):
    ASSUMED = "This was read as one shift a row, with column {columns:join(, )}."
    COLUMN = "{letters} the {role}"
    NO_DATE = "This shift has no date. Fill it in."
    NOT_A_SHIFT = "{label} is not a shift, and was passed over."
    REPEAT = "This repeats {first}, and was passed over."
    TWO_CODES = "{nurse} has {code} on {day} too ({first}). A nurse has one code a date: keep one."
    TOO_LONG = (
        "Its dates run from {first:year} to {last:year}, and the limit is {most}. Is {odd:year} "
        "right?"
    )
    WIDENED = (
        "This was read as {first:year} to {last:year}, with everybody off on dates with no rows."
    )
