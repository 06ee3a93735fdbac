"""The phrases that the terminal, the workbook and the pages share."""

from collections.abc import Iterable

from ward_model.messages.formats import (
    counted,
    date_name,
    day_name,
    figure,
    hours_text,
    with_article,
)
from ward_model.messages.message import Message, Text, Voice
from ward_model.messages.scheduling import Notes, Verdicts
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking, CoverCount, Wish
from ward_model.shifts import OFF, WEEKDAYS
from ward_model.ward.codes import OFF_WORD, WORK_WORD
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.ward.posts import JointDemand, posts_in
from ward_model.ward.rows import ShiftDemand, Who

WANTS = {
    "off": "the day off",
    "early": "an early",
    "late": "a late",
    "day": "a day shift",
    "night": "a night",
    "no early": "no early",
    "no late": "no late",
    "no day": "no day shift",
    "no night": "no night",
}


nurse_name = Voice().nurse


def shift_counts(days: int, nights: int, day: str = "day") -> str:
    """Such as "5 days", "4 nights" or "2 days and 2 nights"."""
    parts = [counted(count, noun) for count, noun in ((days, day), (nights, "night")) if count]
    return " and ".join(parts) or "no shifts"


def loads_text(loads: Iterable[tuple[int, int]]) -> str:
    """Such as "5 days or 4 nights"."""
    return " or ".join(shift_counts(*load) for load in loads) or shift_counts(0, 0)


def contract(ward: Ward, nurse: Nurse) -> str:
    """Such as "5 days or 4 nights", or "37.5 hours"."""
    if ward.kind.counts_hours:
        return "as needed" if nurse.hours is None else hours_text(nurse.hours)
    return loads_text(filter(any, [(nurse.days, 0), (0, nurse.nights), *nurse.mixed]))


def grade_or_higher(ward: Ward, grade: str) -> str:
    if grade == ward.grades[-1]:
        return "any grade"
    return grade if grade == ward.grades[0] else f"{grade} or higher"


def who_text(ward: Ward, who: Who) -> Text:
    """Such as "any grade", "In charge", "Senior, In charge" or "any grade, as Triage"."""
    if isinstance(who, JointDemand):
        return Notes.ONE_EACH(posts=posts_in(who)).text
    parts = [who.group, Notes.NURSE(nurse=ward.nurse_by_id[who.nurse]) if who.nurse else None]
    if (who.grade or ward.grades[-1]) != ward.grades[-1] or not any(parts):
        parts.insert(0, grade_or_higher(ward, who.grade or ward.grades[-1]))
    if isinstance(who, ShiftDemand) and who.post:
        parts = [*(part for part in parts if part != who.post), Notes.AS_POST(post=who.post)]
    return Notes.STAFF(parts=list(filter(None, parts))).text


def others_text(ward: Ward, who: Who) -> Message:
    """The other side of a pair, such as "Nurse 09" or "a colleague (Preceptor)"."""
    if who.nurse:
        return Notes.NURSE(nurse=ward.nurse_by_id[who.nurse])
    return Notes.COLLEAGUE(staff=who_text(ward, who))


def cover_who(ward: Ward, cover: CoverCount) -> str:
    return who_text(ward, cover.row) + ("" if cover.row.is_hard else " (preferred)")


def role_text(booking: Booking) -> str:
    """What to ask the bank for, such as "Staff nurse, In charge"."""
    return ", ".join([booking.grade, *booking.groups])


def work_unit(ward: Ward) -> str:
    return "hour" if ward.kind.counts_hours else "shift"


def work_text(ward: Ward, amount: float, adjectives: str = "") -> str:
    """Such as "23 hours" or, on a weekly ward, "3 shifts"."""
    return f"{figure(amount)} {adjectives}{work_unit(ward)}{'' if amount == 1 else 's'}"


