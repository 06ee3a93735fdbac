"""The two kinds of ward, and what differs between them."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class WardKind:
    """Code reads the trait that it depends on, and asks for the kind only where none does."""

    name: str
    has_own_shifts: bool  # or else the early, the late and the night, which the three stages know
    counts_hours: bool  # in contracts, leave and bank work. Or else they are in shifts
    step: int  # days. A roster's length, and its distance from the ward's start, are multiples
    usual_days: int  # in a roster
    usual_rest: float | None  # hours between shifts
    study_is_work: bool  # whether a study day counts in a run, and may not follow a night


WEEKLY = WardKind(
    "weekly",
    has_own_shifts=False,
    counts_hours=False,
    step=7,
    usual_days=7,
    usual_rest=None,
    study_is_work=True,
)
PERIOD = WardKind(
    "period",
    has_own_shifts=True,
    counts_hours=True,
    step=1,
    usual_days=28,
    usual_rest=11,
    study_is_work=False,
)
