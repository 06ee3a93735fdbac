"""The codes on a sheet, and what each means. A meaning is taken only on good evidence."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby

from offduty.files.cells import Cell, CellError, decimal_number, fold, quoted
from offduty.files.reading.cell_codes import (
    ALL_OTHERS,
    JOINER,
    CellCodes,
    Times,
    is_figure,
    says_away,
    splits,
    times_in,
    times_text,
    times_within,
)
from offduty.files.reading.keys import read_key
from offduty.files.reading.lines import FileLine
from offduty.files.reading.questions import Question
from offduty.files.reading.reader import SheetRoster
from offduty.files.reading.vocabulary import meaning_in, named_by
from offduty.files.ward_formats.words import LEAVE_KINDS, key
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.message import Message
from ward_model.messages.readings import Answers, Evidence, Questions
from ward_model.shifts import LEAVE_CODES, OFF
from ward_model.ward.codes import OFF_WORD

SHIFT = "shift"
KINDS = (SHIFT, OFF_WORD, *LEAVE_CODES)

_MARKS = "*?!"  # after a code, which do not make it another
_RARE_BLANKS = 0.12  # of all cells. With more, a blank is the day off and no code need be
_LONGEST_IN_KEY = 25  # letters
_MOST_LEAVE = 0.1  # of the filled cells, that a key alone can show to be one kind of leave
_LONG_RUN = 6.5  # dates, on average. Only leave runs so long


@dataclass
class Code:
    """`kind` is one of `KINDS`. Without `evidence` it is only the likeliest, and is asked about.

    `spellings` are all the texts that stand for it. `hours` counts the figures beside it.
    """

    text: str
    place: str
    cells: int = 0
    spellings: set[str] = field(default_factory=set)
    kind: str = SHIFT
    evidence: Message | None = None
    times: Times | None = None
    same_as: str | None = None  # another code, by her answer
    hours: Counter[float] = field(default_factory=Counter)
    times_beside: Counter[Times] = field(default_factory=Counter)

    @property
    def meaning(self) -> str | None:
        """As she would give it."""
        if self.evidence is None:
            return None
        return self.same_as or (times_text(self.times) if self.times else self.kind)

    @property
    def question(self) -> Question | None:
        if self.evidence and (self.kind != SHIFT or self.times or self.same_as):
            return None
        asked = Questions.TIMES if self.evidence else Questions.CODE
        what = asked(code=quoted(self.text), cells=self.cells)
        return Question("code", self.place, what, code=self.text, meaning=self.kind)


class SheetCodes:
    """`codes` has the commonest first, and `rows` those of each line on the roster's dates."""

    def __init__(self, sheet: SheetRoster, answers: Mapping[str, str]) -> None:
        self.sheet, self.codes = sheet, dict[str, Code]()
        cells = {cell.value: cell for line in sheet.lines[::-1] for cell in line.codes[::-1]}
        alone = Counter(fold(cell.value) for cell in cells.values())
        spelt: dict[str, str] = {"": OFF}
        by_value, answered = {}, set(map(fold, answers))
        for value, cell in reversed(cells.items()):
            typed = cell.text if fold(value) in answered else _without_note(cell, alone)
            by_value[value] = text = spelt.setdefault(fold(typed), typed)
            self.codes.setdefault(text, Code(text, cell.place)).spellings.add(cell.text)
        whole = [[by_value[cell.value] for cell in line.codes] for line in sheet.lines]
        self.rows = [row[len(sheet.lead) :] for row in whole]
        for line, row in zip(sheet.lines, whole, strict=True):
            if self._is_cover(line):
                self._count(line, row)
        used = (code for code in self.codes.values() if code.cells and code.text != OFF)
        self.codes = {code.text: code for code in sorted(used, key=lambda code: -code.cells)}
        self._weigh_evidence()
        self._take_from_ward()
        self._take(answers)
        self._add_up_joined_duties()

    def questions(self) -> list[Question]:
        return [code.question for code in self.codes.values() if code.question]

    def _is_cover(self, line: FileLine) -> bool:
        """Nothing need be asked about a student's codes, or those of anybody the ward lacks."""
        context = self.sheet.context
        is_on_staff = not context.ward or any(map(context.is_nurse, (line.nurse, line.name)))
        return line.is_bank or (is_on_staff and not line.is_visitor)

    def _count(self, line: FileLine, row: Sequence[str]) -> None:
        for text, cells in Counter(row).items():
            self.codes[text].cells += cells
        for text, beside in zip(row, line.beside, strict=False):
            for cell in beside:
                if times := times_in(cell.value):
                    self.codes[text].times_beside[times] += 1
                with suppress(CellError):
                    if 0 < (hours := decimal_number(cell.value)) <= 24:
                        self.codes[text].hours[hours] += 1

    def _weigh_evidence(self) -> None:
        sheet = self.sheet
        in_roster = {place for place, use in sheet.used.items() if use != "key"}
        entries = read_key(
            sheet.sheets, (text for text in self.codes if len(text) < _LONGEST_IN_KEY), in_roster
        )
        for code in self.codes.values():
            entry = entries.get(code.text)
            if entry and not self._is_believable(code, _kind_in(entry.text)):
                entry = None
            if entry:
                sheet.used |= dict.fromkeys((cell.place for cell in entry.cells), "key")
            in_key = Evidence.KEY(text=quoted(entry.text)) if entry else None
            for text, evidence in (
                (entry.text if entry else "", in_key),
                (code.text, Evidence.WORDS()),
            ):
                kind, times = _kind_in(text), times_within(text)
                if (kind or times) and (
                    code.evidence is None or (code.kind == SHIFT and not code.times and times)
                ):
                    code.kind, code.evidence = kind or SHIFT, evidence
                    code.times = times if code.kind == SHIFT else None
            if code.kind == SHIFT and not code.times and code.times_beside:
                code.times, code.evidence = (
                    code.times_beside.most_common(1)[0][0],
                    Evidence.TIMES_BESIDE(),
                )
        for code in (code for code in self.codes.values() if code.evidence is None):
            code.kind = self._likeliest(code)

    def _is_believable(self, code: Code, kind: str | None) -> bool:
        """A remark near a code can pass for a key. Leave is seldom an everyday code."""
        is_away = len(code.text) > 2 and _kind_in(code.text) not in (None, SHIFT)
        if is_away or times_within(code.text):  # its own words come first
            return False
        cells = sum(other.cells for other in self.codes.values())
        return kind in (None, SHIFT, OFF_WORD) or code.cells <= max(_MOST_LEAVE * cells, 14)

    def _take_from_ward(self) -> None:
        if not (ward := self.sheet.context.ward):
            return
        table, reader = ward.code_table, CellCodes(ward.code_table)
        for code in self.codes.values():
            if own := reader.code(code.text):
                shift, code.evidence = table.shifts.get(own), Evidence.WARD()
                code.kind = SHIFT if shift else table.kinds.get(own, OFF_WORD)
                code.times = (shift.start, shift.end) if shift else None

    def _likeliest(self, code: Code) -> str:
        """A shift, unless it is a usual code for something else and is used as that would be."""
        rows, usual = self.rows, named_by("usual_codes", code.text)
        cells = sum(map(len, rows))
        people = sum(code.text in row for row in rows)
        dates = len({day for row in rows for day, text in enumerate(row) if text == code.text})
        runs = [len(list(run)) for row in rows for text, run in groupby(row) if text == code.text]
        is_everyday = 5 * dates >= 3 * len(self.sheet.dates) and 3 * people >= len(rows)
        off = [
            OFF,
            *(one.text for one in self.codes.values() if one.evidence and one.kind == OFF_WORD),
        ]
        is_marked_off = sum(row.count(OFF) for row in rows) < _RARE_BLANKS * cells
        has_room = sum(row.count(text) for row in rows for text in off) < 2 * _RARE_BLANKS * cells
        if not code.text.strip("?"):
            return OFF_WORD
        if usual == OFF_WORD:
            is_for_all = 2 * people >= len(rows) and len(self.codes) > 1
            return (
                OFF_WORD
                if code.text == "0" or ((is_marked_off or has_room) and is_for_all)
                else SHIFT
            )
        if usual and not (is_everyday and max(runs, default=0) < _LONG_RUN):
            return usual
        is_long = bool(runs) and sum(runs) / len(runs) >= _LONG_RUN
        return (
            "annual" if is_long and 2 * people < len(rows) and not is_figure(code.text) else SHIFT
        )

    def _take(self, answers: Mapping[str, str]) -> None:
        by_fold = {
            fold(text): code
            for code in self.codes.values()
            for text in (*code.spellings, code.text)
        }
        faults = []
        for typed, meaning in sorted(answers.items(), key=lambda item: item[0] == ALL_OTHERS):
            place, other = f"Code {typed}", by_fold.get(fold(meaning))
            kind = meaning_word(meaning)
            if typed == ALL_OTHERS and fold(typed) not in by_fold:
                codes = [
                    code for code in self.codes.values() if code.question and code is not other
                ]
            elif fold(typed) in by_fold:
                codes = [by_fold[fold(typed)]]
            else:
                continue  # an answer may be kept from a month that had the code
            if not (kind or other):
                faults.append(Fault(place, Answers.NOT_A_MEANING(value=quoted(meaning))))
            for code in codes:
                code.kind, code.times, code.evidence = (
                    kind or SHIFT,
                    times_in(meaning),
                    Evidence.ANSWER(),
                )
                code.same_as = other.text if other and not kind and other is not code else None
        if faults:
            raise InputError(faults)
        for code in self.codes.values():
            code.same_as = next(reversed(list(self._chain(code))), None)

    def _chain(self, code: Code) -> Iterator[str]:
        """The codes that it is the same as, in turn. A circle is cut."""
        seen = {code.text}
        while code.same_as and code.same_as not in seen:
            seen.add(code.same_as)
            yield (code := self.codes[code.same_as]).text

    def _add_up_joined_duties(self) -> None:
        """ "E+L" lasts from the early's start to the late's end."""
        for code in (code for code in self.codes.values() if code.question):
            parts = [self.codes.get(text) for text in code.text.split(JOINER)]
            spans = sorted(part.times for part in parts if part and part.times)
            if len(spans) == len(parts) > 1:
                code.kind, code.times, code.evidence = (
                    SHIFT,
                    (spans[0][0], spans[-1][1]),
                    Evidence.PARTS(),
                )

    def refuse_unknown(self, answers: Mapping[str, str]) -> None:
        """For where an answer about a code that the sheet lacks must be a slip."""
        known = {
            fold(text) for code in self.codes.values() for text in (*code.spellings, code.text)
        }
        unknown = [typed for typed in answers if fold(typed) not in known and typed != ALL_OTHERS]
        if unknown:
            raise InputError(
                Fault(f"Code {typed}", Answers.UNKNOWN_CODE(cure=suggestion(typed, self.codes)))
                for typed in unknown
            )


