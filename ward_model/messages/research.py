"""What is said when solvers are compared."""

from ward_model.messages.message import Sentence


class Comparing(Sentence):
    """Faults in what was asked for."""

    BAD_COUNT = "{value} will not do. Give a whole number from {least} to {most:,}."
    BAD_SECONDS = "{value} will not do. Give seconds, above 0."
    TOO_MANY_RUNS = "That makes {runs:,} in all. Keep to {most:,}."
    BAD_BEST_KNOWN = "Give each cost as a whole number, from 0."
    FOREIGN_BEST_KNOWN = "It names no instance. Use their own names."

    NO_INSTANCES = "There are none. Give at least one."
    UNNAMED_INSTANCE = 'Give paths, or name each problem, as in {{"week 1": problem}}.'
    NOT_AN_INSTANCE = "This is not an instance. Give a path, a Problem or a Ward."
    EMPTY_FOLDER = "This folder has no ward, no benchmark and no file ending {suffixes:join(, )}."
    INSTANCE_CHANGED = "It changed while it was being compared. Run this again."

    SOLVER_COUNT = "Give from 1 to {most} solvers and variants."
    NAME_TWICE = "This name is given twice. Give each solver its own."
    BAD_NAME = "Give it a name of 1 to {most} characters."
    NO_SOLVER = 'Say which solver it is, as in solver = "ga". {cure}'
    CANNOT_PICKLE = (
        "It cannot be sent to a worker process: {reason}. Make such things inside the function."
    )
    INVALID_TOML = "This is not valid TOML: {reason}. Correct it."
    OUTSIDE_VARIANT = (
        'This is outside any variant. Put it under a heading, such as [small], with solver = "ga" '
        "on the next line."
    )
    NO_VARIANT = (
        'There is no variant here. Add a heading, such as [small], with solver = "ga" on the next '
        "line."
    )

    FOREIGN_JOURNAL = "This is not a journal that this version can add to. Choose another --out."
    FOLDER_IN_USE = "Another comparison is using this folder. Wait, or choose another --out."
    CANNOT_WRITE = (
        "Cannot write here: {reason}. Put that right and run this again, or choose another --out."
    )


class Clusters(Sentence):
    NO_DASK = 'This needs Dask. Install it with: pip install "dask[distributed]"'
    NEEDLESS_JOBS = "A cluster's workers set this. Leave it out, or the scheduler."
    NO_ADDRESS = "Give the address that `dask scheduler` prints."
    NO_ANSWER = (
        "No Dask scheduler answers here ({reason}). Start one with `dask scheduler`, and give the "
        "address that it prints."
    )
    SCHEDULER_GONE = (
        "The scheduler has gone. Start it again, then run this again: no finished run is lost."
    )
    NO_WORKERS = (
        "The cluster has no workers. Start some with `dask worker`, then run this again: no "
        "finished run is lost."
    )
    OTHER_CODE = (
        "A Dask worker has other code than this machine. Install the same versions of Python, "
        "offduty, {libraries:join(, )} on each, and restart the workers."
    )


class FailedRuns(Sentence):
    RAISED = "It raised {kind}: {reason:.200} (in {function}, line {line})"
    NOT_LOADED = "It could not be loaded. {error}"
    OVERRAN = "It ran far past its time limit, and was killed."
    SIGNALLED = "Its process died twice, the second time with signal {signal}."
    EXITED = "Its process died twice, the second time with exit status {status}."
    NOT_A_RESULT = "It returned {kind}, not a Result."
    MALFORMED = "Its result is malformed: {reason}"
    ILLEGAL_ROWS = "Its rows break a hard rule, or are not a code a nurse and date."
    ILLEGAL_PATTERNS = "Its roster leaves demand uncovered, or has a pattern not on offer."
    COST_WITHOUT_ROSTER = "It claimed a cost of {claimed}, but it gave no roster."
    FALSE_COST = "It claimed a cost of {claimed!s}, but its roster costs {cost}."
    BOUND_ABOVE_COST = "Its bound of {bound} is above its own cost of {cost}."
    FALSE_STATUS = (
        'Its status "{status!s}" does not fit a cost of {cost!s} and a bound of {bound!s}.'
    )
    FALSE_INFEASIBLE = "It claimed that there is no roster, but one costs {cost}."
    FALSE_BOUND = "It claimed a bound of {bound}, but a roster costs {cost}."


class Caveats(Sentence):
    """The notes beside a comparison's tables."""

    ALL_PROVED = "Every gap is measured from a proved optimum."
    UNPROVED = (
        "No optimum was proved for {unproved} of {instances} {instances:instance|instances}. Gaps "
        "there are measured from the best bound, so they may be overstated, and no run there "
        "counts as optimal."
    )
    INFEASIBLE = (
        "It is proved that no roster exists for {instances} {instances:instance|instances}. Runs "
        "there count as without a roster, and are left out of the tests and the curves."
    )
    FAILED = (
        "{solver} failed in {runs} {runs:run|runs}, by an error or a false claim. A failed run "
        "counts as without a roster."
    )
    UNREADABLE = "Left out as unreadable: {instances} {instances:instance|instances}."
    NO_BEST_KNOWN = "No best known cost was given for {instances} {instances:instance|instances}."
    BELOW_BEST_KNOWN = "On {instance} a run reached {cost:,}, below the best known {known:,}."
    BEST_KNOWN_REFUTED = (
        "On {instance} it is proved that no roster costs the best known {known:,}. That value may "
        "be for other rules."
    )
