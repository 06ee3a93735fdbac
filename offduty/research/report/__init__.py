"""Writes a comparison's files."""

import base64
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from offduty.files.disk import write_folder
from offduty.research.report import tables
from offduty.research.report.markup import as_csv, as_latex, as_markdown
from offduty.research.report.settings import SETTINGS
from offduty.research.results.comparison import Comparison
from offduty.research.results.curves import Curves
from offduty.research.results.paired_tests import PairedTest
from offduty.research.results.summary import Standing, Summary, grouped, standing
from ward_model.solving.statistics import Statistics

RUN_COLUMNS = ("instance", "solver", "seed", "status", "cost", "bound", "optimum", "gap", "seconds")
REFERENCE_COLUMNS = ("reference_status", "reference", "reference_from")
OUTPUTS = (
    "report.html",
    SETTINGS,
    *(f"{name}.csv" for name in ("runs", "summary", "instances", "tests", "failures")),
    *(f"summary.{suffix}" for suffix in ("md", "tex")),
    *(f"{name}.svg" for name in ("outcomes", "gaps", "time-to-target", "convergence")),
)
BEST_KNOWN_OUTPUTS = ("best-known.csv", "best-known.svg")
ALL_OUTPUTS = (*OUTPUTS, *BEST_KNOWN_OUTPUTS)
MOST_FAILURES_SHOWN = 30


def write_report(
    folder: Path, comparison: Comparison, curves: Mapping[str, Curves], settings: Mapping[str, Any]
) -> None:
    """All the files or none, so that the folder never holds parts of two reports."""
    from offduty.files.templates import templates_of
    from offduty.research.report.plots import draw_all

    figures = draw_all(comparison, curves)
    summary, notes = tables.summary_table(comparison), tables.notes(comparison)
    best_known, work = tables.best_known_tables(comparison), tables.work_tables(comparison)
    tests, failures = tables.test_tables(comparison), tables.failure_table(comparison)
    printed = [summary, *best_known, *work, *tests]
    templates = templates_of(__package__)
    templates.filters["printable"] = tables.printable
    page = templates.get_template("report.html").render(
        extent=tables.extent(comparison),
        notes=notes,
        summary=summary,
        best_known=best_known,
        work=work,
        tests=tests,
        instances=tables.instance_table(comparison),
        failures=failures._replace(rows=failures.rows[:MOST_FAILURES_SHOWN]),
        figures={name: base64.b64encode(svg.encode()).decode() for name, svg in figures.items()},
        settings=settings,
    )
    texts = {
        **_csv_files(comparison),
        **{f"{name}.svg": svg for name, svg in figures.items()},
        "summary.md": as_markdown(printed, notes),
        "summary.tex": as_latex(printed, notes),
        SETTINGS: json.dumps(settings, indent=1) + "\n",
        "report.html": page,
    }
    names = ALL_OUTPUTS if comparison.best_known else OUTPUTS
    write_folder(folder, {name: texts[name].encode(errors="backslashreplace") for name in names})
    for name in ALL_OUTPUTS[len(names) :]:
        with suppress(OSError):
            (folder / name).unlink()


def _csv_files(comparison: Comparison) -> dict[str, str]:
    references, known = comparison.references, comparison.best_known
    unproved = sum(reference.status == "bound" for reference in references.values())
    return {
        "runs.csv": as_csv(
            (*RUN_COLUMNS, *Statistics._fields),
            (
                [*(getattr(row, name) for name in RUN_COLUMNS), *did]
                for row, did in zip(comparison.runs, comparison.statistics, strict=True)
            ),
        ),
        "summary.csv": as_csv(
            ("solver", "instances", "unproved_instances", *Summary._fields),
            (
                (name, len(references), unproved, *totals)
                for name, totals in comparison.summary.items()
            ),
        ),
        "instances.csv": as_csv(
            ("instance", *REFERENCE_COLUMNS, "solver", *Summary._fields),
            (
                (name, *references[name][:2], references[name].source, solver, *summary)
                for (name, solver), summary in comparison.by_instance.items()
            ),
        ),
        "best-known.csv": as_csv(
            ("instance", "best_known", "solver", *Standing._fields),
            (
                (name, known[name], solver, *standing(rows, known))
                for (name, solver), rows in grouped(comparison.runs, lambda row: row[:2]).items()
                if name in known
            ),
        ),
        "tests.csv": as_csv(PairedTest._fields, comparison.tests),
        "failures.csv": as_csv(
            ("instance", "solver", "seed", "status", "fault"),
            [(name, None, None, "unreadable", why) for name, why in comparison.unreadable.items()]
            + [(*row[:4], row.fault) for row in comparison.runs if row.fault],
        ),
    }
