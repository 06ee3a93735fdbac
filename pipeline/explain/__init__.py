"""What each unmet strong request would cost to grant, by either method, found by solving again."""

from dataclasses import dataclass, field

from pipeline.checks import refuse_faulty
from pipeline.explain.by_stages import WeeksExplainer
from pipeline.explain.trial import Explainer, PatternCost, Trial
from pipeline.reasons import bank_reasons
from pipeline.stages.weekly_part import is_by_period
from pipeline.stages.weeks import Progress
from ward_model import wording
from ward_model.checker import refuse_misfit
from ward_model.messages.message import Message, Text
from ward_model.messages.reasons import RequestReasons
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking, Wish
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.ward.model import Ward

STRONG = 4


@dataclass(frozen=True)
class RequestReason:
    """What granting one request would add. The figures are None if no legal roster grants it.

    `extra_cost` is net of the request's own weight. By `stages` it is stage 2's and stage 3's
    together. `extra_bank_hours` is for a period ward.
    """

    wish: Wish
    message: Text
    extra_bank_shifts: int | None = None
    extra_cost: int | None = None
    extra_bank_hours: float | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Explanation:
    bank: dict[Booking, Text]
    requests: list[RequestReason]
    costs: list[PatternCost]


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
    explainer: Explainer
    if is_by_period(ward, roster):
        from pipeline.explain.by_period import PeriodExplainer  # which loads the period's solver

        explainer = PeriodExplainer(ward, roster)
    else:
        explainer = WeeksExplainer(ward, roster)
    wishes, requests = [wish for wish in explainer.unmet() if wish.request.rank >= strength], []
    for wish in wishes:
        trial = Trial.out_of_time() if deadline.passed else explainer.grant(wish, deadline)
        requests.append(_reason(ward, wish, trial))
        if progress:
            progress(len(requests), len(wishes))
    return Explanation(bank_reasons(ward, roster), requests, list(explainer.costs()))


def _reason(ward: Ward, wish: Wish, trial: Trial) -> RequestReason:
    message = trial.failure or _outcome(ward, trial)
    if trial.lifted:
        musts = [wording.request_text(ward, request) for request in trial.lifted]
        message = RequestReasons.LIFTS_STANDING(musts=musts, reason=message)
    if trial.failure:
        return RequestReason(wish, message.text)
    hours = trial.bank_work if ward.kind.counts_hours else None
    return RequestReason(wish, message.text, trial.bank_shifts, trial.cost, hours)


def _outcome(ward: Ward, trial: Trial) -> Message:
    since = RequestReasons.SINCE(first=trial.since) if trial.since else None
    if trial.bank_work > 0:
        sentence = RequestReasons.NEEDS_BANK if trial.is_proved else RequestReasons.FOUND_WITH_BANK
        return sentence(bank=wording.bank_text(ward, trial.bank_work, "more "), since=since)
    cost = None
    if trial.cost is not None:
        moves = RequestReasons.RISES if trial.cost > 0 else RequestReasons.FALLS
        change = moves(points=abs(trial.cost)) if trial.cost else RequestReasons.STAYS()
        cost = (RequestReasons.WEEKS_COST if trial.is_one_week else RequestReasons.COST)(
            change=change
        )
    but = RequestReasons.BUT(effects=trial.effects) if trial.effects else None
    return RequestReasons.POSSIBLE(unit=wording.work_unit(ward), but=but, since=since, cost=cost)
