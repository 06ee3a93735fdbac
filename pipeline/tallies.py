"""What keeps the ward's own nurses from a shift, counted up for the reasons of either method."""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import date

from ward_model.messages.formats import listed
from ward_model.rules.cells import NIGHT_BEFORE_LEAVE, WORKS, bans_on, has_no_bans
from ward_model.ward.model import Ward
from ward_model.wording import wanted


def tally(nurses: int, causes: Iterable[str]) -> str:
    """Such as "of your 9, 2 are on leave and 1 must be off"."""
    if not nurses:
        return "the ward has none of its own"
    counts = Counter(causes).most_common()
    if not counts:
        return f"you have only {nurses}"
    parts = [f"{n} {cause.replace('are ', 'is ', n == 1)}" for cause, n in counts]
    if len(parts) == 1:
        return parts[0].replace(" ", f" of your {nurses} ", 1)
    return f"of your {nurses}, {listed(parts)}"


def obstacle(ward: Ward, nurse: str, day: date, code: str, shifts: Collection[str]) -> str | None:
    """Why she can work none of these shifts on the date, where her cell has this code."""
    own, leave = ward.nurse_by_id[nurse], ward.leave_on(nurse, day)
    kind = (
        "sick"
        if code in ward.code_table.sick
        else leave.kind
        if leave
        else ward.code_table.kinds.get(code)
    )
    if kind:
        return {"sick": "are off sick", "study": "are on a study day"}.get(kind, "are on leave")
    if not own.employed_on(day):
        return "are not on the staff that day"
    for rule, codes, request in () if has_no_bans(ward, own) else bans_on(ward, own, day):
        if not codes.issuperset(shifts):
            continue
        if request and codes.issuperset(ward.code_table.worked):
            return "must be off"
        if request:
            return f"must {'work' if request.needs_shift else 'have'} {wanted(ward, request)}"
        if rule == WORKS:
            return "are not contracted for it"
        if rule == NIGHT_BEFORE_LEAVE and not ward.code_table.weekly:
            return "are on leave the next day"
    return None
