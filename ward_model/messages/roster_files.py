"""The faults and remarks that come of reading a roster's file. Users' text comes in quotes."""

from ward_model.messages.message import Sentence


class RosterFiles(Sentence):
    REMARK = "{place}: {what}"
    NOT_READABLE = (
        "A {suffix} file cannot be read back. Give the roster as .xlsx, .ods, .csv or .json."
    )
    NOT_WRITABLE = (
        "A roster cannot be written as {suffix}. End the name with one of: {known:join(, )}."
    )
    NO_EXTENSION = "It has no extension. End the name with one of: {known:join(, )}."
    NOT_A_CALENDAR = "Only a calendar can be made for one nurse. Ask for .ics."
    TOO_MANY_ROWS = "It has {rows:,} rows, and the limit is {most:,}. Split the ward."
    YEAR_OUT_OF_RANGE = (
        "The roster starts on {start!s}, which is out of range. Use a year from {first} to {last}."
    )
    TOO_LOW = "{number} is too low. Write {least} or more."
    STALE_PLAN = "This plan is for other dates or codes, so it was passed over."
    NOT_SHARES = '{value} is not a list of shares. Write such as "OC: 5; N: 2", or clear it.'
    POST_UNREAD = "{value} names nobody in this roster, so another holder was chosen."
    POSTS_MOVED = (
        "{posts:# named holder(s)} can no longer hold {posts:her post|their posts}, as {nurse} "
        "cannot that of {post} on {day}. Others were chosen where there are any."
    )
    HISTORY_WITHOUT_NURSE = "This history has no nurse. Give her id."
    HISTORY_TWICE = "{nurse} has a history already. Keep one."
    HISTORY_OF_OTHER_DATES = (
        "This is the history before {before:year}, but the roster starts on {start:year}. It was "
        "passed over."
    )
    HISTORY_WITHOUT_HEADINGS = (
        "Its headings are missing. Put them back ({headings:join(, )}), or rename the sheet."
    )
    ACCEPTED_WITHOUT_HEADING = 'The accepted breaches have no "{heading}". Put it back.'
    ACCEPTED_INCOMPLETE = "This is missing. Fill it in, or delete this accepted breach."


class RosterCodes(Sentence):
    UNKNOWN = (
        "{value} is not a shift code. Use one of: {legend}. Or declare it on the ward's "
        'Codes sheet ("codes" in JSON), with what it means: annual, study, sick, off or a shift\'s '
        "code."
    )
    WITH_NOTE = (
        "This was read as {code}, with the note {note}. A repair leaves a cell with a note alone: "
        "{cells} {cells:cell|cells}."
    )
    UNBOOKED = (
        "{value} was taken to mean {meaning}, which the ward file does not have: {cells} "
        "{cells:cell|cells}, starting with {nurse:nurse} on {day}. {cure}"
    )
    SICKNESS = "sickness"
    ANNUAL_LEAVE = "annual leave"
    STUDY_DAY = "a study day"
    BOOK_IT = "Add it to the ward's leave, or correct the roster."
    IF_A_SHIFT = (
        "If it means a shift, write {codes:join( or )} instead, or add it to the ward's codes."
    )


class RosterRows(Sentence):
    NO_NURSE = "This row has no nurse. Give her id or name."
    UNKNOWN_NURSE = (
        "The ward has no nurse {value}. {cure}{if_bank} If she has left, keep her in the ward "
        "file, with the date on which she ends."
    )
    CHECK_THE_WARD = "Check that the roster is this ward's."
    IF_BANK = ' For a bank nurse, start her name with "Bank".'
    NURSE_TWICE = "{nurse} has a row already ({first}). Keep one."
    BANK_TWICE = "{nurse} has a row already ({first}). Renumber one."
    OTHER_NURSES_NAME = (
        "The id {id} is {name}, not {given}. Correct one of them, or clear the id, whose column "
        "may be hidden."
    )
    OTHER_NAME = "The id {id} is {name}, not {given}. The id was used."
    OTHER_GRADE = (
        "{nurse} is {grade} in the ward file, not {given}. The ward file's grade was used."
    )
    BANK_WITH_STAFF_ID = (
        "{value} is one of the ward's nurses, but the row is for bank. Give the bank row an id of "
        "its own."
    )
    BANK_WITHOUT_GRADE = "A bank nurse needs a grade. {cure}"
    UNKNOWN_GRADE = "The ward has no grade {value}. {cure}"
    UNKNOWN_GROUP = "The ward has no group {value}. {cure}"
    UNCOUNTED = (
        "Not on the staff list, so kept and counted for no cover: {names:and}. To count one, put "
        '"(bank, {grade})" after her name, with her grade.'
    )
    OTHERS = "others"
    UNLISTED = "Taken to be off throughout, having no shifts in the list: {names:join(, )}."


class RosterJson(Sentence):
    NOT_A_ROSTER = 'This is not a roster. A roster starts {{"format": "{format}".'
    OTHER_FORMAT = (
        '{value} is not a roster\'s. Give a roster file, whose format is "{first}" or "{second}".'
    )
    NO_ROWS = 'This is missing. Add "rows": [...].'
    NO_START = "This is missing. Give the roster's first date."
    YEAR_FIRST = "Write it as year-month-day, such as 2027-01-04."
    NOT_BOOLEAN = "{value} is neither true nor false. Write one."
    NOT_A_LIST = "This is not a list. Write it as [...]."
    NOT_AN_OBJECT = "This is not an object. Write it as {{...}}."
    NOT_TEXT = "This is not text. Write it in double quotes."
    TOO_MANY_DAYS = "It has {days} days, and the limit is {most}. Split it."
    TOO_MANY_WEEKS = "It has {weeks} weeks, and the limit is {most}. Split it."
    PART_OF_A_WEEK = "It has {days} days, but a weekly ward's roster has whole weeks."
    CODES_FOR_DATES = "There are {codes} codes. Give {days}, for {days:# date(s)}."
    CODES_FOR_WEEKS = "There are {codes} codes. Give {days}, for {weeks:# week(s)}."
    INCOMPLETE_OTHER = 'Give it a "name", and {days:# text(s)} as its "cells".'
    UNKNOWN_STATUS = "{value} is not a status. {cure}"
    UNPROVED = '"optimal" needs a bound equal to the cost, so it was passed over.'
    UNKNOWN_FIELD = "The field {name} was passed over."
    MISSPELT_FIELD = 'The field {name} was passed over. Did you mean "{nearest}"?'
