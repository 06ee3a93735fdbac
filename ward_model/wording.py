"""The phrases that the terminal, the workbook and the pages share."""

from collections.abc import Sequence

from ward_model.roster import Roster
from ward_model.shifts import CODE_NAMES, OFF, WEEKDAYS, counted, date_name, day_name
from ward_model.summary import Wish
from ward_model.ward import Nurse, Request, Ward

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


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def nurse_name(nurse: Nurse) -> str:
    """Her name and, where it differs, her id: two nurses may share a name."""
    return f"{nurse.name} ({nurse.id})" if nurse.name not in ("", nurse.id) else nurse.id


def shift_counts(days: int, nights: int, day: str = "day") -> str:
    """Such as "5 days", "4 nights" or "2 days and 2 nights"."""
    parts = [counted(count, noun) for count, noun in ((days, day), (nights, "night")) if count]
    return " and ".join(parts) or "no shifts"


def contract(nurse: Nurse) -> str:
    """Such as "5 days or 4 nights"."""
    weeks = [(nurse.days, 0), (0, nurse.nights), *nurse.mixed]
    return " or ".join(shift_counts(*week) for week in weeks if any(week)) or shift_counts(0, 0)


def grade_or_higher(ward: Ward, grade: str) -> str:
    if grade == ward.grades[-1]:
        return "any grade"
    return grade if grade == ward.grades[0] else f"{grade} or higher"


def request_text(request: Request) -> str:
    """Such as "an early on Sat 9 Jan" or "the day off every Wednesday"."""
    when = request.when
    day = f"every {WEEKDAYS[when]}" if isinstance(when, int) else f"on {day_name(when)}"
    return f"{WANTS[request.want]} {day}"


def unmet_text(ward: Ward, wish: Wish) -> str:
    """Such as "Nurse 01 asked for the day off on Sat 9 Jan (strength 3), and has a late"."""
    nurse = ward.nurse_by_id[wish.request.nurse]
    name = "off" if wish.code == OFF else CODE_NAMES.get(wish.code, wish.code)
    return (
        f"{nurse.name or nurse.id} asked for {WANTS[wish.request.want]} on {day_name(wish.date)} "
        f"(strength {wish.request.strength}), and has {WANTS.get(name, name)}"
    )


def period(roster: Roster) -> str:
    return f"{date_name(roster.week_start)} to {date_name(roster.dates[-1])}"


def verdict(roster: Roster) -> str:
    """Whether the roster is proved best, in plain words."""
    if roster.cost is None:
        return "This roster was changed after it was made, so it is not proved best."
    scope = "" if roster.weeks == 1 else " Each week is judged given the weeks before it."
    if roster.status == "optimal":
        return (
            "Proved best: with this cover, no other choice of days and nights suits the staff "
            f"better (cost {roster.cost}).{scope}"
        )
    floor = "" if roster.bound is None else f", and no roster can cost less than {roster.bound}"
    return f"Not proved best: its cost is {roster.cost}{floor}.{scope}"
