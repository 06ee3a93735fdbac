"""Wards, rosters and errors as JSON, for the routes, the workers and the store."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from offduty.files.roster_formats.json_format import checksum
from offduty.files.roster_formats.planned import planned_text
from offduty.files.roster_writers.to_json import additions_document, past_document, posts_document
from offduty.files.rosters import parse_roster
from offduty.files.ward_formats.parts.own_rules import OWN_RULES
from offduty.files.wards import parse_ward, ward_bytes
from offduty.views.colours import code_colours
from offduty.web.voice import PLAIN, RouteVoice
from ward_model import wording
from ward_model.errors import Fault, InputError
from ward_model.limits import MAX_WEEKS
from ward_model.messages.message import Message
from ward_model.messages.page import Server
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Ward

Document = dict[str, object]

MOST_FAULTS = 500
_OWN_FIELDS = ("weeks", "days", "status", "cost", "bound", "bank_bound", "method", "notes")
# JSON has no room for these entries' sheets and rows, and messages about clashes name them.
_PLACED = ("nurses", "leave", "requests", "demand", *(part.name for part in OWN_RULES))


def pack_ward(ward: Ward) -> Document:
    """`packed` comes back with each request. The rest is for the page to show."""
    return {
        "packed": packed_ward(ward),
        "name": ward.name or "Your ward",
        "source": ward.source,
        "week_start": str(ward.week_start),
        "most_weeks": MAX_WEEKS,
        "is_period": ward.kind is PERIOD,
        "days": ward.days or ward.days_from(ward.start),
        "codes": code_documents(ward),
        "grades": ward.grades,
        "nurses": [
            {"id": nurse.id, "contract": wording.contract(ward, nurse)} for nurse in ward.nurses
        ],
        "leave": [
            {"nurse": leave.nurse, "first": str(leave.first), "last": str(leave.last)}
            | {"code": leave.code or ward.code_table.leave[leave.kind]}
            for leave in ward.leave
        ],
        "requests": len(ward.requests),
        "remarks": _fault_documents(ward.remarks),
    }


def code_documents(ward: Ward) -> list[dict[str, Any]]:
    names, shifts = ward.code_table.names, ward.code_table.shifts
    return [
        {"code": code, "name": names[code], "is_shift": code in shifts, **colours._asdict()}
        for code, colours in code_colours(ward).items()
    ]


def packed_ward(ward: Ward) -> Document:
    places = {name: [entry.place for entry in getattr(ward, name)] for name in _PLACED}
    return {"text": ward_bytes(ward, ".json").decode(), "places": places}


def unpack_ward(text: str, places: Mapping[str, object]) -> Ward:
    ward = parse_ward(text.encode(errors="replace"), "")
    placed: dict[str, Any] = {}
    for name in _PLACED:
        entries, saved = getattr(ward, name), places.get(name)
        if isinstance(saved, list) and len(saved) == len(entries):
            placed[name] = tuple(
                replace(entry, place=str(place))
                for entry, place in zip(entries, saved, strict=True)
            )
    return replace(ward, **placed)


def pack_roster(ward: Ward, roster: Roster) -> Document:
    """A roster file's own fields. Its checksum ends its claim to be best once a cell changes."""
    rows = [
        vars(row)
        | {
            "name": row.name or summary.row_name(ward, row),
            "grade": summary.row_grade(ward, row, roster.start),
            "planned": planned_text(ward, roster, row),
        }
        for row in roster.rows
    ]
    return {
        **{name: getattr(roster, name) for name in _OWN_FIELDS},
        "week_start": str(roster.week_start),
        "checksum": checksum(roster),
        "rows": rows,
        "history": [past_document(past) for past in roster.history],
        **additions_document(roster),
        **posts_document(ward, roster.posts),
    }


def unpack_roster(document: object, ward: Ward, *, allow_leavers: bool = False) -> Roster:
    return parse_roster(json.dumps(document).encode(), "", ward, allow_leavers=allow_leavers)


def pack_error(error: Exception | Message | str, voice: RouteVoice = PLAIN) -> Document:
    """Every refusal has one shape: the file, if there is one, and faults with their places."""
    if not isinstance(error, InputError):
        what = error.args[0] if isinstance(error, Exception) else error
        error = InputError(Fault("", line) for line in voice.word(what).splitlines())
    faults = list(error.faults[:MOST_FAULTS])
    if more := len(error.faults) - len(faults):
        faults.append(Fault("", Server.MORE_FAULTS(count=more)))
    return {"source": error.source, "faults": _fault_documents(faults, voice)}


def _fault_documents(faults: Iterable[Fault], voice: RouteVoice = PLAIN) -> list[Document]:
    return [{"place": fault.place, "message": voice.word(fault.message)} for fault in faults]
