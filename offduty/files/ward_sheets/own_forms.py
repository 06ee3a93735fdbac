"""The forms for a ward's own shifts, codes, holidays, limits and sequences, and for its demand."""

from collections.abc import Mapping, Sequence

from offduty.files.spreadsheets.form import Column, DropDown, Form, Value
from offduty.files.ward_formats.words import CLEARED
from offduty.files.ward_sheets import headings
from offduty.files.ward_sheets.columns import (
    DATE_WIDTH,
    GRADES,
    STRENGTHS,
    grade_column,
    joined,
    nurse_column,
    nurse_list,
    width,
)
from ward_model.shifts import LEAVE_CODES, SHIFT_CODES, WEEKDAYS
from ward_model.ward.codes import OFF_WORD, WORK_WORD
from ward_model.ward.model import DatedDemand, Demand, Ward
from ward_model.ward.rows import HOURS, WEEKENDS, ShiftDemand, WardRow

_STRENGTH = Column(
    "Strength", 10, "number", "must, which blank is too, or 1 (slight) to 5 (strong)."
)


def shifts_form(ward: Ward) -> Form:
    columns = [
        Column("Code", 10, hint="What the roster shows, such as LD."),
        Column("Name", width((x.name for x in ward.shifts), 20)),
        Column("Start", 10, "time", "A shift belongs to the date on which it starts."),
        Column("End", 10, "time", "A shift that is under way at 03:00 is a night."),
        Column("Hours", 8, "number", "Paid hours. Blank is all from the start to the end."),
        Column("Ends next day", 15, hint="Optional: yes for a shift of over 24 hours."),
    ]
    answers = {True: "yes", False: "no", None: None}
    rows = [
        (x.code, x.name, x.start, x.end, x.hours, answers[x.ends_next_day]) for x in ward.shifts
    ]
    return Form(headings.SHIFTS.title, columns, rows, [DropDown(5, ("yes", "no"))])


def changes_form(ward: Ward, names: Mapping[str, str]) -> Form:
    same = "Blank leaves it as it was."
    columns = [
        nurse_column(names.values()),
        Column("From", DATE_WIDTH, "date", "The first day of the new contract."),
        grade_column(ward, f"The new grade. {same}"),
        Column("Groups", 22, hint=f"All the groups from then, or {CLEARED} for none. {same}"),
        Column("Works", 12, hint=f"The only shifts from then, or {CLEARED} for any. {same}"),
        *([Column("Hours", 8, "number", f"The new hours a week. {same}")] if ward.shifts else []),
    ]

    def listed(words: Sequence[str] | None) -> Value:
        return None if words is None else joined(words) or CLEARED

    rows = [
        (names[nurse.id], x.starts, x.grade, listed(x.groups), listed(x.works), x.hours)[
            : len(columns)
        ]
        for nurse in ward.nurses
        for x in nurse.changes
    ]
    return Form(headings.CHANGES.title, columns, rows, [nurse_list(ward), DropDown(2, GRADES)])


def demand_form(ward: Ward, names: Mapping[str, str], in_full: bool) -> Form:
    """A weekly ward's days run from its start, and it has the later columns only `in_full`."""
    first = 0 if ward.shifts else ward.start.weekday()
    days = [(first + offset) % 7 for offset in range(7)]
    hint = "The least nurses on these shifts, every week."
    columns = [
        Column("Shifts" if ward.shifts else "Shift", 10, hint="One or several, as in E, LD."),
        grade_column(ward, "The counts include the nurses of higher grades.", "Grade or higher"),
        *(Column(WEEKDAYS[day][:3], 6, "number", hint) for day in days),
        Column("On date", DATE_WIDTH, "date", "For one day only. Leave the weekdays blank."),
        Column("Count", 8, "number", "Replaces the usual count on that date."),
        Column("Most", 10, "number", "Optional: the most nurses. One number, or 7 from Monday."),
        *_who_columns(ward, names)[1:],
    ]
    rows: list[list[Value]] = []
    for row in ward.demand:
        if isinstance(row, DatedDemand):
            rows.append([row.shift, row.grade, *[None] * 7, row.date, row.count, *[None] * 4])
        elif isinstance(row, Demand):
            rows.append([row.shift, row.grade, *row.counts, *[None] * 6])
        else:
            rows.append(_demand_row(ward, row, days) + _who(row, names)[1:])
    shifts = ward.code_table.worked if ward.shifts else tuple(SHIFT_CODES)
    drop_downs = [DropDown(0, shifts, strict=not in_full), DropDown(1, GRADES)]
    if not in_full:
        return Form(headings.DEMAND.title, columns[:11], [x[:11] for x in rows], drop_downs)
    # A period ward's group is as telling as its grade, and so stands beside that.
    order = [0, 1, 12, *range(2, 9), 11, 14, 9, 10, 13] if ward.shifts else list(range(15))
    drop_downs += [
        nurse_list(ward, order.index(13)),
        DropDown(order.index(14), STRENGTHS, strict=False),
    ]
    shown = [[row[column] for column in order] for row in rows]
    return Form(headings.DEMAND.title, [columns[x] for x in order], shown, drop_downs)


