"""A period ward guessed from one roster, with what each guess rests on."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import time, timedelta
from itertools import count, groupby
from statistics import median
from typing import Literal, NamedTuple

from offduty.files.cells import fold
from offduty.files.drafting.meanings import SHIFT
from offduty.files.drafting.observed import Observed, Person, Times
from offduty.files.roster_readers.cell_codes import times_in
from ward_model.limits import MAX_CODE_LETTERS
from ward_model.messages.formats import counted, figure, listed
from ward_model.names import name_words
from ward_model.shifts import OFF, WEEKDAYS
from ward_model.validation.shifts import is_shift_code
from ward_model.ward.codes import OFF_WORD, OwnCode, ShiftType
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import SequenceRule, ShiftDemand
from ward_model.ward.rules import Rules

ONLY_GRADE = "Nurse"
SHORT_HOURS, LONG_HOURS = 7.5, 11.5
MOST_LONG_SHIFTS = 4.1  # in a full-time week of them
FULL_TIME = (35, 36, 37, 37.5, 38, 39, 40)
MOST_LONE = 0.4  # of the runs of a kind, where the ward is taken to avoid runs of one day
EXPECTED_BY_CHANCE = 4  # shifts of a kind, none of which she has


class Guess(NamedTuple):
    """A sheet's `entry`, by its number or its setting's name, and its cells' headings."""

    sheet: str
    entry: int | str
    headings: tuple[str, ...]
    words: str


@dataclass
class Drafted:
    """The shifts that are `untimed` have stand-ins for their times, which are never written."""

    ward: Ward
    untimed: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)


