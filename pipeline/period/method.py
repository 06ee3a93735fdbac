"""The `period` method, from a horizon to a checked roster."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from pipeline.period.conflicts import has_no_row
from pipeline.period.model import PeriodModel, Solution
from pipeline.period.rosters import roster_of
from pipeline.period.search import LexicographicSearch, PeriodResult
from pipeline.posts import with_holders
from ward_model.checker import breaches
from ward_model.errors import ConflictError
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Notes
from ward_model.roster.hours import NO_HOURS, hours_of
from ward_model.roster.model import Roster, noted
from ward_model.rules.contracts import tolerances
from ward_model.rules.horizon import Horizon
from ward_model.solving.ctrl_c import holding_first_ctrl_c
from ward_model.ward.codes import TICKS

STEPS = 2  # the bank staff, and then the cost
MOST_NAMED = 5  # nurses, in one note


def solve_period(
    search: LexicographicSearch,
    start: Solution | None,
    best_effort: bool,
    progress: Callable[[int, int], object],
) -> tuple[Roster, PeriodResult]:
    """The search ends with the model that was solved, which may be an eased one."""
    is_eased = False
    progress(0, STEPS)
    try:
        solution, bank_bound = _fewest_bank(search, start)
    except ConflictError:
        if not best_effort:
            raise
        from pipeline.period.best_effort import eased  # CP-SAT is slow to import

        search.model, start, notes = eased(search.model, search.deadline)
        search.notes += notes
        (solution, bank_bound), is_eased = search.fewest_bank(start), True
    progress(1, STEPS)
    result = search.least_cost(solution, bank_bound)
    progress(2, STEPS)
    with holding_first_ctrl_c():
        return _checked_roster(search.model, result, is_eased), result


def _checked_roster(model: PeriodModel, result: PeriodResult, is_eased: bool) -> Roster:
    roster = with_holders(model.horizon.ward, roster_of(model.horizon, result.solution))
    notes = [*result.notes, *_hours_notes(model.horizon, roster)]
    broken = breaches(model.horizon.ward, roster)
    if is_eased:  # its cost and bounds prove nothing of the ward's own rules
        return noted(
            replace(roster, status="feasible"), Notes.BEST_EFFORT(breaches=len(broken)), *notes
        )
    if broken:
        raise AssertionError(f"the checker refused the roster: {broken[0].message}")
    is_proved = result.cost == result.bound and result.bank_bound == model.work_of(
        result.solution.bank
    )
    return replace(
        noted(roster, *notes),
        status="optimal" if is_proved else "feasible",
        cost=result.cost,
        bound=result.bound,
        bank_bound=model.measure_bound(result.bank_bound),
    )


def _fewest_bank(search: LexicographicSearch, start: Solution | None) -> tuple[Solution, int]:
    """Hours from earlier rosters give way where they must: a nurse's own first, and then all."""
    horizon = search.model.horizon
    carrying = [nurse for nurse in horizon.nurses if horizon.has_hours_from_before(nurse)]
    if not carrying:
        return search.fewest_bank(start)
    if found := search.try_fewest_bank(start):
        return found
    own = dict(zip(horizon.nurses, search.model.hard.clauses, strict=True))
    if stuck := [nurse.id for nurse in carrying if has_no_row(horizon, own[nurse])]:
        search.model = PeriodModel.of(replace(horizon, excused=frozenset(stuck)))
        if found := search.try_fewest_bank(start):
            return found
    search.model = PeriodModel.of(
        replace(horizon, excused=frozenset(nurse.id for nurse in carrying))
    )
    return search.fewest_bank(start)


def _hours_notes(horizon: Horizon, roster: Roster) -> Iterator[Message]:
    """For the hours from earlier rosters that this one has not brought within the usual limits."""
    behind, ahead = list[Message](), list[Message]()
    for nurse, row in zip(horizon.nurses, roster.rows, strict=False):
        if horizon.has_hours_from_before(nurse):
            owed = hours_of(horizon.ward, roster, row).owed or NO_HOURS
            under, over = tolerances(horizon, nurse)
            if not -over <= owed * TICKS <= under:
                (behind if owed > 0 else ahead).append(Notes.OWED(nurse=nurse, hours=abs(owed)))
    for to_ward, nurses in ((True, behind), (False, ahead)):
        if others := nurses[MOST_NAMED:]:
            nurses[MOST_NAMED:] = [Notes.AND_MORE(more=len(others))]
        if nurses:
            yield Notes.STAY_OWED(to_ward=to_ward, nurses=nurses)
