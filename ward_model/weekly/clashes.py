"""Why a nurse has no legal week: the requests and the rules that are at fault, and no others."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ward_model import wording
from ward_model.errors import Fault
from ward_model.messages.formats import day_name
from ward_model.rules.cells import NIGHT_BEFORE_LEAVE, WORKS, ban_words
from ward_model.rules.rest import DAY_AFTER_NIGHT
from ward_model.shifts import EARLY, LATE, NIGHT, dates_from
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.weekly.legality import diary_of, musts_of, workable
from ward_model.weekly.matcher import FRESH, RestRules, rest_of, stretch_after
from ward_model.weekly.patterns import Diary


class _Case(NamedTuple):
    """A nurse's week, with whatever has been found blameless left out."""

    ward: Ward
    nurse: Nurse
    start: date
    earlier: Sequence[str]
    rules: RestRules
    waived: frozenset[Request | str] = frozenset()

    @property
    def is_legal(self) -> bool:
        return workable(stretch_after(self.earlier, self.rules), (self.diary(),), self.rules)

    def diary(self) -> Diary:
        return diary_of(self.ward, self.nurse, self.start, self.waived)


def must_faults(ward: Ward, start: date | None = None) -> list[Fault]:
    """A fault for each nurse who has no legal week, even with a fresh start."""
    start = start or ward.week_start
    return [
        clash(ward, nurse, start)
        for nurse in ward.nurses
        if not workable(FRESH, (diary_of(ward, nurse, start),), rest_of(ward))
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
    case = _Case(ward, nurse, start, earlier, rest_of(ward))

    def needed(without: _Case) -> bool:
        nonlocal case
        if not (legal := without.is_legal):
            case = without
        return legal

    join = needed(case._replace(earlier=()))
    musts = dict.fromkeys(musts_of(ward, nurse, start))
    culprits = [x for x in musts if needed(case._replace(waived=case.waived | {x}))]
    broken = []
    for words in dict.fromkeys(x.words for x in case.rules.clauses if x.words != DAY_AFTER_NIGHT):
        if needed(
            case._replace(rules=RestRules(x for x in case.rules.clauses if x.words != words))
        ):
            broken.append(words)
    for rule in (NIGHT_BEFORE_LEAVE, WORKS):
        if needed(case._replace(waived=case.waived | {rule})):
            broken.append(ban_words(ward, nurse, rule))
    if not broken and _day_follows_night(case):
        broken.append(DAY_AFTER_NIGHT)

    owed = case.diary().owed
    facts = [f"She owes {' or '.join(wording.shift_counts(*load) for load in owed)}."]
    if away := [day for day in dates_from(start, 8) if ward.leave_on(nurse.id, day)]:
        facts.append(f"She has leave on {', '.join(map(day_name, away))}.")
    if join:
        facts.append(f"Her week before ends {' '.join(earlier[-7:])}.")
    if culprits:
        named = (wording.request_text(ward, x) + f" ({x.place})" * bool(x.place) for x in culprits)
        facts.append(f"She cannot have {'all of these: ' * (len(culprits) > 1)}{'; '.join(named)}.")
    return " ".join(facts + broken), culprits


def _day_follows_night(case: _Case) -> bool:
    """Whether her contract and diary would leave her a week, if any code could follow any."""
    diary = case.diary()
    loads = {(0, 0)}
    for allowed in diary.allowed:
        steps = {(code in (EARLY, LATE), code == NIGHT) for code in allowed}
        loads = {(days + day, nights + night) for days, nights in loads for day, night in steps}
    return not loads.isdisjoint(diary.owed)