def codes_on_ward(answers: Mapping[str, str], codes: CellCodes) -> dict[str, str]:
    """The ward's code for each of her answers, by the folded text that it is about."""
    found, faults, table = {}, [], codes.code_table
    for typed, meaning in answers.items():
        kind, own = meaning_word(meaning), codes.code(typed)
        shift = table.shifts.get(own or "")
        is_as_declared = (
            (shift and times_in(meaning) == (shift.start, shift.end))
            or kind == table.kinds.get(own or "", 0)
            or (shift and meaning == SHIFT)
        )
        if (
            code := own
            if is_as_declared
            else OFF
            if kind == OFF_WORD
            else table.leave.get(kind or "") or codes.code(meaning)
        ):
            found[fold(typed)] = code
        else:
            wrong = Answers.NO_SUCH_SHIFT if kind == SHIFT else Answers.NOT_A_MEANING
            faults.append(Fault(f"Code {typed}", wrong(value=quoted(meaning))))
    if faults:
        raise InputError(faults)
    return found


def meaning_word(answer: str) -> str | None:
    """The one of `KINDS` that an answer gives. Times give a shift."""
    word = key(answer)
    if times_in(answer) or word in KINDS:
        return word if word in KINDS else SHIFT
    return (
        OFF_WORD
        if word in ("day off", "rest")
        else LEAVE_KINDS.get(word)
        if len(word) > 2
        else None
    )


def _kind_in(text: str) -> str | None:
    """What its own words show it to be. "Late, then training" is still a shift."""
    if text and not text.strip("-/.()_ \u2013\u2014"):
        return OFF_WORD
    if len(text) > 1 and fold(text) in LEAVE_KINDS:
        return LEAVE_KINDS[fold(text)]
    kind = meaning_in(text)
    return SHIFT if kind in ("study", OFF_WORD) and times_within(text) else kind


def _without_note(cell: Cell, alone: Mapping[str, int]) -> str:
    """ "E (swap)" is an E, on a sheet that has plain ones. "E (L)" and "E - sick" are not."""
    text = cell.text
    first, _, rest = text.partition(" ")
    is_remark = rest.islower() and len(rest) > 3 and len(first) < 5 and first.isupper()
    for code, note in (*splits(cell), *([(first, rest)] if is_remark else [])):
        is_mark = not note.strip(_MARKS)
        if not any(map(str.isalnum, code)) or note.strip("+#^") == "":
            continue
        is_other = fold(note) in alone or says_away(note) or times_within(note)
        if is_mark or (fold(code) in alone and not is_other):
            return code
    return text
