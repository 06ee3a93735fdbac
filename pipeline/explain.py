"""What each unmet strong request would cost to grant, found by solving its week again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import partial

from pipeline.checks import refuse_faulty
from pipeline.explanation import NOT_TRIED, Explanation, PatternCost, RequestReason, losses
from pipeline.reasons import bank_reasons
from pipeline.sickness import with_sickness
from pipeline.stages.weekly_part import beyond_stages, in_plain_codes, weekly_part
from pipeline.stages.weeks import Progress, joined, solve_weeks
from ward_model.checker import refuse_misfit
from ward_model.errors import InputError
from ward_model.messages.formats import counted, day_name, listed
from ward_model.roster import summary
from ward_model.roster.history import single_weeks
from ward_model.roster.model import Roster
from ward_model.roster.summary import Wish
from ward_model.shifts import OFF
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.ward.model import Request, Ward
from ward_model.weekly.clashes import clash_facts
from ward_model.weekly.legality import diaries_after, workable
from ward_model.weekly.matcher import rest_of, stretch_after
from ward_model.weekly.patterns import pattern_of
from ward_model.weekly.week import NurseWeek, open_week, preferences_of, week_of
from ward_model.wording import request_text

STRONG = 4


def explain(
    ward: Ward,
    roster: Roster,
    *,
    strength: int = STRONG,
    progress: Progress | None = None,
) -> Explanation:
    """Say why a roster has its bank shifts, its unmet requests and its cost.

    Args:
        ward, roster: the roster may have been edited by hand.
        strength: each unmet request of this strength or more is tried, by solving again.
        progress: called with the requests done and the requests to do.

    Returns:
        An `Explanation`: `bank` has a reason by booking, `requests` what granting each would take,
        and `costs` the parts of each nurse's cost.

    Raises:
        InputError: if the ward has a fault, or the roster cannot be one of this ward's.
    """
    return explain_until(NEVER, ward, roster, strength, progress)


@explaining_dll_failures()
def explain_until(
    deadline: Deadline,
    ward: Ward,
    roster: Roster,
    strength: int = STRONG,
    progress: Progress | None = None,
) -> Explanation:
    """`explain`, but a request that the deadline leaves no time for is only listed."""
    refuse_faulty(ward)
    refuse_misfit(ward, roster)
    bank = bank_reasons(ward, roster)
    trials: list[tuple[Wish, Callable[[Wish, Deadline], RequestReason]]]
    if beyond_stages(ward) or roster.method == "period":
        from pipeline.period.explain import Explainer

        explainer = Explainer(ward, roster)
        trials = [(wish, explainer.reason) for wish in summary.unmet_requests(ward, roster)]
        costs = list(explainer.costs())
    else:
        roster = in_plain_codes(ward, roster)
        ward = with_sickness(weekly_part(ward), roster)
        weeks = list(single_weeks(ward, roster))
        trials = [
            (wish, partial(_reason, ward, weeks, number))
            for number, week in enumerate(weeks)
            for wish in summary.unmet_requests(ward, week)
        ]
        costs = [x for week in weeks for x in _pattern_costs(ward, week)]
    trials, requests = [x for x in trials if x[0].request.rank >= strength], []
    for wish, reason in trials:
        requests.append(
            RequestReason(wish, NOT_TRIED) if deadline.passed else reason(wish, deadline)
        )
        if progress:
            progress(len(requests), len(trials))
    return Explanation(bank, requests, costs)


def _reason(
    ward: Ward, weeks: Sequence[Roster], number: int, wish: Wish, deadline: Deadline
) -> RequestReason:
    """Solve again with the wish as a `must`, from the last week that leaves her room for it."""
    nurse, day = ward.nurse_by_id[wish.request.nurse], wish.date
    must = Request(nurse.id, day, wish.request.want, "must")
    # A dated `must` lifts her standing ones for that day. Keep them unless they are in the way.
    standing = [x for x in ward.requests_on(nurse.id, day) if x.rank > 5 and x.when != day]
    for kept in (standing, []):
        added = (must, *(replace(x, when=day) for x in kept))
        granting = replace(ward, requests=(*ward.requests, *added))
        first = next(
            (x for x in range(number, -1, -1) if _has_room(granting, must, weeks[x:])), None
        )
        if first is not None:
            reason = _grant(granting, ward, weeks[first : number + 1], wish, deadline)
            if kept == standing:
                return reason
            lifted = listed([request_text(ward, x) for x in standing])
            preface = f"Only a must for that date would lift her standing must ({lifted})."
            return replace(reason, message=f"{preface} {reason.message}")
    return RequestReason(wish, f"It cannot be granted: {_obstacle(granting, must, weeks, number)}")


def _has_room(ward: Ward, must: Request, weeks: Sequence[Roster]) -> bool:
    """Whether she has legal weeks from the first of these to the last."""
    nurse, start = ward.nurse_by_id[must.nurse], weeks[0].week_start
    diaries = diaries_after(ward, nurse, start - timedelta(7), len(weeks))
    return workable(
        stretch_after(weeks[0].codes_before(nurse.id), rest_of(ward)), diaries, rest_of(ward)
    )


def _obstacle(ward: Ward, must: Request, weeks: Sequence[Roster], number: int) -> str:
    nurse, week = ward.nurse_by_id[must.nurse], weeks[number]
    if _has_room(ward, must, weeks[: number + 1]):
        return "no way of having it leaves her legal weeks for the rest of the roster."
    facts, _ = clash_facts(ward, nurse, week.week_start, week.codes_before(nurse.id))
    return f"she would have no legal week. {facts}"


def _grant(
    granting: Ward, ward: Ward, weeks: Sequence[Roster], wish: Wish, deadline: Deadline
) -> RequestReason:
    starts, history = [week.week_start for week in weeks], weeks[0].history
    try:
        solved = solve_weeks(granting, starts, history, deadline=deadline)
    except InputError as error:
        return RequestReason(wish, f"It could not be tried. {error.faults[0].message}")
    if solved[-1].interrupted or (len(solved) < len(weeks) and not deadline.passed):
        raise KeyboardInterrupt
    if deadline.passed:
        return RequestReason(wish, NOT_TRIED)
    granted = list(single_weeks(ward, joined(granting, history, solved)))
    bank = sum(x.bank_shifts for x in granted) - sum(x.bank_shifts for x in weeks)
    costs = [[week_cost(ward, week) for week in own] for own in (weeks, granted)]
    before, after = (sum(filter(None, own)) for own in costs)
    cost = None if None in costs[0] + costs[1] else after - before
    since = f" It means changing the roster from {day_name(starts[0])}." * (len(weeks) > 1)
    if bank > 0:
        message = f"Granting it would need {counted(bank, 'more bank shift')}.{since}"
        return RequestReason(wish, message, bank, cost)
    effects = [*_effects(ward, weeks, granted), *_later_musts(ward, wish, weeks[-1], granted[-1])]
    message = f"It could be granted with no more bank shifts{', but ' * bool(effects)}"
    message += f"{listed(effects)}.{since}"
    if cost is not None:
        change = f"{'rise' if cost > 0 else 'fall'} by {abs(cost)}" if cost else "not change"
        message += f" The cost would {change}." if since else f" The week's cost would {change}."
    return RequestReason(wish, message, bank, cost)


def _later_musts(ward: Ward, wish: Wish, rostered: Roster, granted: Roster) -> Iterator[str]:
    nurse, start = ward.nurse_by_id[wish.request.nurse], rostered.week_start
    ahead = diaries_after(ward, nurse, start)
    was, would = (
        workable(stretch_after(x.codes_to_end(nurse.id), rest_of(ward)), ahead, rest_of(ward))
        for x in (rostered, granted)
    )
    if was and not would:
        yield "her must requests and leave would then leave her no legal week just after the roster"


def _effects(ward: Ward, weeks: Sequence[Roster], granted: Sequence[Roster]) -> Iterator[str]:
    unmet = (
        [x for week in own for x in summary.unmet_requests(ward, week)] for own in (weeks, granted)
    )
    yield from losses(ward, *unmet)
    had, has = (sum(len(summary.quick_returns(x)) for x in own) for own in (weeks, granted))
    quick = has - had
    if quick > 0 and ward.rules.quick_returns == "avoid":
        yield f"there would be {counted(quick, 'more quick return')}"
    was, would = (
        sorted(ward.grades.index(x.grade) for week in own for x in summary.bookings(ward, week))
        for own in (weeks, granted)
    )
    if len(would) == len(was) and would < was:
        yield "the bank staff would have to be of a higher grade"


def week_cost(ward: Ward, roster: Roster) -> int | None:
    """One week's, by the ward's own weights. None if some nurse's week is not open to her."""
    try:
        week = week_of(ward, roster.week_start, roster.history)
    except InputError:
        return None
    own = {row.nurse: row.shifts for row in roster.rows if not row.bank}
    rows = [own.get(nurse.id, (OFF,) * 7) for nurse in week.staff]
    if any(pattern_of(codes) not in x.costs for x, codes in zip(week.staff, rows, strict=True)):
        return None
    bank = [row.shifts for row in roster.rows if row.bank]
    staffed = week.with_bank(NurseWeek("", 0, {pattern_of(x): 0}, bank=True) for x in bank)
    return staffed.cost(rows + bank)


def _pattern_costs(ward: Ward, roster: Roster) -> Iterator[PatternCost]:
    patterns = {row.nurse: pattern_of(row.shifts) for row in roster.rows if not row.bank}
    start = roster.week_start
    for preferences in preferences_of(ward, start, roster.history):
        nurse, pattern = preferences.nurse.id, patterns.get(preferences.nurse.id, 0)
        if cost := open_week(preferences).costs.get(pattern):
            yield PatternCost(nurse, start, cost, preferences.parts(pattern))
