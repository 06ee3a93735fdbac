"""The work that needs a solver. Each task runs in a worker process, and reports its progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

import offduty
from offduty.files.roster_writers.to_json import plain_fields
from offduty.web.body import Body
from offduty.web.cells import PIN_PLACE, with_pins
from offduty.web.documents import Document, pack_error, pack_roster
from offduty.web.review import wish_key
from offduty.web.voice import PLAIN, PageVoice, RouteVoice
from pipeline.repair.absences import Absence
from pipeline.sickness import marked_sick, sick_days, with_sickness
from ward_model.errors import Fault, InputError, NoRosterError
from ward_model.messages.page import Pins
from ward_model.roster.model import Roster, Row, roster_for, unproved
from ward_model.rules.conflicts import places_in_conflict
from ward_model.ward.model import Ward

Progress = Callable[[int, int], object]


class Order(NamedTuple):
    """The worker words the answer, since a sentence loses its message once it is JSON."""

    task: str
    fields: object
    voice: RouteVoice = PLAIN


def report_on(order: Order, progress: Progress) -> Document:
    try:
        result = TASKS[order.task](Body(order.fields, voice=order.voice), progress)
    except (InputError, NoRosterError) as error:
        return {"state": "failed"} | pack_error(error, order.voice)
    return {"state": "done", "result": result}


def schedule(body: Body, progress: Progress) -> Document:
    after = body.after if body.has("after") else None
    roster = offduty.schedule(body.ward, after=after, progress=progress, **_length(body))
    return {"roster": _proposal(body, roster)}


def solve_again(body: Body, progress: Progress) -> Document:
    """A new roster from the same date, around the pinned cells and the sick days."""
    ward, length = body.ward, _length(body)
    old = _first_days(ward, body.roster, length.get("days") or 7 * length.get("weeks", 1))
    pins = [(nurse, day) for nurse, day in body.cells("pins") if day <= old.end]
    pinned, after = with_pins(ward, old, pins), _lead_in(ward, old)
    with _blaming_pins(body):
        bound = with_sickness(pinned, old)
        roster = offduty.schedule(bound, after=after, progress=progress, **length)
    roster = marked_sick(ward, old, roster)
    if roster.days == body.roster.days:
        roster = replace(roster, others=body.roster.others, cell_notes=body.roster.cell_notes)
    counts = {Pins.CELLS: len(pins), Pins.SICK_DAYS: len(sick_days(ward, old))}
    if not (kept := [phrase(count=count) for phrase, count in counts.items() if count]):
        return {"roster": _proposal(body, roster)}

    if offduty.check(ward, roster):  # as leave, a sick day can take off more than one night
        roster = offduty.repair(pinned, roster, []).roster
    verdict = Pins.PROVED(kept=kept) if roster.status == "optimal" else Pins.NOT_PROVED(kept=kept)
    # The proof is for the copy. A download goes with her own file, and so makes no claim.
    return {"roster": _proposal(body, unproved(roster)), "verdict": str(verdict)}


def repair(body: Body, _: Progress) -> Document:
    with _blaming_pins(body):
        repaired = offduty.repair(
            _pinned(body),
            body.roster,
            _absences(body),
            from_date=_from_date(body),
            book_bank=bool(body.optional("book_bank", bool)),
        )
    return {
        "roster": _proposal(body, repaired.roster),
        "changes": list(map(plain_fields, repaired.lost + repaired.changes)),
    }


def repair_options(body: Body, _: Progress) -> Document:
    with _blaming_pins(body):
        options = offduty.repair_options(
            _pinned(body), body.roster, _absences(body), from_date=_from_date(body)
        )
    return {
        "options": [
            {"roster": _proposal(body, option.roster)}
            | {"kind": option.kind, "is_default": option.is_default}
            for option in options
        ]
    }


def explain(body: Body, progress: Progress) -> Document:
    """What granting each unmet strong request would cost, with pins and sick days kept."""
    bound = _pinned(body)
    return {
        "reasons": [
            wish_key(bound, reason.wish) | {"message": body.voice.word(reason.message)}
            for reason in offduty.explain(bound, body.roster, progress=progress).requests
        ]
    }


def _proposal(body: Body, roster: Roster) -> Document:
    """Its own notes stay in full, for its files."""
    document = pack_roster(body.ward, roster)
    if isinstance(body.voice, PageVoice):
        document["page_notes"] = body.voice.notes(roster.notes)
    return document


def _pinned(body: Body) -> Ward:
    return with_pins(body.ward, body.roster, body.cells("pins"))


def _absences(body: Body) -> list[Absence]:
    return [
        Absence(part.get("nurse", str), part.date("first"), part.date("last"))
        for part in body.parts("absences")
    ]


def _from_date(body: Body) -> date | None:
    return body.date("from_date") if body.has("from_date") else None


def _length(body: Body) -> dict[str, Any]:
    name = "days" if body.has("days") else "weeks"
    return {name: body.get(name, int)}


def _first_days(ward: Ward, roster: Roster, days: int) -> Roster:
    days = min(max(days, ward.kind.step), roster.days)
    rows = (replace(row, shifts=row.shifts[:days]) for row in roster.rows)
    return roster_for(ward, roster.start, days, rows, history=roster.history)


def _lead_in(ward: Ward, roster: Roster) -> Roster | None:
    """An empty roster that ends where this one starts, so that solving again keeps its history."""
    if roster.week_start == ward.week_start and not roster.history:
        return None
    staff = [Row(nurse.id, nurse.grade, ()) for nurse in ward.nurses]
    others = (past.nurse for past in roster.history if past.nurse not in ward.nurse_by_id)
    bank = [Row(nurse, "", (), bank=True) for nurse in others]
    return roster_for(ward, roster.start, 0, (*staff, *bank), history=roster.history)


@contextmanager
def _blaming_pins(body: Body) -> Iterator[None]:
    """The pipeline knows pins only as `must` requests, so its cures leave them out."""
    try:
        yield
    except InputError as error:
        if not any(PIN_PLACE in places_in_conflict(fault) for fault in error.faults):
            raise
        raise InputError([*error.faults, Fault("", Pins.IS_A_MUST(cure=Pins.UNPIN()))]) from None
    except NoRosterError as error:
        if not body.cells("pins"):
            raise
        pins = len(body.cells("pins"))
        note = Pins.HAD_TO_STAY(failure=error.args[0], count=pins, cure=Pins.UNPIN())
        raise NoRosterError(note) from None


TASKS: dict[str, Callable[[Body, Progress], Document]] = {
    "schedule": schedule,
    "solve-again": solve_again,
    "repair": repair,
    "repair-options": repair_options,
    "explain": explain,
}
