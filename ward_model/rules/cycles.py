"""A nurse's cycles, as the cells that depart from them."""

from collections import defaultdict
from collections.abc import Iterator

from ward_model.messages.clauses import Costs, HardRules
from ward_model.messages.message import Named
from ward_model.rule_wording import line_text
from ward_model.rules.clauses import Cells, Clause, price_of
from ward_model.rules.horizon import Horizon
from ward_model.ward.cycles import CycleStep
from ward_model.ward.model import Nurse


def cycle_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    code_table, dates = horizon.ward.code_table, defaultdict[CycleStep, list[int]](list)
    for date, steps in horizon.cycle_steps(nurse).items():
        for step in steps:
            dates[step].append(date)
    for (cycle, word, strength), its_dates in dates.items():
        price = price_of(strength, horizon.ward.weights)
        sentence = HardRules.CYCLE if price is None else Costs.CYCLE
        what = sentence(line=Named(cycle.line, line_text(cycle)), first=cycle.first)
        others = frozenset(code_table.choices) - code_table.resolve(word)
        yield Clause(what, Cells(its_dates, others, price), cycle.place)


def fixed_codes(horizon: Horizon, nurse: Nurse) -> dict[int, frozenset[str]]:
    """The codes that her hard cycles leave her, on each date that they bind."""
    resolve = horizon.ward.code_table.resolve
    return {
        date: frozenset.intersection(*hard)
        for date, steps in horizon.cycle_steps(nurse).items()
        if (hard := [resolve(step.word) for step in steps if step.strength == "must"])
    }
