"""What `schedule` refuses, says as it works, and notes about the roster that it has made."""

from ward_model.messages.message import Sentence

_SHORTER = "Make several shorter rosters, each going on from the one before"


class Refusals(Sentence):
    STAGES_FOR_WEEKLY = (
        'The method "stages" is for a weekly ward, and this one has shifts of its own. Use '
        '"period", which is its default.'
    )
    BEYOND_A_WEEK = "A week's problem cannot hold this ward's {parts:and}. Use `schedule`."
    TWO_LENGTHS = "{days} days are not {weeks} weeks. Give one or the other."
    WEEKS = "Cannot schedule {weeks} weeks. Ask for 1 to {most}."
    DAYS = "Cannot schedule {days} days. Ask for 1 to {most}."
    WHOLE_WEEKS = (
        "A weekly ward's contracts are by the week, so {days} days will not do. Ask for a multiple "
        "of 7."
    )
    TOO_MANY_NURSES = (
        "It could take {bank:,} bank nurses on one date, and one roster can hold {most:,} with "
        "your own {own:,}. Split the ward."
    )
    TOO_MANY_CELLS = (
        "With {nurses:# nurse(s)}, {shifts:# shift(s)} and this demand, a roster can have {most} "
        "days, not {days}. " + _SHORTER + "."
    )
    TOO_MANY_RULES = (
        "{nurse:nurse} has too many limits and sequences for a roster of {days} days, as a limit "
        "counts again in each of its windows. " + _SHORTER + ", or remove some."
    )
    TOO_MANY_PAIRS = (
        "The pairs are too many for a roster of {days} days, as each counts again on every shift. "
        + _SHORTER
        + ", or remove some."
    )
    TOO_MUCH_DEMAND = (
        "With so many rows of demand, a roster can have about {most} days, not {days}. "
        + _SHORTER
        + ", or remove some."
    )
    STOPPED = "Stopped before any roster was found."
    NOT_FOUND = (
        "No roster was found, nor a proof that there is none. Give a longer time limit, or a "
        'strength in place of "must" to the rows of demand that have a most.'
    )


class Standings(Sentence):
    """How a period's search stands."""

    NO_ROSTER = "no roster yet"
    FEWER_BANK = "looking for fewer than {bank}"
    REQUESTS = "meeting requests"
    REQUESTS_WITHIN = "meeting requests, at most {gap:,} above the best"


class Notes(Sentence):
    LEAVERS = "Taken to have left, being in the earlier roster and not in the ward: {nurses:and}."
    STARTERS = (
        "Taken to be new, with no earlier shifts, having no row in the earlier roster: "
        "{nurses:and}."
    )
    NURSE = "{nurse:nurse}"
    STAFF = "{parts:join(, )}"
    LISTED = "{items:and}"
    COLLEAGUE = "a colleague ({staff})"
    AS_POST = "as {post}"
    ONE_EACH = "one each as {posts:and}"
    SETTING = "{name:setting}"
    LONG_DAYS_OF_LEAVE = (
        "A weekly ward takes a whole shift off for each date of leave, so {away:# date(s)} in the "
        "week of {week} leave {nurse:nurse} {left} of her {usual} shifts. A period ward counts "
        "hours instead{see}."
    )
    SEE_LONG_DAYS = ': see "offduty new --kind long-days"', ""
    WITHOUT_DEMAND = (
        "Contracts, requests and rules leave {shifts:# shift(s)} where the ward asks for nobody. "
        "The first is the {shift} of {nurse:nurse} on {day}."
    )

    IN_WEEKS = "{weeks:Week|Weeks} of {weeks:and}: {note}"
    STOPPED_AFTER_WEEKS = "Stopped early: the best so far, for {done} of {asked:# week(s)}."
    STOPPED = "Stopped early: this is the best roster so far."
    BANK_UNPROVED = "The time limit ended before the bank shifts were proved to be the fewest."
    QUICK_RETURNS_UNPROVED = (
        "The time limit ended before the quick returns were proved to be the fewest."
    )
    NO_TIME_FOR_REQUESTS = "The time limit left no time for requests and fairness."
    SLACK_SPENT = (
        "It books {extra} than the fewest {is_proved:possible|found}, {fewest:figure}, for a "
        "better roster by the ward's weights. {$bank_hours_slack} allows {slack:hours} more."
    )
    BEST_EFFORT = "The ward's rules clash. This best effort breaks {breaches:# rule(s)}."
    BREACHES_UNPROVED = "It is not proved that no roster breaks fewer rules."
    STAY_OWED = (
        "These hours stay owed {to_ward:to|by} the ward, as this roster has no room to make them "
        "up: {nurses:join(; )}."
    )
    OWED = "{nurse:nurse}, {hours:hours}"
    AND_MORE = "and {more} more"

    PAST_REQUESTS = "Skipped {requests:# request(s)} for the weeks before this roster's period."
    REQUEST = "The request of {nurse:nurse} for {wanted} on {day:year} {outcome}."
    REQUEST_AT = "{place}: The request of {nurse:nurse} for {wanted} on {day:year} {outcome}."
    OUTSIDE = "is outside the roster's period, and was skipped"
    AWAY = "falls on a day when she is away, and was skipped"
    COMING = (
        "is just after the roster's period, and counted in how her last week ends. That leaves "
        "{has_room:room|no room} for it in the next roster"
    )
    MORE_COMING = "The roster's end also allows for {requests:# more request(s)} just after it."
    MORE_SKIPPED = "Also skipped, as outside the period or on days away: {requests:# request(s)}."


