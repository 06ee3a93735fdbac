"""A roster as iCalendar files, with an event for each shift and for each one withdrawn."""

import re
import threading
import unicodedata
import uuid
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256
from itertools import chain
from zoneinfo import ZoneInfo

from icalendar import Calendar, Timezone

from offduty.files.roster_writers.ics_events import PRODUCT, Duty, event_bytes
from offduty.views.labels import (
    distinct_labels,
    printable,
    row_label,
    ward_title,
)
from offduty.views.roster import RosterView
from ward_model.errors import InputError, suggestion
from ward_model.messages.commands import Commands
from ward_model.messages.formats import capitalised, figure, listed
from ward_model.roster.model import Roster, Row
from ward_model.roster.summary import row_grade
from ward_model.ward.codes import ShiftType
from ward_model.ward.model import Ward
from ward_model.wording import period

_EVENT_IDS = uuid.UUID("6f0c1d7e-3b55-4a0e-9d0b-7c1f5a2e8b44")  # changing it changes every id
_FIRST_SEQUENCE = datetime(2025, 1, 1, tzinfo=UTC)
_DEVICES = re.compile(r"con|prn|aux|nul|(?:com|lpt)\d")  # not allowed as names on Windows


class _Sequences:
    """Apps take an event's new copy only if its number has risen, even within one second."""

    def __init__(self) -> None:
        self.last, self.lock = 0, threading.Lock()

    def after(self, now: datetime, earlier: Iterable[int]) -> int:
        with self.lock:
            self.last = max(self.last + 1, int((now - _FIRST_SEQUENCE).total_seconds()))
            return max(self.last, max(earlier, default=0) + 1)


_SEQUENCES = _Sequences()


class Calendars:
    """One issue of a roster's calendars. Each withdraws the earlier shifts that have gone.

    Those come from the rosters that this one `replaces`, from the events `saved` in the ward's
    calendar, and from each nurse's calendar in `saved_by_file`.
    """

    def __init__(
        self,
        view: RosterView,
        replaces: Sequence[Roster] = (),
        saved: Iterable[Duty] = (),
        saved_by_file: Mapping[str, list[Duty]] | None = None,
    ) -> None:
        ward, roster = self.ward, self.roster = view.ward, view.roster
        self.view, self.saved_by_file = view, saved_by_file or {}
        self.now = datetime.now(UTC).replace(microsecond=0)
        self.duties = _duties(ward, roster, view.posts_held)
        self.rows = {row.nurse: row for issue in (*replaces, roster) for row in issue.rows}
        replaced = (duties for old in replaces for duties in _duties(ward, old, {}).values())
        earlier = list(chain(*self.saved_by_file.values(), *replaced, saved))
        # Another run may have issued a replaced roster within this very second.
        clock = self.now + timedelta(seconds=bool(replaces))
        self.sequence = _SEQUENCES.after(clock, (duty.sequence for duty in earlier))
        kept = {duty.uid for duty in chain(*self.duties.values())}
        zone, dates = ZoneInfo(ward.times.time_zone), set(roster.dates)
        self.gone = {
            duty.uid: duty
            for duty in earlier
            if duty.uid not in kept and duty.start.astimezone(zone).date() in dates
        }

    def of_ward(self) -> bytes:
        """Bank shifts are included."""
        days = {day: index for index, day in enumerate(self.roster.dates)}
        zone = ZoneInfo(self.ward.times.time_zone)
        duties = list(chain(*self.duties.values()))
        duties.sort(key=lambda duty: days.get(duty.start.astimezone(zone).date(), 0))
        return self._calendar([*duties, *self.gone.values()], None)

    def of_nurse(self, nurse: str) -> bytes:
        if nurse not in self.rows:
            raise InputError(Commands.NO_CALENDAR(nurse=nurse, cure=suggestion(nurse, self.rows)))
        duties = [*self.duties.get(nurse, ()), *self._gone_for(nurse)]
        return self._calendar(duties, row_label(self.ward, self.rows[nurse]), self._hours(nurse))

    def by_file(self) -> dict[str, bytes]:
        """Each nurse's, by a safe and distinct name. A leaver has one while it withdraws shifts."""
        rows = [row for row in self.rows.values() if not row.bank]
        files, told = {}, set[str]()
        for name, row in zip(_file_names(self.ward, rows), rows, strict=True):
            gone = dict.fromkeys([*self._gone_for(row.nurse), *self._gone_from(name)])
            if gone or row.nurse in self.duties:
                duties = [*self.duties.get(row.nurse, ()), *gone]
                files[name] = self._calendar(
                    duties, row_label(self.ward, row), self._hours(row.nurse)
                )
                told.update(duty.uid for duty in gone)
        for name in self.saved_by_file:
            left = [duty for duty in self._gone_from(name) if duty.uid not in told]
            if left and name not in files:
                files[name] = self._calendar(left, left[0].who)
        return files

    def _hours(self, nurse: str) -> str:
        """On a period ward, such as "Hours from ...: 150 due, 149.5 worked and 0.5 owed."."""
        if not (hours := self.view.hours.get(nurse)):
            return ""
        figures = [f"{figure(value)} {name}" for name, value in hours.items() if value is not None]
        return f"Hours from {period(self.roster)}: {listed(figures)}."

    def _gone_for(self, nurse: str) -> list[Duty]:
        uids = (_uid(self.ward, nurse, day) for day in self.roster.dates) if self.gone else ()
        return [self.gone[uid] for uid in uids if uid in self.gone]

    def _gone_from(self, file: str) -> list[Duty]:
        return [
            self.gone[event.uid]
            for event in self.saved_by_file.get(file, ())
            if event.uid in self.gone
        ]

    def _calendar(self, duties: Sequence[Duty], owner: str | None, about: str = "") -> bytes:
        title = ward_title(self.ward)
        calendar = Calendar()
        calendar.add("prodid", PRODUCT)
        calendar.add("version", "2.0")
        calendar.add("x-wr-calname", f"{owner} at {title}" if owner else title)
        if about:
            calendar.add("x-wr-caldesc", about)
        if not duties:  # the standard allows no empty calendar
            zone, dates = self.ward.times.time_zone, self.roster.dates
            # icalendar gives a zone no rules at all if its two dates are equal.
            after = dates[-1] + timedelta(1)
            calendar.add_component(Timezone.from_tzid(zone, first_date=dates[0], last_date=after))
        start, end, last = bytes(calendar.to_ical()).rpartition(b"END:VCALENDAR")
        events = (
            event_bytes(
                duty._replace(sequence=self.sequence), self.now, bool(owner), duty.uid in self.gone
            )
            for duty in duties
        )
        return b"".join((start, *events, end, last))


