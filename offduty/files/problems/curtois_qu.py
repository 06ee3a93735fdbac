"""The text files of Curtois and Qu's benchmark (2014)."""

import csv
import re
from collections.abc import Collection, Iterator
from itertools import product
from typing import NamedTuple

from offduty.files.disk import check_size
from offduty.files.faults import MOST_FAULTS
from offduty.files.problems.lines import LineReader, whole_up_to
from offduty.files.text import decode, unicode_text
from ward_model import limits
from ward_model.errors import InputError, distinct, suggestion
from ward_model.messages.message import Message
from ward_model.messages.problem_files import CurtoisQuFile, ProblemFiles
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import OFF
from ward_model.problems.period.validation import size_fault
from ward_model.problems.public.curtois_qu import (
    CurtoisQu,
    Employee,
    Requirement,
    Shift,
    ShiftRequest,
)
from ward_model.problems.public.curtois_qu_terms import period_problem

MAX_BYTES = 16 * 2**20
MINUTES_A_DAY = 24 * 60

_REQUEST = ("employee", "day", "shift", "weight")
FIELDS = {
    "SECTION_HORIZON": ("days",),
    "SECTION_SHIFTS": ("shift", "minutes", "shifts that may not follow"),
    "SECTION_STAFF": (
        *("employee", "most of each shift", "most minutes", "least minutes"),
        *("longest run", "shortest run", "shortest break", "most weekends"),
    ),
    "SECTION_DAYS_OFF": ("employee", "days"),
    "SECTION_SHIFT_ON_REQUESTS": _REQUEST,
    "SECTION_SHIFT_OFF_REQUESTS": _REQUEST,
    "SECTION_COVER": ("day", "shift", "nurses wanted", "weight for under", "weight for over"),
}
_HEADING = re.compile(r'^[ \t"]*SECTION_HORIZON\b', re.IGNORECASE | re.MULTILINE)


class _Line(NamedTuple):
    number: int
    fields: list[str]


def has_sections(text: str) -> bool:
    """Whether a text has the heading that opens these files."""
    return _HEADING.search(text.replace("\r", "\n")) is not None


def parse_curtois_qu(content: bytes, source: str) -> PeriodProblem:
    """The problem in such a file. An `InputError` gives the line and the cause of each fault."""
    check_size(content, MAX_BYTES, source)
    # A comment may be in any code page, since it is not read.
    text = unicode_text(content) or decode(re.sub(rb"#[^\r\n]*", b"", content), source)
    try:
        return period_problem(_Sections(text, source).instance())
    except InputError as error:
        raise InputError(distinct(error.faults), source) from None


