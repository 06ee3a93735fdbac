"""The parts of a roster's grid: the nurses' lines, the totals beside them, the cover below."""

import math
from dataclasses import dataclass

from offduty.views.labels import printable, row_label
from ward_model import wording
from ward_model.messages.formats import capitalised
from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward

MOST_TOTALS = 4  # shifts that have a total of their own
WEEKS_A_PAGE = 4
DAYS_A_PAGE = 35  # of a period ward, so that any month fits


@dataclass(frozen=True)
class NurseLine:
    """One row, with its texts ready to print."""

    row: Row
    label: str = ""
    grade: str = ""
    groups: str = ""


@dataclass(frozen=True)
class CoverLine:
    """One row of demand. For each day, `cells` has such as "3/4", of which "/4" is `asked`."""

    counts: summary.CoverCount
    who: str
    is_for_all: bool
    asked: list[str]
    cells: list[str]
    broken: list[bool]

    @property
    def label(self) -> str:
        return printable(f"{capitalised(self.counts.shift)}: {self.who}")


def nurse_line(ward: Ward, roster: Roster, row: Row, grade: str) -> NurseLine:
    groups = ", ".join(summary.row_groups(ward, row, roster.start))
    return NurseLine(row, row_label(ward, row), printable(grade), printable(groups))


def cover_line(ward: Ward, counts: summary.CoverCount) -> CoverLine:
    days = range(len(counts.needed))
    asked = [counts.asked(day) for day in days]
    return CoverLine(
        counts,
        wording.cover_who(ward, counts),
        counts.is_for_all(ward),
        asked,
        cells=[f"{counts.on_duty[day]}{asked[day]}" for day in days],
        broken=[counts.is_broken(day) for day in days],
    )


def totals(ward: Ward) -> dict[str, tuple[str, ...]]:
    """Each heading of a count beside the grid, and the codes that it counts."""
    worked = ward.code_table.worked
    if len(worked) > MOST_TOTALS:
        return {"Nights": tuple(sorted(ward.code_table.nights)), "Total": worked}
    each: dict[str, tuple[str, ...]] = {code: (code,) for code in worked}
    return each if ward.kind.counts_hours else each | {"Total": worked}


def pages(roster: Roster) -> list[range]:
    """The days on each printed page. Six weeks are three and three, not four and two."""
    count = math.ceil(roster.days / (7 * WEEKS_A_PAGE if roster.length is None else DAYS_A_PAGE))
    days = 7 * math.ceil(roster.weeks / count)
    return [range(roster.days)[first : first + days] for first in range(0, roster.days, days)]


def starts_week(roster: Roster, day: int) -> bool:
    """A period ward's weeks start on Mondays."""
    return not day or not (day if roster.length is None else day + roster.start.weekday()) % 7
