"""What the checker says of a broken rule.

A saved acceptance knows its breach by these fields, so reword freely, but keep their names.
"""

from ward_model.messages.message import Sentence


class Breaches(Sentence):
    OF_NURSE = "{nurse:nurse} {finding}."
    OF_BANK_NURSE = "{name} {finding}."
    TOO_FEW = "The {shifts} on {day} needs {asked:# nurse(s)} ({staff}), and has {on_duty}."
    TOO_MANY = "The {shifts} on {day} may have {asked:# nurse(s)} ({staff}), and has {on_duty}."
    POSTS = (
        "The {shifts} on {day} needs {asked:# nurse(s)} for the {posts:post|posts} of {posts:and}, "
        "and has {on_duty} who could hold {posts:it|one}."
    )


class Findings(Sentence):
    """Each follows a nurse's name, or "she". `doing` is one of the first four."""

    WORKS = "works the {shift} on {day}"
    HAS = "has the {shift} on {day}"
    STUDIES = "has a study day on {day}"
    IS_OFF = "is off on {day}"

    NO_ROW = "has no row"
    NOT_ON_STAFF = "{doing}, when she is not on the ward's staff"
    ON_LEAVE = "{doing}, a day of leave"
    NIGHT_BEFORE_LEAVE = "{doing}, the night before a day of leave"
    NIGHT_BEFORE_STUDY = "{doing}, the night before a study day"
    NOT_HER_SHIFT = "{doing}, but works only the {works}"
    MUST = "{doing}, but must have {wanted}"

    HOURS = (
        "works {worked:hours}, but is due {due:figure}, and may work from {least:figure} to "
        "{most:figure}"
    )
    WEEK = "works {load} in the week of {week}, but owes {owed}"
    WEEK_WITH_TYPED_LEAVE = (
        "works {load} in the week of {week}, but owes {owed}. Her row shows leave that is not in "
        "the ward file: add it there"
    )

    OVER_LIMIT = "has {amount}{window}; the most is {most:g}"
    UNDER_LIMIT = "has {amount}{window}; the least is {least:g}"
    IN_WEEK = " in the week of {week}"
    IN_MONTH = " in {month:month}"
    IN_DAYS = " from {first} to {last}"
    SEQUENCE = 'has {codes:join( )} from {first} to {last}; "{avoid:join(, )}" is not allowed{on}'
    STARTING_ON = " starting {on}"
    CYCLE = "{doing}, but her cycle has {wanted}"
    WITHOUT = "{doing}, but not with {others}"
    NOT_APART = "{doing} with {others}, but they must be apart"

    OVERLAP = (
        "{doing} from {starts:%H:%M}, which overlaps her {before} of {since}, until {ends:%H:%M}"
    )
    SHORT_REST = (
        "{doing}, {rest:hours} after her {before} of {since}, but needs {least:hours} of rest"
    )
    QUICK_RETURN = "{doing}, straight after a late"
    DAY_AFTER_NIGHT = "{doing}, straight after a night"
    FEW_DAYS_OFF = "{doing}, but needs {least:# day(s)} off after nights"
    DAYS_IN_A_ROW = "works {run:# day(s)} in a row, from {first} to {last}; the most is {most}"
    NIGHTS_IN_A_ROW = "works {run:# night(s)} in a row, from {first} to {last}; the most is {most}"
    WEEKENDS_RUNNING = "works {run:# weekend(s)} running, up to {last}; the most is {most}"


class Misfits(Sentence):
    """Why a roster cannot be checked against a ward, or go before one of its rosters."""

    OTHER_WEEKS = (
        "The roster starts on {start:year}, but the ward's weeks start on {ward_start:year}. Use "
        "the ward file that it was made from."
    )
    SEVERAL_ROWS = "She has several rows. Keep one."
    UNKNOWN_GRADE = 'The ward has no grade "{grade}". {cure}'
    UNKNOWN_NURSE = "The ward has no such nurse. {cure}"
    WRONG_LENGTH = "She has {codes:# code(s)}. Give her {days}."
    UNKNOWN_CODE = '"{code}" is not a shift code. Use one of: {codes:join(, )}.'

    DOES_NOT_ADJOIN = (
        "It runs from {first:year} to {last:year}, but the roster to check starts on {start:year}. "
        "Give the roster that ends the day before."
    )
    ENDS_TOO_EARLY = (
        "It runs from {first:year} to {last:year}, but the ward starts on {ward_start:year}. Give "
        "the roster that ends the day before that or later, or change the ward's start."
    )
    ENDS_WITHIN_A_WEEK = (
        "It runs from {first:year} to {last:year}, so the next week starts on {start:year}. But "
        "the ward's weeks start on {ward_start:year}. Give the roster that ends the day before one "
        "of them, or change the ward's {$week_start}."
    )
    OTHER_STAFF = (
        "It is a roster for other staff: {unmatched} of its {nurses} nurses, such as "
        "{examples:join(, )}, are not in this ward or have another grade here. Give this ward's "
        "last roster."
    )
    RENAMED = (
        "She is not in the ward, and {new:nurse} is new. Are they one nurse? If so, give "
        '{new:nurse} the ID "{old_id}" in the ward file, or change "{old_id}" to "{new_id}" in '
        'this roster. If not, fill in the first day of {new:nurse} under "Starts" in the ward '
        "file, such as {start:year}."
    )
