"""What is asked, assumed and passed over when a manager's own sheet is read."""

from ward_model.messages.message import Sentence


class Answers(Sentence):
    """What no answer can settle, and what is wrong with one."""

    NO_ROSTER = (
        "No roster was found. It needs a line for each person and a cell for each date. If it has "
        "those, say where, as in: --names A5:A28 --cells C5:AG28 --first 2027-03-01",
        "No roster was found. It needs a line for each person and a cell for each date. If it has "
        "those, point to the names and the shifts.",
    )
    NO_NAMES = (
        "These lines have shifts, but no names. Type each name in front of its line, or say where "
        "they are, as in: --names A5:A28",
        "These lines have shifts, but no names. Type each name in front of its line, or point to "
        "them.",
    )
    IS_A_WARD = "This is a ward, not a roster. Give a roster file."
    NOT_A_SHEET = "This is not a spreadsheet. Give the roster as .xlsx, .xls, .ods or .csv."
    NOT_A_RANGE = '"{value}" is not a range of cells. Write such as C5:AG28.'
    NOT_A_LAYOUT = '"{value}" is not a layout. Use grid, names or list.'
    NOT_A_MONTH = "{value} is not a month. Write such as 2027-03."
    NOT_BESIDE = (
        "The names in {names} are not beside the cells in {cells}. Give both the same rows or, "
        "where the dates run down, the same columns."
    )
    EMPTY_RANGE = "There is nothing in {value}. Check the range, and the sheet."
    NO_SUCH_SHEET = "It has no sheet {value}. {cure}"
    NO_SUCH_MONTH = (
        "It has no date in {month:month}. Its dates run from {first:year} to {last:year}."
    )
    TOO_MANY_DATES = (
        "It has {dates} dates, and the limit is {weeks} weeks. Name one month, as in: --month "
        "{last:%Y-%m}",
        "It has {dates} dates, and the limit is {weeks} weeks. Choose one month.",
    )
    PART_OF_A_WEEK = (
        "There are {dates} dates, from {first:year} to {last:year}. A roster has whole weeks: add "
        "the missing days, or correct a heading that is not a date."
    )
    CODE_FORM = "Write a code and its meaning, such as E=07:00-15:00 or WO=off."
    UNKNOWN_CODE = "The roster has no such code. {cure}"
    NOT_A_MEANING = (
        "{value} is not a meaning. Write such as 07:30-20:00, or off, annual, study, sick or "
        "another code."
    )
    NO_SUCH_SHIFT = "The ward has no shift at {value}. Add it to the ward, or name its code."


class Questions(Sentence):
    """Each on layout is put so that yes is the likeliest answer."""

    WITH_OFFER = ("{what} If so, add: {flags}", "{what}")
    NOTHING_FOUND = "No dates were found. Are the names in {names}, and their shifts in {cells}?"
    UNDATED_BESIDE = "These look like shifts, but have no date. Can they be left out?"
    UNDATED = "These look like shifts, but have no date. Are the shifts all of {cells}?"
    NAMES_IN_CELLS = (
        "Its cells seem to hold names, such as {examples:and}. Does it have a line for each duty, "
        "and not for each person?"
    )
    TWO_SHEETS = (
        "The sheets {sheet} and {other} have the same people and dates, and differ in "
        "{cells:# cell(s)}. Is {sheet} the roster?"
    )
    BOTH_SHEETS = (
        "The sheets {sheet} and {other} have different people on the same dates. Are they all one "
        "ward?"
    )
    ONE_SHEET = (
        "The sheets {sheet} and {other} have different people on the same dates. Is {sheet} alone "
        "the roster?"
    )
    SHEETS_APART = (
        "Its sheets do not follow on: the dates jump from {before:year} to {after:year}. Is "
        "the roster just {sheets:and}?"
    )
    NO_DATES = "It has no dates that can be read. Is the first date {first:year}?"
    ONLY_WEEKDAYS = "It has weekdays, but no dates. Is the first date {first:year}?"
    NO_MONTH = (
        "The dates are only day numbers, with no month. Are they {first:year} to {last:year}?"
    )
    WHICH_MONTH = "Its title has several months. Are the dates {first:year} to {last:year}?"
    WHICH_YEAR = "Its year is not clear. Are the dates {first:year} to {last:year}?"
    WHICH_ORDER = "{value} is ambiguous: it may be {one:year} or {other:year}. Is it the first?"
    WRONG_WEEKDAY = (
        "This would be {day:year}, but the sheet has a {weekday} there. Is the date right, and the "
        "weekday wrong?"
    )
    NO_SUCH_DAY = (
        "This has {value}, under a day that its month does not have. Does the roster start on "
        "{first:year} even so?"
    )
    GAP = "The dates jump from {before:year} to {after:year}. Does nobody work in between?"
    FAR_APART = (
        "The dates jump from {before:year} to {after:year}. Is the roster just {first:year} to "
        "{last:year}?"
    )
    TWO_ROWS = (
        "{name} has two rows for the same dates, here and in {first}{people:|, as have others}. "
        "Are only the first rows the roster?"
    )
    TWO_PEOPLE = (
        "{name} has two rows for the same dates, here and in {first}{people:|, as have others}. "
        "Are they two people?"
    )
    ONE_PERSON = (
        "{name} has two rows for the same dates, here and in {first}{people:|, as have others}. "
        "Are they one person's, who has two duties on some dates?"
    )
    TWO_SHIFTS = "{name} has {code} on {day} too ({first}). Are two shifts on a date one long duty?"
    NAMELESS = (
        "{rows:This line has|# lines, from this one on, have} shifts but no name. Can "
        "{rows:it|they} be left out?"
    )
    LEFT_OUT = (
        "{label} may be somebody's name, but {rows:that line is|that line and others are} unlike "
        "the rest. Can {rows:it|they} be left out?"
    )
    NO_DATE = "This shift has no date. Fill it in."
    CODE = "What is {code}, in {cells:# cell(s)}: a shift with its times, a day off, or leave?"
    TIMES = "When does {code} start and end?"


