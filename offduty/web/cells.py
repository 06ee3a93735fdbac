"""A roster's cells: setting them, pinning them, and carrying them over to a changed ward."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from ward_model.errors import Fault, InputError
from ward_model.messages.page import Pins
from ward_model.roster.model import Roster, Row, roster_for
from ward_model.shifts import EARLY, LATE, NIGHT, OFF
from ward_model.ward.codes import OFF_WORD
from ward_model.ward.entries import Want
from ward_model.ward.model import Request, Ward

NurseDay = tuple[str, date]  # a cell, by its row's id and its date

PIN_PLACE = "Pinned cell"
_WANTS: dict[str, Want] = {EARLY: "early", LATE: "late", NIGHT: "night", OFF: "off"}


def with_codes(roster: Roster, codes: Mapping[NurseDay, str]) -> Roster:
    def changed(row: Row) -> Row:
        days = zip(roster.dates, row.shifts, strict=True)
        return replace(row, shifts=tuple(codes.get((row.nurse, day), old) for day, old in days))

    nurses = {nurse for nurse, _ in codes}
    rows = (changed(row) if row.nurse in nurses else row for row in roster.rows)
    return replace(roster, rows=tuple(rows))


def with_pins(ward: Ward, roster: Roster, pins: Iterable[NurseDay]) -> Ward:
    """A copy for one solve, with a `must` request for each pin. Leave and sickness need none."""
    cells, added = roster.own_cells(), []
    for nurse, day in dict.fromkeys(pins):
        if (code := cells.get((nurse, day))) is None:
            raise InputError([Fault(PIN_PLACE, Pins.NO_CELL(nurse=nurse, day=day.isoformat()))])
        if code not in ward.code_table.kinds:
            word = OFF_WORD if code == OFF else code
            want = [word] if ward.kind.has_own_shifts else _WANTS[code]
            added.append(Request(nurse, day, want, "must", place=PIN_PLACE))
            # A dated `must` lifts her standing requests, but her own file still has them.
            usual = ward.requests_on(nurse, day)
            added += [wish.on(day) for wish in usual if isinstance(wish.when, int)]
    return replace(ward, requests=(*ward.requests, *added))


def refit(ward: Ward, roster: Roster) -> Roster:
    """Every shift stays, and days off show the leave that the ward has now. No proof survives."""
    idle = {
        (row.nurse, day): ward.idle_code(row.nurse, day)
        for row in roster.rows
        for day, code in zip(roster.dates, row.shifts, strict=True)
        if code not in ward.code_table.shifts and code not in ward.code_table.sick
    }
    kept = {
        name: getattr(roster, name)
        for name in ("history", "others", "cell_notes", "accepted", "posts")
    }
    return roster_for(ward, roster.start, roster.days, with_codes(roster, idle).rows, **kept)
