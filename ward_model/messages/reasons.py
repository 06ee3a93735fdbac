"""Why a bank shift is needed, and what granting a request would take."""

from ward_model.messages.message import Sentence


class BankReasons(Sentence):
    SHORT_DATE = "{day:weekday} needs {needed:# nurse(s)} ({staff}){where}; {tally}."
    SHORT_WEEK = "The week needs {needed} ({staff}); {supply}."
    SHORT_PERIOD = "The period needs {needed}{where} ({staff}); {supply}."
    ALL_IN_USE = "{tight}{away}{others}{rules:join()}"
    SHORT_AND_TIGHT = "{short} {tight}"
    SPARE = "This shift has its cover without her, though she may free a nurse for another."

    ON_SHIFTS = " on the {shifts}"
    ON_DAYS = " on days"
    CONTRACTS_USED = "the contracts of your {nurses} are used up by {given}{leave}{lower}"
    CONTRACTS_ALLOW = "the contracts and limits of your {nurses} allow at most {available}{leave}"
    AFTER_LEAVE = ", after {leave} of leave"
    LOWER_GRADES = ". Some of those are cover for lower grades"
    TIGHT = (
        "{day:weekday} needs {needed:# nurse(s)} ({staff}) on the {shifts}, and has {own} of your "
        "own."
    )
    AWAY = " {tally:capitalised}."
    THE_OTHERS = " The others {busy}."
    YOUR_OTHERS = " Your other nurses {busy}."
    BUSY_THIS_WEEK = "are on another shift that day, or have all their shifts on other days"
    BUSY = "are on another shift, need their rest, or have no time left for one more"
    NO_QUICK_RETURNS = " Quick returns are forbidden."
    OVERLAP = " The {first} overlaps the next day's {second}."

    NOBODY = "the ward has none of its own"
    ONLY = "you have only {nurses}"
    ONE_CAUSE = "{count} of your {nurses} {obstacle}"
    CAUSES = "of your {nurses}, {causes:and}"
    CAUSE = "{count} {obstacle}"


class Obstacles(Sentence):
    """What keeps some of the ward's own nurses from a shift. Each follows their `count`."""

    SICK = "{count:is|are} off sick"
    STUDY = "{count:is|are} on a study day"
    LEAVE = "{count:is|are} on leave"
    LEAVE_NEXT_DAY = "{count:is|are} on leave the next day"
    NOT_ON_STAFF = "{count:is|are} not on the staff that day"
    MUST_BE_OFF = "must be off"
    MUST_WORK = "must work {wanted}"
    MUST_HAVE = "must have {wanted}"
    BY_CYCLE = "{count:has|have} {wanted} by a cycle"
    NOT_CONTRACTED = "{count:is|are} not contracted for it"
    NOT_DUE = "{count:is|are} not due any shifts this week"
    NO_DAYS = "{count:is|are} not contracted for days"
    NO_NIGHTS = "{count:is|are} not contracted for nights"
    ON_DAYS = "must work days this week"
    ON_NIGHTS = "must work nights this week"
    CANNOT_FIT = "cannot fit it round leave, must requests or rest"


class RequestReasons(Sentence):
    NOT_TRIED = "The time limit ended before it could be tried."
    COULD_NOT_TRY = "It could not be tried. {fault}"
    REFUSED = "It cannot be granted. {fault}"
    CONFLICT = "It cannot be granted: these cannot all hold. {conflict}"
    NO_LEGAL_WEEK = "It cannot be granted: she would have no legal week. {conflict}"
    NO_LATER_WEEKS = (
        "It cannot be granted: no way of having it leaves her legal weeks for the rest of the "
        "roster."
    )
    LIFTS_STANDING = (
        "Only a must for that date would lift her standing must ({musts:and}). {reason}"
    )
    NEEDS_BANK = "Granting it would need {bank}.{since}"
    FOUND_WITH_BANK = "The best roster found that grants it needs {bank}."
    POSSIBLE = (
        "It could be granted with no more bank {unit}s{but}.{since}{cost}",
        "It could be granted with no more bank {unit}s{but}.{since}",
    )

    BUT = ", but {effects:and}"
    SINCE = " It means changing the roster from {first}."
    COST = " The cost would {change}."
    WEEKS_COST = " The week's cost would {change}."
    RISES = "rise by {points}"
    FALLS = "fall by {points}"
    STAYS = "not change"

    LOSES = "{name} would lose {wanted} on {day} (strength {strength})"
    OTHERS_UNMET = "{requests:# other request(s)} would go unmet"
    QUICK_RETURNS = "there would be {more:# more quick return(s)}"
    HIGHER_GRADE = "the bank staff would have to be of a higher grade"
    HIGHER_ROLE = "the bank staff would need a higher grade or a group"
    NO_WEEK_AFTER = (
        "her must requests and leave would then leave her no legal week just after the roster"
    )