def bank_text(ward: Ward, amount: float, more: str = "") -> str:
    """Such as "23 bank hours". A weekly ward counts bank shifts."""
    return work_text(ward, amount, f"{more}bank ")


def shift_names(ward: Ward, words: Iterable[str], joint: str = "or") -> str:
    """Such as "early or long day"."""
    codes, names = ward.code_table.resolve(*words), ward.code_table.names
    return f" {joint} ".join(names[code] for code in ward.code_table.shifts if code in codes)


def wanted(ward: Ward, request: Request) -> str:
    """Such as "an early", "no night" or "the day off or a long day"."""
    if request.word:
        return WANTS[request.word]
    if request.avoid:
        names = ward.code_table.names | {OFF_WORD: "day off", WORK_WORD: "shift"}
        return "no " + " or ".join(names[word] for word in request.want)
    plain = {OFF_WORD: WANTS["off"], WORK_WORD: "a shift"}
    return " or ".join(
        plain.get(word) or with_article(ward.code_table.names[word]) for word in request.want
    )


def request_text(ward: Ward, request: Request) -> str:
    """Such as "an early on Sat 9 Jan" or "the day off every Wednesday"."""
    when = request.when
    day = f"every {WEEKDAYS[when]}" if isinstance(when, int) else f"on {day_name(when)}"
    ends = (("from", request.first), ("until", request.last))
    span = (f"{word} {day_name(end)}" for word, end in ends if end)
    return " ".join([wanted(ward, request), day, *span])


def unmet_text(ward: Ward, wish: Wish) -> str:
    """Such as "Nurse 01 asked for the day off on Sat 9 Jan (strength 3), and has a late"."""
    nurse, name = (
        ward.nurse_by_id[wish.request.nurse],
        ward.code_table.names.get(wish.code, wish.code),
    )
    has = with_article(name) if wish.code in ward.code_table.shifts else name
    return (
        f"{nurse.name or nurse.id} asked for {wanted(ward, wish.request)} on {day_name(wish.date)} "
        f"(strength {wish.request.strength}), and has {WANTS['off'] if wish.code == OFF else has}"
    )


def period(roster: Roster) -> str:
    return f"{date_name(roster.week_start)} to {date_name(roster.dates[-1])}"


def verdict(roster: Roster, *, figures: bool = True) -> Text:
    """What is proved of the roster, in plain words, with or without its cost's `figures`."""
    cost, bound, by_period = roster.cost, roster.bound, roster.method == "period"
    if cost is None:
        return Verdicts.NO_CLAIM().text
    with_bank = Verdicts.WITH_BANK() if roster.bank_shifts else None
    given = with_bank if by_period else Verdicts.WITH_COVER()
    if cost == bound:
        claim = (Verdicts.BEST_ROSTER if by_period else Verdicts.BEST_DAYS)(
            given=given,
            than=Verdicts.THAN(cost=cost) if figures else None,
        )
    elif not figures:
        claim = Verdicts.MAY_COST_LESS()
    else:
        sentence = Verdicts.COSTS if bound is None else Verdicts.COSTS_AT_LEAST
        claim = sentence(cost=cost, bound=bound, given=given)
    if by_period:
        return Verdicts.OF_PERIOD(bank=_bank_verdict(roster), claim=claim).text
    return (Verdicts.OF_WEEKS(claim=claim) if roster.weeks > 1 else claim).text


def _bank_verdict(roster: Roster) -> Message:
    hours, bound = roster.bank_hours, roster.bank_bound
    amount, unit = (roster.bank_shifts, "shifts") if hours is None else (hours, "hours")
    if not roster.bank_shifts:
        return Verdicts.NO_BANK()
    if bound is not None and bound >= amount:
        return Verdicts.FEWEST_BANK(amount=amount, unit=unit)
    floor = Verdicts.BANK_FLOOR(bound=bound) if bound else None
    return Verdicts.BANK_UNPROVED(amount=amount, unit=unit, floor=floor)
