"""Pinned cells, written into a copy of the ward for one solve."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from ward_model.errors import Fault, InputError
from ward_model.roster.model import Roster
from ward_model.shifts import EARLY, LATE, NIGHT, OFF
from ward_model.ward.codes import OFF_WORD
from ward_model.ward.model import Request, Want, Ward

PLACE = "Pinned cell"

_WANTS: dict[str, Want] = {EARLY: "early", LATE: "late", NIGHT: "night", OFF: "off"}


@dataclass(frozen=True)
class Pin:
    """A cell that must keep the code that it has now."""

    nurse: str
    date: date


def with_pins(ward: Ward, roster: Roster, pins: Iterable[Pin]) -> Ward:
    """The ward with a `must` request for each pin. Leave and sick days stay put without one."""
    cells, added = roster.own_cells(), []
    for pin in dict.fromkeys(pins):
        if (pin.nurse, pin.date) not in cells:
            message = f"The roster has no cell for {pin.nurse} on {pin.date} that can be pinned."
            raise InputError([Fault(PLACE, message)])
        if (code := cells[pin.nurse, pin.date]) not in ward.code_table.kinds:
            want = [OFF_WORD if code == OFF else code] if ward.shifts else _WANTS[code]
            added.append(Request(pin.nurse, pin.date, want, "must", place=PLACE))
            # A dated `must` lifts her standing requests, but her own file still has them.
            usual = ward.requests_on(pin.nurse, pin.date)
            added += [replace(x, when=pin.date) for x in usual if isinstance(x.when, int)]
    return replace(ward, requests=(*ward.requests, *added))