class Guesser:
    """`meanings` and `times` go by each code as the roster has it."""

    def __init__(
        self, seen: Observed, meanings: Mapping[str, str], times: Mapping[str, Times]
    ) -> None:
        self.seen, self.meanings, self.times = seen, meanings, times
        self.guesses: list[Guess] = []
        self.rows = {x.id: self._row(x) for x in seen.staff}
        typed = [code for code, meaning in meanings.items() if meaning == SHIFT]
        typed.sort(key=lambda x: (times.get(x, (time(0),))[0], x))
        self.shifts: dict[str, ShiftType] = {}
        for code in typed:
            self.shifts[code] = self._shift(code)

    def drafted(self, name: str) -> Drafted:
        dates, grades = self.seen.dates, self._grades()
        start = dates[-1] + timedelta(1)
        days: int | Literal["month"] = "month" if dates[0].day == start.day == 1 else len(dates)
        self._guess("Settings", "start", "The day after the roster's last.", "Value")
        self._guess("Settings", "days", "As long as the roster.", "Value")
        ward = Ward(
            name,
            start,
            grades,
            tuple(self._nurses(grades)),
            tuple(self._demand(grades)),
            rules=self._rules(),
            shifts=tuple(self.shifts.values()),
            days=days,
            codes=tuple(self._codes()),
            sequences=tuple(self._sequences()),
        )
        untimed = [x.code for typed, x in self.shifts.items() if typed not in self.times]
        return Drafted(ward, untimed, self.guesses)

    def _guess(self, sheet: str, entry: int | str, words: str, *headings: str) -> None:
        self.guesses.append(Guess(sheet, entry, headings, words))

    def _row(self, person: Person) -> list[str]:
        return [person.codes.get(day, OFF) for day in self.seen.dates]

    def _present(self, row: Sequence[str]) -> int:
        return sum(self.meanings.get(code, OFF_WORD) in (SHIFT, OFF_WORD) for code in row)

    def _shift(self, typed: str) -> ShiftType:
        code, number = self._free_code(typed), len(self.shifts)
        shift = ShiftType(code, typed, *self.times.get(typed, (time(8), time(16))))
        if typed not in self.times:
            self._guess(
                "Shifts",
                number,
                "FILL IN its start and its end: no roster shows them.",
                "Start",
                "End",
            )
        if shown := self.seen.hours.get(typed):
            hours, why = shown.most_common(1)[0][0], "Paid hours are the roster's usual ones."
        elif typed in self.times:
            hours = shift.paid - (1 if shift.paid >= 12 else 0.5 if shift.paid > 6 else 0)
            why = (
                f"Paid hours allow for an unpaid break of {figure(60 * (shift.paid - hours))} "
                "minutes."
            )
        else:
            weekly = (
                7 * sum(self.meanings[x] == SHIFT for x in row) / self._present(row)
                for row in self.rows.values()
                if self._present(row) >= 7
            )
            busiest = sorted(weekly, reverse=True)[: len(self.rows) // 2 + 1]
            is_long = (
                fold(typed) in ("ld", "ln", "long day") or median(busiest or [5]) < MOST_LONG_SHIFTS
            )
            hours = LONG_HOURS if is_long else SHORT_HOURS
            why = (
                "Paid hours are a guess, from how many shifts are worked. The staff's hours rest "
                "on it."
            )
        self._guess("Shifts", number, why, "Hours")
        return replace(shift, hours=round(hours, 2))

    def _free_code(self, typed: str) -> str:
        """A name or times get a code that is short, and that means nothing else."""
        if _can_stay_as_typed(typed) and len(typed) < 5:
            return typed
        times, taken = (
            times_in(typed),
            {fold(x) for x in (*self.meanings, *(y.code for y in self.shifts.values()))},
        )
        stem = f"T{times[0].hour}" if times else "".join(x[0] for x in name_words(typed)).upper()
        stem = stem[: MAX_CODE_LETTERS - 3] if is_shift_code(stem[:3]) else "T"
        choices = (f"{stem}{number or ''}" for number in count())
        spelling = self.seen.reader.codes.spelling
        return next(x for x in choices if fold(x) not in taken and not spelling.code(x))

    def _codes(self) -> Iterator[OwnCode]:
        """Those that the built-in ones do not cover."""
        spelling, number = self.seen.reader.codes.spelling, count()
        for typed, meaning in self.meanings.items():
            if meaning != SHIFT and not spelling.code(typed):
                is_code = meaning == OFF_WORD or _can_stay_as_typed(typed)
                uses = counted(sum(row.count(typed) for row in self.rows.values()), "cell")
                words = f"In {uses}. If it is a shift, move it to the Shifts sheet."
                self._guess("Codes", next(number), words, "Means")
                yield OwnCode(typed, meaning if is_code else spelling.code_table.leave[meaning])

    def _grades(self) -> tuple[str, ...]:
        grades = list({fold(x.grade): x.grade for x in self.seen.staff if x.grade}.values())
        numbers = [re.findall(r"\d+", grade) for grade in grades]
        if all(numbers):  # as with bands
            grades.sort(key=lambda grade: -int(re.findall(r"\d+", grade)[0]))
        for number in range(len(grades) or 1):
            words = (
                "Is this its rank?"
                if grades
                else "The roster shows no grades. Add yours, highest first."
            )
            self._guess("Grades", number, words, "Rank" if grades else "Grade")
        return tuple(grades) or (ONLY_GRADE,)

    def _nurses(self, grades: Sequence[str]) -> Iterator[Nurse]:
        hours, by_fold = self._weekly_hours(), {fold(grade): grade for grade in grades}
        everyone = Counter(x for row in self.rows.values() for x in row if x in self.shifts)
        for number, person in enumerate(self.seen.staff):
            row = self.rows[person.id]
            own = Counter(code for code in row if code in self.shifts)
            basis = (
                f"{counted(own.total(), 'shift')} in {counted(self._present(row), 'date')} at work"
            )
            words = (
                f"Hours go by {basis}."
                if own
                else "She has no shifts, so these are the commonest hours."
            )
            self._guess("Staff", number, words, "Hours")
            rates = {x: own.total() * n / everyone.total() for x, n in everyone.items()}
            never = [x for x in self.shifts if x not in own and rates[x] >= EXPECTED_BY_CHANCE]
            if never:
                missing = listed([self.shifts[x].code for x in never])
                self._guess("Staff", number, f"She has no {missing}.", "Works")
            if not person.grade and len(grades) > 1:
                self._guess("Staff", number, "The roster shows no grade for her.", "Grade")
            yield Nurse(
                person.id,
                person.name,
                by_fold.get(fold(person.grade), grades[-1]),
                hours=hours[person.id],
                works=[x.code for typed, x in self.shifts.items() if never and typed not in never],
            )

    def _weekly_hours(self) -> dict[str, float]:
        """Nurses who differ by little more than half a shift are taken to share a contract."""
        paid = {typed: shift.paid for typed, shift in self.shifts.items()}
        usual = Counter(
            paid[x] for row in self.rows.values() for x in row if x in paid
        ).most_common(1)[0][0]
        left = {
            nurse: (
                7 * sum(paid.get(x, 0) for x in row) / days,
                7 * 0.6 * max(paid.values()) / days,
            )
            for nurse, row in self.rows.items()
            if not paid.keys().isdisjoint(row) and (days := self._present(row))
        }
        hours: dict[str, float] = {}
        while left:
            centres = {rate for rate, _ in left.values()}
            groups = (
                [x for x, (rate, slack) in left.items() if abs(rate - centre) <= slack]
                for centre in sorted(centres)
            )
            alike = max(groups, key=len)
            middle, slack = (median(left[x][part] for x in alike) for part in (0, 1))
            whole_shifts = [
                x for x in (usual * round(middle / usual), 37.5) if abs(x - middle) < slack * 0.75
            ]
            full_time = [x for x in FULL_TIME if abs(x - middle) <= 0.5]
            near = min(
                whole_shifts or full_time or [round(2 * middle) / 2], key=lambda x: abs(x - middle)
            )
            hours |= dict.fromkeys(alike, round(min(max(near, 0.5), 168), 2))
            left = {nurse: own for nurse, own in left.items() if nurse not in hours}
        commonest = Counter(hours.values()).most_common(1)[0][0]
        return {nurse: hours.get(nurse, commonest) for nurse in self.rows}

    def _demand(self, grades: Sequence[str]) -> Iterator[ShiftDemand]:
        """Bank staff show what was needed too. A grade has a row where it is never missing."""
        seen, number = self.seen, count()
        counted_rows = [self._row(x) for x in seen.people if x.is_bank or not x.is_visitor]
        for typed, shift in self.shifts.items():
            on_duty = [
                [row[day] for row in counted_rows].count(typed) for day in range(len(seen.dates))
            ]
            by_weekday = [
                [n for day, n in zip(seen.dates, on_duty, strict=True) if day.weekday() == x]
                for x in range(7)
            ]
            words = f"The usual least. The roster has from {min(on_duty)} to {max(on_duty)}."
            self._guess("Demand", next(number), words, *(x[:3] for x in WEEKDAYS))
            yield ShiftDemand([shift.code], [_usual_least(x or on_duty) for x in by_weekday])
            above = 0
            for rank, grade in enumerate(grades[:-1]):
                able = [
                    self.rows[x.id]
                    for x in seen.staff
                    if fold(x.grade) in map(fold, grades[: rank + 1])
                ]
                least = min(
                    [row[day] for row in able].count(typed) for day in range(len(seen.dates))
                )
                if least > above:
                    self._guess(
                        "Demand",
                        next(number),
                        "The roster never has fewer.",
                        *(x[:3] for x in WEEKDAYS),
                    )
                    yield ShiftDemand([shift.code], above := least, grade=grade)

    def _sequences(self) -> Iterator[SequenceRule]:
        """Lone days, unless the roster shows that the ward does not mind them."""
        nights = [x for x, shift in self.shifts.items() if x in self.times and shift.is_night]
        night, number = "/".join(self.shifts[x].code for x in nights), count()
        others = [x for x, meaning in self.meanings.items() if meaning != SHIFT]
        for codes, steps, strength in (
            (nights, ["off", night, "off"], 2),
            (self.shifts, ["off", "work", "off"], 1),
            (others, ["work", "off", "work"], 1),
        ):
            runs = [
                len(run)
                for row in self.rows.values()
                for is_in, run in [(x, list(y)) for x, y in groupby(row, codes.__contains__)][1:-1]
                if is_in
            ]
            if runs and runs.count(1) <= MOST_LONE * len(runs):
                words = (
                    f"Only {runs.count(1)} of the roster's {len(runs)} such runs are of one day."
                )
                self._guess("Sequences", next(number), words, "Avoid")
                yield SequenceRule(steps, strength=strength)

    def _rules(self) -> Rules:
        runs = (
            len(list(run))
            for row in self.rows.values()
            for works, run in groupby(row, lambda x: self.meanings[x] == SHIFT)
            if works
        )
        longest = max(shift.paid for shift in self.shifts.values())
        self._guess("Settings", "max_consecutive_days", "The roster's longest run.", "Value")
        self._guess("Settings", "rest_hours", "No roster shows your rule. Blank is 11.", "Value")
        self._guess("Settings", "time_zone", "No roster shows it.", "Value")
        for name in ("hours_under", "hours_over"):
            self._guess("Settings", name, "One shift, as the staff's hours are guesses.", "Value")
        return Rules(
            max_consecutive_days=min(max(*runs, 3), 14), hours_under=longest, hours_over=longest
        )


def _usual_least(counts: Sequence[int]) -> int:
    """One date that was far short does not set it."""
    least, *others = sorted(counts)
    return others[0] if len(others) > 2 and others[0] > least + 1 else least


def _can_stay_as_typed(code: str) -> bool:
    """Not one with a stroke: beside the shifts E and L, "E/L" would mean either of them."""
    return is_shift_code(code) and "/" not in code
