"""A period's costs, rule by rule, and what each unmet request would cost to grant."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from pipeline.explanation import NOT_TRIED, PatternCost, RequestReason, losses
from pipeline.period.clashes import clashing, has_no_row
from pipeline.period.model import PeriodModel, Solution
from pipeline.period.rosters import horizon_of, roster_of, solution_of
from pipeline.period.search import LexicographicSearch
from pipeline.period.standing import change_clauses, sparing_the_sick
from ward_model import wording
from ward_model.errors import InputError
from ward_model.messages.formats import listed
from ward_model.problems.period.terms import OFF
from ward_model.problems.period.valuation import row_cost
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.roster.summary import Wish
from ward_model.rules.cells import refusing
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.cover import need_price
from ward_model.rules.nurse_terms import terms_of
from ward_model.solving.deadline import Deadline
from ward_model.ward.model import Ward

CHANGE_PRICE = 1  # keeps the trial near the roster, so that what differs is the request's doing


class Explainer:
    def __init__(self, ward: Ward, roster: Roster) -> None:
        self._ward, self._roster = ward, roster
        self._horizon = horizon = horizon_of(ward, roster)
        self._solution, model = solution_of(horizon, roster), PeriodModel.of(horizon)
        own = zip(horizon.nurses, model.clauses, self._solution.rows, strict=True)
        self._model = replace(model, clauses=[sparing_the_sick(horizon, *x) for x in own])

    def costs(self) -> Iterator[PatternCost]:
        horizon, ward = self._horizon, self._ward
        codes = (OFF, *ward.code_table.worked)
        for nurse, clauses, row in zip(
            horizon.nurses, self._model.clauses, self._solution.rows, strict=True
        ):
            parts = Counter[str]()
            for clause in (x for x in clauses if not x.is_hard):
                parts[clause.words] += row_cost(codes, terms_of(horizon, "", [clause]), row) or 0
            if parts.total():
                yield PatternCost(nurse.id, horizon.start, parts.total(), dict(+parts))
        parts = Counter()
        for need in (x for x in self._model.needs if not x.row.is_hard):
            cover, price = (
                summary.cover_of(ward, self._roster, need),
                need_price(ward, need) or 0,
            )
            where = f"on the {cover.shift} ({wording.who_text(ward, need.row)})"
            for least, most, on_duty in zip(need.least, need.most, cover.on_duty, strict=True):
                parts[f"too few {where}"] += price * max(least - on_duty, 0)
                parts[f"too many {where}"] += 0 if most is None else price * max(on_duty - most, 0)
        if parts.total():
            yield PatternCost("", horizon.start, parts.total(), dict(+parts))

    def reason(self, wish: Wish, deadline: Deadline) -> RequestReason:
        """Solve again, with the wish as a `must`."""
        horizon, ward = self._horizon, self._ward
        place = [nurse.id for nurse in horizon.nurses].index(wish.request.nurse)
        words = f"She has {wording.request_text(ward, replace(wish.request, when=wish.date))}."
        must = Clause(
            words, Cells([(wish.date - horizon.start).days], refusing(ward, wish.request))
        )
        if has_no_row(horizon, hers := [must, *self._model.hard.clauses[place]]):
            facts = " ".join(clause.words for clause in clashing(horizon, hers))
            return RequestReason(wish, f"It cannot be granted: these cannot all hold. {facts}")
        clauses = [
            [*own, *change_clauses(horizon, row, CHANGE_PRICE), *[must] * (number == place)]
            for number, (own, row) in enumerate(
                zip(self._model.clauses, self._solution.rows, strict=True)
            )
        ]
        try:
            search = LexicographicSearch(
                replace(self._model, clauses=clauses), deadline=deadline, uses_all_time=False
            )
            period_result = search.solve()
        except InputError as error:
            return RequestReason(wish, f"It cannot be granted. {error.faults[0].message}")
        if period_result.interrupted:
            raise KeyboardInterrupt
        if deadline.passed:
            return RequestReason(wish, NOT_TRIED)
        return self._effects(wish, period_result.solution, period_result.bank_bound)

    def _effects(self, wish: Wish, granted: Solution, bank_bound: int) -> RequestReason:
        model, ward = self._model, self._ward
        had, needs = model.work_of(self._solution.bank), model.work_of(granted.bank)
        before, after = model.cost_of(self._solution), model.cost_of(granted)
        cost = None if before is None or after is None else after - before
        figures = (
            len(granted.bank) - len(self._solution.bank),
            cost,
            model.measure(needs - had) if ward.shifts else None,
        )
        if needs > had:
            more = wording.bank_text(ward, model.measure(needs - had), "more ")
            if bank_bound == needs:
                return RequestReason(wish, f"Granting it would need {more}.", *figures)
            return RequestReason(
                wish, f"The best roster found that grants it needs {more}.", *figures
            )
        unmet = (
            summary.unmet_requests(ward, x)
            for x in (self._roster, roster_of(self._horizon, granted))
        )
        effects = list(losses(ward, *unmet))
        was, would = (
            sum(model.bank.demands(x.role) for x in own.bank) for own in (self._solution, granted)
        )
        effects += ["the bank staff would need a higher grade or a group"] * (would > was)
        message = f"It could be granted with no more bank {'hours' if ward.shifts else 'shifts'}"
        message += f"{', but ' * bool(effects)}{listed(effects)}."
        if cost is not None:
            change = f"{'rise' if cost > 0 else 'fall'} by {abs(cost)}" if cost else "not change"
            message += f" The cost would {change}."
        return RequestReason(wish, message, *figures)
