"""NSPLib's scorer. It reads the rules straight off a roster, and knows nothing of terms."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from ward_model.messages.message import Message
from ward_model.messages.solvers import Scores
from ward_model.problems.period.problem import Rows, Score
from ward_model.problems.shift_model import ShiftModel, Span


@dataclass(frozen=True)
class Nsplib:
    """Shifts have the codes "1", "2" and so on. Each missing nurse costs `shortfall_price`."""

    model: ShiftModel
    shortfall_price: int

    @property
    def shifts(self) -> list[str]:
        return [str(number + 1) for number in range(self.model.cover.shape[1])]

    @cached_property
    def _subjects(self) -> list[Message]:
        """What a rule may count: each shift, and last any work."""
        return [*(Scores.SHIFT(code=code) for code in self.shifts), Scores.WORK()]

    def score(self, rows: Rows) -> Score:
        """One row a nurse, in which any code that is not a shift's is a day off."""
        numbers = {code: number for number, code in enumerate(self.shifts)}
        numbered = [[numbers.get(code, len(numbers)) for code in row] for row in rows]
        cost = sum(
            of_day[shift]
            for own, row in zip(self.model.costs.tolist(), numbered, strict=True)
            for of_day, shift in zip(own, row, strict=True)
        )
        for day, wanted in enumerate(self.model.cover.tolist()):
            on_duty = Counter(row[day] for row in numbered)
            missing = sum(max(count - on_duty[shift], 0) for shift, count in enumerate(wanted))
            cost += self.shortfall_price * missing
        breaches = [
            Scores.NURSE(number=nurse, what=breach).text
            for nurse, row in enumerate(numbered, start=1)
            for breach in self._breaches(row)
        ]
        return Score(cost, breaches)

    def _breaches(self, row: Sequence[int]) -> Iterator[Message]:
        rules = self.model.rules
        off = len(rules.shift_runs)
        for day, (before, after) in enumerate(pairwise(row), start=1):
            if after < before < off:
                yield Scores.SUCCESSION(shift=self._subjects[after], day=day, before=before + 1)
        works = [number != off for number in row]
        yield from _outside(self._subjects[off], works, rules.days_worked, rules.working_run)
        for number, spans in enumerate(zip(rules.shift_uses, rules.shift_runs, strict=True)):
            has_it = [worked == number for worked in row]
            yield from _outside(self._subjects[number], has_it, *spans)


def _outside(counted: Message, marked: list[bool], total: Span, run: Span) -> Iterator[Message]:
    if not total.least <= sum(marked) <= total.most:
        yield Scores.TOTAL(counted=counted, days=sum(marked), least=total.least, most=total.most)
    first, (least, most) = 0, run
    for is_marked, days in groupby(marked):
        length = len(list(days))
        if is_marked and not least <= length <= most:
            yield Scores.RUN(counted=counted, length=length, first=first, least=least, most=most)
        first += length
