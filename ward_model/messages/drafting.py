"""What is said when a ward is drafted from a roster."""

from ward_model.messages.message import Sentence


class Drafting(Sentence):
    NOT_A_SHEET = "A ward is drafted from a sheet. Give the roster as .xlsx, .ods or .csv."
    NOT_FILLED_IN = "It has dates, but no nurse with any shift. Give a roster that is filled in."
    NO_SHIFTS = "None of its codes looks like a shift. Name one, with its times."
    TWO_ROWS = "{name} has two rows. If they are two nurses, tell them apart."
    UNREAD = "{value} is no code. {cells} {cells:cell|cells} like it went unread."
    UNKNOWN_CODE = "The roster has no such code. {cure}"
    NOT_TIMES = "{value} is not its times. Write such as 07:30-20:00."
    FAULTY = "No ward can be drafted from it:"


class Guesses(Sentence):
    """What each guess in the drafted file rests on."""

    START = "The day after the roster's last."
    DAYS = "As long as the roster."
    LONGEST_RUN = "The roster's longest run."
    REST = "No roster shows your rule. Blank is 11."
    TIME_ZONE = "No roster shows it."
    HOURS_MARGIN = "One shift, as the staff's hours are guesses."
    TIMES = "FILL IN its start and its end: no roster shows them."
    PAID_AS_SHOWN = "Paid hours are the roster's usual ones."
    PAID_LESS_BREAK = "Paid hours allow for an unpaid break of {minutes:figure} minutes."
    PAID_BY_COUNT = (
        "Paid hours are a guess, from how many shifts are worked. The staff's hours rest on it."
    )
    CODE = "In {cells} {cells:cell|cells}. If it is a shift, move it to the Shifts sheet."
    RANK = "Is this its rank?"
    NO_GRADES = "The roster shows no grades. Add yours, highest first."
    HOURS = "Hours go by {shifts:# shift(s)} in {dates:# date(s)} at work."
    COMMONEST_HOURS = "She has no shifts, so these are the commonest hours."
    NEVER_WORKS = "She has no {codes:and}."
    NO_GRADE = "The roster shows no grade for her."
    DEMAND = "The usual least. The roster has from {least} to {most}."
    GRADE_DEMAND = "The roster never has fewer."
    LONE_DAYS = "Only {lone} of the roster's {runs} such runs are of one day."
