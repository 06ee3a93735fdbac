"""What either method's count must tell, and what keeps the ward's own nurses from a shift."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import NamedTuple, Protocol

from ward_model import wording
from ward_model.messages.message import Message, Text
from ward_model.messages.reasons import BankReasons, Obstacles
from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.roster.summary import Booking, CoverCount
from ward_model.rule_wording import step_text
from ward_model.rules.cells import Cause, bans_on, has_no_bans
from ward_model.ward.cycles import cycles_of, steps_on
from ward_model.ward.model import Ward
from ward_model.ward.rows import ShiftDemand

_ON_LEAVE = {"annual": Obstacles.LEAVE, "study": Obstacles.STUDY, "sick": Obstacles.SICK}


class Obstacle(NamedTuple):
    sentence: Obstacles
    wanted: str = ""  # by her `must` request


class Shortage(NamedTuple):
    """Too few can work on one date. It explains as many bank shifts as there are nurses missing."""

    key: object
    missing: int
    reason: Text


class Count(Protocol):
    """Stage 1's count of one week, or of a whole period."""

    ward: Ward
    roster: Roster
    busy: Message  # what nurses may be doing who have no obstacle

    def date_shortages(self, booking: Booking) -> list[Shortage]:
        """Those on its date that it helps with, the most telling first."""

    def overall_shortage(self, booking: Booking, tight: CoverCount | None) -> Message | None:
        """`tight` is the most demanding row of cover that would be short without the booking."""

    def rules_in_the_way(self, shifts: Sequence[str]) -> list[Message]: ...


def helps(ward: Ward, booking: Booking, row: ShiftDemand) -> bool:
    return booking.code in row.shifts_for(ward.grades, booking.grade, booking.groups)


def team_of(ward: Ward, roster: Roster, demand: ShiftDemand, day: date) -> list[Row]:
    """The rows of the ward's own nurses who count for that demand."""
    own = (row for row in roster.rows if not row.bank)
    return [row for row in own if summary.counts_for(ward, row, demand, day)]


def on_shifts(ward: Ward, shifts: Sequence[str]) -> Message | None:
    if len(shifts) == len(ward.code_table.worked):
        return None
    return BankReasons.ON_SHIFTS(shifts=wording.shift_names(ward, shifts))


def tight_message(ward: Ward, roster: Roster, cover: CoverCount, day: int) -> Message:
    team = team_of(ward, roster, cover.row, roster.dates[day])
    return BankReasons.TIGHT(
        day=roster.dates[day],
        needed=cover.needed[day],
        staff=wording.who_text(ward, cover.row),
        shifts=cover.shift,
        own=sum(
            row.shifts[day] in summary.shifts_counted(ward, row, cover.row, roster.dates[day])
            for row in team
        ),
    )


def tally(nurses: int, obstacles: Iterable[Obstacle]) -> Message:
    """Such as "of your 9, 2 are on leave and 1 must be off"."""
    causes = [
        {"count": count, "obstacle": sentence(count=count, wanted=wanted)}
        for (sentence, wanted), count in Counter(obstacles).most_common()
    ]
    if not causes:
        return BankReasons.ONLY(nurses=nurses) if nurses else BankReasons.NOBODY()
    if len(causes) == 1:
        return BankReasons.ONE_CAUSE(nurses=nurses, **causes[0])
    return BankReasons.CAUSES(nurses=nurses, causes=[BankReasons.CAUSE(**each) for each in causes])


def obstacle(
    ward: Ward, nurse_id: str, day: date, code: str, shifts: Collection[str]
) -> Obstacle | None:
    """Why she can work none of these shifts on the date, where her cell has this code."""
    nurse, code_table = ward.nurse_by_id[nurse_id], ward.code_table
    if code not in code_table.sick and ward.leave_on(nurse_id, day):
        code = ward.idle_code(nurse_id, day)
    if kind := code_table.kinds.get(code):
        return Obstacle(_ON_LEAVE[kind])
    if not nurse.employed_on(day):
        return Obstacle(Obstacles.NOT_ON_STAFF)
    for cause, codes, request in () if has_no_bans(ward, nurse) else bans_on(ward, nurse, day):
        if not codes.issuperset(shifts):
            continue
        if request and codes.issuperset(code_table.worked):
            return Obstacle(Obstacles.MUST_BE_OFF)
        if request:
            must = Obstacles.MUST_WORK if request.needs_shift else Obstacles.MUST_HAVE
            return Obstacle(must, wording.wanted(ward, request))
        if cause is Cause.WORKS:
            return Obstacle(Obstacles.NOT_CONTRACTED)
        if cause is Cause.NIGHT_BEFORE_LEAVE and ward.kind.has_own_shifts:
            return Obstacle(Obstacles.LEAVE_NEXT_DAY)
    for step in steps_on(ward, nurse, cycles_of(ward, nurse), day) if ward.cycles else ():
        if step.strength == "must" and code_table.resolve(step.word).isdisjoint(shifts):
            return Obstacle(Obstacles.BY_CYCLE, step_text(ward, step.word))
    return None
