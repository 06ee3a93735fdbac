"""A period's costs, rule by rule, and what each unmet request would cost to grant."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from pipeline.explain.trial import PatternCost, Trial, losses
from pipeline.period.conflicts import has_no_row, smallest_conflict
from pipeline.period.model import PeriodModel, Solution
from pipeline.period.rosters import horizon_of, roster_of, solution_of
from pipeline.period.search import LexicographicSearch
from pipeline.period.standing import change_clauses, sparing_the_sick
from ward_model import wording
from ward_model.errors import InputError
from ward_model.messages.clauses import Costs, HardRules
from ward_model.messages.message import Message
from ward_model.messages.reasons import RequestReasons
from ward_model.problems.period.terms import cost_at
from ward_model.problems.period.valuation import count_of, row_cost
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.roster.summary import Wish
from ward_model.rules.cells import named_request, refusing
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.conflicts import Conflict
from ward_model.rules.cover import need_price
from ward_model.rules.nurse_terms import terms_of
from ward_model.solving.deadline import Deadline
from ward_model.ward.model import Ward

CHANGE_PRICE = 1  # keeps the trial near the roster, so that what differs is the request's doing


class PeriodExplainer:
    def __init__(self, ward: Ward, roster: Roster) -> None:
        self._ward, self._roster = ward, roster
        self._horizon = horizon = horizon_of(ward, roster)
        self._solution, model = solution_of(horizon, roster), PeriodModel.of(horizon)
        lines = zip(horizon.nurses, model.clauses, self._solution.rows, strict=True)
        self._model = replace(model, clauses=[sparing_the_sick(horizon, *line) for line in lines])

    def unmet(self) -> list[Wish]:
        return summary.unmet_requests(self._ward, self._roster)

    def costs(self) -> Iterator[PatternCost]:
        horizon, ward = self._horizon, self._ward
        codes, parts = ward.code_table.choices, defaultdict[str, Counter[Message]](Counter)
        lines = zip(horizon.nurses, self._model.clauses, self._solution.rows, strict=True)
        for nurse, clauses, row in lines:
            for clause in (clause for clause in clauses if not clause.is_hard):
                points = row_cost(codes, terms_of(horizon, "", [clause]), row)
                parts[nurse.id][clause.what] += points or 0
        for need in (need for need in self._model.needs if not need.row.is_hard):
            cover, price = summary.cover_of(ward, self._roster, need), need_price(ward, need) or 0
            where = {"shifts": cover.shift, "staff": wording.who_text(ward, need.row)}
            for least, most, on_duty in zip(need.least, need.most, cover.on_duty, strict=True):
                parts[""][Costs.TOO_FEW(**where)] += price * max(least - on_duty, 0)
                over = 0 if most is None else max(on_duty - most, 0)
                parts[""][Costs.TOO_MANY(**where)] += price * over
        for pair in (pair for pair in self._model.pairs if not pair.is_hard):
            points = cost_at(pair.cover, count_of(pair.cover, self._solution.rows))
            parts[""][Costs.PAIR(rule=pair.what)] += points or 0
        for payer, charged in parts.items():
            if charged.total():
                yield PatternCost.of(payer, horizon.start, charged.total(), charged)

    def grant(self, wish: Wish, deadline: Deadline) -> Trial:
        """Solve again, with the wish as a `must`."""
        horizon, ward = self._horizon, self._ward
        index = [nurse.id for nurse in horizon.nurses].index(wish.request.nurse)
        what = HardRules.GRANTED(request=named_request(ward, wish.request.on(wish.date)))
        must = Clause(what, Cells([(wish.date - horizon.start).days], refusing(ward, wish.request)))
        if has_no_row(horizon, hers := [must, *self._model.hard.clauses[index]]):
            conflict = Conflict(smallest_conflict(horizon, hers))
            return Trial(RequestReasons.CONFLICT(conflict=conflict.message()))
        clauses = [
            [*rules, *change_clauses(horizon, row, CHANGE_PRICE)]
            for rules, row in zip(self._model.clauses, self._solution.rows, strict=True)
        ]
        clauses[index].append(must)
        granting = replace(self._model, clauses=clauses)
        try:
            result = LexicographicSearch(granting, deadline=deadline, uses_all_time=False).solve()
        except InputError as error:
            return Trial(RequestReasons.REFUSED(fault=error.faults[0].what))
        if result.interrupted:
            raise KeyboardInterrupt
        if deadline.passed:
            return Trial.out_of_time()
        return self._trial(result.solution, result.bank_bound)

    def _trial(self, granted: Solution, bank_bound: int) -> Trial:
        model, ward, rostered = self._model, self._ward, self._solution
        before, after = model.cost_of(rostered), model.cost_of(granted)
        now_unmet = summary.unmet_requests(ward, roster_of(self._horizon, granted))
        effects = list(losses(ward, self.unmet(), now_unmet))
        demands, new_demands = (
            sum(model.bank.demands(shift.role) for shift in solution.bank)
            for solution in (rostered, granted)
        )
        if new_demands > demands:
            effects.append(RequestReasons.HIGHER_ROLE())
        return Trial(
            bank_shifts=len(granted.bank) - len(rostered.bank),
            bank_work=model.measure(model.work_of(granted.bank) - model.work_of(rostered.bank)),
            is_proved=bank_bound == model.work_of(granted.bank),
            cost=None if before is None or after is None else after - before,
            effects=effects,
        )
