"""Optimality gaps, in the terminal and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from offduty.cli.console import out, progress_line
from offduty.cli.layout import heading, table
from pipeline.gap import Gap, WeekGap, measure_gap
from pipeline.stages.week import SolvedWeek
from ward_model.messages.formats import day_name, figure
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.wording import work_unit

if TYPE_CHECKING:
    from pipeline.gap import PeriodGap
    from pipeline.period.model import PeriodModel
    from pipeline.period.search import PeriodResult

TITLES = {"cbc": "CBC", "cpsat": "CP-SAT"}
COUNTERS = {"knapsack": "knapsack", "exact": "exact model"}
SPLITTERS = {"flow": "NetworkX flow", "exact": "exact model", "whole-week": "whole-week"}


def gaps_of(weeks: Sequence[SolvedWeek], deadline: Deadline = NEVER) -> list[WeekGap]:
    gaps = []
    with progress_line("Gaps measured") as progress:
        for done, week in enumerate(weeks):
            progress(done, len(weeks))
            gaps.append(measure_gap(week, deadline.share(1 / (len(weeks) - done))))
    return gaps


def show_gaps(gaps: Sequence[WeekGap]) -> None:
    heading("What did the work")
    stages = table("Week of", "1: bank shifts", "2: days or nights", "3: earlies and lates")
    for gap in gaps:
        stages.add_row(
            day_name(gap.start), COUNTERS[gap.counted_by], gap.solver, SPLITTERS[gap.split_by]
        )
    out.print(stages)

    exact = TITLES[gaps[0].exact_solver]
    heading(f"Optimality gap of stage 2 (days or nights), against {exact}")
    if gaps[0].exact_solver != "cbc":
        out.print(f"CBC cannot start on this machine, so {exact} stands in for it.")
    stage2 = table("Week of", "Solver", "Cost", "Optimum", "Gap", "Seconds", f"{exact} seconds")
    for gap in gaps:
        seconds = (f"{gap.seconds:.3f}", f"{gap.exact_seconds:.3f}")
        stage2.add_row(day_name(gap.start), gap.solver, *_cells(gap.stage2), *seconds)
    out.print(stage2)
    if all(gap.stage2.most == 0 for gap in gaps):
        out.print(f"{exact} proves that no choice of days and nights is better.")
    elif any(gap.solver == "whole-week" for gap in gaps):
        out.print(
            f"{exact}'s model does not forbid quick returns, so its optimum may be no roster."
        )

    heading("What three stages lose: stages 2 and 3, against a whole-week model on CP-SAT")
    whole = table("Week of", "Cost", "Optimum", "Gap")
    for gap in gaps:
        whole.add_row(day_name(gap.start), *_cells(gap.whole_week))
    out.print(whole)


def gap_document(gap: WeekGap) -> dict[str, object]:
    """`optimum` and `gap` are null without a proof, and `cbc_seconds` where CBC did not run."""
    return {
        "week_start": gap.start,
        "solver": gap.solver,
        "counted_by": gap.counted_by,
        "split_by": gap.split_by,
        **_fields(gap.stage2),
        "seconds": gap.seconds,
        "exact_solver": gap.exact_solver,
        "exact_seconds": gap.exact_seconds,
        "cbc_seconds": gap.exact_seconds if gap.exact_solver == "cbc" else None,
        "whole_week": _fields(gap.whole_week),
    }


def show_period_gap(model: PeriodModel, period_result: PeriodResult, gap: PeriodGap) -> None:
    exact = TITLES[gap.exact_solver]
    unit = f"{work_unit(model.horizon.ward)}s"
    heading(
        f"Optimality gap of {period_result.solver}, against {exact} ({gap.exact_seconds:.1f} s)"
    )
    gaps = table("", "Roster", "Its own bound", f"{exact}'s optimum", "Gap")
    ours, *theirs = _cells(gap.bank, model.measure)
    gaps.add_row(f"Bank {unit}", ours, figure(model.measure(period_result.bank_bound)), *theirs)
    ours, *theirs = _cells(gap.cost)
    gaps.add_row("Cost, with these bank shifts", ours, figure(period_result.bound), *theirs)
    out.print(gaps)
    if gap.bank.most == gap.cost.most == 0:
        out.print(f"{exact} proves that no roster has fewer bank {unit}, or costs less with these.")
    elif gap.bank.optimum is None or gap.cost.optimum is None:
        out.print(f"A range is what {exact} had not settled when its time ended.")


def period_gap_document(
    model: PeriodModel, period_result: PeriodResult, gap: PeriodGap
) -> dict[str, object]:
    return {
        "start": model.horizon.start,
        "solver": period_result.solver,
        **_fields(gap.cost),
        "exact_solver": gap.exact_solver,
        "exact_seconds": gap.exact_seconds,
        "bank": _fields(gap.bank, model.measure),
    }


def _fields(gap: Gap, measure: Callable[[int], float] = int) -> dict[str, object]:
    proved = gap.optimum is not None
    return {
        "cost": measure(gap.cost),
        "optimum": measure(gap.best) if proved else None,
        "gap": measure(gap.most) if proved else None,
        "best": measure(gap.best),
        "bound": measure(gap.bound),
    }


def _cells(gap: Gap, measure: Callable[[int], float] = int) -> tuple[str, str, str]:
    figures = (gap.cost, gap.bound, gap.best, gap.cost - gap.best, gap.most)
    cost, bound, best, least, most = map(figure, map(measure, figures))
    if gap.optimum is None:
        return cost, f"{bound} to {best}", f"{least} to {most}"
    return cost, best, most
