"""What is said when a ward is drafted from a roster."""

from ward_model.messages.message import Sentence


class Drafting(Sentence):
    NOT_FILLED_IN = "It has dates, but no nurse with any shift. Give a roster that is filled in."
    NO_SHIFTS = "None of its codes looks like a shift. Name one, with its times."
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
    CODE = (
        "Only the likeliest meaning of its {cells:# cell(s)}. If it is a shift, draft the ward "
        "again and say so."
    )
    RANK = "Is this its rank?"
    NO_GRADES = "The roster shows no grades. Add yours, highest first."
    HOURS = "Hours go by {shifts:# shift(s)} in {dates:# date(s)} at work."
    COMMONEST_HOURS = "She has no shifts, so these are the commonest hours."
    NEVER_WORKS = "She has no {codes:and}."
    NO_GRADE = "The roster shows no grade for her."
    DEMAND = "The usual least. The roster has from {least} to {most}."
    GRADE_DEMAND = "The roster never has fewer."
    USUAL_COVER = "What the roster usually has, where that is above its least."
    MOST_COVER = "The roster has at most {weekdays} on weekdays, and {weekends} at weekends."
    ALWAYS_AFTER = "{first} is followed by {second} all {times} times."
    ALWAYS_BEFORE = "{second} follows {first} all {times} times."
    NEVER_AFTER = "The roster never has {first} and then {second}. Chance would give {expected}."
    SHORT_REST = "{code} follows it {times} times, after only {hours:figure} hours of rest."
    MIX = "{count} of her {shifts} shifts are {code}, where the ward's mix would give {usual}."
    ROUGH_SPOTS = "The roster has {count} in {shifts} shifts. The rarer, the higher its weight."
    NO_DEBT = "So that nobody owes hours for the roster that her hours were guessed from."
    CONTRACT = "The sheet has {value} beside her name."
    CONTRACT_FOR_ROSTER = (
        "The sheet has {value} beside her name, taken to be for its {dates} dates."
    )
    FRACTION = "The sheet has {value} beside her name, taken as a part of {hours:figure} hours."
    SHIFT_OR_NOT = (
        "FILL IN its start and its end. If it is a day off or leave, draft the ward again and say "
        "so, as its {cells:# cell(s)} count towards hours and cover."
    )
    NEAREST_SHIFT = "It is in only {cells:# cell(s)}, so it counts as the nearest shift."
