"""All that is kept of one ward at one moment. Each part is held as the text that is stored."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

from offduty.files.roster_writers.to_json import format_of
from offduty.files.ward_formats.parts.own_rules import SHARES
from offduty.files.ward_formats.parts.settings import SETTINGS
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.views.roster import RosterView
from offduty.web import documents
from offduty.web.cells import NurseDay
from offduty.web.home.checking import broken_rules
from offduty.web.home.sheets import read_sheets, sheets_of, sheets_text
from ward_model.errors import InputError
from ward_model.messages.page import Edits
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

_written = WeakValueDictionary[str, Ward]()  # which spares an edit from reading its ward back


@dataclass(frozen=True)
class Entry:
    """One roster, with the ward that it goes by. It is a draft until it has been `issued`.

    Each issue is its date and the roster as it then was. `pinned` has a nurse and a date for each
    cell that she has set by hand. `notes` are the roster's, as the page words them. An earlier
    release stored none.
    """

    ward_text: str
    roster_text: str
    issued: tuple[tuple[str, str], ...] = ()
    pinned: tuple[tuple[str, str], ...] = ()
    notes: Sequence[str] | None = None

    @property
    def ward(self) -> Ward:
        return read_ward(self.ward_text)

    @property
    def roster(self) -> Roster:
        return read_roster(self.roster_text, self.ward_text, False)

    @property
    def view(self) -> RosterView:
        return RosterView(self.ward, self.roster, broken_rules)

    @property
    def issues(self) -> list[Roster]:
        return [read_roster(text, self.ward_text, True) for _, text in self.issued]

    @property
    def pins(self) -> list[NurseDay]:
        cells = self.roster.own_cells()
        pins = ((nurse, date.fromisoformat(day)) for nurse, day in self.pinned)
        return [pin for pin in pins if pin in cells]

    def first_open(self, today: date) -> date:
        """The first date that may change. A published roster's past is locked."""
        return max(today, self.roster.start) if self.issued else self.roster.start

    def with_roster(self, roster: Roster) -> "Entry":
        return replace(self, roster_text=roster_text(self.ward, roster))


@dataclass(frozen=True)
class Home:
    """`sheets_text` is the ward as she has typed it, and `ward_text` its last state with no fault.

    The `entries` are in date order. `notes` say what was assumed in reading her files, and
    `others_text` has her workbook's other sheets.
    """

    sheets_text: str
    ward_text: str
    entries: tuple[Entry, ...] = ()
    notes: tuple[str, ...] = ()
    others_text: str = "[]"

    @property
    def ward(self) -> Ward:
        return read_ward(self.ward_text)

    def place_of(self, start: str | None) -> int:
        """Of the roster that starts on that date."""
        for place, entry in enumerate(self.entries):
            if str(entry.roster.start) == start:
                return place
        raise InputError(Edits.NO_SUCH_ROSTER())

    def with_entry(self, place: int, entry: Entry) -> "Home":
        return replace(self, entries=(*self.entries[:place], entry, *self.entries[place + 1 :]))

    def stored(self) -> dict[str, Any]:
        return asdict(self)


def home_of(stored: dict[str, Any]) -> Home:
    entries = (
        Entry(
            entry["ward_text"],
            entry["roster_text"],
            tuple(map(tuple, entry["issued"])),
            tuple(map(tuple, entry["pinned"])),
            entry.get("notes"),
        )
        for entry in stored["entries"]
    )
    return replace(
        Home(**stored),
        sheets_text=_with_todays_fields(stored["sheets_text"], stored["ward_text"]),
        entries=tuple(entries),
        notes=tuple(stored["notes"]),
    )


@lru_cache(maxsize=8)
def _with_todays_fields(text: str, ward: str) -> str:
    """Sheets that an earlier release stored gain the sheets, columns and settings added since."""
    sheets = read_sheets(text)
    if SHARES.title in sheets or not sheets:  # which came with the latest of them
        return text
    todays = sheets_of(ward_forms(read_ward(ward), in_full=True))
    for name, table in todays.items():
        kept = sheets.setdefault(name, table)
        kept.headings += [heading for heading in table.headings if heading not in kept.headings]
    settings = sheets[SETTINGS.title].lines
    known = {line.cells["Setting"] for line in settings}
    settings += [
        line for line in todays[SETTINGS.title].lines if line.cells["Setting"] not in known
    ]
    return sheets_text(sheets)


def ward_text(ward: Ward) -> str:
    text = json.dumps(documents.packed_ward(ward))
    _written[text] = ward
    return text


def roster_text(ward: Ward, roster: Roster) -> str:
    document = {"format": format_of(ward, roster)} | documents.pack_roster(ward, roster)
    return json.dumps(document)


@lru_cache(maxsize=64)
def read_ward(text: str) -> Ward:
    if (ward := _written.get(text)) is not None:
        return ward
    packed = json.loads(text)
    return documents.unpack_ward(packed["text"], packed["places"])


@lru_cache(maxsize=128)
def read_roster(text: str, ward: str, allow_leavers: bool) -> Roster:
    return documents.unpack_roster(json.loads(text), read_ward(ward), allow_leavers=allow_leavers)
