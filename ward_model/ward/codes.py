"""A ward's shifts, and every code that its rosters can hold."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import time
from functools import lru_cache

from ward_model.names import name_key
from ward_model.shifts import CODE_NAMES, LEAVE_CODES, NIGHT, OFF, SHIFT_CODES
from ward_model.ward.kind import PERIOD, WEEKLY, WardKind
from ward_model.ward.settings import ShiftTimes

DAY = 24 * 60  # minutes
DEAD_OF_NIGHT = 3 * 60  # a night is a shift that is under way then
TICKS = 300  # in an hour, so that both minutes and hundredths of an hour are whole
WORK_WORD, OFF_WORD, REST_WORD, LEAVE_WORD = "work", "off", "rest", "leave"
RULE_WORDS = (WORK_WORD, OFF_WORD, REST_WORD, LEAVE_WORD)
NEGATION = "no "  # in front of a word
NOT_ON_STAFF = ""  # in place of a day off, for a limit: it is neither rest nor leave

_SPARE_LEAVE_CODES = {"annual": "LEAVE", "study": "STUDY", "sick": "SICK"}


def ticks(hours: float) -> int:
    return round(hours * TICKS)


@dataclass(frozen=True)
class ShiftType:
    """One of a ward's own shifts. It belongs to the date on which it starts.

    Args:
        code: what a roster's cell shows, such as "LD".
        name: such as "Long day".
        start, end: by the ward's clock. An end at or before the start is on the next date.
        hours: the paid hours, by default all from the start to the end.
        ends_next_day: True for a shift of over 24 hours, whose end is after its start by the clock.
        rest_after: the least hours of rest after it, in place of the ward's `rest_hours`.
        work: False for a paid day off. It counts for her hours, and is rest for every rule.

    >>> night = ShiftType("N", "Night", time(19, 30), time(8, 0), hours=11.5)
    >>> night.is_night, night.paid
    (True, 11.5)
    """

    code: str
    name: str
    start: time
    end: time
    hours: float | None = None
    place: str = field(default="", compare=False, repr=False, kw_only=True)
    ends_next_day: bool | None = field(default=None, kw_only=True)
    rest_after: float | None = field(default=None, kw_only=True)
    work: bool = field(default=True, kw_only=True)

    @property
    def begins(self) -> int:
        """In minutes from the start of its date, as is `ends`."""
        return 60 * self.start.hour + self.start.minute

    @property
    def ends(self) -> int:
        minutes = 60 * self.end.hour + self.end.minute
        return minutes + DAY if self.runs_into_next_date else minutes

    @property
    def runs_into_next_date(self) -> bool:
        return bool(self.ends_next_day) or self.end <= self.start

    @property
    def is_night(self) -> bool:
        return self.work and any(
            self.begins <= minute < self.ends for minute in (DEAD_OF_NIGHT, DAY + DEAD_OF_NIGHT)
        )

    @property
    def paid(self) -> float:
        return (self.ends - self.begins) / 60 if self.hours is None else self.hours


@dataclass(frozen=True)
class OwnCode:
    """A code of the ward's own, which comes before any built-in one.

    If it `means` "annual", "study" or "sick", it is a kind of leave, and rosters show it. If it
    means another code, or "off", it is one more spelling of that.

    >>> codes = [OwnCode("MAT", "annual", "Maternity leave"), OwnCode("S", "L")]
    """

    code: str
    means: str
    name: str = ""
    place: str = field(default="", compare=False, repr=False, kw_only=True)


class CodeTable:
    """What each code means on one ward.

    `shifts` has those that are `worked` and any `paid_days_off`. Those and the day off are a
    solver's `choices`. `rest` has the days off that are not leave, and `idle` has leave too.

    `leave` has the usual code for each kind of leave, `kinds` the kind of every code for leave, and
    `names` every code that a roster may hold, with its name as a sentence has it.
    """

    def __init__(
        self, shifts: tuple[ShiftType, ...], own: tuple[OwnCode, ...], kind: WardKind
    ) -> None:
        self.kind, self.shifts = kind, {shift.code: shift for shift in shifts}
        self.weekly = weekly = kind is WEEKLY  # earlier releases offered the attribute
        self.worked = tuple(code for code, shift in self.shifts.items() if shift.work)
        self.paid_days_off = tuple(code for code in self.shifts if code not in self.worked)
        self.choices, self.rest = (OFF, *self.shifts), frozenset([OFF, *self.paid_days_off])
        self.nights = frozenset(
            [NIGHT] if weekly else [shift.code for shift in shifts if shift.is_night]
        )
        # The built-in night always counts as running into the next date.
        self.overnight = frozenset(
            code for code in self.nights if weekly or self.shifts[code].runs_into_next_date
        )
        self.ticks = {shift.code: ticks(shift.paid) for shift in shifts}

        taken = {name_key(shift.code): "" for shift in shifts}
        taken |= {name_key(entry.code): entry.means for entry in own}
        self.leave = {kind: _free_code(kind, taken) for kind in LEAVE_CODES}
        own_leave = [entry for entry in own if entry.means in LEAVE_CODES]
        self.kinds = {code: kind for kind, code in self.leave.items()}
        self.kinds |= {entry.code: entry.means for entry in own_leave}
        self.spellings = {
            entry.code: entry.means for entry in own if entry.means not in LEAVE_CODES
        }

        self.names = {shift.code: _in_a_sentence(shift.name or shift.code) for shift in shifts}
        self.names[OFF] = CODE_NAMES[OFF]
        self.names |= {code: CODE_NAMES[LEAVE_CODES[kind]] for code, kind in self.kinds.items()}
        self.names |= {entry.code: _in_a_sentence(entry.name) for entry in own_leave if entry.name}

        # The three stages always work in the built-in codes.
        kinds = self.kinds | ({code: kind for kind, code in LEAVE_CODES.items()} if weekly else {})
        self.idle = self.rest.union(kinds)
        self.study, self.sick = (
            frozenset(code for code in kinds if kinds[code] == kind) for kind in ("study", "sick")
        )
        self._meanings: dict[tuple[str, ...], frozenset[str]] = {}

    def plain(self, code: str) -> str:
        """The built-in code for any kind of leave. This is for a weekly ward."""
        return LEAVE_CODES[self.kinds[code]] if code in self.kinds else code

    def resolve(self, *words: str) -> frozenset[str]:
        """The codes that any of these words stands for. `rows.py` lists the words."""
        if words not in self._meanings:
            self._meanings[words] = frozenset[str]().union(*map(self._codes_of, words))
        return self._meanings[words]

    meant = resolve  # its name in earlier releases

    def workable(self, works: Iterable[str]) -> frozenset[str]:
        """The shifts that a contract's `works` allows. With no words, that is all of them."""
        return self.resolve(*works) or frozenset(self.worked)

    def counted(self, *words: str) -> frozenset[str]:
        """The same, for a limit. A date on which she is not on the staff is off, and no more."""
        codes = self.resolve(*words)
        return codes | {NOT_ON_STAFF} if self.idle <= codes else codes

    def alternatives(self, word: str) -> list[str]:
        """The parts of such as "E/L" or "no E/L". A code may have a stroke, as "D/N" has."""
        word, known = word.removeprefix(NEGATION), {*self.shifts, *RULE_WORDS}
        return split_at_marks(word, "/", known.__contains__) or word.split("/")

    def _codes_of(self, word: str) -> frozenset[str]:
        meanings: dict[str, Iterable[str]] = {
            WORK_WORD: self.worked,
            OFF_WORD: self.idle,
            REST_WORD: self.rest,
            LEAVE_WORD: self.idle - self.rest,
        }
        meanings |= {code: [code] for code in self.shifts}  # a shift may be called "rest"
        parts = (meanings.get(part, [part]) for part in self.alternatives(word))
        codes = frozenset[str]().union(*parts)
        return self.idle.union(self.worked) - codes if word.startswith(NEGATION) else codes


