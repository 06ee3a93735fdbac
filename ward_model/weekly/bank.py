"""Bank nurses: the weeks that they may work, and bank shifts packed into such weeks."""

from collections.abc import Iterable, Iterator, Sequence

from ward_model.roster.model import Row
from ward_model.rules.bank_rows import Block, packed
from ward_model.rules.cover import Role
from ward_model.rules.weekly_contract import Load
from ward_model.shifts import WORKED
from ward_model.weekly.matcher import FRESH, RestRules, may_follow
from ward_model.weekly.patterns import Diary, legal_patterns, load_of, pattern_of
from ward_model.weekly.week import NurseWeek, Week, WeekLine

BankSlot = tuple[int, str, int]  # day, code, grade
BankWeek = tuple[int, WeekLine]  # a grade, and seven codes


def bank_week(grade: int, load: Load, rules: RestRules) -> NurseWeek:
    """A bank nurse, who will work any legal pattern with this load."""
    patterns = legal_patterns(Diary((load,)), FRESH, rules)
    return NurseWeek("", grade, dict.fromkeys(patterns, 0), bank=True)


def bank_nurses(weeks: Iterable[BankWeek], rules: RestRules) -> list[NurseWeek]:
    return [bank_week(grade, load_of(pattern_of(codes)), rules) for grade, codes in weeks]


def into_weeks(shifts: Iterable[BankSlot], rules: RestRules) -> list[BankWeek]:
    """A bank nurse's week has days alone, or nights alone."""

    def may_work(_: Row, line: Sequence[str], shift: Block) -> bool:
        return 0 in load_of(pattern_of(line)) and may_follow((), line, rules)

    blocks = (Block(Role(str(grade)), day, (code,)) for day, code, grade in sorted(shifts))
    return [(int(row.grade), row.shifts) for row in packed(blocks, may_work, 7)]


def missing_shifts(week: Week, rows: Sequence[WeekLine]) -> Iterator[BankSlot]:
    """The bank shifts that make up these rows' cover, each at the lowest grade that serves."""
    for code in WORKED:
        for day in range(7):
            by_grade = [0] * week.num_grades
            for nurse, codes in zip(week.staff, rows, strict=True):
                by_grade[nurse.grade] += codes[day] == code
            on_duty = 0
            for grade, own in enumerate(by_grade):
                missing = max(week.demand[code][grade][day] - on_duty - own, 0)
                on_duty += own + missing
                yield from [(day, code, grade)] * missing
