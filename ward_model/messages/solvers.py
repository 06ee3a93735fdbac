"""What may be wrong with a stage-2 problem or a solver's settings, and what a scorer finds."""

from ward_model.messages.message import Sentence


class Solvers(Sentence):
    UNKNOWN = 'There is no solver "{name}". {cure}'
    WEEKLY_ONLY = (
        "{name} takes weekly problems only, as it lists every pattern. "
        "For a whole period, use one of: {others:join(, )}."
    )
    UNKNOWN_PARAMETER = "There is no such parameter. {cure}"
    GIVE_TRUTH = "{value} will not do. Give true or false."
    GIVE_WHOLE = "{value} will not do. Give a whole number."
    GIVE_NUMBER = "{value} will not do. Give a number."
    GIVE_WORD = "{value} will not do. Give a word."
    UNKNOWN_PROGRAM = 'There is no program "{name}". {cure}'
    SEED = "The seed is {seed}. Use a whole number from 0 to {most}."
    TIME_LIMIT = "The time limit is {seconds}. Give seconds, above 0."
    TOO_MANY_GENES = "The populations hold over {most:,} genes. Make them smaller."
    TOO_LITTLE_MEMORY = (
        "Her terms do not fit in her share of {megabytes:,} MB. "
        "Raise the parameter `memory`, or use a shorter period or fewer terms."
    )
    NO_BEST_EFFORT = "No best effort was found in the time. Give a longer time limit."
    NO_CBC = (
        "CBC cannot start here: PuLP's own does not run on this machine, and no working cbc is on "
        "the PATH. Use the solver cpsat, which is exact too, or install CBC (`brew install cbc` on "
        "macOS, `apt install coinor-cbc` on Debian or Ubuntu)."
    )
    NO_RUNTIME = (
        "A solver's library could not be loaded. On Windows, OR-Tools and Numba need the "
        "Microsoft Visual C++ Redistributable: install the latest one for x64 from Microsoft, "
        "and try again. The error was: {error}"
    )
    COMPILING = "Compiling the solver. This happens once, and takes under a minute."
    COMPILING_EACH_TIME = (
        "Compiling the solver, which takes under a minute. To do that only once, set "
        "NUMBA_CACHE_DIR to a folder that you can write to, with a short path."
    )


class WeeklyProblems(Sentence):
    DIGITS = "Write each pattern as {slots} digits, each 0 or 1."
    GRADES = "Give demand as 1 to {most} rows, one for each grade."
    SLOTS = "Give demand for 1 to {most} slots."
    TOO_LARGE = "A problem may have {nurses:,} nurses and {patterns:,} patterns at most. Split it."
    UNMATCHED = "Give every nurse at least one pattern, and every pattern a cost."
    OUT_OF_RANGE = "Keep each {name} between {least} and {most:,}."
    NO_LEGAL_WEEK = "No week keeps to all of the case's rules. Widen their ranges."
    TOO_MANY_WEEKS = (
        "{nurses:,} nurses with {weeks:,} legal weeks each are over the limit of "
        "{most:,} patterns. Use fewer nurses or a stricter case."
    )


class PeriodProblems(Sentence):
    DAYS = "A period has 1 to {most} days, not {days:,}. Split a longer one."
    SHIFTS = "There are {shifts:,} shifts. Give 1 to {most}."
    NURSES = "There are {nurses:,} nurses. Use {most:,} at most."
    CELLS = (
        "{nurses:,} nurses, {days} days and {shifts} shifts with the day off make {cells:,} "
        "cells, and the limit is {most:,}. Use a shorter period."
    )
    SHARED_CODE = 'Give each shift a code of its own. "{off}" is the day off.'
    COVER_ROWS = "Use {most:,} cover rows at most."
    ROWS_A_CELL = "Count each nurse's cell in {most:,} cover rows at most."
    COSTS_NOT_WHOLE = "Give her costs as a table of whole numbers."
    COSTS_SHAPE = "Give her costs as {days} dates of {codes} codes, off first."
    CELL_COST = "Keep each cell's cost from 0 to {most:,}, or bar it with {barred}."
    TERMS = "She has {terms:,} terms. Use {most:,} at most."
    TOO_DEAR = "Her costs could add up to over {most:,}. Use lower ones."
    NURSE_PLACES = "Give nurses by their places in the problem, from 0 to {last}."
    COUNTED_TWICE = "Put each nurse in one of this row's sets of nurses at most."
    STRETCHES_OF_SEQUENCES = "Give this total sequences or per_stretch, not both."
    STEPS = "Give a sequence 1 to {most} steps."
    AMOUNTS = "Give this total's amounts as whole numbers from 0 to {most:,}."
    MIX_KINDS = "This mix has too many kinds for its window. Split it."
    MIX_COUNTS = "Allow at least one mix, and give each a count of dates for every kind."
    UNKNOWN_CODE = 'There is no code "{code}". {cure}'
    DATES = "Number dates from 0 to {last}."
    LIMITS = "Give a least and then a most, as whole numbers from 0 to {most:,}."
    PRICE = "Give a price from 0 to {most:,}, or None for a hard term."


class Scores(Sentence):
    """Breaches of a public benchmark's hard rules. Each is the `what` of one of the first two."""

    EMPLOYEE = "{name} {what}."
    NURSE = "Nurse {number} {what}."
    TOO_MANY_SHIFTS = "has {count} of shift {code}, and the most is {most}"
    TOO_MANY_MINUTES = "works {minutes} minutes, and the most is {most}"
    TOO_FEW_MINUTES = "works {minutes} minutes, and the least is {least}"
    TOO_MANY_WEEKENDS = "works {weekends} weekends, and the most is {most}"
    DAY_OFF = "works on day {day}, which is a day off"
    SUCCESSION = "has {shift} on day {day}, which may not follow {before}"
    LONG_RUN = "works a run of {length} from day {first}, and the longest is {most}"
    SHORT_RUN = "works a run of {length} from day {first}, and the shortest is {least}"
    SHORT_BREAK = "is off for a run of {length} from day {first}, and the shortest is {least}"
    TOTAL = "has {counted} on {days} days, and not on {least} to {most}"
    RUN = "has {counted} in a run of {length} from day {first}, and not of {least} to {most}"
    WORK = "work"
    SHIFT = "shift {code}"
