"""Who works with whom. Only the ward's own nurses count, on either side."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from ward_model import wording
from ward_model.checker.breach import Breach
from ward_model.messages.breaches import Breaches, Findings
from ward_model.messages.message import Message, Named
from ward_model.messages.scheduling import Notes
from ward_model.roster.model import Roster
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import PairRule


def pair_breaches(ward: Ward, roster: Roster, dates: Iterable[date]) -> Iterator[Breach]:
    rules = [rule for rule in ward.pairs if rule.is_hard]
    for day in dates if rules else ():
        on_duty = defaultdict[str, list[Nurse]](list)
        for row in roster.rows:
            code = row.shifts[(day - roster.start).days]
            if not row.bank and code in ward.code_table.worked:
                on_duty[code].append(ward.nurse_by_id[row.nurse])
        for code, nurses in on_duty.items():
            name = ward.code_table.names[code]
            doing = Findings.WORKS(shift=Named(code, name), day=day)
            nurses.sort(key=lambda nurse: nurse.id)
            for rule in (rule for rule in rules if rule.holds_on(day)):
                for nurse, finding in _findings(ward, rule, nurses, day, doing):
                    message = Breaches.OF_NURSE(nurse=nurse, finding=finding)
                    yield Breach("pair", message.text, nurse.id, day, name)


def _findings(
    ward: Ward, rule: PairRule, on_duty: list[Nurse], day: date, doing: Message
) -> Iterator[tuple[Nurse, Message]]:
    subjects = [nurse for nurse in on_duty if ward.takes_in(rule, nurse, day)]
    partners = [nurse for nurse in on_duty if subjects and ward.takes_in(rule.others, nurse, day)]
    for place, nurse in enumerate(subjects):
        beside = [other for other in partners if other is not nurse]
        if rule.together:
            if not beside:
                who = rule.together
                others = Named((who.grade, who.group, who.nurse), wording.others_text(ward, who))
                yield nurse, Findings.WITHOUT(doing=doing, others=others)
            continue
        # Where each of two is to be apart from the other, only the first is named.
        named = subjects[:place] if nurse in partners else []
        if beside := [other for other in beside if other not in named]:
            names = Notes.LISTED(items=[Notes.NURSE(nurse=other) for other in beside])
            others = Named(tuple(other.id for other in beside), names)
            yield nurse, Findings.NOT_APART(doing=doing, others=others)
