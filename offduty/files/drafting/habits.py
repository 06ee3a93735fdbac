"""The ways of her ward that its lines show: successions, rest, mixes of shifts and rough spots."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, pairwise, product
from math import ceil, floor, sqrt

from offduty.files.drafting.guesses import Guess, Guessed, guessed_setting
from offduty.files.drafting.staff import Rows
from ward_model.messages.drafting import Guesses
from ward_model.roster.model import Roster, Row
from ward_model.roster.quality import ROUGH_SPOTS, rough_spots
from ward_model.shifts import OFF
from ward_model.ward.codes import DAY, NEGATION, OFF_WORD, CodeTable, ShiftType
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Ward
from ward_model.ward.rows import SequenceRule, Strength, WorkLimit
from ward_model.ward.settings import Weights

NEVER_STRENGTH, ALWAYS_STRENGTH, MIX_STRENGTH = 3, 2, 2
BY_CHANCE = 0.005  # how unlikely a habit must be, to be taken for one
MOST_SUCCESSIONS = 12
OUT_OF_LINE = 2.5  # standard deviations from the ward's share of a shift, that make a mix her own
# A rough spot's weight is multiplied, where her roster has at most so many in 100 shifts.
RARITY = {0: 8, 2: 6, 5: 4, 100: 3}


class Successions:
    """How often each code comes on the date after each other. Leave is left out."""

    def __init__(self, rows: Rows, code_table: CodeTable) -> None:
        self.shifts, codes = code_table.shifts, {OFF, *code_table.worked}
        self.pairs = Counter(
            pair for row in rows.values() for pair in pairwise(row) if codes.issuperset(pair)
        )
        self.firsts, self.seconds = Counter[str](), Counter[str]()
        for (first, second), times in self.pairs.items():
            self.firsts[first] += times
            self.seconds[second] += times

    def rest(self, first: str, second: str) -> float:
        """The hours between two shifts on consecutive dates."""
        return (DAY + self.shifts[second].begins - self.shifts[first].ends) / 60

    def with_rest_as_worked(self, shifts: Guessed[ShiftType], untimed: Sequence[str]) -> None:
        """Where she often gives less than the usual rest after a shift, the draft allows that."""
        for index, shift in enumerate(shifts.entries):
            often = [
                (self.rest(first, second), second, times)
                for (first, second), times in self.pairs.items()
                if first == shift.code and second != OFF and {first, second}.isdisjoint(untimed)
                if times >= max(3, self.firsts[first] / 20)
                and 0 <= self.rest(first, second) < (PERIOD.usual_rest or 0)
            ]
            if often:
                hours, second, times = min(often)
                shifts.entries[index] = replace(
                    shift, rest_after=round(hours - 0.005, 2) if hours % 0.25 else hours
                )
                basis = Guesses.SHORT_REST(code=second, times=times, hours=hours)
                shifts.guesses.append(Guess(shifts.sheet, index, basis, ("Rest after",)))

    def rules(self, untimed: Sequence[str]) -> Guessed[SequenceRule]:
        rules, total = Guessed[SequenceRule]("Sequences"), self.pairs.total()
        always = [
            (first, second)
            for (first, second), times in self.pairs.most_common()
            if first not in (OFF, second)
            and times == self.firsts[first]
            and (self.seconds[second] / total) ** times < BY_CHANCE**2
        ]
        for first, second in always[:MOST_SUCCESSIONS]:
            times = self.pairs[first, second]
            # A night that is written as two halves, one on each date, cannot be parted.
            is_one_duty = (
                second != OFF
                and {first, second}.isdisjoint(untimed)
                and self.rest(first, second) == 0
            )
            strength: Strength = "must" if is_one_duty else ALWAYS_STRENGTH
            basis = Guesses.ALWAYS_AFTER(first=first, second=_word(second), times=times)
            rules.add(
                SequenceRule([first, NEGATION + _word(second)], strength=strength), basis, "Avoid"
            )
            if is_one_duty and times == self.seconds[second]:
                basis = Guesses.ALWAYS_BEFORE(first=first, second=second, times=times)
                rules.add(SequenceRule([NEGATION + first, second]), basis, "Avoid")
        for expected, first, second in sorted(self._never(dict(always), untimed), reverse=True)[
            :MOST_SUCCESSIONS
        ]:
            basis = Guesses.NEVER_AFTER(
                first=_word(first), second=_word(second), expected=round(expected)
            )
            rules.add(
                SequenceRule([_word(first), _word(second)], strength=NEVER_STRENGTH),
                basis,
                "Avoid",
            )
        return rules

    def _never(
        self, always: dict[str, str], untimed: Sequence[str]
    ) -> Iterator[tuple[float, str, str]]:
        """Pairs that chance would have given, less those that another rule sees to."""
        for first, second in product(self.firsts, self.seconds):
            share = self.seconds[second] / self.pairs.total()
            is_timed = OFF not in (first, second) and {first, second}.isdisjoint(untimed)
            if (
                self.pairs[first, second]
                or first in always
                or first == second == OFF
                or (is_timed and self.rest(first, second) < 0)
            ):
                continue
            if (1 - share) ** self.firsts[first] < BY_CHANCE:
                yield share * self.firsts[first], first, second


def draft_mixes(ward: Ward, rows: Rows) -> Guessed[WorkLimit]:
    """A soft limit for each nurse who has much more of a shift than the others, or much less."""
    limits, worked = Guessed[WorkLimit]("Limits"), ward.code_table.worked
    tallies = {
        nurse: Counter(code for code in row if code in worked) for nurse, row in rows.items()
    }
    for nurse in ward.nurses:
        tally, codes = tallies[nurse.id], nurse.works or worked
        others = Counter({code: sum(one[code] for one in tallies.values()) for code in codes})
        present = sum(code == OFF or code in worked for code in rows[nurse.id])
        for code in codes if tally and len(codes) > 1 else ():
            share, shifts = others[code] / others.total(), tally.total()
            excess = tally[code] - share * shifts
            if abs(excess) < max(OUT_OF_LINE * sqrt(shifts * share * (1 - share)), 3):
                continue
            usual = tally[code] * ward.days_from(ward.start) / present
            least, most = (
                (max(floor(usual) - 1, 1), None) if excess > 0 else (None, ceil(usual) + 1)
            )
            basis = Guesses.MIX(
                count=tally[code], shifts=shifts, code=code, usual=round(share * shifts)
            )
            limit = WorkLimit([code], "period", least, most, nurse=nurse.id, strength=MIX_STRENGTH)
            limits.add(limit, basis, "Least" if least else "Most")
    return limits


def draft_weights(ward: Ward, first: date, rows: Rows) -> tuple[Weights, list[Guess]]:
    """The rarer a rough spot is in her own lines, the more she is taken to mind it."""
    lines = tuple(Row(nurse.id, nurse.grade, tuple(rows[nurse.id])) for nurse in ward.nurses)
    roster = Roster(first, lines, length=len(lines[0].shifts))
    counts = Counter(spot.kind for line in lines for spot in rough_spots(ward, roster, line))
    shifts = sum(code in ward.code_table.worked for line in lines for code in line.shifts)
    weights, guesses = {}, []
    for kind in ROUGH_SPOTS:
        factor = next(
            factor for most, factor in RARITY.items() if 100 * counts[kind] <= most * shifts
        )
        # None may outweigh a request of middling strength.
        factor = min(factor, ward.weights.request(3) // ward.weights.rough_spot(kind))
        weights[kind] = factor * getattr(ward.weights, kind)
        guesses.append(
            guessed_setting(kind, Guesses.ROUGH_SPOTS(count=counts[kind], shifts=shifts))
        )
    return replace(ward.weights, **weights), guesses


def longest_run(rows: Rows, code_table: CodeTable) -> int:
    runs = (groupby(row, code_table.worked.__contains__) for row in rows.values())
    return max((len(list(run)) for row in runs for is_work, run in row if is_work), default=0)


def _word(code: str) -> str:
    return OFF_WORD if code == OFF else code
