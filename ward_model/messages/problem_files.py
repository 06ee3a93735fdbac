"""What may be wrong with a stage-2 problem's file, or with the files that go with one."""

from ward_model.messages.message import Sentence


class ProblemFiles(Sentence):
    ONLY_RULES = "This holds only rules. Give a .nsp file, with this as --case."
    NEEDLESS_CASE = "A case goes only with a .nsp file. Leave out --case."
    NEEDS_CASE = "An NSPLib file needs its rules. Add --case and a .gen file."
    NOT_WEEKLY = "Only a weekly problem can be written as JSON. Keep this one's own file."
    UNKNOWN = 'There is no {kind} "{name:.20}". {cure}'
    WILL_NOT_DO = "{value} will not do. {cure}"
    GIVE_WHOLE = "Give a whole number from {least} to {most:,}."


class ProblemJson(Sentence):
    IS_A_WARD = "This is a ward, not a problem. Use `offduty schedule`."
    THIS_LIST = "This list"
    THIS_OBJECT = "This object"
    GIVE_FORMAT = 'Give "{format}".'
    GIVE_OBJECT = "Give an object with the fields {names:join(, )}."
    GIVE_LIST = "Give a list of {least} to {most:,} items."
    GIVE_PATTERNS = "Give an object of one or more patterns with their costs."
    GIVE_DIGITS = "Write {slots} digits, each 0 or 1."
    ONLY_DIGITS = "Write only digits, each 0 or 1."
    UNKNOWN_FIELD = "There is no such field. {cure}"
    MISSING_FIELD = 'The field "{name}" is missing. Add it.'
    UNEVEN_ROW = "This row has {length} slots, not {slots}. Make all rows one length."
    GIVE_ROWS = "Give a list of {nurses:,} rows, one for each nurse in order."
    GIVE_CODES = "Give a list of {days} codes."


class NsplibFile(Sentence):
    NO_SIZES = "Start the file with its numbers of {sizes:and}."
    BAD_SIZE = (
        "{days} days of {shifts} shifts will not do. Besides the day off, give 1 to {most} shifts "
        "in all."
    )
    WRONG_LENGTH = (
        "The file has {found:,} numbers, but {sizes} need {needed:,}. Check its first line, and "
        "that it is whole."
    )
    INSTANCE_SIZES = "{nurses} nurses, {days} days and {shifts} shifts"
    CASE_SIZES = "the rules for {shifts} shifts"
    TOO_MANY_NURSES = "Use {most:,} nurses at most."
    TOO_MUCH_COVER = "Ask for {most:,} nurses at most."
    COVER_ON_DAY_OFF = "The last shift is the day off. Give it a cover of 0."
    BACKWARDS = "{rule}: {least} is above {most}. Give the least first."
    DAYS_WORKED = "Days worked"
    WORKING_RUN = "Working days in a row"
    SHIFT_RUN = "Shift {shift} in a row"
    SHIFT_USES = "Uses of shift {shift}"
    OTHER_CASE = (
        "It is for {case_days} days of {case_shifts} shifts, but {path} has {days} days of "
        "{shifts}. Use a case that matches."
    )


class CurtoisQuFile(Sentence):
    NO_SECTION = "This is in no section. Start a comment with #."
    UNKNOWN_SECTION = 'There is no "{name:.40}". {cure}'
    SECTION_TWICE = "{name} is at line {line} too. Join the two."
    CROWDED_HEADING = "Give {name} a line to itself."
    MISSING_SECTIONS = (
        "The file ends without {names:join(, )}. Check that it is whole. A section that is empty "
        "still needs its heading."
    )
    ONE_HORIZON = "Put one number here: the days."
    WRONG_FIELDS = (
        "A line of {section} has {needed} fields, and this has {found}. Give these, with commas "
        "between: {names:join(, )}.{cure}"
    )
    CHECK_IT_IS_WHOLE = " Check that the file is whole."
    NO_ID = "This {kind} has no id. Give one first."
    ID_TWICE = 'Line {line} has the {kind} "{name:.20}" too.'
    ID_OF_DAY_OFF = '"{code}" is the day off. Give this shift another id.'
    BAD_NUMBER = 'The {field}, "{text:.20}", will not do. {cure}'
    MINUTES_BACKWARDS = "{least} minutes is above {most}. Give the most first."
    BAD_LIMIT = '"{text:.20}" will not do. Write it as in E=14|L=0.'
    LIMIT_TWICE = "Shift {code} has two limits. Keep one."
    COVER_TWICE = "Line {line} has this day and shift too. Keep one."
    COVER_MISSING = (
        "The cover ends with {lines:,} of its lines missing, the first for day {day}, shift "
        "{shift}. Check that the file is whole. For a shift that needs no cover, give 0 for the "
        "nurses and for both weights."
    )
    REST_UNCHECKED = "The rest of the file was not checked."


class BestKnownFile(Sentence):
    NO_HEADINGS = 'Give it a row of headings, with "file" and "best_known".'
    NO_VALUE = (
        'It has no value for {instance}. Its column "file" needs the name of each, and its column '
        '"case" that of any case.'
    )
    ANY_INSTANCE = "any of these instances"
    NO_FILE = "This value has no file. Give its name."
    TWO_VALUES = "This instance has another value above. Keep one."
    AMBIGUOUS = '"{text}" can be read in two ways. Write it in digits alone.'
    NEGATIVE = "No cost is below 0. Correct it."