def _demand_row(ward: Ward, row: ShiftDemand, days: list[int]) -> list[Value]:
    counts, most = row.week("counts"), row.week("most")
    weekly: list[Value] = [counts[day] if counts and not row.date else None for day in days]
    dated = counts[ward.demand_weekday(row.date)] if counts and row.date else None
    cap = most[0] if len(set(most)) == 1 else joined(most)
    return [joined(row.shifts), row.grade, *weekly, row.date, dated, cap]


def limits_form(ward: Ward, names: Mapping[str, str]) -> Form:
    columns = [
        Column("Count", 14, hint="Codes, as in N or E, L. Or work, off, hours or weekends."),
        Column("Per", 10, hint="period, week (Monday to Sunday) or month (of the calendar)."),
        Column("Least", 8, "number", "It shrinks with leave, and with a cut week or month."),
        Column("Most", 8, "number"),
        *_who_columns(ward, names),
    ]
    rows = [[joined(x.count), x.per, x.least, x.most, *_who(x, names)] for x in ward.limits]
    counted = (*ward.code_table.worked, WORK_WORD, OFF_WORD, HOURS, WEEKENDS)
    lists = [DropDown(0, counted, strict=False), DropDown(1, ("period", "week", "month"))]
    return Form(headings.LIMITS.title, columns, rows, [*lists, *_who_lists(ward, 4)])


def sequences_form(ward: Ward, names: Mapping[str, str]) -> Form:
    rows = [[joined(x.avoid), *_who(x, names)] for x in ward.sequences]
    hint = "Dates in a row, as in N, off, E/L. Each is a code, work or off."
    columns = [
        Column("Avoid", width((x[0] for x in rows), 26), hint=hint),
        *_who_columns(ward, names),
    ]
    return Form(headings.SEQUENCES.title, columns, rows, _who_lists(ward, 1))


def codes_form(ward: Ward) -> Form:
    columns = [
        Column("Code", 12, hint="A code of your own, such as MAT."),
        Column("Means", 12, hint="annual, study or sick. Or the code of which it is a spelling."),
        Column("Name", width((x.name for x in ward.codes), 26), hint="Optional, for the key."),
    ]
    means = DropDown(1, (*LEAVE_CODES, *ward.code_table.worked, OFF_WORD), strict=False)
    rows = [(x.code, x.means, x.name or None) for x in ward.codes]
    return Form(headings.CODES.title, columns, rows, [means])


def holidays_form(ward: Ward) -> Form:
    columns = [Column("Date", DATE_WIDTH, "date", "It takes Sunday's demand.")]
    return Form(headings.HOLIDAYS.title, columns, [(day,) for day in ward.holidays])


def _who_columns(ward: Ward, names: Mapping[str, str]) -> list[Column]:
    return [
        grade_column(ward, "Optional: only this grade and those above it.", "Grade or higher"),
        Column("Group", width(ward.groups, 14), hint="Optional: only the nurses in this group."),
        nurse_column(names.values(), "Optional: only this nurse.", 14),
        _STRENGTH,
    ]


def _who_lists(ward: Ward, first: int) -> list[DropDown]:
    strengths = DropDown(first + 3, STRENGTHS, strict=False)
    return [DropDown(first, GRADES), nurse_list(ward, first + 2), strengths]


def _who(row: WardRow, names: Mapping[str, str]) -> list[Value]:
    return [row.grade, row.group, row.nurse and names[row.nurse], row.strength]
