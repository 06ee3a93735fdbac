"""Who could take one open shift, and why each of the others cannot."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pipeline.checks import refuse_faulty
from pipeline.repair.absences import with_absences
from pipeline.repair.agreements import CONTRACT_RULES
from pipeline.repair.situation import Post, Situation, Way
from ward_model import wording
from ward_model.checker import Breach, refuse_misfit, row_breaches
from ward_model.errors import InputError, suggestion
from ward_model.messages.formats import date_name, day_name
from ward_model.roster.additions import Change
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF
from ward_model.ward.demand import Need
from ward_model.ward.model import Ward

PLAINEST = ("works", "must", "leave", "overlap", "day_after_night")  # reasons, which come first


@dataclass(frozen=True)
class Candidate:
    """With `changes`, she can take the shift and break no rule. Otherwise `reasons` say why not,
    the plainest first.

    `as_overtime` marks a nurse whom only her contract stops.
    """

    nurse: str
    changes: Sequence[Change] = ()
    reasons: Sequence[str] = ()
    as_overtime: bool = False

    @property
    def can(self) -> bool:
        return bool(self.changes)


def candidates(ward: Ward, roster: Roster, date: datetime.date, shift: str) -> list[Candidate]:
    """Rank the ward's nurses for one shift, each with nobody else moved. It calls no solver.

    Args:
        date, shift: the open shift, by its code. Where its cover is short of a grade or a group,
            only those who have that can take it.

    Returns:
        Every nurse. First come those who can: the least disturbed, and then whoever owes the most
        hours. Next are those who could as overtime, and then the rest.

    Raises:
        InputError: for a date or a shift that the roster does not have.
    """
    refuse_faulty(ward)
    refuse_misfit(ward, roster)
    if date not in roster.dates:
        runs = f"which runs from {wording.period(roster)}"
        raise InputError(f"{date_name(date)} is outside the roster, {runs}. Check the date.")
    if shift not in ward.code_table.shifts:
        raise InputError(
            f'The ward has no shift "{shift}". {suggestion(shift, ward.code_table.worked)}'
        )
    roster = with_absences(ward, roster, [], roster.dates[-1] + datetime.timedelta(1))
    situation, day = Situation(ward, roster, date, Need.as_met), (date - roster.start).days
    short = [
        post._replace(need=need)
        for need, post in zip(situation.horizon.needs, situation.posts, strict=False)
        if need.row.is_hard and shift in need.row.shifts and post.on_duty[day] < need.least[day]
    ]
    rows, ranked = {row.nurse: row for row in roster.rows if not row.bank}, []
    for place, nurse in enumerate(situation.horizon.nurses):
        found, way = _candidate(situation, place, rows[nurse.id], shift, short)
        owed = hours_of(ward, roster, rows[nurse.id]).owed if ward.shifts else None
        rank = (not way, not found.as_overtime, way.price if way else 0)
        ranked.append(((*rank, -(owed or 0) * (found.can or found.as_overtime)), found))
    return [found for _, found in sorted(ranked, key=lambda x: x[0])]


def _candidate(
    situation: Situation, place: int, row: Row, shift: str, short: Sequence[Post]
) -> tuple[Candidate, Way | None]:
    if obstacle := _obstacle(situation, place, row, shift, short):
        return Candidate(row.nurse, reasons=[obstacle]), None
    if way := situation.way_to(place, situation.first, shift):
        return Candidate(row.nurse, way.changes), way
    broken = _would_break(situation, row, shift)
    name = wording.nurse_name(situation.horizon.nurses[place])
    reasons = [f"With it she{x.message.removeprefix(name)}" for x in broken]
    as_overtime = bool(broken) and all(x.rule in CONTRACT_RULES for x in broken)
    if as_overtime:
        reasons[0] += " No other shift of hers can be spared."
    if not broken:
        tomorrow = row.shifts[situation.first + 1 :][:1]
        is_before_leave = (
            shift in situation.ward.code_table.nights
            and {*tomorrow} & situation.ward.code_table.kinds.keys()
        )
        reasons.append(
            "It would run into a day on which she is away."
            if is_before_leave
            else "Her row holds sickness, a note or an agreed breach, which a repair leaves alone."
        )
    return Candidate(row.nurse, reasons=reasons, as_overtime=as_overtime), None


def _obstacle(
    situation: Situation, place: int, row: Row, shift: str, short: Sequence[Post]
) -> str | None:
    """What rules her out before any of her own rules is looked at."""
    ward, day, nurse = situation.ward, situation.first, situation.horizon.nurses[place]
    date, own = situation.roster.dates[day], row.shifts[day]
    away = own if own in ward.code_table.kinds else ward.idle_code(nurse.id, date)
    if own == shift:
        return "She is on it already."
    if away != OFF:
        return f"She is away on {day_name(date)} ({ward.code_table.names[away]})."
    if not nurse.employed_on(date):
        return wording.away_text(nurse, None)
    # Where more are missing in all than of a grade, anybody fills one of the other places.
    worst = [x for x in short if x.missing(day) == max(y.missing(day) for y in short)]
    if lacking := [x for x in worst if place not in x.teams[day] or own in x.need.row.shifts]:
        if place in lacking[0].teams[day]:
            return f"Her {ward.code_table.names[own]} counts for that cover already."
        return f"The shift needs {wording.who_text(ward, lacking[0].need.row)}."
    if situation.can_spare(place, day, shift):
        return None
    if not situation.can_spare(place, day):
        return f"Her own shift ({ward.code_table.names[own]}) would then be short."
    return "The shift has the most of her grade or group that it may."


def _would_break(situation: Situation, row: Row, shift: str) -> list[Breach]:
    ward, roster, day = situation.ward, situation.roster, situation.first
    taken = replace(row, shifts=(*row.shifts[:day], shift, *row.shifts[day + 1 :]))
    before = set(row_breaches(ward, roster, row))
    broken = (x for x in row_breaches(ward, roster, taken) if x not in before)
    return sorted(
        broken,
        key=lambda x: (x.rule not in PLAINEST, x.rule in CONTRACT_RULES, x.rule == "sequence"),
    )
