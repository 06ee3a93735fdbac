"""What generated wards and problems share: their sizes, grades, contracts and night cover."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import NamedTuple

from offduty.research.generate.draws import Draws
from ward_model import limits
from ward_model.ranges import check_ranges

# (days, nights) a week, and how common each is. The first four are the paper's.
CONTRACTS = {
    (5, 4): 50,
    (4, 3): 15,
    (3, 3): 10,
    (3, 2): 10,
    (2, 2): 6,
    (4, 4): 3,
    (2, 1): 3,
    (1, 1): 3,
}
STRENGTHS = {1: 30, 2: 27, 3: 20, 4: 14, 5: 9}
NURSES_PER_NIGHT_POST = 8


class StaffMember(NamedTuple):
    """A nurse's grade, where 1 is the highest, and her contract."""

    grade: int
    days: int
    nights: int


def check_shape(nurses: int, grades: int, tightness: float, seed: int, tightest: float) -> None:
    check_ranges(
        SimpleNamespace(nurses=nurses, grades=grades, tightness=tightness, seed=seed),
        nurses=(1, limits.MAX_NURSES),
        grades=(1, limits.MAX_GRADES),
        tightness=(0, tightest),
        seed=(0, limits.MAX_SEED),
    )


def draw_staff(nurses: int, grades: int, draws: Draws) -> list[StaffMember]:
    """Nurses from the highest grade down. Lower grades are larger: 3 to 4 to 5 for three."""
    shares = [grade for grade in range(1, grades + 1) for _ in range(grade + 2)]
    return [
        StaffMember(
            shares[(2 * nurse + 1) * len(shares) // (2 * nurses)], *draws.weighted(CONTRACTS)
        )
        for nurse in range(nurses)
    ]


def night_posts(staff: Sequence[StaffMember], grade: int) -> int:
    """Nurses of this grade or higher that a night should have."""
    able = sum(member.grade <= grade for member in staff)
    return (able + NURSES_PER_NIGHT_POST // 2) // NURSES_PER_NIGHT_POST


def spread(shifts: int, order: Sequence[int]) -> list[int]:
    """Shifts dealt evenly over the week. The first days in `order` take the odd ones."""
    return [shifts // 7 + (order.index(day) < shifts % 7) for day in range(7)]
