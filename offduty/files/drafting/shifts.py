"""A drafted ward's shifts and codes, such that it reads every cell as the draft did."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import time
from itertools import count
from statistics import median

from offduty.files.cells import Cell, fold
from offduty.files.drafting.guesses import Guessed
from offduty.files.drafting.observed import Observed
from offduty.files.reading.cell_codes import CellCodes, Times, is_figure, times_within
from offduty.files.reading.meanings import SHIFT, Code
from ward_model.limits import MAX_CODE_LETTERS, MAX_TEXT, MAX_WARD_SHIFTS
from ward_model.messages.drafting import Guesses
from ward_model.messages.message import Message
from ward_model.names import name_words
from ward_model.shifts import LEAVE_CODES, OFF
from ward_model.validation.shifts import is_shift_code
from ward_model.ward.codes import OFF_WORD, CodeTable, OwnCode, ShiftType, make_code_table
from ward_model.ward.settings import ShiftTimes

SHORT_HOURS, LONG_HOURS = 7.5, 11.5
MOST_LONG_SHIFTS = 4.1  # a week. Where full-timers work fewer, the shifts are taken to be long
MANY_SHIFTS, RARE = 12, 3  # past so many shifts, times in fewer cells than this are odd ones

_STAND_IN: Times = time(8), time(16)


class CodeDrafter:
    """`codes` has the ward's code for each of the sheet's."""

    def __init__(self, seen: Observed) -> None:
        self.seen, self.codes = seen, {OFF: OFF}
        self.shifts, self.own_codes = Guessed[ShiftType]("Shifts"), Guessed[OwnCode]("Codes")
        self.untimed: list[str] = []
        worked = [code for code in seen.codes.values() if code.kind == SHIFT and not code.same_as]
        main = _main_shifts(worked)
        for code in sorted(main, key=lambda code: ((code.times or (time(0),))[0], code.text)):
            self._add_shift(code)
        for code in (code for code in worked if code not in main):
            self.codes[code.text] = self.codes[_nearest(code, main).text]
        for code in (code for code in seen.codes.values() if code.kind != SHIFT):
            self._add_time_away(code)
        for code in seen.codes.values():
            self.codes[code.text] = self.codes.get(code.same_as or code.text, OFF)
        for _ in range(2):  # a new spelling can change how a cell with a note is read
            self._add_spellings()

    @property
    def code_table(self) -> CodeTable:
        return make_code_table(
            tuple(self.shifts.entries), tuple(self.own_codes.entries), ShiftTimes()
        )

    def _add_shift(self, code: Code) -> None:
        self.codes[code.text] = short = self._free_code(code.text)
        shift = ShiftType(short, code.text[:MAX_TEXT], *(code.times or _STAND_IN))
        hours, basis = self._paid(code, shift)
        self.shifts.add(replace(shift, hours=round(hours, 2)), basis, "Hours")
        if not code.times:
            self.untimed.append(short)
            asked = Guesses.TIMES() if code.evidence else Guesses.SHIFT_OR_NOT(cells=code.cells)
            self.shifts.mark(asked, "Start", "End")

    def _paid(self, code: Code, shift: ShiftType) -> tuple[float, Message]:
        shown = [
            hours
            for hours, _ in code.hours.most_common()
            if not code.times or hours <= shift.paid + 1
        ]
        if shown:
            return shown[0], Guesses.PAID_AS_SHOWN()
        if code.times:
            unpaid = 1 if shift.paid >= 12 else 0.5 if shift.paid > 6 else 0
            return shift.paid - unpaid, Guesses.PAID_LESS_BREAK(minutes=60 * unpaid)
        is_long = fold(code.text) in ("ld", "ln", "long day") or self._has_long_shifts()
        return LONG_HOURS if is_long else SHORT_HOURS, Guesses.PAID_BY_COUNT()

    def _has_long_shifts(self) -> bool:
        """Going by how many shifts a week the busier half of the staff work."""
        kinds = {OFF: OFF_WORD} | {text: code.kind for text, code in self.seen.codes.items()}
        tallies = [Counter(map(kinds.__getitem__, person.row)) for person in self.seen.staff]
        present = ((tally[SHIFT], tally[SHIFT] + tally[OFF_WORD]) for tally in tallies)
        weekly = sorted(
            (7 * shifts / dates for shifts, dates in present if dates >= 7), reverse=True
        )
        return bool(weekly) and median(weekly[: len(tallies) // 2 + 1]) < MOST_LONG_SHIFTS

    def _free_code(self, typed: str) -> str:
        """A shift that is typed as a name or as times gets a short code that is not in use."""
        if _can_stay_as_typed(typed) and len(typed) < 5 and not times_within(typed):
            return typed
        spellings = (text for code in self.seen.codes.values() for text in code.spellings)
        taken = set(map(fold, [*spellings, *self.codes.values(), *self.seen.codes]))
        initials = "".join(word[0] for word in name_words(typed)).upper()
        stem = f"T{times[0].hour}" if (times := times_within(typed)) else initials
        stem = (
            stem[: MAX_CODE_LETTERS - 3] if is_shift_code(stem[:3]) and not is_figure(stem) else "T"
        )
        built_in = CellCodes(
            make_code_table((ShiftType("\0", "\0", *_STAND_IN),), (), ShiftTimes())
        )
        codes = (
            f"{stem}{'_' * stem[-1].isdecimal() if number else ''}{number + 1 if number else ''}"
            for number in count()
        )
        return next(
            code
            for code in codes
            if not (fold(code) in taken or built_in.code(code)) and is_shift_code(code)
        )

    def _add_time_away(self, code: Code) -> None:
        """A day off, or a kind of leave. Leave keeps its own code if a roster can show that."""
        table = self.code_table
        known = CellCodes(table).code(code.text)
        if code.kind == OFF_WORD:
            self.codes[code.text] = OFF
        elif known and table.kinds.get(known) == code.kind:
            self.codes[code.text] = known
        elif _can_stay_as_typed(code.text) and fold(code.text) not in map(
            fold, LEAVE_CODES.values()
        ):
            self.codes[code.text] = code.text
            self.own_codes.add(OwnCode(code.text, code.kind), _basis(code), "Means")
        else:
            self.codes[code.text] = table.leave[code.kind]

    def _add_spellings(self) -> None:
        """One for each text that the ward would not otherwise read as the draft has."""
        taken = set(
            map(fold, [*self.code_table.shifts, *(own.code for own in self.own_codes.entries)])
        )
        for code in self.seen.codes.values():
            meant = self.codes[code.text]
            for text in (code.text, *sorted(code.spellings)):
                reader = CellCodes(self.code_table, has_marks=False)
                found = reader.with_note(Cell(text, ""))
                is_doubtful = code.evidence is None and meant == OFF and text == code.text
                if (found is None or found[0] != meant or is_doubtful) and fold(text) not in taken:
                    taken.add(fold(text))
                    is_stand_in = (
                        code.kind == SHIFT and not code.same_as and self._differs(code, meant)
                    )
                    basis = Guesses.NEAREST_SHIFT(cells=code.cells) if is_stand_in else _basis(code)
                    self.own_codes.add(
                        OwnCode(text, OFF_WORD if meant == OFF else meant), basis, "Means"
                    )

    def _differs(self, code: Code, shift_code: str) -> bool:
        shift = self.code_table.shifts[shift_code]
        return shift.name != code.text and (shift.start, shift.end) != code.times


def _basis(code: Code) -> Message | None:
    return None if code.evidence else Guesses.CODE(cells=code.cells)


def _main_shifts(worked: Sequence[Code]) -> list[Code]:
    """Those that get a row of their own, given the commonest first. Typed times may repeat."""
    main: dict[object, Code] = {}
    for code in worked:
        is_typed = code.times is not None and times_within(code.text) == code.times
        is_odd = is_typed and len(main) >= MANY_SHIFTS and code.cells < RARE
        if len(main) < MAX_WARD_SHIFTS and not is_odd:
            main.setdefault(code.times if is_typed else code.text, code)
    return list(main.values())


def _nearest(code: Code, main: Sequence[Code]) -> Code:
    """By its times or, with none, the commonest."""

    def minutes_apart(other: Code) -> int:
        if not (code.times and other.times):
            return 24 * 60
        apart = (
            abs(60 * (one.hour - two.hour) + one.minute - two.minute)
            for one, two in zip(code.times, other.times, strict=True)
        )
        return sum(min(minutes, 24 * 60 - minutes) for minutes in apart)

    return min(main, key=minutes_apart)


def _can_stay_as_typed(code: str) -> bool:
    """A code with a stroke cannot: beside the shifts E and L, "E/L" would mean either of them."""
    return is_shift_code(code) and "/" not in code
