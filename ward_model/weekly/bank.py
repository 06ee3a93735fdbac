"""Bank nurses: the weeks that they may work, and bank shifts packed into such weeks."""

from collections.abc import Iterable, Iterator, Sequence

from ward_model.rules.weekly_contract import Load
from ward_model.shifts import OFF, WORKED
from ward_model.weekly.matcher import FRESH, RestRules, may_follow
from ward_model.weekly.patterns import Diary, legal_patterns, load_of, pattern_of
from ward_model.weekly.week import Codes, NurseWeek, Week

BankShift = tuple[int, str, int]  # day, code, grade
BankWeek = tuple[int, Codes]  # a grade, and seven codes


def bank_week(grade: int, load: Load, rules: RestRules) -> NurseWeek:
    """A bank nurse, who will work any legal pattern with this load."""
    patterns = legal_patterns(Diary((load,)), FRESH, rules)
    return NurseWeek("", grade, dict.fromkeys(patterns, 0), bank=True)


def bank_nurses(weeks: Iterable[BankWeek], rules: RestRules) -> list[NurseWeek]:
    return [bank_week(grade, load_of(pattern_of(codes)), rules) for grade, codes in weeks]


def into_weeks(shifts: Iterable[BankShift], rules: RestRules) -> list[BankWeek]:
    """Give each shift to the first bank nurse who may work it, or to a new one."""
    weeks: list[BankWeek] = []
    previous, first = None, 0
    for shift in sorted(shifts):
        day, code, grade = shift
        first = first + 1 if shift == previous else 0  # those before have refused its twin
        for index, (own, codes) in enumerate([*weeks[first:], (grade, (OFF,) * 7)], first):
            if (own, codes[day]) != (grade, OFF):
                continue
            longer = (*codes[:day], code, *codes[day + 1 :])
            if 0 in load_of(pattern_of(longer)) and may_follow((), longer, rules):
                weeks[index : index + 1] = [(grade, longer)]
                previous, first = shift, index
                break
    return weeks


def missing_shifts(week: Week, rows: Sequence[Codes]) -> Iterator[BankShift]:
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
