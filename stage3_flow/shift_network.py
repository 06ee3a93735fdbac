"""The network in which one unit of flow is one early. Day shifts that get none are lates.

source -> nurse -> (day, her grade) -> (day, next grade down) -> ... -> sink -> source

It has every cost exactly, except that it cannot see a quick return.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from stage3_flow.flow import Arc, convex_arcs
from stage3_flow.runs import shift_costs
from ward_model.shifts import EARLY, LATE
from ward_model.weekly.patterns import DAY_CODES
from ward_model.weekly.week import NurseWeek, Week, WeekLine

SOURCE, SINK = "source", "sink"


@dataclass
class ShiftNetwork:
    """`shifts` maps (nurse, day) to her arc's place in `arcs`."""

    outlines: Sequence[Sequence[str]]
    arcs: list[Arc] = field(default_factory=list)
    shifts: dict[tuple[int, int], int] = field(default_factory=dict)

    def rows(self, flow: Sequence[int]) -> list[WeekLine]:
        rows = [list(codes) for codes in self.outlines]
        for (nurse, day), arc in self.shifts.items():
            rows[nurse][day] = EARLY if flow[arc] else LATE
        return [tuple(codes) for codes in rows]


def build_network(week: Week, outlines: Sequence[Sequence[str]]) -> ShiftNetwork:
    """The network for each nurse's week of codes, whose day shifts are yet to be split."""
    network = ShiftNetwork(outlines)
    for index, (nurse, codes) in enumerate(zip(week.staff, outlines, strict=True)):
        days = [day for day, code in enumerate(codes) if code in DAY_CODES]
        network.arcs += _mix_arcs(week, nurse, index, len(days))
        for day in days:
            costs = shift_costs(week, nurse, codes, day)
            least, most = int(LATE not in costs), int(EARLY in costs)
            cost = costs.get(EARLY, 0) - costs.get(LATE, 0)
            network.shifts[index, day] = len(network.arcs)
            network.arcs.append(Arc(index, (day, nurse.grade), least, most, cost))
    for day in range(7):
        network.arcs += _cover_arcs(week, [codes[day] in DAY_CODES for codes in outlines], day)
    network.arcs.append(Arc(SINK, SOURCE, 0, len(network.shifts)))
    return network


def _mix_arcs(week: Week, nurse: NurseWeek, index: int, shifts: int) -> Iterator[Arc]:
    return convex_arcs(
        SOURCE, index, shifts, lambda earlies: week.mix_cost(nurse, earlies, shifts - earlies)
    )


def _cover_arcs(week: Week, working: list[bool], day: int) -> Iterator[Arc]:
    """Earlies at each grade or higher meet their demand, and leave enough nurses for the lates."""
    grades = [nurse.grade for nurse, works in zip(week.staff, working, strict=True) if works]
    for grade in range(week.num_grades):
        least = week.demand[EARLY][grade][day]
        most = sum(hers <= grade for hers in grades) - week.demand[LATE][grade][day]
        yield Arc((day, grade), (day, grade + 1), least, most)

    def spare_cost(spare_earlies: int) -> int:
        return week.spare_cost(day, least + spare_earlies, len(grades) - least - spare_earlies)

    everyone = (day, week.num_grades)
    yield Arc(everyone, SINK, least, least)
    yield from convex_arcs(everyone, SINK, most - least, spare_cost)