class Verdicts(Sentence):
    """What is proved of a roster."""

    NO_CLAIM = "This roster is not proved best."
    OF_PERIOD = "{bank} {claim}"
    OF_WEEKS = "{claim} Each week is judged given the weeks before it."
    BEST_ROSTER = "Proved best by the ward's weights: {given}no other roster costs less{than}."
    BEST_DAYS = (
        "Proved best by the ward's weights: {given}no other choice of days and nights costs "
        "less{than}."
    )
    MAY_COST_LESS = "Not proved best by the ward's weights: another roster might cost less."
    COSTS = "Not proved best by the ward's weights: its cost is {cost}."
    COSTS_AT_LEAST = (
        "Not proved best by the ward's weights: its cost is {cost}, and {given}none can cost less "
        "than {bound}."
    )
    WITH_BANK = "with these bank shifts, "
    WITH_COVER = "with this cover, "
    THAN = " than its {cost}"
    NO_BANK = "It needs no bank staff."
    FEWEST_BANK = "Proved: no roster has fewer bank {unit} than its {amount:figure}."
    BANK_UNPROVED = "Not proved: that its {amount:figure} bank {unit} are the fewest.{floor}"
    BANK_FLOOR = " No roster has fewer than {bound:figure}."


class SolverNotes(Sentence):
    """On which solver did the work. The page leaves these out."""

    IN_WEEKS = "{weeks:Week|Weeks} of {weeks:and}: {note}", ""
    PERIOD_TOOK_OVER = (
        "The three stages cannot keep this ward's {parts:and}, so the period method ({solver}) "
        "went on from their roster.",
        "",
    )
    EXACT_TOOK_OVER = "{failed} found no cover, so an exact solver ({solver}) took over.", ""
    FIRST_COVER = (
        "The time limit ended before {solver} found a cover, so the days and nights are the first "
        "that fitted, with little regard to requests.",
        "",
    )
    WHOLE_WEEK = (
        "The days that {solver} chose could not be split within the rules, so an exact model of "
        "the whole week (CP-SAT) chose them instead.",
        "",
    )
    EXACT_SPLIT = (
        "The min-cost flow left a shift short or a quick return, so an exact solver (SCIP) split "
        "the days into earlies and lates.",
        "",
    )
    GA_FIRST = "{solver} had found no roster in its time, so this is ga's first.", ""
    EXACT_FIRST = "ga found no roster, so an exact solver (CP-SAT) found the first.", ""


class BeyondStages(Sentence):
    """The parts of a ward that only the period method can keep, beside some settings."""

    SHIFTS = "shifts"
    LIMITS = "limits"
    SEQUENCES = "sequences"
    PAIRS = "pairs"
    CYCLES = "cycles"
    SHARES = "shares"
    CHANGES = "changes to contracts"
    DEMAND = "demand by group, by strength, with a most or with a post"
    REQUESTS = "requests that name several things"


class IdleSettings(Sentence):
    NOTE = "The {names:setting|settings} {names:and} {names:does|do} nothing here, since {why}."
    IN_SHIFTS = "the contracts are in shifts a week"
    NOT_WEEKLY = "this is not a weekly ward"
    BY_STAGES = (
        "the roster is made a week at a time (see --method period)",
        "the roster is made a week at a time",
    )
    BY_PERIOD = "the whole period is planned at once"
    NO_NIGHT = "the ward has no night shift"
    NO_DAY = "the ward has no day shift"
    ONE_DAY_SHIFT = "the ward has no two day shifts"
    NO_HOURS = "no nurse has hours"
    ALL_HOURS = "every nurse has hours"
    NO_PREFERENCE = "no nurse prefers days or nights"
    NO_HOLIDAY = "no public holiday falls in these dates"
    NO_WEEKLY_LIMIT = "no limit is by the week"
    NO_STRENGTH = "nothing has a strength of {strength}"