def split_at_marks(text: str, marks: str, is_known: Callable[[str], object]) -> list[str] | None:
    """The text as known words with one of the marks between each two, or None if it is not that.

    A word may hold a mark itself, so each way of cutting is tried, the longest word first.
    """
    cuts = [place for place, letter in enumerate(text) if letter in marks]
    words_after: dict[int, list[str]] = {len(text): []}  # by the place of a mark, or of the end
    for cut in reversed([-1, *cuts]):
        for end, rest in list(words_after.items()):
            if (word := text[cut + 1 : end].strip()) and is_known(word):
                words_after[cut] = [word, *rest]
                break
    return words_after.get(-1)


@lru_cache(maxsize=64)
def make_code_table(
    shifts: tuple[ShiftType, ...], own: tuple[OwnCode, ...], times: ShiftTimes
) -> CodeTable:
    """A ward with no shifts of its own has the early, the late and the night, at these times."""
    usual = tuple(
        ShiftType(
            code,
            name.capitalize(),
            *(getattr(times, f"{name}_{edge}") for edge in ("start", "end")),
        )
        for name, code in SHIFT_CODES.items()
    )
    return CodeTable(shifts or usual, own, PERIOD if shifts else WEEKLY)


def _free_code(kind: str, taken: dict[str, str]) -> str:
    """The built-in code for this kind of leave, unless the ward means something else by it."""
    spare = _SPARE_LEAVE_CODES[kind]
    choices = (LEAVE_CODES[kind], spare, *(f"{spare}{n}" for n in range(len(taken))))
    return next(code for code in choices if taken.get(name_key(code), kind) == kind)


def _in_a_sentence(name: str) -> str:
    """ "Long day" is "long day" there, but "ICU cover" and "D" stay as they are."""
    return name[0].lower() + name[1:] if name[1:2].islower() else name
