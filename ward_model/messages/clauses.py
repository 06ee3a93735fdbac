"""What each clause stands for, and how rules that conflict are reported."""

from ward_model.messages.message import Sentence


class HardRules(Sentence):
    """Each is a whole sentence, for a conflict to list."""

    SETTING = (
        "The rules have {setting} = {value}.",
        "The ward's rule {setting:setting} is {value}.",
    )
    DAY_AFTER_NIGHT = "No day shift or study day follows a night."
    OVERLAP = "By the ward's shift times, the {first} overlaps the next day's {second}."
    NIGHT_BEFORE_LEAVE = "Nobody works the night before a day of leave."
    WORKS = "She works only the {shifts}."
    LEAVE_ON = "She has leave on {day}."
    LEAVE = "She has leave from {first} to {last}."
    STARTS = "She starts on {starts}."
    ENDS = "She ends on {ends}."
    STARTS_AND_ENDS = "She starts on {starts} and ends on {ends}."
    TYPED = "Her row has {code} on {day}."
    MUST = "She must have {request}."
    MUST_AT = "She must have {request} ({place})."
    GRANTED = "She has {request}."
    HOURS = (
        "She is due {due:hours}, and so works from {least:g} to {most:g} ({$hours_under}, "
        "{$hours_over})."
    )
    WEEK = "She owes {owed} in the week of {week}."
    LIMIT = "She has {limit}."
    SEQUENCE = 'She never has "{avoid:join(, )}"{on}.'
    CYCLE = 'She follows the cycle "{line}" from {first}.'
    REST_AFTER = "The {shift} needs {hours:hours} of rest after it."
    STAYS = "Her cells stay as they are."


class Costs(Sentence):
    """Each names what a soft clause charges for, as `explain` lists it."""

    REQUEST = "asked for {request}"
    LATER_REQUESTS = "requests in the next weeks"
    PREFERS = "prefers {side}"
    LIMIT = "not {limit}"
    SEQUENCE = 'the sequence "{avoid:join(, )}"{on}'
    CYCLE = 'departures from the cycle "{line}" from {first}'
    PAIR = 'departures from "{rule}"'
    HOURS_APART = "distance from her hours"
    WITHOUT_HOURS = "shifts without contracted hours"
    NEEDLESS_SHIFTS = "shifts that nobody asked for"
    DEAD_END = "an ending that her next must requests and leave cannot follow"
    TOO_FEW = "too few on the {shifts} ({staff})"
    TOO_MANY = "too many on the {shifts} ({staff})"
    CHANGES = "changes"

    SINGLE_NIGHT = "single nights"
    LONE_SHIFT = "lone shifts"
    LONE_DAY_OFF = "lone days off"
    DAY_NIGHT_SWITCH = "day-night switches"
    SHIFT_CHANGE = "shift changes"
    SPLIT_WEEKEND = "split weekend"
    LONG_RUN = "long run"
    LONG_RUN_WITH_STUDY = "a long run with a study day"
    SHORT_BREAKS = "short breaks"
    QUICK_RETURNS = "quick returns"
    SPLIT_NIGHTS = "split nights"
    UNEVEN_MIX = "uneven earlies and lates"

    UNFAIR_NIGHTS = "nights outside her fair share"
    UNFAIR_WEEKENDS = "weekends outside her fair share"
    UNFAIR_HOLIDAYS = "public holidays outside her fair share"
    UNFAIR_SHIFTS = "shifts outside her fair share"
    UNFAIR_SHARE = "{cells} outside her fair share"
    HOLIDAYS_OUT_OF_TURN = "public holidays out of turn"
    WEEKENDS_RUNNING = "weekends running"
    RECENT_NIGHTS = "recent nights"
    RECENT_WEEKENDS = "recent weekends"
    NO_WEEKEND_NEXT = "no weekend off next week"


class PairRules(Sentence):
    """Each is a clause of a longer sentence."""

    WITH = "{nurse:nurse} works only with {others}"
    APART = "{nurse:nurse} and {other:nurse} never have the same shift"
    ALL_APART = "no two nurses ({staff}) have the same shift"


class Conflicts(Sentence):
    NO_LEGAL_WEEK = "{nurse:nurse} has no legal week from {start}.{why}"
    NO_LEGAL_PERIOD = "{nurse:nurse} has no legal period from {start}.{why}"
    WHY = (
        " These cannot all hold: {conflict} Change one of them, or give it a strength in place of "
        "must."
    )
    RULES = "{rules:join( )}"
    RULES_AFTER_HISTORY = "{rules:join( )} Her roster before ends {history:join( )}."

    COVER = (
        "{rows:This row of demand cannot|These # rows of demand cannot all} hold {where}, whatever "
        "bank staff are booked: {rows:join(; )}. {surplus}Change one, or give it a strength in "
        "place of must."
    )
    WITH_PAIRS = (
        "{rows:This rule cannot|These # rules cannot all} hold {where}, whatever bank staff are "
        "booked: {rows:join(; )}. {surplus}Change one, or give it a strength in place of must."
    )
    PAIR_AT = "{rule} ({place})"
    ROW = "the {shifts} ({staff}), with {asked}"
    ROW_AT = "the {shifts} ({staff}), with {asked} ({place})"
    AT_LEAST = "at least {least}"
    AT_MOST = "at most {most}"
    BETWEEN = "at least {least} and at most {most}"
    ITS_MOST = "its most"
    ITS_COUNTS = "its counts"
    BESIDE_CONTRACTS = "beside the work that the staff's contracts and rules call for"
    ON_DATE = "on {day}"
    ON_DATE_BESIDE_LEAVE = "on {day}, beside the staff's leave and must requests"
    ON_DATE_BESIDE_CYCLES = "on {day}, beside the staff's leave, cycles and must requests"
    SURPLUS = (
        "That is {excess} too many: {nurses:# nurse(s)} must work at least {least}, and there is "
        "room for {allowed}. "
    )
    NOBODY_AT_FAULT = "The staff's own rules leave no roster, and no one nurse's are at fault."
