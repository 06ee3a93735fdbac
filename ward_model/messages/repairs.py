"""What is said about changing a published roster."""

from ward_model.messages.message import Sentence


class RepairFaults(Sentence):
    NO_REASON = 'Give a reason, such as "Agreed overtime".'
    OPTION_AND_BANK = "Choose an option or bank staff alone, not both."
    NO_SUCH_OPTION = (
        "There is no option {option}. There {options:is # option|are # options}: see --options.",
        "There is no option {option}. There {options:is # option|are # options}.",
    )
    UNKNOWN_NURSE = "The roster has no such nurse. {cure}"
    UNKNOWN_SHIFT = 'The ward has no shift "{shift}". {cure}'
    BACKWARDS = "It ends before it starts. Give the earlier date first."
    OUTSIDE = (
        "{day:year} is outside the roster, which runs from {first:year} to {last:year}. Check the "
        "date."
    )
    ALREADY_OVER = "It is over before the repair starts on {start:year}. Start earlier."
    UNMENDED = "No repair mends this:\n{breaches:join(\n)}\nEdit the roster."
    UNMENDED_BY_BANK = (
        "No repair mends this:\n{breaches:join(\n)}\nLet the repair move staff, or edit the roster."
    )


class RepairNotes(Sentence):
    STILL_BROKEN = "Still broken, as before the repair: {breach}"
    NEWLY_BROKEN = "The absence breaks this, and no change mends it: {breach}"
    EARLIER_STAY = (
        "Earlier breaches stay unless you mend them (--mend) or accept them.",
        "Earlier breaches stay unless you mend them or accept them.",
    )
    ALSO_MENDS = "The repair also mends this: {breach}"
    NEW_HOLDER = "{name} now holds the post of {post} on the {shift} of {day}."
    UNMARKED = "{nurse}'s absence before {first} is not marked."
    PAST_THE_END = (
        "{nurse} is off until {last}, past this roster's end. Add that to the ward's leave, as "
        "sick, before you make the next roster."
    )


class Hindrances(Sentence):
    """Why a nurse cannot take an open shift."""

    ON_IT = "She is on it already."
    AWAY = "She is away on {day} ({leave})."
    COUNTS_ALREADY = "Her {shift} counts for that cover already."
    NEEDS_OTHERS = "The shift needs {staff}."
    LEAVES_A_GAP = "Her own shift ({shift}) would then be short."
    FULL = "The shift has the most of her grade or group that it may."
    BREAKS = "With it she {finding}."
    BREAKS_ANOTHERS = "With it, {breach}"
    BREAKS_CONTRACT = "With it she {finding}. No other shift of hers can be spared."
    BEFORE_LEAVE = "It would run into a day on which she is away."
    SETTLED = "Her row holds sickness, a note or an agreed breach, which a repair leaves alone."
