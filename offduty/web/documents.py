"""Wards, rosters and errors as JSON, for the routes, the workers and the store."""

import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from offduty.files.roster_formats.json_format import checksum
from offduty.files.roster_formats.planned import planned_text
from offduty.files.roster_writers.to_json import additions_document, past_document
from offduty.files.rosters import parse_roster
from offduty.files.wards import parse_ward, ward_bytes
from offduty.views.labels import colours
from ward_model import wording
from ward_model.errors import InputError
from ward_model.limits import MAX_WEEKS
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

Document = dict[str, object]

MOST_FAULTS = 500
_OWN_FIELDS = ("weeks", "days", "status", "cost", "bound", "bank_bound", "method", "notes")
# JSON has no room for these entries' sheets and rows, and messages about clashes name them.
_PLACED = ("nurses", "leave", "requests", "demand", "limits", "sequences")


def pack_ward(ward: Ward) -> Document:
    """`packed` comes back with each request. The rest is for the page to show."""
    return {
        "packed": packed_ward(ward),
        "name": ward.name or "Your ward",
        "source": ward.source,
        "week_start": str(ward.week_start),
        "most_weeks": MAX_WEEKS,
        "is_period": bool(ward.shifts),
        "days": ward.days or ward.days_from(ward.start),
        "codes": [
            {
                "code": code,
                "name": ward.code_table.names[code],
                "is_shift": code in ward.code_table.shifts,
            }
            | own._asdict()
            for code, own in colours(ward).items()
        ],
        "grades": ward.grades,
        "nurses": [{"id": x.id, "contract": wording.contract(ward, x)} for x in ward.nurses],
        "leave": [
            {"nurse": x.nurse, "first": str(x.first), "last": str(x.last)}
            | {"code": x.code or ward.code_table.leave[x.kind]}
            for x in ward.leave
        ],
        "requests": len(ward.requests),
        "remarks": [asdict(remark) for remark in ward.remarks],
    }


def packed_ward(ward: Ward) -> Document:
    places = {name: [entry.place for entry in getattr(ward, name)] for name in _PLACED}
    return {"text": ward_bytes(ward, ".json").decode(), "places": places}


def unpack_ward(text: str, places: Mapping[str, object]) -> Ward:
    ward = parse_ward(text.encode(errors="replace"), "")
    placed: dict[str, Any] = {}
    for name in _PLACED:
        entries, own = getattr(ward, name), places.get(name)
        if isinstance(own, list) and len(own) == len(entries):
            placed[name] = tuple(
                replace(entry, place=str(place)) for entry, place in zip(entries, own, strict=True)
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
    }


def unpack_roster(document: object, ward: Ward, *, allow_leavers: bool = False) -> Roster:
    return parse_roster(json.dumps(document).encode(), "", ward, allow_leavers=allow_leavers)


def pack_error(error: Exception | str) -> Document:
    """Every refusal has one shape: the file, if there is one, and faults with their places."""
    if isinstance(error, InputError):
        faults = [
            {"place": one.place, "message": one.message} for one in error.faults[:MOST_FAULTS]
        ]
        if more := len(error.faults) - len(faults):
            faults.append({"place": "", "message": f"There are {more:,} more."})
        return {"source": error.source, "faults": faults}
    lines = str(error).splitlines()
    return {"source": "", "faults": [{"place": "", "message": line} for line in lines]}
