"""`offduty study`: the paper's experiments again, on generated problems."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.compare import progress_bar, show_table
from offduty.cli.console import err, out, plain

if TYPE_CHECKING:
    from offduty.research.report.tables import ReportTable
    from offduty.research.results.comparison import Comparison

MOST_PROBLEMS = 1_000
YARDSTICK = "full GA"


def study(
    folder: Annotated[
        Path,
        typer.Option("--out", metavar="DIR", help="For the reports. Give it again to resume."),
    ],
    problems: Annotated[
        int, typer.Option(metavar="N", min=1, max=MOST_PROBLEMS, help="For each kind of cost.")
    ] = 52,
    runs: Annotated[int, typer.Option(metavar="N", help="Seeds for each variant.")] = 20,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Rerun the paper's experiments on synthetic problems, and test its findings."""
    from offduty.files.disk import write_folder
    from offduty.research.comparison import compare
    from offduty.research.report.markup import as_latex, as_markdown
    from offduty.research.study import EXPERIMENTS, VARIANTS, study_problems

    found = {}
    for number, (costs, names) in enumerate(EXPERIMENTS.items(), 1):
        err.print(f"Experiment {number} of {len(EXPERIMENTS)}: {costs} costs")
        with progress_bar() as progress:
            found[costs] = compare(
                study_problems(costs, problems),
                {name: VARIANTS[name] for name in names},
                runs=runs,
                jobs=jobs,
                scheduler=scheduler,
                out=folder / f"{costs}-costs",
                progress=progress,
            )
    tables = [*(_results_table(*pair) for pair in found.items()), *_findings_tables(found)]
    texts = {"study.md": as_markdown(tables, ()), "study.tex": as_latex(tables, ())}
    write_folder(folder, {name: text.encode() for name, text in texts.items()})
    for table in tables:
        show_table(table)
    for path in ("study.md", *(f"{costs}-costs/report.html" for costs in found)):
        out.print(f"Saved {plain(folder / path)}", soft_wrap=True)
    if any(row.fault for comparison in found.values() for row in comparison.runs):
        raise typer.Exit(1)


def _results_table(costs: str, comparison: Comparison) -> ReportTable:
    from offduty.research.report.tables import NOTHING, ReportTable, extent, notes, share

    heads = ["Variant", "Feasible", "Optimal", "Within 3", "Mean cost", "Mean gap"]
    heads += ["Never feasible", "Time"]
    rows = []
    for name, all_runs in comparison.summary.items():
        each = [comparison.by_instance[instance, name] for instance in comparison.references]
        counts = (all_runs.runs - all_runs.no_roster, all_runs.optimal, all_runs.within_3)
        means = (all_runs.mean_cost, all_runs.mean_gap)
        rows.append(
            [
                name,
                *(share(count, all_runs.runs) for count in counts),
                *(NOTHING if mean is None else f"{mean:.1f}" for mean in means),
                str(sum(one.no_roster == one.runs for one in each)),
                f"{all_runs.median_seconds / comparison.summary[YARDSTICK].median_seconds:.2f}",
            ]
        )
    caption = (
        f"Synthetic problems with {costs} costs: {extent(comparison)}. Shares are of all runs, and "
        "means are over the feasible ones. Within 3 is a cost at most 3 above the optimum. Never "
        f"feasible counts problems. Time is the median run's, over the {YARDSTICK}'s."
    )
    return ReportTable(" ".join([caption, *notes(comparison)]), heads, rows)


def _findings_tables(found: Mapping[str, Comparison]) -> list[ReportTable]:
    """One for each kind of cost. The last has the method."""
    from offduty.research.report.tables import ReportTable
    from offduty.research.results.paired_tests import LEVEL
    from offduty.research.study import findings

    rows: dict[str, list[list[str]]] = {costs: [] for costs in found}
    tested = findings({costs: comparison.runs for costs, comparison in found.items()})
    for finding in tested:
        claim, test = finding
        rows[claim.costs].append(
            [
                f'"{claim.first}" beats "{claim.second}" on {claim.measure}',
                f"{test.wins}-{test.ties}-{test.losses}",
                f"{test.effect:.2f}",
                "<0.001" if test.adjusted_p < 0.001 else f"{test.adjusted_p:.3f}",
                finding.verdict,
            ]
        )
    method = (
        "Two-sided Wilcoxon signed-rank tests, paired by problem, with Holm's correction over "
        f"all {len(tested)}, at a level of {LEVEL}. Problems are counted as won, tied and lost. "
        "Effect is the chance that a run of the first beats one of the second, with a draw as a "
        "half; for time it is the first's over the second's. On cost, a run without a roster "
        "loses to any with one."
    )
    heads = ["The paper finds that", "Problems", "Effect", "Holm p", "Here"]
    tables = [
        ReportTable(f"With {costs} costs.", heads, lines, words=(0, 4))
        for costs, lines in rows.items()
    ]
    return [*tables[:-1], tables[-1]._replace(caption=f"{tables[-1].caption} {method}")]
