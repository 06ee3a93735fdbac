"""A comparison's tables and notes as readers see them, before any format is chosen."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from offduty.research.results.comparison import Comparison
from offduty.research.results.paired_tests import LEVEL, PairedTest
from offduty.research.results.references import Reference
from offduty.research.results.summary import Summary, grouped
from ward_model.messages.formats import counted
from ward_model.messages.message import Message
from ward_model.messages.research import Caveats
from ward_model.solving.statistics import COUNTS

NOTHING = "-"


class ReportTable(NamedTuple):
    """The columns numbered in `words` hold text, and the rest hold figures."""

    caption: str
    heads: list[str]
    rows: list[list[str]]
    words: tuple[int, ...] = (0,)


def printable(text: str) -> str:
    """Users' text, with each character that cannot be shown spelt out."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def summary_table(comparison: Comparison) -> ReportTable:
    heads = ["Solver", "Runs", "No roster", "Optimal", "Within 3", "Own proof"]
    rows = [
        [
            printable(solver),
            f"{summary.runs:,}",
            f"{summary.no_roster:,}",
            *(share(n, summary.runs) for n in (summary.optimal, summary.within_3, summary.proved)),
            *_gaps_and_time(summary),
        ]
        for solver, summary in comparison.summary.items()
    ]
    caption = (
        f"{extent(comparison)}. Shares are of all runs. Gaps are over the runs with a roster. "
        "Within 3 is a cost at most 3 above the optimum. The relative gap is the gap over the "
        "run's cost."
    )
    return ReportTable(caption, [*heads, *_GAPS_AND_TIME], rows)


def best_known_tables(comparison: Comparison) -> list[ReportTable]:
    """One table where best known costs were given, and otherwise none."""
    rows = [
        [
            printable(solver),
            *(f"{count:,}" for count in (standing.runs, standing.no_roster)),
            *(share(count, standing.runs) for count in (standing.reached, standing.below)),
            *(_figure(gap, ".2%") for gap in (standing.mean_gap, standing.worst_gap)),
        ]
        for solver, standing in comparison.against_best_known.items()
    ]
    caption = (
        f"Against the best known costs of {counted(len(comparison.best_known), 'instance')}, which "
        "no solver was told. Reached includes below. Gaps are shares of the best known cost, over "
        "the runs with a roster."
    )
    heads = ["Solver", "Runs", "No roster", "Reached", "Below", "Mean gap", "Worst gap"]
    return [ReportTable(caption, heads, rows)] if rows else []


def work_tables(comparison: Comparison) -> list[ReportTable]:
    """What the runs did, and what found their rosters. A solver that does not say is left out."""
    work = comparison.work
    counts = [name for name in COUNTS if any(name in done.means for done in work.values())]
    means = [
        [printable(solver), *(_mean_count(done.means.get(name)) for name in counts)]
        for solver, done in work.items()
        if done.means
    ]
    finders = []
    for solver, (_, found_by, unbred) in work.items():
        runs = comparison.summary[solver].runs
        if shares := [f"{printable(part)} {share(n, runs)}" for part, n in found_by.items()]:
            early = NOTHING if unbred is None else share(unbred, runs)
            finders.append([printable(solver), early, ", ".join(shares)])
    tables = [
        ReportTable(
            "The mean work of a run, by the solver's own count. Starts are made without parents. "
            "Each solver has its own kind of generation, step and node.",
            ["Solver", *(COUNTS[name][1].capitalize() for name in counts)],
            means,
        ),
        ReportTable(
            "Shares are of all runs. Proved unbred is a proof of the optimum before any child "
            "was made.",
            ["Solver", "Proved unbred", "Best roster found by"],
            finders,
            words=(0, 2),
        ),
    ]
    return [table for table in tables if table.rows]


def instance_table(comparison: Comparison) -> ReportTable:
    heads = ["No.", "Instance", "Optimum", *(["Best known"] if comparison.best_known else [])]
    heads += ["Solver", "No roster", "Optimal", "Within 3", "Best cost"]
    rows, last = [], None
    folder = _shared_folder([*comparison.references])
    numbers = {name: str(number) for number, name in enumerate(comparison.references, 1)}
    for (instance, solver), summary in comparison.by_instance.items():
        reference = _reference(comparison.references[instance])
        opening = [numbers[instance], printable(instance.removeprefix(folder)), reference]
        if comparison.best_known:
            opening.append(_figure(comparison.best_known.get(instance), ","))
        rows.append(
            [
                *(opening if instance != last else [""] * len(opening)),
                printable(solver),
                *(f"{n:,}" for n in (summary.no_roster, summary.optimal, summary.within_3)),
                _figure(summary.best_cost, ","),
                *_gaps_and_time(summary),
            ]
        )
        last = instance
    caption = "Counts of runs, then gaps over the runs with a roster."
    caption += f" The instances are in {printable(folder)}" if folder else ""
    return ReportTable(caption, [*heads, *_GAPS_AND_TIME], rows, words=(1, heads.index("Solver")))


