"""The work that needs a solver. Each task runs in a worker process, and reports its progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import date
from typing import Any

import offduty
from offduty.web.body import Body
from offduty.web.documents import Document, pack_roster
from offduty.web.pins import PLACE, with_pins
from pipeline.repair.absences import Absence
from pipeline.sickness import marked_sick, sick_days, with_sickness
from ward_model.errors import Fault, InputError, NoRosterError
from ward_model.messages.formats import counted, listed
from ward_model.roster.model import Roster, Row, roster_for, unproved
from ward_model.ward.model import Ward
from ward_model.wording import wanted

Progress = Callable[[int, int], object]


def schedule(body: Body, progress: Progress) -> Document:
    after = body.after if body.has("after") else None
    roster = offduty.schedule(body.ward, after=after, progress=progress, **_length(body))
    return {"roster": pack_roster(body.ward, roster)}


def solve_again(body: Body, progress: Progress) -> Document:
    """A new roster from the same date, around the pinned cells and the sick days."""
    ward, length = body.ward, _length(body)
    old = _first_days(ward, body.roster, length.get("days") or 7 * length.get("weeks", 1))
    pins = [pin for pin in body.pins if pin.date <= old.dates[-1]]
    pinned, after = with_pins(ward, old, pins), _lead_in(ward, old)
    with _blaming_pins(body):
        bound = with_sickness(pinned, old)
        roster = offduty.schedule(bound, after=after, progress=progress, **length)
    roster = marked_sick(ward, old, roster)
    if roster.days == body.roster.days:
        roster = replace(roster, others=body.roster.others, cell_notes=body.roster.cell_notes)
    counts = {"pinned cell": len(pins), "sick day": len(sick_days(ward, old))}
    if not any(counts.values()):
        return {"roster": pack_roster(ward, roster)}

    if offduty.check(ward, roster):  # as leave, a sick day can take off more than one night
        roster = offduty.repair(pinned, roster, []).roster
    around = listed([counted(number, noun) for noun, number in counts.items() if number])
    verdict = (
        f"Proved best around {around}. A roster without them might cost less."
        if roster.status == "optimal"
        else f"Made around {around}, and not proved best."
    )
    # The proof is for the copy. A download goes with her own file, and so makes no claim.
    roster = unproved(roster)
    return {"roster": pack_roster(ward, roster), "verdict": verdict}


def repair(body: Body, _: Progress) -> Document:
    with _blaming_pins(body):
        repaired = offduty.repair(
            with_pins(body.ward, body.roster, body.pins),
            body.roster,
            _absences(body),
            from_date=_from_date(body),
            book_bank=body.has("book_bank") and body.get("book_bank", bool),
        )
    return {
        "roster": pack_roster(body.ward, repaired.roster),
        "changes": [asdict(x) | {"date": str(x.date)} for x in repaired.lost + repaired.changes],
    }


def repair_options(body: Body, _: Progress) -> Document:
    with _blaming_pins(body):
        pinned = with_pins(body.ward, body.roster, body.pins)
        options = offduty.repair_options(
            pinned, body.roster, _absences(body), from_date=_from_date(body)
        )
    return {
        "options": [
            {"roster": pack_roster(body.ward, x.roster), "kind": x.kind, "is_default": x.is_default}
            for x in options
        ]
    }


def explain(body: Body, progress: Progress) -> Document:
    """What granting each unmet strong request would cost, with pins and sick days kept."""
    bound = with_pins(body.ward, body.roster, body.pins)
    return {
        "reasons": [
            {"nurse": x.wish.request.nurse, "date": str(x.wish.date)}
            | {"want": x.wish.request.word or wanted(bound, x.wish.request), "message": x.message}
            for x in offduty.explain(bound, body.roster, progress=progress).requests
        ]
    }


def _absences(body: Body) -> list[Absence]:
    return [
        Absence(x.get("nurse", str), x.date("first"), x.date("last"))
        for x in body.parts("absences")
    ]


def _from_date(body: Body) -> date | None:
    return body.date("from_date") if body.has("from_date") else None


def _length(body: Body) -> dict[str, Any]:
    name = "days" if body.has("days") else "weeks"
    return {name: body.get(name, int)}


def _first_days(ward: Ward, roster: Roster, days: int) -> Roster:
    days = min(max(days, 1 if ward.shifts else 7), roster.days)
    rows = (replace(row, shifts=row.shifts[:days]) for row in roster.rows)
    return roster_for(ward, roster.start, days, rows, history=roster.history)


def _lead_in(ward: Ward, roster: Roster) -> Roster | None:
    """An empty roster that ends where this one starts, so that solving again keeps its history."""
    if roster.week_start == ward.week_start and not roster.history:
        return None
    own = [Row(nurse.id, nurse.grade, ()) for nurse in ward.nurses]
    bank = [Row(x.nurse, "", (), True) for x in roster.history if x.nurse not in ward.nurse_by_id]
    return roster_for(ward, roster.start, 0, (*own, *bank), history=roster.history)


@contextmanager
def _blaming_pins(body: Body) -> Iterator[None]:
    """The pipeline knows pins only as `must` requests, so its cures leave them out."""
    cure = "Change or unpin the cells that clash, and try again."
    try:
        yield
    except InputError as error:
        if not any(PLACE in fault.message for fault in error.faults):
            raise
        note = Fault("", f"A pinned cell counts as a must request. {cure}")
        raise InputError([*error.faults, note]) from None
    except NoRosterError as error:
        if not body.pins:
            raise
        kept = counted(len(body.pins), "pinned or edited cell")
        raise NoRosterError(f"{error}\n{kept} had to stay. {cure}") from None


TASKS: dict[str, Callable[[Body, Progress], Document]] = {
    "schedule": schedule,
    "solve-again": solve_again,
    "repair": repair,
    "repair-options": repair_options,
    "explain": explain,
}
