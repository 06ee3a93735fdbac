"""Why a nurse has no legal week: the requests and the rules that are at fault, and no others."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ward_model import wording
from ward_model.errors import Fault
from ward_model.legality import days_away, diary_of, musts_of, workable
from ward_model.patterns import Diary
from ward_model.rest import RestRules, Stretch, overlapping, stretch_after
from ward_model.shifts import CODE_NAMES, EARLY, GRANTING, LATE, NIGHT, dates_from, day_name
from ward_model.ward import Nurse, Request, Ward

NO_LIMIT = 99  # days in a row


class _Case(NamedTuple):
    """A nurse's week, with whatever has been found blameless left out."""

    ward: Ward
    nurse: Nurse
    start: date
    earlier: Sequence[str]
    rules: RestRules
    waived: frozenset[Request] = frozenset()
    nights_before_leave: bool = False

    @property
    def is_legal(self) -> bool:
        return workable(stretch_after(self.earlier, self.rules), (self.diary(),), self.rules)

    def diary(self) -> Diary:
        diary = diary_of(self.ward, self.nurse, self.start, self.waived)
        if not self.nights_before_leave:
            return diary
        allowed = list(diary.allowed)
        for index, away in enumerate(days_away(self.ward, self.nurse, self.start)):
            requests = self.ward.requests_on(self.nurse.id, dates_from(self.start, 7)[index])
            musts = (x for x in requests if x.strength == "must" and x not in self.waived)
            if not away and all(NIGHT in GRANTING[x.want] for x in musts):
                allowed[index] |= {NIGHT}
        return diary._replace(allowed=tuple(allowed))


def must_faults(ward: Ward, start: date | None = None) -> list[Fault]:
    """A fault for each nurse who has no legal week, even with a fresh start."""
    start = start or ward.week_start
    return [
        clash(ward, nurse, start)
        for nurse in ward.nurses
        if not workable(Stretch(), (diary_of(ward, nurse, start),), ward.rest)
    ]


def clash(ward: Ward, nurse: Nurse, start: date, earlier: Sequence[str] = ()) -> Fault:
    """The fault for a nurse who has no legal week."""
    facts, culprits = clash_facts(ward, nurse, start, earlier)
    opening = f"{wording.nurse_name(nurse)} has no legal week from {day_name(start)}."
    if not culprits:
        return Fault(nurse.place, f"{opening} {facts} Change her contract, leave or the rules.")
    cure = "Remove a must request, or give it a strength instead."
    return Fault(culprits[0].place, f"{opening} {facts} {cure}")


def clash_facts(
    ward: Ward, nurse: Nurse, start: date, earlier: Sequence[str]
) -> tuple[str, list[Request]]:
    """Why she has no legal week, with a set of `must` requests that cannot all hold.

    Each thing is left out in turn, and stays out if she still has no legal week without it.
    """
    case = _Case(ward, nurse, start, earlier, ward.rest)

    def needed(without: _Case) -> bool:
        nonlocal case
        if not (legal := without.is_legal):
            case = without
        return legal

    join = needed(case._replace(earlier=()))
    musts = dict.fromkeys(musts_of(ward, nurse, start))
    culprits = [x for x in musts if needed(case._replace(waived=case.waived | {x}))]
    broken = []
    for name, lifted in (
        ("days_off_after_nights", 0),
        ("max_consecutive_nights", None),
        ("max_consecutive_days", NO_LIMIT),
    ):
        if needed(case._replace(rules=case.rules._replace(**{name: lifted}))):  # type: ignore[arg-type]
            broken.append(f"The rules have {name} = {getattr(ward.rules, name)}.")
    for pair in sorted(case.rules.banned):
        if needed(case._replace(rules=case.rules._replace(banned=case.rules.banned - {pair}))):
            broken.append(_ban_text(ward, pair))
    if needed(case._replace(nights_before_leave=True)):
        broken.append("Nobody works the night before a day of leave.")
    if not broken and _day_follows_night(case):
        broken.append("No day shift or study day follows a night.")

    owed = case.diary().owed
    facts = [f"She owes {' or '.join(wording.shift_counts(*load) for load in owed)}."]
    if away := [day for day in dates_from(start, 8) if ward.leave_on(nurse.id, day)]:
        facts.append(f"She has leave on {', '.join(map(day_name, away))}.")
    if join:
        facts.append(f"Her week before ends {' '.join(earlier[-7:])}.")
    if culprits:
        named = (wording.request_text(x) + f" ({x.place})" * bool(x.place) for x in culprits)
        facts.append(f"She cannot have {'all of these: ' * (len(culprits) > 1)}{'; '.join(named)}.")
    return " ".join(facts + broken), culprits


def _ban_text(ward: Ward, pair: tuple[str, str]) -> str:
    if pair == (LATE, EARLY) and pair not in overlapping(ward.times):
        return "The rules have quick_returns = forbid."
    first, second = (CODE_NAMES[code] for code in pair)
    return f"By the ward's shift times, the {first} overlaps the next day's {second}."


def _day_follows_night(case: _Case) -> bool:
    """Whether her contract and diary would leave her a week, if any code could follow any."""
    diary = case.diary()
    loads = {(0, 0)}
    for allowed in diary.allowed:
        steps = {(code in (EARLY, LATE), code == NIGHT) for code in allowed}
        loads = {(days + day, nights + night) for days, nights in loads for day, night in steps}
    return not loads.isdisjoint(diary.owed)
