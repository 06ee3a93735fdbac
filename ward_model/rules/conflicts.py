"""A minimal conflict: rules that cannot all hold, though they could without any one of them.

Both methods find and report one nurse's this way. Each has its own test of feasibility.
"""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import NamedTuple, TypeVar

from ward_model.errors import Fault
from ward_model.messages.clauses import Conflicts
from ward_model.messages.message import Message
from ward_model.rules.clauses import Clause, Family
from ward_model.ward.model import Nurse

Item = TypeVar("Item")

HISTORY_SHOWN = 7  # days


class Conflict(NamedTuple):
    """One clause of each rule in it, and her earlier shifts if it needs those too."""

    rules: Sequence[Clause]
    history: Sequence[str] = ()

    def message(self) -> Message:
        sentence = Conflicts.RULES_AFTER_HISTORY if self.history else Conflicts.RULES
        return sentence(
            rules=[clause.what for clause in self.rules],
            history=self.history[-HISTORY_SHOWN:],
            places=[clause.place for clause in self.rules],
        )

    def fault(self, sentence: Conflicts, nurse: Nurse, start: date) -> Fault:
        # A request is the easiest thing for her to change, so it gives the place.
        requests_first = sorted(self.rules, key=lambda clause: clause.family is not Family.MUST)
        place = next((clause.place for clause in requests_first if clause.place), nurse.place)
        why = Conflicts.WHY(conflict=self.message()) if self.rules else None
        return Fault(place, sentence(nurse=nurse, start=start, why=why))


def places_in_conflict(fault: Fault) -> Sequence[str]:
    """Where the ward has each rule that a nurse's fault lists. Other faults have none."""
    why = fault.what.fields.get("why") if isinstance(fault.what, Message) else None
    return why["conflict"]["places"] if isinstance(why, Message) and why.id is Conflicts.WHY else ()


def by_rule(clauses: Iterable[Clause]) -> dict[Message, list[Clause]]:
    rules: dict[Message, list[Clause]] = {}
    for clause in clauses:
        rules.setdefault(clause.what, []).append(clause)
    return rules


def deletion_filter(items: list[Item], is_infeasible: Callable[[list[Item]], bool]) -> list[Item]:
    """A minimal infeasible subset. Items are dropped, many at a time at first, while it is one."""
    size = max(len(items) // 2, 1)
    while size:
        first = 0
        while first < len(items):
            if is_infeasible(fewer := items[:first] + items[first + size :]):
                items = fewer
            else:
                first += size
        size //= 2
    return items
