"""What a change to a published roster costs, in points. A plain changed cell costs 10."""

from collections.abc import Iterator, Sequence

from ward_model.messages.clauses import Costs
from ward_model.problems.period import terms
from ward_model.problems.period.terms import OFF
from ward_model.rules.clauses import Cells, Clause, price_of
from ward_model.rules.cycles import cycle_clauses
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import limit_clauses
from ward_model.rules.nurse_terms import on_her_dates, sequence_clauses
from ward_model.shifts import QUICK_RETURN
from ward_model.ward.model import Nurse

CELL = 10
SHORT_NOTICE = 3  # more, for a cell within `NOTICE_DAYS`
DAY_OFF_TAKEN = 4  # more, for a cell that was a day off
QUICK_RETURN_MADE = 10
# For a shift that only her contract calls for: by day, by night, and for each spare nurse on it.
SPARE_SHIFT, SPARE_NIGHT, EACH_SPARE = 8, 20, 2
NOTICE_DAYS = 3  # from the first date that may change
FEWEST_BANK = 100  # the setting at which no number of changes is worth a bank shift


def cell_prices(horizon: Horizon, nurse: Nurse, row: Sequence[str], first: int) -> Iterator[Clause]:
    """A granted request that is lost adds its weight. One that is gained takes nothing off."""
    ward = horizon.ward
    codes = frozenset(ward.code_table.choices)
    for date, code in list(enumerate(row))[first:]:
        price = CELL + (SHORT_NOTICE if date < first + NOTICE_DAYS else 0)
        price += DAY_OFF_TAKEN if code == OFF else 0
        yield Clause(Costs.CHANGES(), Cells([date], codes - {code}, price))
        for request in ward.requests_on(nurse.id, horizon.dates[date]):
            granting, weight = ward.granting(request), price_of(request.strength, ward.weights)
            if weight and code in granting:
                yield Clause(Costs.CHANGES(), Cells([date], codes - granting, weight))


def own_preferences(horizon: Horizon, nurse: Nurse) -> list[Clause]:
    """The ward's soft limits, sequences and cycles, and quick returns to avoid."""
    ward = horizon.ward
    clauses = [
        *limit_clauses(horizon, nurse),
        *sequence_clauses(horizon, nurse),
        *cycle_clauses(horizon, nurse),
    ]
    if ward.avoids_quick_returns:
        clauses.append(
            Clause(Costs.QUICK_RETURNS(), terms.Sequence(QUICK_RETURN, QUICK_RETURN_MADE))
        )
    return on_her_dates(horizon, nurse, (clause for clause in clauses if not clause.is_hard))
