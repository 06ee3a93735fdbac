"""The banned sequences of a ward's rest rules, as a state that each day's code moves on.

The state has a bit for each step of each sequence, set while the latest days match it that far.
"""

from collections.abc import Iterable
from functools import lru_cache

from ward_model.problems.period.terms import CodeSet, Sequence
from ward_model.rules.clauses import Clause
from ward_model.rules.rest import rest_clauses
from ward_model.shifts import DAY_SHIFTS
from ward_model.ward.codes import CodeTable
from ward_model.ward.model import Ward
from ward_model.ward.rules import Rules

Stretch = int  # all that the rules need to know about the days just gone
FRESH: Stretch = 0


class RestRules:
    """`banned` has each day shift, with any code that may not follow it on the next date."""

    def __init__(self, clauses: Iterable[Clause]) -> None:
        self.clauses = tuple(clauses)
        sequences = [rule.term.steps for rule in self.clauses if isinstance(rule.term, Sequence)]
        pairs = {
            (step, second)
            for steps in sequences
            if len(steps) == 2
            for step in steps[0]
            for second in steps[1]
        }
        self.banned = frozenset(pair for pair in pairs if pair[0] in DAY_SHIFTS)

        self._matching: dict[str, int] = {}
        self._firsts = self._lasts = self._bits = 0
        # A bit for each code that yesterday bars, so that what two shifts share is what both bar.
        for second in sorted({second for _, second in pairs}):
            self._add(
                [frozenset(code for code, after in pairs if after == second), frozenset([second])]
            )
        self._pairs = self._firsts
        for steps in sequences:
            if len(steps) != 2:
                self._add(steps)

    def permits(self, stretch: Stretch, code: str) -> bool:
        return not (stretch << 1 | self._firsts) & self._matching.get(code, 0) & self._lasts

    def advance(self, stretch: Stretch, code: str) -> Stretch:
        return (stretch << 1 | self._firsts) & self._matching.get(code, 0) & ~self._lasts

    def ending_on(self, stretch: Stretch, code: str) -> Stretch:
        """The same stretch, if its last day shift is this one."""
        return stretch & ~self._pairs | self._matching.get(code, 0) & self._pairs

    def _add(self, steps: Iterable[CodeSet]) -> None:
        self._firsts |= 1 << self._bits
        for step in steps:
            for code in step:
                self._matching[code] = self._matching.get(code, 0) | 1 << self._bits
            self._bits += 1
        self._lasts |= 1 << self._bits - 1


def rest_of(ward: Ward) -> RestRules:
    return _rest_rules(ward.rules, ward.code_table)


@lru_cache(maxsize=64)
def _rest_rules(rules: Rules, code_table: CodeTable) -> RestRules:
    return RestRules(rest_clauses(rules, code_table))


def stretch_after(codes: Iterable[str], rules: RestRules) -> Stretch:
    """Where these roster codes leave a nurse, whether or not they kept the rules."""
    stretch = FRESH
    for code in codes:
        stretch = rules.advance(stretch, code)
    return stretch


def may_follow(earlier: Iterable[str], codes: Iterable[str], rules: RestRules) -> bool:
    """Whether these roster codes keep the rules on runs and rest, after the earlier ones."""
    stretch = stretch_after(earlier, rules)
    for code in codes:
        if not rules.permits(stretch, code):
            return False
        stretch = rules.advance(stretch, code)
    return True
