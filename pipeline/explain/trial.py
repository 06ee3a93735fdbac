"""What `explain` asks of either method."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Protocol

from ward_model.messages.message import Message
from ward_model.messages.reasons import RequestReasons
from ward_model.roster.summary import Wish
from ward_model.solving.deadline import Deadline
from ward_model.ward.model import Request, Ward
from ward_model.wording import wanted

MOST_NAMED = 3  # requests that would be lost


class Trial(NamedTuple):
    """What solving again with one request granted would add or, with a `failure`, why it cannot."""

    failure: Message | None = None
    bank_shifts: int = 0
    bank_work: float = 0  # in hours or, on a weekly ward, in shifts
    is_proved: bool = True  # that no less bank work grants it
    cost: int | None = None
    is_one_week: bool = False  # whether the cost is that of a single week
    effects: Sequence[Message] = ()
    since: date | None = None  # where earlier weeks must change too
    lifted: Sequence[Request] = ()  # her standing `must` requests that were in the way

    @classmethod
    def out_of_time(cls) -> "Trial":
        return cls(RequestReasons.NOT_TRIED())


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

    @classmethod
    def of(cls, nurse: str, start: date, cost: int, parts: Mapping[Message, int]) -> "PatternCost":
        named = Counter[str]()
        for what, points in parts.items():
            named[what.text] += points
        return cls(nurse, start, cost, dict(+named))


class Explainer(Protocol):
    def unmet(self) -> Iterable[Wish]: ...

    def grant(self, wish: Wish, deadline: Deadline) -> Trial: ...

    def costs(self) -> Iterator[PatternCost]: ...


def losses(ward: Ward, unmet: Iterable[Wish], now_unmet: Iterable[Wish]) -> Iterator[Message]:
    """The requests that granting another would cost, strongest first."""
    before = {(wish.request, wish.date) for wish in unmet}
    lost = [wish for wish in now_unmet if (wish.request, wish.date) not in before]
    for wish in lost[:MOST_NAMED]:
        request, nurse = wish.request, ward.nurse_by_id[wish.request.nurse]
        yield RequestReasons.LOSES(
            name=nurse.name or nurse.id,
            wanted=wanted(ward, request),
            day=wish.date,
            strength=request.strength,
        )
    if others := lost[MOST_NAMED:]:
        yield RequestReasons.OTHERS_UNMET(requests=len(others))
