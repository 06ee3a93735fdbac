"""Optimality gaps, in the terminal and as JSON."""

from collections.abc import Sequence

from offduty.cli.console import out, progress_line
from offduty.cli.roster_view import heading, table
from pipeline.gap import Gap, WeekGap, measure_gap
from pipeline.week import SolvedWeek
from ward_model.deadline import NEVER, Deadline
from ward_model.shifts import day_name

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
    for x in gaps:
        stages.add_row(day_name(x.start), COUNTERS[x.counted_by], x.solver, SPLITTERS[x.split_by])
    out.print(stages)

    exact = TITLES[gaps[0].exact_solver]
    heading(f"Optimality gap of stage 2 (days or nights), against {exact}")
    if gaps[0].exact_solver != "cbc":
        out.print(f"CBC cannot start on this machine, so {exact} stands in for it.")
    stage2 = table("Week of", "Solver", "Cost", "Optimum", "Gap", "Seconds", f"{exact} seconds")
    for x in gaps:
        seconds = (f"{x.seconds:.3f}", f"{x.exact_seconds:.3f}")
        stage2.add_row(day_name(x.start), x.solver, *_cells(x.stage2), *seconds)
    out.print(stage2)
    if all(x.stage2.most == 0 for x in gaps):
        out.print(f"{exact} proves that no choice of days and nights is better.")
    elif any(x.solver == "whole-week" for x in gaps):
        out.print(
            f"{exact}'s model does not forbid quick returns, so its optimum may be no roster."
        )

    heading("What three stages lose: stages 2 and 3, against a whole-week model on CP-SAT")
    whole = table("Week of", "Cost", "Optimum", "Gap")
    for x in gaps:
        whole.add_row(day_name(x.start), *_cells(x.whole_week))
    out.print(whole)


def gap_document(gap: WeekGap) -> dict[str, object]:
    """`optimum` and `gap` are null without a proof, and `cbc_seconds` where CBC did not run."""

    def fields(of: Gap) -> dict[str, object]:
        proved = None if of.optimum is None else of.most
        return {
            "cost": of.cost,
            "optimum": of.optimum,
            "gap": proved,
            "best": of.best,
            "bound": of.bound,
        }

    return {
        "week_start": gap.start,
        "solver": gap.solver,
        "counted_by": gap.counted_by,
        "split_by": gap.split_by,
        **fields(gap.stage2),
        "seconds": gap.seconds,
        "exact_solver": gap.exact_solver,
        "exact_seconds": gap.exact_seconds,
        "cbc_seconds": gap.exact_seconds if gap.exact_solver == "cbc" else None,
        "whole_week": fields(gap.whole_week),
    }


def _cells(gap: Gap) -> tuple[str, str, str]:
    if gap.optimum is None:
        return str(gap.cost), f"{gap.bound} to {gap.best}", f"{gap.cost - gap.best} to {gap.most}"
    return str(gap.cost), str(gap.optimum), str(gap.most)