def _duties(
    ward: Ward, roster: Roster, posts: Mapping[tuple[str, date], str]
) -> dict[str, list[Duty]]:
    names, title, dates = distinct_labels(ward, roster), ward_title(ward), roster.dates
    duties = {}
    for row in roster.rows:
        label = row_label(ward, row)
        duties[row.nurse] = [
            Duty(
                _uid(ward, row.nurse, day),
                *_span(ward.code_table.shifts[code], ward.times.time_zone, day),
                printable(capitalised(ward.code_table.names[code])),
                names[row.nurse],
                title,
                f"{label}, {printable(' + '.join([row_grade(ward, row, day), *row.groups]))}",
                post=posts.get((row.nurse, day), ""),
            )
            for day, code in zip(dates, row.shifts, strict=True)
            if code in ward.code_table.worked
        ]
    return duties


def _uid(ward: Ward, nurse: str, day: date) -> str:
    """It leaves out the shift, so that a changed shift replaces the old one."""
    return str(uuid.uuid5(_EVENT_IDS, ascii((ward.name, nurse, str(day)))))


def _file_names(ward: Ward, rows: list[Row]) -> list[str]:
    stems = [_stem(dict.fromkeys((row_label(ward, row), row.nurse))) for row in rows]
    uses, names = Counter(stems), []
    for row, stem in zip(rows, stems, strict=True):
        if uses[stem] > 1 or not stem or _DEVICES.fullmatch(stem):
            stem = f"{stem or 'nurse'}_{sha256(ascii(row.nurse).encode()).hexdigest()[:10]}"
        names.append(f"{stem}.ics")
    return names


def _stem(parts: Iterable[str]) -> str:
    """Letters, digits and hyphens, in the one case and form that every file system keeps apart."""
    text = unicodedata.normalize("NFKC", " ".join(parts))
    text = unicodedata.normalize("NFKC", text.upper().casefold())
    kept = "".join(letter if unicodedata.category(letter)[0] in "LMN" else " " for letter in text)
    return "-".join(kept.split()).encode()[:80].decode(errors="ignore").strip("-")


def _span(shift: ShiftType, zone: str, day: date) -> tuple[datetime, datetime]:
    """In UTC, from the ward's own clock: a night over a clock change is longer or shorter."""
    start, end = (
        datetime.combine(day, clock, ZoneInfo(zone)) for clock in (shift.start, shift.end)
    )
    if shift.runs_into_next_date:
        end += timedelta(days=1)
    return start.astimezone(UTC), end.astimezone(UTC)
