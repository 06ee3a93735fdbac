"""A period ward guessed from one roster, with what each guess rests on."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import time, timedelta
from itertools import count, groupby
from statistics import median
from typing import Literal, NamedTuple

from offduty.files.cells import fold
from offduty.files.drafting.contracts import weekly_hours
from offduty.files.drafting.meanings import SHIFT
from offduty.files.drafting.observed import Observed, Times
from offduty.files.roster_readers.cell_codes import times_in
from ward_model.limits import MAX_CODE_LETTERS
from ward_model.messages.drafting import Guesses
from ward_model.messages.message import Message
from ward_model.names import name_words
from ward_model.shifts import WEEKDAYS
from ward_model.validation.shifts import is_shift_code
from ward_model.ward.codes import OFF_WORD, OwnCode, ShiftType
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import SequenceRule, ShiftDemand
from ward_model.ward.rules import Rules

ONLY_GRADE = "Nurse"
SHORT_HOURS, LONG_HOURS = 7.5, 11.5
MOST_LONG_SHIFTS = 4.1  # a week. Where full-timers work fewer, the shifts are taken to be long
MOST_LONE = 0.4  # where no larger share of runs is of one day, the ward is taken to avoid those
EXPECTED_BY_CHANCE = 4  # a nurse with none of a shift, where so many were likely, cannot work it

_WEEK = tuple(name[:3] for name in WEEKDAYS)  # the Demand sheet's headings


class Guess(NamedTuple):
    sheet: str
    entry: int | str  # a row's number, or a setting's name
    basis: Message
    headings: tuple[str, ...]  # of the cells that are guessed


class Drafted(NamedTuple):
    """The shifts that are `untimed` have stand-ins for their times, which are never written."""

    ward: Ward
    untimed: list[str]
    guesses: list[Guess]


class Guesser:
    """`meanings`, `times` and `shifts` go by each code as it is typed on the roster."""

    def __init__(
        self, seen: Observed, meanings: Mapping[str, str], times: Mapping[str, Times]
    ) -> None:
        self.seen, self.meanings, self.times = seen, meanings, times
        self.guesses: list[Guess] = []
        self.rows = {person.id: seen.row(person) for person in seen.staff}
        self.present = {  # the dates on which she is not on leave
            nurse: sum(meanings[code] in (SHIFT, OFF_WORD) for code in row)
            for nurse, row in self.rows.items()
        }
        worked = [typed for typed, meaning in meanings.items() if meaning == SHIFT]
        self.shifts: dict[str, ShiftType] = {}
        for typed in sorted(worked, key=lambda typed: (times.get(typed, (time(0),))[0], typed)):
            self.shifts[typed] = self._shift(typed)

    def drafted(self, name: str) -> Drafted:
        dates, grades = self.seen.dates, self._grades()
        start = dates[-1] + timedelta(1)
        days: int | Literal["month"] = "month" if dates[0].day == start.day == 1 else len(dates)
        self._guess("Settings", "start", Guesses.START(), "Value")
        self._guess("Settings", "days", Guesses.DAYS(), "Value")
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
        untimed = [shift.code for typed, shift in self.shifts.items() if typed not in self.times]
        return Drafted(ward, untimed, self.guesses)

    def _guess(self, sheet: str, entry: int | str, basis: Message, *headings: str) -> None:
        self.guesses.append(Guess(sheet, entry, basis, headings))

    def _shift(self, typed: str) -> ShiftType:
        code, number = self._free_code(typed), len(self.shifts)
        shift = ShiftType(code, typed, *self.times.get(typed, (time(8), time(16))))
        if typed not in self.times:
            self._guess("Shifts", number, Guesses.TIMES(), "Start", "End")
        if shown := self.seen.hours.get(typed):
            hours, basis = shown.most_common(1)[0][0], Guesses.PAID_AS_SHOWN()
        elif typed in self.times:
            unpaid = 1 if shift.paid >= 12 else 0.5 if shift.paid > 6 else 0
            hours, basis = shift.paid - unpaid, Guesses.PAID_LESS_BREAK(minutes=60 * unpaid)
        else:
            is_long = fold(typed) in ("ld", "ln", "long day") or self._has_long_shifts()
            hours, basis = LONG_HOURS if is_long else SHORT_HOURS, Guesses.PAID_BY_COUNT()
        self._guess("Shifts", number, basis, "Hours")
        return replace(shift, hours=round(hours, 2))

    def _has_long_shifts(self) -> bool:
        """Going by how many shifts a week the busier half of the staff work."""
        weekly = (
            7 * sum(self.meanings[code] == SHIFT for code in row) / self.present[nurse]
            for nurse, row in self.rows.items()
            if self.present[nurse] >= 7
        )
        busiest = sorted(weekly, reverse=True)[: len(self.rows) // 2 + 1]
        return bool(busiest) and median(busiest) < MOST_LONG_SHIFTS

    def _free_code(self, typed: str) -> str:
        """A shift that is typed as a name or as times gets a short code that is not in use."""
        if _can_stay_as_typed(typed) and len(typed) < 5:
            return typed
        taken = set(map(fold, [*self.meanings, *(shift.code for shift in self.shifts.values())]))
        initials = "".join(word[0] for word in name_words(typed)).upper()
        stem = f"T{times[0].hour}" if (times := times_in(typed)) else initials
        stem = stem[: MAX_CODE_LETTERS - 3] if is_shift_code(stem[:3]) else "T"
        codes = (f"{stem}{number or ''}" for number in count())
        return next(
            code for code in codes if not (fold(code) in taken or self.seen.built_in.code(code))
        )

    def _codes(self) -> Iterator[OwnCode]:
        """Those for leave and days off that are not built in."""
        built_in, number = self.seen.built_in, count()
        for typed, meaning in self.meanings.items():
            if meaning != SHIFT and not built_in.code(typed):
                is_code = meaning == OFF_WORD or _can_stay_as_typed(typed)
                cells = sum(row.count(typed) for row in self.rows.values())
                self._guess("Codes", next(number), Guesses.CODE(cells=cells), "Means")
                yield OwnCode(typed, meaning if is_code else built_in.code_table.leave[meaning])

    def _grades(self) -> tuple[str, ...]:
        shown = (person.grade for person in self.seen.staff if person.grade)
        grades = list({fold(grade): grade for grade in shown}.values())
        if not grades:
            self._guess("Grades", 0, Guesses.NO_GRADES(), "Grade")
            return (ONLY_GRADE,)
        if all(re.search(r"\d", grade) for grade in grades):  # Band 6 is above Band 5
            grades.sort(key=lambda grade: -int(re.findall(r"\d+", grade)[0]))
        for number in range(len(grades)):
            self._guess("Grades", number, Guesses.RANK(), "Rank")
        return tuple(grades)

    def _nurses(self, grades: Sequence[str]) -> Iterator[Nurse]:
        paid = {typed: shift.paid for typed, shift in self.shifts.items()}
        hours = weekly_hours(self.rows, self.present, paid)
        everyone = Counter(code for row in self.rows.values() for code in row if code in paid)
        by_fold = {fold(grade): grade for grade in grades}
        for number, person in enumerate(self.seen.staff):
            worked = [code for code in self.rows[person.id] if code in paid]
            basis = Guesses.HOURS(shifts=len(worked), dates=self.present[person.id])
            self._guess("Staff", number, basis if worked else Guesses.COMMONEST_HOURS(), "Hours")
            never = [
                shift.code
                for typed, shift in self.shifts.items()
                if typed not in worked
                and len(worked) * everyone[typed] / everyone.total() >= EXPECTED_BY_CHANCE
            ]
            works = []
            if never:
                works = [shift.code for shift in self.shifts.values() if shift.code not in never]
                self._guess("Staff", number, Guesses.NEVER_WORKS(codes=never), "Works")
            if not person.grade and len(grades) > 1:
                self._guess("Staff", number, Guesses.NO_GRADE(), "Grade")
            grade = by_fold.get(fold(person.grade), grades[-1])
            yield Nurse(person.id, person.name, grade, hours=hours[person.id], works=works)

    def _demand(self, grades: Sequence[str]) -> Iterator[ShiftDemand]:
        """A row for each shift, counting bank staff, and one for each grade that it never lacks."""
        seen, number = self.seen, count()
        cover = [
            seen.row(person) for person in seen.people if person.is_bank or not person.is_visitor
        ]
        for typed, shift in self.shifts.items():
            on_duty = _on_duty(cover, typed)
            by_weekday: list[list[int]] = [[] for _ in WEEKDAYS]
            for day, nurses in zip(seen.dates, on_duty, strict=True):
                by_weekday[day.weekday()].append(nurses)
            basis = Guesses.DEMAND(least=min(on_duty), most=max(on_duty))
            self._guess("Demand", next(number), basis, *_WEEK)
            yield ShiftDemand([shift.code], [_usual_least(some or on_duty) for some in by_weekday])
            able, demanded = [], 0  # of this grade and those above it
            for grade in grades[:-1]:
                able += [
                    self.rows[nurse.id] for nurse in seen.staff if fold(nurse.grade) == fold(grade)
                ]
                if (least := min(_on_duty(able, typed))) > demanded:
                    self._guess("Demand", next(number), Guesses.GRADE_DEMAND(), *_WEEK)
                    yield ShiftDemand([shift.code], demanded := least, grade=grade)

    def _sequences(self) -> Iterator[SequenceRule]:
        """Rules against lone nights, shifts and days off, unless the roster is full of them."""
        nights = [
            typed for typed in self.shifts if typed in self.times and self.shifts[typed].is_night
        ]
        night, number = "/".join(self.shifts[typed].code for typed in nights), count()
        for codes, steps, strength in (
            (nights, ["off", night, "off"], 2),
            (self.shifts, ["off", "work", "off"], 1),
            (self.meanings.keys() - self.shifts, ["work", "off", "work"], 1),
        ):
            # A run at either end of a row may go on outside the roster.
            inner = (run for row in self.rows.values() for run in _runs(row, codes)[1:-1])
            runs = [length for is_of_codes, length in inner if is_of_codes]
            if runs and runs.count(1) <= MOST_LONE * len(runs):
                basis = Guesses.LONE_DAYS(lone=runs.count(1), runs=len(runs))
                self._guess("Sequences", next(number), basis, "Avoid")
                yield SequenceRule(steps, strength=strength)

    def _rules(self) -> Rules:
        runs = (run for row in self.rows.values() for run in _runs(row, self.shifts))
        longest_run = max((length for is_work, length in runs if is_work), default=0)
        longest_shift = max(shift.paid for shift in self.shifts.values())
        self._guess("Settings", "max_consecutive_days", Guesses.LONGEST_RUN(), "Value")
        self._guess("Settings", "rest_hours", Guesses.REST(), "Value")
        self._guess("Settings", "time_zone", Guesses.TIME_ZONE(), "Value")
        for name in ("hours_under", "hours_over"):
            self._guess("Settings", name, Guesses.HOURS_MARGIN(), "Value")
        return Rules(
            max_consecutive_days=min(max(longest_run, 3), 14),
            hours_under=longest_shift,
            hours_over=longest_shift,
        )


def _on_duty(rows: Sequence[Sequence[str]], code: str) -> list[int]:
    return [on_date.count(code) for on_date in zip(*rows, strict=True)]


def _runs(row: Sequence[str], codes: Container[str]) -> list[tuple[bool, int]]:
    """The row cut into runs: whether each is of these codes or of others, and its length."""
    return [(is_of_codes, len(list(run))) for is_of_codes, run in groupby(row, codes.__contains__)]


def _usual_least(counts: Sequence[int]) -> int:
    """The least, unless that is a single count far below the rest."""
    least, *others = sorted(counts)
    return others[0] if len(others) > 2 and others[0] > least + 1 else least


def _can_stay_as_typed(code: str) -> bool:
    """A code with a stroke cannot: beside the shifts E and L, "E/L" would mean either of them."""
    return is_shift_code(code) and "/" not in code
