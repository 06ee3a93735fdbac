"""A shift as a calendar's event, written and read back.

icalendar escapes and folds the text. Its own events are too slow for a large ward's thousands.
"""

import os
import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from icalendar import vText
from icalendar.parser import Contentline

from offduty.files.disk import read_bytes

PRODUCT = "-//offduty//roster//EN"

_CANCELLED = "Cancelled: "  # in the title, since some apps take no notice of the status
_MAX_BYTES = 500 * 2**20  # a year of the largest ward, several times over
_EVENT = re.compile(r"^BEGIN:VEVENT$(.*?)^END:VEVENT$", re.MULTILINE | re.DOTALL)
_FIELD = re.compile(r"^([A-Z]+)(?:;[^:\n]*)?:(.*)$", re.MULTILINE)
_ESCAPE = re.compile(r"\\([,;\\])")
_TITLE = re.compile(rf"(?:{_CANCELLED})?(.+?)(?:: (.*)| shift(?: \(.*\))?$)")


class Duty(NamedTuple):
    """`shift` is such as "Early", and `who` is her name as the ward's calendar gives it."""

    uid: str
    start: datetime
    end: datetime
    shift: str
    who: str
    location: str
    description: str
    sequence: int = 0
    post: str = ""


def event_bytes(duty: Duty, stamp: datetime, is_own: bool, is_withdrawn: bool) -> bytes:
    """`is_own` is for the nurse's own calendar, whose titles need not name her."""
    title = f"{duty.shift} shift" if is_own else f"{duty.shift}: {duty.who}"
    title += f" ({duty.post})" if duty.post and not is_withdrawn else ""
    times = {"DTSTART": duty.start, "DTEND": duty.end, "DTSTAMP": stamp}
    lines = [
        b"BEGIN:VEVENT",
        _text_line("SUMMARY", _CANCELLED + title if is_withdrawn else title),
        *(f"{name}:{moment:%Y%m%dT%H%M%SZ}".encode() for name, moment in times.items()),
        f"UID:{duty.uid}".encode(),
        f"SEQUENCE:{duty.sequence}".encode(),
        _text_line("DESCRIPTION", duty.description),
        _text_line("LOCATION", duty.location),
        *([b"STATUS:CANCELLED"] if is_withdrawn else []),
        b"END:VEVENT",
    ]
    return b"\r\n".join(lines) + b"\r\n"


def _text_line(name: str, text: str) -> bytes:
    line = f"{name}:{vText(text).to_ical().decode()}"
    return bytes(Contentline(line).to_ical())  # type: ignore[no-untyped-call, unused-ignore]


def saved_duties(file: Path) -> list[Duty] | None:
    """Its events, cancelled ones too. None if there is no such file, or another program made it."""
    content = read_bytes(file, _MAX_BYTES) if os.path.isfile(file) else b""  # noqa: PTH113
    if f"PRODID:{PRODUCT}".encode() not in content[:200]:
        return None
    text = re.sub(rb"\r?\n[ \t]|\r", b"", content).decode(errors="replace")
    return [duty for event in _EVENT.findall(text) if (duty := _duty(dict(_FIELD.findall(event))))]


def _duty(fields: dict[str, str]) -> Duty | None:
    with suppress(KeyError, ValueError):  # an event that somebody has added by hand
        start, end = (datetime.fromisoformat(fields[name]) for name in ("DTSTART", "DTEND"))
        title, location, description = (
            _ESCAPE.sub(r"\1", fields[name]) for name in ("SUMMARY", "LOCATION", "DESCRIPTION")
        )
        if (found := _TITLE.match(title)) and start.tzinfo == end.tzinfo == UTC:
            # An event in a nurse's own calendar names her only in its description.
            who, sequence = found[2] or description.rpartition(", ")[0], int(fields["SEQUENCE"])
            return Duty(fields["UID"], start, end, found[1], who, location, description, sequence)
    return None
