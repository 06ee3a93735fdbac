"""The text files of Curtois and Qu's benchmark (2014)."""

import csv
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from offduty.files.disk import check_size
from offduty.files.text import decode, unicode_text
from ward_model import limits
from ward_model.errors import Fault, InputError, distinct, suggestion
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
MOST_FAULTS = 200  # so that a wrong file is refused quickly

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
_WHOLE = re.compile(r"\+?([0-9]{1,10})(?:\.0*)?|-(0)")  # one published file has a "-0"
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
        return period_problem(_Reader(text.rstrip().removesuffix("\x1a")).instance())
    except InputError as error:
        raise InputError(distinct(error.faults), source) from None


class _Reader:
    """A faulty field gives a stand-in, so that the rest is checked."""

    def __init__(self, text: str) -> None:
        self._faults: list[Fault] = []
        self._sections: dict[str, list[_Line]] = {}
        self._headings: dict[str, int] = {}  # their lines
        self._last = max(1, len(text.splitlines()))
        self._split(text)

    def instance(self) -> CurtoisQu:
        days = self._horizon()
        shifts = self._shifts()
        staff = self._staff(shifts, days)
        on, off = (self._requests(x, days, shifts, staff) for x in ("ON", "OFF"))
        cover = self._cover(days, shifts)
        self._stop_on_faults()
        return CurtoisQu(days, shifts, staff, on, off, cover)

    def _split(self, text: str) -> None:
        section: list[_Line] | None = None
        for number, content in enumerate(text.splitlines(), start=1):
            if not (fields := _fields(content)):
                continue
            if not (name := fields[0].upper()).startswith("SECTION"):
                if section is None:
                    self._fault(number, "This is in no section. Start a comment with #.")
                else:
                    section.append(_Line(number, fields))
                continue
            if name not in FIELDS:
                self._fault(number, f'There is no "{fields[0][:40]}". {suggestion(name, FIELDS)}')
            elif name in self._sections:
                self._fault(number, f"{name} is at line {self._headings[name]} too. Join the two.")
            elif fields[1:]:
                self._fault(number, f"Give {name} a line to itself.")
            section = self._sections[name] = []
            self._headings[name] = number
        if missing := [name for name in FIELDS if name not in self._sections]:
            cure = "Check that it is whole. A section that is empty still needs its heading."
            self._fault(self._last, f"The file ends without {', '.join(missing)}. {cure}")
        self._stop_on_faults()

    def _horizon(self) -> int:
        lines = list(self._lines("SECTION_HORIZON"))
        if len(self._sections["SECTION_HORIZON"]) != 1:
            self._fault(self._headings["SECTION_HORIZON"], "Put one number here: the days.")
        self._stop_on_faults()
        days = self._whole(lines[0], lines[0].fields[0], "The days", limits.MAX_TOTAL)
        self._stop_on_faults()
        sizes = [len(self._sections[name]) for name in ("SECTION_STAFF", "SECTION_SHIFTS")]
        for number, size in (
            (lines[0].number, (0, days, 1)),
            (self._headings["SECTION_SHIFTS"], (0, days, sizes[1])),
            (self._headings["SECTION_STAFF"], (sizes[0], days, sizes[1])),
        ):
            if message := size_fault(*size):
                raise InputError([Fault(f"line {number}", message)])
        return days

    def _shifts(self) -> dict[str, Shift]:
        codes = self._ids("SECTION_SHIFTS", "shift")
        shifts = dict.fromkeys(codes, Shift(0, frozenset()))
        for line in self._lines("SECTION_SHIFTS", optional=1):
            code, minutes, following = line.fields
            if code == OFF:
                self._fault(line.number, f'"{OFF}" is the day off. Give this shift another id.')
            banned = frozenset(self._known(line, x, "shift", codes) for x in _parts(following))
            shifts[code] = Shift(self._whole(line, minutes, "The minutes", MINUTES_A_DAY), banned)
        return shifts

    def _staff(self, shifts: Collection[str], days: int) -> dict[str, Employee]:
        names = self._ids("SECTION_STAFF", "employee")
        staff = dict.fromkeys(names, Employee({}, 0, 0, 0, 0, 0, 0))
        for line in self._lines("SECTION_STAFF"):
            name, uses, *rest = line.fields
            named = zip(rest, FIELDS["SECTION_STAFF"][2:], strict=True)
            a, b, c, d, e, f = (
                self._whole(line, x, f"The {y}", limits.MAX_TOTAL) for x, y in named
            )
            staff[name] = Employee(self._most_shifts(line, uses, shifts), a, b, c, d, e, f)
            if b > a and _WHOLE.fullmatch(rest[0]):
                self._fault(line.number, f"{b} minutes is above {a}. Give the most first.")
        for line in self._sections["SECTION_DAYS_OFF"]:
            name = self._known(line, line.fields[0], "employee", staff)
            off = {self._day(line, day, days) for day in line.fields[1:] if day}
            if name in staff:
                staff[name] = staff[name]._replace(days_off=staff[name].days_off | off)
        return staff

    def _most_shifts(self, line: _Line, text: str, shifts: Collection[str]) -> dict[str, int]:
        most: dict[str, int] = {}
        for part in _parts(text):
            code, equals, count = map(str.strip, part.rpartition("="))
            if not equals:
                self._fault(line.number, f'"{part[:20]}" will not do. Write it as in E=14|L=0.')
            elif self._known(line, code, "shift", shifts) in most:
                self._fault(line.number, f"Shift {code} has two limits. Keep one.")
            else:
                most[code] = self._whole(line, count, f"The most of {code[:20]}", limits.MAX_TOTAL)
        return most

    def _requests(
        self, kind: str, days: int, shifts: Collection[str], staff: Collection[str]
    ) -> list[ShiftRequest]:
        return [
            ShiftRequest(
                self._known(line, line.fields[0], "employee", staff),
                self._day(line, line.fields[1], days),
                self._known(line, line.fields[2], "shift", shifts),
                self._whole(line, line.fields[3], "The weight", limits.MAX_COST),
            )
            for line in self._lines(f"SECTION_SHIFT_{kind}_REQUESTS")
        ]

    def _cover(self, days: int, shifts: Collection[str]) -> list[Requirement]:
        """Every shift of every day has its line, so that a file cut between two is noticed."""
        before, cover, seen = len(self._faults), [], dict[tuple[int, str], int]()
        for line in self._lines("SECTION_COVER"):
            day, shift, wanted, under, over = line.fields
            sound = len(self._faults)
            cell = (self._day(line, day, days), self._known(line, shift, "shift", shifts))
            if sound == len(self._faults) and seen.setdefault(cell, line.number) != line.number:
                self._fault(line.number, f"Line {seen[cell]} has this day and shift too. Keep one.")
            count = self._whole(line, wanted, "The nurses wanted", limits.MAX_PROBLEM_NURSES)
            weights = (self._whole(line, x, "The weight", limits.MAX_COST) for x in (under, over))
            cover.append(Requirement(*cell, count, *weights))
        missing = [(day, x) for day in range(days) for x in shifts if (day, x) not in seen]
        if missing and len(self._faults) == before:
            self._fault(
                max(seen.values(), default=self._headings["SECTION_COVER"]),
                f"The cover ends with {len(missing):,} of its lines missing, the first for day "
                f"{missing[0][0]}, shift {missing[0][1]}. Check that the file is whole. For a "
                "shift that needs no cover, give 0 for the nurses and for both weights.",
            )
        return cover

    def _lines(self, section: str, optional: int = 0) -> Iterator[_Line]:
        """Those with the right number of fields. The last `optional` may be left out."""
        names = FIELDS[section]
        for number, fields in self._sections[section]:
            if len(names) - optional <= len(fields) <= len(names):
                yield _Line(number, fields + [""] * (len(names) - len(fields)))
            else:
                cut = " Check that the file is whole." if number == self._last else ""
                self._fault(
                    number,
                    f"A line of {section} has {len(names)} fields, and this has {len(fields)}. "
                    f"Give these, with commas between: {', '.join(names)}.{cut}",
                )

    def _ids(self, section: str, what: str) -> Collection[str]:
        first: dict[str, int] = {}
        for number, (name, *_) in self._sections[section]:
            if not name:
                self._fault(number, f"This {what} has no id. Give one first.")
            elif first.setdefault(name, number) != number:
                self._fault(number, f'Line {first[name]} has the {what} "{name[:20]}" too.')
        return first

    def _known(self, line: _Line, name: str, what: str, known: Collection[str]) -> str:
        if name not in known:
            cure = suggestion(name, known)
            self._fault(line.number, f'There is no {what} "{name[:20]}". {cure}')
        return name

    def _day(self, line: _Line, text: str, days: int) -> int:
        return self._whole(line, text, "The day", days - 1)

    def _whole(self, line: _Line, text: str, what: str, most: int) -> int:
        if (match := _WHOLE.fullmatch(text)) and int(match[1] or 0) <= most:
            return int(match[1] or 0)
        cure = f"Give a whole number from 0 to {most:,}."
        self._fault(line.number, f'{what}, "{text[:20]}", will not do. {cure}')
        return 0

    def _fault(self, number: int, message: str) -> None:
        self._faults.append(Fault(f"line {number}", message))
        if len(self._faults) == MOST_FAULTS:
            self._faults.append(Fault("", "The rest of the file was not checked."))
            self._stop_on_faults()

    def _stop_on_faults(self) -> None:
        if self._faults:
            raise InputError(self._faults)


def _fields(line: str) -> list[str]:
    """A spreadsheet may have changed the commas, quoted the fields and padded the line."""
    content = line.partition("#")[0].strip()
    separator = next((x for x in ",;\t" if x in content), ",")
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
