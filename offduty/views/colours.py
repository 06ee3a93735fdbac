"""The colours that the workbook, the HTML and the page share."""

from itertools import cycle
from typing import NamedTuple

from ward_model.shifts import ANNUAL_LEAVE, EARLY, LATE, LEAVE_CODES, NIGHT, OFF, SICK, STUDY
from ward_model.ward.model import Ward

INK, FAINT_INK, RULE, PANEL = "#1B2733", "#55616E", "#B9C2CC", "#EEF2F6"
WEEKEND, WEEKEND_HEADING, ALARM, CHANGED = "#E2E6EB", "#3B4A5A", "#B3261E", "#7A1FA2"


class Colours(NamedTuple):
    fill: str
    ink: str


# Earlies, lates and nights are light, middling and dark, so that they differ in grey too.
_COLOURS = {
    EARLY: Colours("#FFF4C2", INK),
    LATE: Colours("#9CCBEE", INK),
    NIGHT: Colours("#2C3A75", "#FFFFFF"),
    OFF: Colours("#FFFFFF", FAINT_INK),
    ANNUAL_LEAVE: Colours("#CFEBD3", "#17492A"),
    STUDY: Colours("#E6DAF5", "#45267A"),
    SICK: Colours("#FAD7D3", "#7D1A12"),
}

_DAYS = [
    _COLOURS[EARLY],
    _COLOURS[LATE],
    *(Colours(fill, INK) for fill in ("#FFC98A", "#A8E0DA", "#E9B9DD", "#D4D98B")),
]
_PAID_DAY_OFF = Colours("#E4F3F1", "#14505C")
_NIGHTS = [_COLOURS[NIGHT], Colours("#5B2C6F", "#FFFFFF"), Colours("#14505C", "#FFFFFF")]


def code_colours(ward: Ward) -> dict[str, Colours]:
    """For every code that the ward's rosters can hold, in the key's order."""
    code_table, days, nights = ward.code_table, cycle(_DAYS), cycle(_NIGHTS)
    shifts = {
        code: next(nights if code in code_table.nights else days) for code in code_table.worked
    }
    leave = {code: _COLOURS[LEAVE_CODES[kind]] for code, kind in code_table.kinds.items()}
    shifts = {code: shifts.get(code, _PAID_DAY_OFF) for code in code_table.shifts}
    return shifts | {OFF: _COLOURS[OFF]} | leave