class _Sections(LineReader):
    groups_repeats = False  # `parse_curtois_qu` does, with the faults that the terms find

    def __init__(self, text: str, source: str) -> None:
        super().__init__(text, source)
        self._sections: dict[str, list[_Line]] = {}
        self._headings: dict[str, int] = {}  # the line of each
        self._last = max(1, len(self.lines))

    def instance(self) -> CurtoisQu:
        self._split()
        days = self._horizon()
        shifts = self._shifts()
        staff = self._staff(shifts, days)
        on, off = (self._requests(kind, days, shifts, staff) for kind in ("ON", "OFF"))
        cover = self._cover(days, shifts)
        self.stop_at_faults()
        return CurtoisQu(days, shifts, staff, on, off, cover)

    def fault_at(self, line: int, message: Message | str) -> None:
        super().fault_at(line, message)
        if len(self.faults) == MOST_FAULTS:
            self.fault("", CurtoisQuFile.REST_UNCHECKED())
            self.stop_at_faults()

    def _split(self) -> None:
        section: list[_Line] | None = None
        for number, content in enumerate(self.lines, start=1):
            if not (fields := _fields(content)):
                continue
            if not (name := fields[0].upper()).startswith("SECTION"):
                if section is None:
                    self.fault_at(number, CurtoisQuFile.NO_SECTION())
                else:
                    section.append(_Line(number, fields))
                continue
            if name not in FIELDS:
                cure = suggestion(name, FIELDS)
                self.fault_at(number, CurtoisQuFile.UNKNOWN_SECTION(name=fields[0], cure=cure))
            elif earlier := self._headings.get(name):
                self.fault_at(number, CurtoisQuFile.SECTION_TWICE(name=name, line=earlier))
            elif fields[1:]:
                self.fault_at(number, CurtoisQuFile.CROWDED_HEADING(name=name))
            section = self._sections[name] = []
            self._headings[name] = number
        if missing := [name for name in FIELDS if name not in self._sections]:
            self.fault_at(self._last, CurtoisQuFile.MISSING_SECTIONS(names=missing))
        self.stop_at_faults()

    def _horizon(self) -> int:
        lines = list(self._complete_lines("SECTION_HORIZON"))
        if len(self._sections["SECTION_HORIZON"]) != 1:
            self.fault_at(self._headings["SECTION_HORIZON"], CurtoisQuFile.ONE_HORIZON())
        self.stop_at_faults()
        days = self._whole(lines[0], lines[0].fields[0], "days", limits.MAX_TOTAL)
        self.stop_at_faults()
        nurses, shifts = (len(self._sections[name]) for name in ("SECTION_STAFF", "SECTION_SHIFTS"))
        for number, cause in (
            (lines[0].number, size_fault(0, days, 1)),
            (self._headings["SECTION_SHIFTS"], size_fault(0, days, shifts)),
            (self._headings["SECTION_STAFF"], size_fault(nurses, days, shifts)),
        ):
            if cause:
                self.refuse(f"line {number}", cause)
        return days

    def _shifts(self) -> dict[str, Shift]:
        codes = self._ids("SECTION_SHIFTS", "shift")
        shifts = dict.fromkeys(codes, Shift(0, frozenset()))
        for line in self._complete_lines("SECTION_SHIFTS", optional=1):
            code, minutes, following = line.fields
            if code == OFF:
                self.fault_at(line.number, CurtoisQuFile.ID_OF_DAY_OFF(code=OFF))
            banned = frozenset(
                self._known(line, part, "shift", codes) for part in _parts(following)
            )
            shifts[code] = Shift(self._whole(line, minutes, "minutes", MINUTES_A_DAY), banned)
        return shifts

    def _staff(self, shifts: Collection[str], days: int) -> dict[str, Employee]:
        names = self._ids("SECTION_STAFF", "employee")
        staff = dict.fromkeys(names, Employee({}, 0, 0, 0, 0, 0, 0))
        for line in self._complete_lines("SECTION_STAFF"):
            name, uses, *texts = line.fields
            most, least, longest, shortest, rest, weekends = (
                self._whole(line, text, field, limits.MAX_TOTAL)
                for text, field in zip(texts, FIELDS["SECTION_STAFF"][2:], strict=True)
            )
            most_shifts = self._most_shifts(line, uses, shifts)
            staff[name] = Employee(most_shifts, most, least, longest, shortest, rest, weekends)
            if least > most and _number(texts[0], limits.MAX_TOTAL) is not None:
                self.fault_at(line.number, CurtoisQuFile.MINUTES_BACKWARDS(least=least, most=most))
        for line in self._sections["SECTION_DAYS_OFF"]:
            name = self._known(line, line.fields[0], "employee", staff)
            off = {self._whole(line, day, "day", days - 1) for day in line.fields[1:] if day}
            if name in staff:
                staff[name] = staff[name]._replace(days_off=staff[name].days_off | off)
        return staff

    def _most_shifts(self, line: _Line, text: str, shifts: Collection[str]) -> dict[str, int]:
        most: dict[str, int] = {}
        for part in _parts(text):
            code, equals, count = map(str.strip, part.rpartition("="))
            if not equals:
                self.fault_at(line.number, CurtoisQuFile.BAD_LIMIT(text=part))
            elif self._known(line, code, "shift", shifts) in most:
                self.fault_at(line.number, CurtoisQuFile.LIMIT_TWICE(code=code))
            else:
                most[code] = self._whole(line, count, f"most of {code[:20]}", limits.MAX_TOTAL)
        return most

    def _requests(
        self, kind: str, days: int, shifts: Collection[str], staff: Collection[str]
    ) -> list[ShiftRequest]:
        return [
            ShiftRequest(
                self._known(line, line.fields[0], "employee", staff),
                self._whole(line, line.fields[1], "day", days - 1),
                self._known(line, line.fields[2], "shift", shifts),
                self._whole(line, line.fields[3], "weight", limits.MAX_COST),
            )
            for line in self._complete_lines(f"SECTION_SHIFT_{kind}_REQUESTS")
        ]

    def _cover(self, days: int, shifts: Collection[str]) -> list[Requirement]:
        """Each day and shift must have a line, so that a file that was cut short is noticed."""
        faults_before, cover, line_of = len(self.faults), [], dict[tuple[int, str], int]()
        for line in self._complete_lines("SECTION_COVER"):
            day, shift, wanted, *weights = line.fields
            faults = len(self.faults)
            cell = (
                self._whole(line, day, "day", days - 1),
                self._known(line, shift, "shift", shifts),
            )
            if faults == len(self.faults) and line_of.setdefault(cell, line.number) != line.number:
                self.fault_at(line.number, CurtoisQuFile.COVER_TWICE(line=line_of[cell]))
            count = self._whole(line, wanted, "nurses wanted", limits.MAX_PROBLEM_NURSES)
            under, over = (self._whole(line, text, "weight", limits.MAX_COST) for text in weights)
            cover.append(Requirement(*cell, count, under, over))
        missing = [cell for cell in product(range(days), shifts) if cell not in line_of]
        if missing and len(self.faults) == faults_before:
            self.fault_at(
                max(line_of.values(), default=self._headings["SECTION_COVER"]),
                CurtoisQuFile.COVER_MISSING(
                    lines=len(missing), day=missing[0][0], shift=missing[0][1]
                ),
            )
        return cover

    def _complete_lines(self, section: str, optional: int = 0) -> Iterator[_Line]:
        """Those with the right number of fields, of which the last `optional` may be left out."""
        names = FIELDS[section]
        for number, fields in self._sections[section]:
            if len(names) - optional <= len(fields) <= len(names):
                yield _Line(number, fields + [""] * (len(names) - len(fields)))
            else:
                cure = CurtoisQuFile.CHECK_IT_IS_WHOLE() if number == self._last else None
                message = CurtoisQuFile.WRONG_FIELDS(
                    section=section, needed=len(names), found=len(fields), names=names, cure=cure
                )
                self.fault_at(number, message)

    def _ids(self, section: str, kind: str) -> Collection[str]:
        first: dict[str, int] = {}
        for number, (name, *_) in self._sections[section]:
            if not name:
                self.fault_at(number, CurtoisQuFile.NO_ID(kind=kind))
            elif (line := first.setdefault(name, number)) != number:
                self.fault_at(number, CurtoisQuFile.ID_TWICE(line=line, kind=kind, name=name))
        return first

    def _known(self, line: _Line, name: str, kind: str, known: Collection[str]) -> str:
        if name not in known:
            cure = suggestion(name, known)
            self.fault_at(line.number, ProblemFiles.UNKNOWN(kind=kind, name=name, cure=cure))
        return name

    def _whole(self, line: _Line, text: str, field: str, most: int) -> int:
        if (number := _number(text, most)) is None:
            cure = ProblemFiles.GIVE_WHOLE(least=0, most=most)
            self.fault_at(line.number, CurtoisQuFile.BAD_NUMBER(field=field, text=text, cure=cure))
        return number or 0


def _number(text: str, most: int) -> int | None:
    """It may have a sign: one published file has a "-0"."""
    return 0 if text == "-0" else whole_up_to(text.removeprefix("+"), most)


def _fields(line: str) -> list[str]:
    """A spreadsheet may have changed the commas, quoted the fields and padded the line."""
    content = line.partition("#")[0].strip()
    separator = next((mark for mark in ",;\t" if mark in content), ",")
    if '"' in content and len(content) < csv.field_size_limit():
        fields = next(csv.reader([content], delimiter=separator, skipinitialspace=True))
    else:
        fields = content.split(separator)
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _parts(field: str) -> list[str]:
    return [part.strip() for part in field.split("|") if part.strip()]