class Evidence(Sentence):
    """Why a code is taken to mean what it does."""

    ANSWER = "as you said"
    KEY = "by the sheet's key, which has {text}"
    WORDS = "by its name"
    TIMES_BESIDE = "by the times beside it"
    PARTS = "by the times of its parts"
    WARD = "as the ward has it"


class Assumed(Sentence):
    BY_TITLE = "The dates were read as {first:year} to {last:year}, by the title."
    NO_YEAR = "The dates were read as {first:year} to {last:year}, by the title, which has no year."
    BY_WARD = (
        "The day numbers were read as {first:year} to {last:year}, by the ward's start, as no "
        "title has their month."
    )
    AS_KEPT = (
        "The dates were read as {first:year} to {last:year}, by the ward's start and the reading "
        "that it keeps."
    )
    FOLLOWING_ON = "These were read as {first:year} to {last:year}, going on from the block before."
    SLIP = "{value} is out of step with the dates beside it, and was read as {day:year}."
    NOBODY_WORKS = "Some dates have no cells, so nobody works on them."
    WIDENED = (
        "This was read as {first:year} to {last:year}, with everybody off on dates with no rows."
    )
    LIST = "This was read as one shift a row, with column {columns:join(, )}."
    COLUMN = "{letters} the {role}"
    SECOND_ROW = "{cells:# cell(s)} on people's second rows, such as {value}, counted as codes."
    ONE_PERSON = (
        "{name} has a row in {first} too{people:|, as have others}. They do not clash, and were "
        "read as one person's."
    )
    NO_SHIFTS = "{label} has no shifts, but was taken for somebody{rows:|, as were others}."
    HIDDEN = "This sheet is hidden, and was read. Delete it if it is old."
    COPIED = "This sheet is named like a copy, and was read. Delete it if it is old."
    EMPTY_LEAD = (
        "The {dates:# date(s)} in front, up to {last:year}, had no shifts, and went unread."
    )
    LEAD_AS_HISTORY = (
        "The {dates:# date(s)} in front, up to {last:year}, counted as history, for the rules on "
        "runs and rest."
    )
    NO_VALUE = "{cells:# cell(s)} with no value, from this one on, counted as days off."


class Unread(Sentence):
    """Why a cell or a sheet is passed over."""

    TITLE = "a title"
    BESIDE = "beside the roster"
    HEADING = "a heading"
    TOTALS = "totals"
    NOTE = "a note, and nobody's line"
    SPARE = "a spare line"
    NAMELESS = "on a line with no name"
    REPEATED = "a second line for the same person and dates"
    COLUMN = "under no date"
    SECOND_ROW = "a remark beside a shift"
    NO_NAMES = "not a name"
    NO_SUCH_DAY = "under a day that the month does not have"
    OUTSIDE = "outside the roster's range"
    OTHER_DATES = "on other dates than the roster's"
    NO_ROSTER = "has no roster"
    OTHER_SHEET = "is not the one that was chosen"
    REPEATED_SHEET = "repeats another's dates"
    UNLIKE_SHEET = "is unlike the roster"


class Passed(Sentence):
    ROW = "{label} is not a nurse's row, and was passed over."
    COLUMN = "{where:capitalised}{heading} was passed over."
    HEADED = " ({heading})"
    CELLS = "{cells:# cell(s)}, such as {value}, went unread: {reason}."
    SHEET = "This sheet {reason}, and was passed over{others}."
    OTHER_SHEETS = ", with {count:# other(s)}"
    LATER_DATES = (
        "The dates from {first:year} to {last:year} come after the roster, and were passed over."
    )
    EARLIER_DATES = (
        "The dates from {first:year} to {last:year} come before the roster, and were passed over."
    )
