"""What `explain` returns, by either method."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from ward_model.messages.formats import counted, day_name
from ward_model.roster.summary import Booking, Wish
from ward_model.ward.model import Ward
from ward_model.wording import wanted

MOST_NAMED = 3
NOT_TRIED = "The time limit ended before it could be tried."


@dataclass(frozen=True)
class RequestReason:
    """What granting one request would add. The figures are None if no legal roster grants it.

    `extra_cost` is net of the request's own weight. By `stages` it is stage 2's and stage 3's
    together. `extra_bank_hours` is for a period ward.
    """

    wish: Wish
    message: str
    extra_bank_shifts: int | None = None
    extra_cost: int | None = None
    extra_bank_hours: float | None = field(default=None, repr=False)


@dataclass(frozen=True)
class PatternCost:
    """What one nurse pays, from `week_start`.

    By `stages` it is her stage-2 cost in one week: its parts, less those of her best pattern, and
    at most 100. By `period` it is the sum of its parts, and the nurse "" has the soft cover rows.
    """

    nurse: str
    week_start: date
    cost: int
    parts: dict[str, int]


@dataclass(frozen=True)
class Explanation:
    bank: dict[Booking, str]
    requests: list[RequestReason]
    costs: list[PatternCost]


def losses(ward: Ward, unmet: Iterable[Wish], now_unmet: Iterable[Wish]) -> Iterator[str]:
    """The requests that granting another would cost, strongest first."""
    before = {(x.request, x.date) for x in unmet}
    lost = [x for x in now_unmet if (x.request, x.date) not in before]
    for wish in lost[:MOST_NAMED]:
        nurse = ward.nurse_by_id[wish.request.nurse]
        yield (
            f"{nurse.name or nurse.id} would lose {wanted(ward, wish.request)} on "
            f"{day_name(wish.date)} (strength {wish.request.strength})"
        )
    if lost[MOST_NAMED:]:
        yield f"{counted(len(lost[MOST_NAMED:]), 'other request')} would go unmet"
