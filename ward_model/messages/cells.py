"""What may be wrong with the value in a cell. `value` is the cell's text, in quotes."""

from ward_model.messages.message import Sentence


class CellValues(Sentence):
    NOT_WHOLE = "{value} is not a whole number. Write one in digits, such as 3."
    NOT_A_NUMBER = "{value} is not a number. Write one in digits, such as 37.5."
    NOT_A_TIME = "{value} is not a time of day. Write it as 07:30 or 21:00."
    NOT_YES_OR_NO = "{value} is not yes or no. Write one."
    FORMULA_ERROR = "Its formula gives the error {shown:.20}. Correct the formula, or type a value."
    UNSAVED_FORMULA = (
        "Its formula has no saved value. Open the file in Excel or LibreOffice and save it again, "
        "or type a value."
    )


class Dates(Sentence):
    NOT_A_DATE = "{value} is not a date. Write one as 4 Jan 2027 or 2027-01-04, with no time."
    NO_YEAR = "{value} has no year. Write it as 4 Jan 2027 or 2027-01-04."
    WRONG_WEEKDAY = "{value} has the wrong weekday: that date is {day:year}. Correct one of them."
    SEVERAL = (
        "{value} is not one date. Give each date on its own, as 4 Jan 2027. Leave, requests and "
        "absences may also have a range, as 4-8 Jan 2027."
    )
    A_RANGE = "{value} is a range of dates. Write only one date here."
    BACKWARDS = (
        "{value} ends before it starts. Write both dates in full, as in 28 Dec 2026 - 3 Jan 2027."
    )
    OTHER_ORDER = (
        "{value} is not a date when it is read {order}, as this file's dates are. Write the month "
        "as a word."
    )
    AMBIGUOUS = "{value} is ambiguous: it could be {one} or {other}. {cure}"
    NAME_THE_MONTH = "Write the month as a word."
