"""What a worker is asked about a stored ward, and what it proposes. It changes nothing itself."""

import json
from dataclasses import replace
from datetime import date
from typing import Any

from offduty.views.changes import change_text
from offduty.web.body import Body
from offduty.web.documents import Document, pack_roster, unpack_roster
from offduty.web.home.her_words import speaker
from offduty.web.home.state import Entry, Home
from offduty.web.home.view import change_list, next_roster
from offduty.web.home.ward_edits import sound_ward
from pipeline.repair.candidates import candidates
from ward_model.errors import InputError
from ward_model.messages.formats import day_name
from ward_model.roster.changes import changes_between, requests_lost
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
        "pins": [{"nurse": x.nurse, "date": str(x.date)} for x in entry.pins if x.date >= first],
    }
    if task == "explain":
        return task, fields
    if first > roster.dates[-1]:
        raise InputError("This roster is over, and a published roster's past is locked.")
    if task == "mend":
        return "repair", fields | {"from_date": str(first)}
    if task == "solve-again":
        if first > roster.start:
            raise InputError(
                "This roster is under way, so it cannot be made afresh. Mend it instead."
            )
        return task, fields | {"days": roster.days}
    if task != "sickness":
        raise InputError("There is no such task.")
    if (sick_from := body.date("first")) < first:
        raise InputError(
            f"{day_name(sick_from)} has passed, and a published roster's past is locked."
        )
    absence = {
        "nurse": body.get("nurse", str),
        "first": str(sick_from),
        "last": str(body.date("last")),
    }
    return "repair-options", fields | {"absences": [absence], "from_date": str(first)}


def proposals(entry: Entry, result: dict[str, Any]) -> list[Document]:
    """Each roster in a task's result, with what taking it would change."""
    ward, found = entry.ward, []
    for option in result.get("options") or [result]:
        roster = unpack_roster(option["roster"], ward)
        changes = list(changes_between(ward, entry.roster, roster))
        own = [
            x
            for x in changes
            if x.nurse in ward.nurse_by_id and x.after not in ward.code_table.sick
        ]
        paid = ward.code_table.shifts
        hours = [
            sum(paid[y].paid for row in x.rows if row.bank for y in row.shifts if y in paid)
            for x in (entry.roster, roster)
        ]
        found.append(
            {
                **{name: option.get(name) for name in ("roster", "kind", "is_default")},
                "changes": change_list(ward, [entry.roster, roster], changes),
                "cells": len(own),
                "nurses": len({x.nurse for x in own}),
                "bank_shifts": roster.bank_shifts - entry.roster.bank_shifts,
                "bank_hours": round(hours[1] - hours[0], 2),
                "requests_lost": sum(len(requests_lost(ward, x)) for x in changes),
            }
        )
    return found


def who_could(entry: Entry, day: date, code: str, instead_of: str | None) -> list[Document]:
    """With `instead_of`, that row gives the shift up."""
    ward, roster, said = entry.ward, entry.roster, speaker(entry.ward)
    rows = (
        replace(
            row,
            shifts=tuple(
                OFF if own == day else x for own, x in zip(roster.dates, row.shifts, strict=True)
            ),
        )
        if row.nurse == instead_of
        else row
        for row in roster.rows
    )
    return [
        {
            "nurse": x.nurse,
            "name": ward.nurse_by_id[x.nurse].name or x.nurse,
            "can": x.can,
            "as_overtime": x.as_overtime,
            "cells": [{"nurse": x.nurse, "date": str(y.date), "code": y.after} for y in x.changes]
            or [{"nurse": x.nurse, "date": str(day), "code": code}],
            "words": [change_text(ward, y) for y in x.changes] or [said(x.reasons[0])],
        }
        for x in candidates(ward, replace(roster, rows=tuple(rows)), day, code)
        if x.nurse != instead_of
    ]


def _next(home: Home, days: int) -> Document:
    if home.entries and not home.entries[-1].issued:
        raise InputError("The last roster is still a draft. Publish it or discard it first.")
    fields: Document = {"ward": json.loads(home.ward_text), "days": days}
    if next_roster(home)["goes_on"]:
        last = home.entries[-1]
        # Her rosters are known to be this ward's, however its staff or grades have changed since.
        staff = home.ward.nurse_by_id
        rows = (
            replace(x, grade=staff[x.nurse].grade) if x.nurse in staff else x
            for x in last.roster.rows
            if x.bank or x.nurse in staff
        )
        fields["after"] = pack_roster(home.ward, replace(last.roster, rows=tuple(rows)))
    return json.loads(json.dumps(fields))  # type: ignore[no-any-return]
