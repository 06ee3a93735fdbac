"""Between solutions and rosters: leave shown in its codes, and bank shifts put in rows."""

from dataclasses import replace

from pipeline.period.bank_rows import with_bank_shifts
from pipeline.period.model import Solution
from pipeline.sickness import typed_days
from stage1_knapsack.bank_pool import BankShift
from ward_model.problems.period.terms import OFF
from ward_model.roster.hours import nights_lost, planned_line, with_plan_remembered
from ward_model.roster.model import Roster, Row, roster_for
from ward_model.rules.contracts import hours_range
from ward_model.rules.cover import Role
from ward_model.rules.horizon import Horizon
from ward_model.ward.model import Nurse, Ward


def horizon_of(ward: Ward, roster: Roster) -> Horizon:
    """The roster's dates and history, with the leave and sickness that only it shows."""
    cells = roster.own_cells()
    typed = {cell: cells[cell] for cell in typed_days(ward, roster, *ward.code_table.kinds)}
    horizon = Horizon(ward, roster.start, roster.days, roster.history, typed)
    if not ward.kind.counts_hours:
        return horizon
    rows = {row.nurse: row for row in roster.rows if not row.bank}
    absences = {}
    for nurse, row in rows.items():
        plan = planned_line(ward, roster, row)
        for date in nights_lost(ward, nurse, roster.dates, plan):
            # Its hours count, so no shift takes its place.
            typed.setdefault((nurse, roster.dates[date]), OFF)
            absences[nurse, roster.dates[date]] = plan[date]
        marked = (date for date, code in enumerate(row.shifts) if code in ward.code_table.kinds)
        for date in {*marked, *ward.leave_dates(nurse, roster.dates)}:
            day = roster.dates[date]
            is_away = (nurse, day) in typed or ward.leave_on(nurse, day)
            if is_away and plan[date] not in ward.code_table.kinds:
                absences[nurse, day] = plan[date]
    horizon = replace(horizon, typed=typed, absences=absences)

    def is_outside_range(nurse: Nurse) -> bool:
        """Whether the roster already leaves her hours where only `check` allows them."""
        worked = sum(ward.code_table.ticks.get(code, 0) for code in rows[nurse.id].shifts)
        _, least, most = hours_range(horizon, nurse)
        return not least <= worked <= most

    carrying = (
        contract
        for contract in horizon.nurses
        if contract.id in rows and horizon.has_hours_from_before(contract)
    )
    return replace(
        horizon,
        excused=frozenset(contract.id for contract in carrying if is_outside_range(contract)),
    )


def solution_of(horizon: Horizon, roster: Roster) -> Solution:
    shifts = horizon.ward.code_table.shifts
    own = {row.nurse: row.shifts for row in roster.rows if not row.bank}
    rows = [
        [code if code in shifts else OFF for code in own.get(nurse.id, [OFF] * horizon.days)]
        for nurse in horizon.nurses
    ]
    bank = [
        BankShift(date, code, Role(row.grade, row.groups))
        for row in roster.rows
        if row.bank
        for date, code in enumerate(row.shifts)
        if code in shifts
    ]
    return Solution(rows, bank)


def roster_of(horizon: Horizon, solution: Solution) -> Roster:
    rows = [
        Row(
            nurse.id,
            nurse.on(horizon.start).grade,
            tuple(
                idle if code == OFF else code
                for code, idle in zip(row, horizon.idle(nurse), strict=True)
            ),
        )
        for nurse, row in zip(horizon.nurses, solution.rows, strict=True)
    ]
    rows = with_bank_shifts(horizon, rows, solution.bank)
    roster = roster_for(
        horizon.ward, horizon.start, horizon.days, rows, history=horizon.history, method="period"
    )
    return with_plan_remembered(horizon.ward, roster)