def test_tables(comparison: Comparison) -> list[ReportTable]:
    method = (
        "Two-sided Wilcoxon signed-rank tests, paired by instance. Holm's correction is over the "
        f"{len(comparison.tests)} tests of cost and time, at a level of {LEVEL}. Wins, ties and "
        "losses count instances."
    )
    measures = {
        "cost": (
            "Chance",
            "Cheaper",
            "Cost. Chance is how often a run of the first solver beats one of the second, with a "
            "draw as a half. A run without a roster loses to any with one.",
        ),
        "time": (
            "Ratio",
            "Quicker",
            "Time, whatever the result. Ratio is the geometric mean of the first solver's median "
            "time over the second's.",
        ),
    }
    tables = []
    for measure, (effect, verdict, caption) in measures.items():
        heads = ["First", "Second", "Wins", "Ties", "Losses", effect, "p", "Holm p", verdict]
        if rows := [_test_row(test) for test in comparison.tests if test.measure == measure]:
            tables.append(ReportTable(f"{caption} {method}", heads, rows, words=(0, 1, 8)))
    return tables


def failure_table(comparison: Comparison) -> ReportTable:
    """One row for each solver and reason."""
    failed = grouped((row for row in comparison.runs if row.fault), attrgetter("solver", "fault"))
    rows = [
        [solver, runs[0].status, f"{len(runs):,}", fault, f"{runs[0].instance}, {runs[0].seed}"]
        for (solver, fault), runs in failed.items()
    ]
    heads = ["Solver", "Status", "Runs", "Why", "First instance and seed"]
    caption = "Each counts as a run without a roster. failures.csv lists them all."
    return ReportTable(caption, heads, [[*map(printable, row)] for row in rows], words=(0, 1, 3, 4))


def extent(comparison: Comparison) -> str:
    seeds = next(iter(comparison.by_instance.values())).runs
    return f"{counted(len(comparison.references), 'instance')}, {counted(seeds, 'run')} on each"


def notes(comparison: Comparison) -> list[str]:
    """What must be said beside any table of these runs."""
    return [caveat.text for caveat in _caveats(comparison)]


def _caveats(comparison: Comparison) -> Iterator[Message]:
    known, references = comparison.best_known, comparison.references
    statuses = Counter(reference.status for reference in references.values())
    if statuses.keys() <= {"optimal"}:
        yield Caveats.ALL_PROVED()
    if statuses["bound"]:
        yield Caveats.UNPROVED(unproved=statuses["bound"], instances=len(references))
    if statuses["infeasible"]:
        yield Caveats.INFEASIBLE(instances=statuses["infeasible"])
    for solver, summary in comparison.summary.items():
        if summary.failed:
            yield Caveats.FAILED(solver=printable(solver), runs=summary.failed)
    if 0 < len(known) < len(references):
        yield Caveats.NO_BEST_KNOWN(instances=len(references) - len(known))
    for name, cost in known.items():
        best, bound = references[name].best, references[name].bound
        if best is not None and best < cost:
            yield Caveats.BELOW_BEST_KNOWN(instance=printable(name), cost=best, known=cost)
        if bound is None or bound > cost:
            yield Caveats.BEST_KNOWN_REFUTED(instance=printable(name), known=cost)
    if comparison.unreadable:
        yield Caveats.UNREADABLE(instances=len(comparison.unreadable))


def share(count: int, total: int) -> str:
    """Never 100% unless it is all, or 0% unless it is none."""
    if count in (0, total):
        return f"{count / total:.0%}"
    return f"{min(max(count / total, 0.001), 0.999):.1%}"


_GAPS_AND_TIME = ["Mean gap", "Worst gap", "Mean rel. gap", "Median time (s)"]


def _gaps_and_time(summary: Summary) -> list[str]:
    return [
        _figure(summary.mean_gap, ",.2f"),
        _figure(summary.worst_gap, ","),
        _figure(summary.mean_relative_gap, ".2%"),
        _three_figures(summary.median_seconds),
    ]


def _shared_folder(names: list[str]) -> str:
    folders = (names[0][: slash.end()] for slash in re.finditer(r"[/\\](?=.)", names[0]))
    shared = (folder for folder in folders if all(name.startswith(folder) for name in names))
    return max(shared, default="")


def _figure(value: float | None, form: str) -> str:
    return NOTHING if value is None else format(value, form)


def _mean_count(mean: float | None) -> str:
    """A count that only a few runs had is not rounded to 0."""
    if mean and mean < 100:
        return f"{mean:.1f}" if mean >= 0.1 else f"{mean:.1g}"
    return _figure(mean, ",.0f")


def _three_figures(value: float) -> str:
    places = 2 - math.floor(math.log10(value)) if value > 0 else 0
    return f"{value:,.{min(max(places, 0), 6)}f}"


def _reference(reference: Reference) -> str:
    if reference.status == "bound":
        return f"unproved, \u2265 {reference.bound:,}"
    return "no roster exists" if reference.bound is None else f"{reference.bound:,}"


def _test_row(test: PairedTest) -> list[str]:
    return [
        printable(test.first),
        printable(test.second),
        *map(str, (test.wins, test.ties, test.losses)),
        f"{test.effect:.3f}" if test.measure == "cost" else _three_figures(test.effect),
        *("<0.001" if p < 0.001 else f"{p:.3f}" for p in (test.p, test.adjusted_p)),
        "not shown" if test.better is None else printable(test.better),
    ]
