"""What a worker is asked about a stored ward, and what it proposes. It changes nothing itself."""

import json
from dataclasses import replace
from datetime import date
from typing import Any

from offduty.views.changes import change_text
from offduty.web.body import Body
from offduty.web.cells import with_codes
from offduty.web.documents import Document, pack_roster, unpack_roster
from offduty.web.home.state import Entry, Home
from offduty.web.home.view import change_list, next_roster
from offduty.web.home.ward_edits import sound_ward
from offduty.web.voice import PageVoice
from pipeline.repair.candidates import Candidate, candidates
from ward_model.errors import InputError
from ward_model.messages.page import Edits, Server
from ward_model.roster.changes import changes_between, requests_lost
from ward_model.roster.summary import bookings
from ward_model.shifts import OFF


def order_for(home: Home, body: Body, today: date) -> tuple[str, Document]:
    """The task, and its fields."""
    task = body.get("task", str)
    sound_ward(home)
    if task == "schedule":
        return task, _next(home, body.get("days", int))
    entry = home.entries[home.place_of(body.get("roster", str))]
    first, roster = entry.first_open(today), entry.roster
    fields: Document = {
        "ward": json.loads(entry.ward_text),
        "roster": json.loads(entry.roster_text),
        "pins": [{"nurse": nurse, "date": str(day)} for nurse, day in entry.pins if day >= first],
    }
    if task == "explain":
        return task, fields
    if first > roster.end:
        raise InputError(Edits.IS_OVER())
    if task == "mend":
        return "repair", fields | {"from_date": str(first)}
    if task == "solve-again":
        if first > roster.start:
            raise InputError(Edits.UNDER_WAY())
        return task, fields | {"days": roster.days}
    if task != "sickness":
        raise InputError(Server.NO_SUCH_TASK())
    if (sick_from := body.date("first")) < first:
        raise InputError(Edits.DAY_LOCKED(day=sick_from))
    absence = {
        "nurse": body.get("nurse", str),
        "first": str(sick_from),
        "last": str(body.date("last")),
    }
    return "repair-options", fields | {"absences": [absence], "from_date": str(first)}


def proposals(entry: Entry, result: dict[str, Any]) -> list[Document]:
    """Each roster in a task's result, with what taking it would change."""
    return [_proposal(entry, option) for option in result.get("options") or [result]]


def who_could(entry: Entry, day: date, code: str, instead_of: str | None) -> list[Document]:
    """With `instead_of`, that row gives the shift up."""
    ward, voice = entry.ward, PageVoice(entry.ward)
    roster = with_codes(entry.roster, {(instead_of, day): OFF} if instead_of else {})

    def document(candidate: Candidate) -> Document:
        nurse, changes = candidate.nurse, candidate.changes
        codes = {change.date: change.after for change in changes} or {day: code}
        words = [change_text(ward, change) for change in changes] or [
            voice.word(candidate.reasons[0])
        ]
        return {
            "nurse": nurse,
            "name": ward.nurse_by_id[nurse].name or nurse,
            "can": candidate.can,
            "as_overtime": candidate.as_overtime,
            "cells": [{"nurse": nurse, "date": str(on), "code": new} for on, new in codes.items()],
            "words": words,
        }

    ranked = candidates(ward, roster, day, code)
    return [document(candidate) for candidate in ranked if candidate.nurse != instead_of]


def _proposal(entry: Entry, option: dict[str, Any]) -> Document:
    ward, old, new = entry.ward, entry.roster, unpack_roster(option["roster"], entry.ward)
    changes, sick = list(changes_between(ward, old, new)), ward.code_table.sick
    moved = [
        change.nurse
        for change in changes
        if change.nurse in ward.nurse_by_id and change.after not in sick
    ]
    before, after = (
        sum(ward.code_table.shifts[booking.code].paid for booking in bookings(ward, roster))
        for roster in (old, new)
    )
    return {
        **{name: option.get(name) for name in ("roster", "kind", "is_default")},
        "changes": change_list(ward, old, new),
        "cells": len(moved),
        "nurses": len(set(moved)),
        "bank_shifts": new.bank_shifts - old.bank_shifts,
        "bank_hours": round(after - before, 2),
        "requests_lost": sum(len(requests_lost(ward, change)) for change in changes),
    }


def _next(home: Home, days: int) -> Document:
    if home.entries and not home.entries[-1].issued:
        raise InputError(Edits.STILL_A_DRAFT())
    fields: Document = {"ward": json.loads(home.ward_text), "days": days}
    if next_roster(home)["goes_on"]:
        last = home.entries[-1]
        # Her rosters are known to be this ward's, however its staff or grades have changed since.
        staff = home.ward.nurse_by_id
        rows = (
            replace(row, grade=staff[row.nurse].grade) if row.nurse in staff else row
            for row in last.roster.rows
            if row.bank or row.nurse in staff
        )
        fields["after"] = pack_roster(home.ward, replace(last.roster, rows=tuple(rows)))
    return json.loads(json.dumps(fields))  # type: ignore[no-any-return]
