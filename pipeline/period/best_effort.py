"""A model whose hard rules conflict, eased just enough to have a roster.

Leave always holds. Of the rest, the fewest `must` requests give way, and then the fewest other
rules, each by as little as it can. The eased model is then solved like any other.
"""

from collections.abc import Sequence
from dataclasses import replace

from pipeline.period.breach_model import fewest_breaches
from pipeline.period.conflicts import has_no_roster, has_no_row
from pipeline.period.model import PeriodModel, Solution
from pipeline.period.standing import as_met, relaxed
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Notes
from ward_model.rules.clauses import Clause
from ward_model.solving.deadline import Deadline


def eased(
    model: PeriodModel, deadline: Deadline
) -> tuple[PeriodModel, Solution | None, list[Message]]:
    """The model, a solution that keeps it if one came of the search, and any notes.

    Most conflicts lie within one nurse's own rules, so each nurse is first taken alone. If that is
    enough for a roster, none breaks fewer. Otherwise the whole ward is searched.
    """
    horizon, clauses, is_proved = model.horizon, list(model.clauses), True
    for index, (nurse, hard) in enumerate(zip(horizon.nurses, model.hard.clauses, strict=True)):
        if has_no_row(horizon, hard):
            alone = PeriodModel(replace(horizon, only=[nurse]), [hard], [])
            solution, is_fewest = fewest_breaches(alone, deadline.share(0.5))
            clauses[index] = _allowing(clauses[index], solution.rows[0])
            is_proved &= is_fewest
    by_nurse = replace(model, clauses=clauses)
    if not has_no_roster(by_nurse.hard):
        return by_nurse, None, [] if is_proved else [Notes.BREACHES_UNPROVED()]

    solution, is_proved = fewest_breaches(model.hard, deadline.share(0.5))
    clauses = [_allowing(own, row) for own, row in zip(model.clauses, solution.rows, strict=True)]
    needs = [
        need.as_met(model.on_duty(need, solution)) if need.row.is_hard else need
        for need in model.needs
    ]
    pairs = [as_met(pair, solution.rows) if pair.is_hard else pair for pair in model.pairs]
    return (
        PeriodModel(horizon, clauses, needs, pairs),
        solution,
        [] if is_proved else [Notes.BREACHES_UNPROVED()],
    )


def _allowing(clauses: Sequence[Clause], row: Sequence[str]) -> list[Clause]:
    return [relaxed(clause, row) if clause.is_hard else clause for clause in clauses]
