"""The figures, as SVG. None relies on colour: shade, hatching, dashes and marks say it too."""

import io
import math
import textwrap
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import attrgetter
from statistics import median
from typing import Any

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter, PercentFormatter

from offduty.research.report.tables import printable, share
from offduty.research.results.comparison import Comparison
from offduty.research.results.curves import STEPS_A_DECADE, TIMES, Curves, Distribution
from offduty.research.results.references import RunRecord
from offduty.research.results.summary import grouped, relative_gap
from offduty.research.running.runs import NEAR

WIDTH = 7.0  # inches: a journal's full text width
MOST_BARS = 150  # instances, past which Figure 1 has no room between its bars
MOST_TICKS = 12  # instances, past which only some are numbered

# Okabe and Ito's colours, less the yellow. The three lengths share no factor, so no look recurs.
COLOURS = ("#0072B2", "#D55E00", "#000000", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("-", (0, (5, 2)), (0, (1, 1.3)), (0, (6, 1.5, 1, 1.5)))
MARKS = "os^Dv<>PXh*"
SHADES = ("#08213f", "#1f5fa0", "#5fa0d0", "#a9cde6", "#dceaf5", "#ffffff")
NO_ROSTER: dict[str, Any] = {"facecolor": "#fbe3d2", "edgecolor": "#a84300", "hatch": "/////"}
STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "offduty",
    "text.parse_math": False,
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e3e3e3",
    "legend.frameon": False,
    "hatch.linewidth": 0.6,
    "patch.linewidth": 0.5,
}


def draw_all(comparison: Comparison, curves: Mapping[str, Curves]) -> dict[str, str]:
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the viewer's fonts draw the text
        figures = {
            "outcomes": _svg(_outcomes(comparison)),
            "gaps": _svg(_gaps(comparison)),
            "time-to-target": _svg(_time_to_target(curves)),
            "convergence": _svg(_convergence(curves, _origin(comparison))),
        }
        if comparison.best_known:
            figures["best-known"] = _svg(_best_known(comparison, curves))
        return figures


def _outcomes(comparison: Comparison) -> Figure:
    """The paper's Figure 1, with a panel for each solver."""
    names, solvers = list(comparison.references), list(comparison.summary)
    columns = 1 if len(solvers) <= 4 or len(names) > 60 else 2
    figure, panels = _panels(solvers, columns, 1.45)
    bars: dict[str, dict[str, Any]] = {
        "within_3": {"facecolor": SHADES[3], "edgecolor": SHADES[1], "label": "Within 3"},
        "optimal": {"facecolor": SHADES[0], "edgecolor": SHADES[0], "label": "Optimal"},
        "no_roster": {**NO_ROSTER, "label": "No roster"},
    }
    half, outline = (0.36, 0.5) if len(names) <= MOST_BARS else (0.5, 0)
    if not outline:  # hatching is lost in bars this thin
        bars["no_roster"] |= {"facecolor": COLOURS[1], "hatch": None}
    sides = (np.arange(1, len(names) + 1)[:, None] + [-half, half]).ravel()
    for solver, axes in zip(solvers, panels, strict=True):
        summaries = [comparison.by_instance[name, solver] for name in names]
        for field, look in bars.items():
            heights = np.zeros(len(sides) - 1)  # one outline for all bars, with nothing between
            heights[::2] = [getattr(summary, field) for summary in summaries]
            sign = -1 if field == "no_roster" else 1
            axes.stairs(sign * heights, sides, fill=True, linewidth=outline, **look)
        runs = summaries[0].runs
        axes.axhline(0, color="black", linewidth=0.8)
        margin = max(0.8, (7 - len(names)) / 2)
        axes.set(xlim=(1 - margin, len(names) + margin), ylim=(-runs * 1.05, runs * 1.05))
        axes.set_yticks([-runs, 0, runs], [str(runs), "0", str(runs)])
        axes.grid(axis="y")
        if len(names) <= MOST_TICKS:
            axes.set_xticks(range(1, len(names) + 1))
        else:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    _label(panels, columns, "Instance", "Runs")
    near, optimal, none = panels[0].patches
    figure.legend(handles=[optimal, near, none], loc="outside upper right", ncols=3)
    return figure


def _gaps(comparison: Comparison) -> Figure:
    solvers = grouped(comparison.runs, lambda row: row.solver)
    lines = max(_name(solver, 34).count("\n") + 1 for solver in solvers)
    figure = _figure(1.9 + (0.26 + 0.17 * lines) * len(solvers))
    absolute, relative = figure.subplots(2)
    labels = ["0", f"1 to {NEAR}", f"{NEAR + 1} to 10", "11 to 30", "31 to 100", "Over 100"]
    _stack(absolute, solvers, lambda row: row.gap, [0, NEAR, 10, 30, 100], labels)
    labels = ["0", "To 1%", "To 5%", "To 20%", "To 50%", "Over 50%"]
    _stack(relative, solvers, lambda row: row.relative_gap, [0, 0.01, 0.05, 0.2, 0.5], labels)
    absolute.set_title(f"Gap from the {_origin(comparison)}", pad=20)
    relative.set_title("Relative gap", pad=20)
    relative.set_xlabel("Share of all runs")
    return figure


def _stack(
    axes: Axes,
    solvers: Mapping[str, Sequence[RunRecord]],
    gap_of: Callable[[RunRecord], float | None],
    tops: Sequence[float],
    labels: Sequence[str],
) -> None:
    looks = [*({"facecolor": shade, "edgecolor": SHADES[0]} for shade in SHADES), NO_ROSTER]
    for line, rows in enumerate(solvers.values()):
        gaps = map(gap_of, rows)
        counts = Counter(
            len(SHADES) if gap is None else sum(gap > top for top in tops) for gap in gaps
        )
        left = 0.0
        for kind, count in sorted(counts.items()):
            width = count / len(rows)
            axes.barh(line, width, 0.72, left, **looks[kind])
            if width >= 0.06:
                ink = "white" if kind < 2 else "black"
                behind = {"facecolor": looks[kind]["facecolor"], "linewidth": 0, "pad": 1}
                text = f"{width:.0%}" if width < 0.99 else share(count, len(rows))
                place = (left + width / 2, line)
                axes.text(*place, text, color=ink, size=7.5, ha="center", va="center", bbox=behind)
            left += width
    axes.set_yticks(range(len(solvers)), [_name(solver, 34) for solver in solvers])
    axes.set(xlim=(0, 1.003), ylim=(len(solvers) - 0.5, -0.5))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(
        [Patch(**look) for look in looks],
        [*labels, "No roster"],
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=len(looks),
        fontsize=7.5,
        borderaxespad=0,
        handlelength=1.2,
        handletextpad=0.4,
        columnspacing=0.9,
    )


def _time_to_target(curves: Mapping[str, Curves]) -> Figure:
    figure = _figure(2.9 + _legend_height(curves))
    targets = {"Optimal": 0, "Within 3": NEAR}
    _targets(figure, figure.subplots(1, 2, sharey=True), curves, attrgetter("cost"), targets)
    return figure


def _best_known(comparison: Comparison, curves: Mapping[str, Curves]) -> Figure:
    figure, known = _figure(5.4 + _legend_height(curves)), comparison.best_known
    panels = figure.subplot_mosaic("aa;bc")
    axes, numbers = panels["a"], {name: n for n, name in enumerate(comparison.references, 1)}
    gaps: dict[str, dict[int, list[float]]] = {solver: {} for solver in curves}
    for row in comparison.runs:
        if row.instance in known and row.cost is not None:
            gap = 100 * relative_gap(row.cost, known[row.instance])
            gaps[row.solver].setdefault(numbers[row.instance], []).append(gap)
    for index, by_instance in enumerate(gaps.values()):
        places = np.array(list(by_instance)) + 0.5 * ((index + 0.5) / len(gaps) - 0.5)
        runs = by_instance.values()
        low, middle, high = list(map(min, runs)), list(map(median, runs)), list(map(max, runs))
        axes.vlines(places, low, high, color=_line(index)["color"], linewidth=1)
        axes.plot(places, middle, **_line(index))[0].set_linestyle("none")
    axes.axhline(0, color="black", linewidth=0.6, zorder=1)
    axes.set_yscale("symlog", linthresh=0.1, linscale=0.7)
    every = [gap for by_instance in gaps.values() for runs in by_instance.values() for gap in runs]
    axes.set_ylim(2 * min([-0.02, *every]), 2 * max([0.5, *every]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}%"))
    axes.xaxis.set_major_locator(MaxNLocator(MOST_TICKS, integer=True, min_n_ticks=1))
    axes.set(title="Gap to the best known", xlabel="Instance", xlim=(0.4, len(numbers) + 0.6))
    axes.grid(axis="y")
    targets = {"At the best known, or below": 0, "Within 1%": 100}
    _targets(figure, [panels["b"], panels["c"]], curves, attrgetter("known"), targets)
    return figure


def _targets(
    figure: Figure,
    panels: Sequence[Axes],
    curves: Mapping[str, Curves],
    spread_of: Callable[[Curves], Distribution],
    targets: Mapping[str, int],
) -> None:
    """A panel for each target, with the share of each solver's runs that meet it in time."""
    shown = _times_shown(curves)
    spacing = max(len(TIMES[shown]) // 7, 1)
    for axes, (title, most) in zip(panels, targets.items(), strict=True):
        for index, solver in enumerate(curves.values()):
            marked = (spacing * index // len(curves), spacing)
            shares = spread_of(solver).share_within(most)[shown]
            axes.plot(TIMES[shown], shares, markevery=marked, **_line(index))
        axes.set(title=title, ylim=(-0.03, 1.03), xlabel="Time (s)")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        _time_axis(axes, shown)
    panels[0].set_ylabel("Share of all runs")
    names, columns = _legend(curves)
    figure.legend(panels[0].lines, names, loc="outside lower center", ncols=columns, handlelength=4)


def _line(index: int) -> dict[str, Any]:
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": DASHES[index % len(DASHES)],
        "linewidth": 1.3,
        "marker": MARKS[index % len(MARKS)],
        "markersize": 4,
        "markerfacecolor": "white",
    }


def _legend(solvers: Iterable[str]) -> tuple[list[str], int]:
    """Its names, and its number of columns."""
    names = [_name(solver, 34) for solver in solvers]
    return names, min(len(names), 4 if max(map(len, names)) <= 18 else 2)


def _legend_height(solvers: Iterable[str]) -> float:
    names, columns = _legend(solvers)
    return 0.2 * math.ceil(len(names) / columns)


def _convergence(curves: Mapping[str, Curves], origin: str) -> Figure:
    columns = {1: 1, 2: 2, 4: 2}.get(len(curves), 3)
    figure, panels = _panels(list(curves), columns, 2.0)
    shown = _times_shown(curves)
    costs = np.array([solver.cost.band()[:, shown] for solver in curves.values()])
    bounds = np.array([solver.bound.band()[:, shown] for solver in curves.values()])
    top, bottom = (
        1.6 * np.abs(side[np.isfinite(side)]).max(initial=NEAR) for side in (costs, bounds)
    )
    looks = (("Best cost", COLOURS[0], DASHES[0]), ("Best bound", COLOURS[1], DASHES[1]))
    for axes, *spreads in zip(panels, costs, bounds, strict=True):
        for spread, (label, colour, dashes) in zip(spreads, looks, strict=True):
            low, high = np.clip(spread[::2], -bottom, top)
            axes.fill_between(TIMES[shown], low, high, color=colour, alpha=0.2, linewidth=0)
            axes.plot(TIMES[shown], spread[1], color=colour, linestyle=dashes, label=label)
        axes.axhline(0, color="black", linewidth=0.6, zorder=1)
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        axes.set_ylim(-bottom, top)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
        _time_axis(axes, shown)
    _label(panels, columns, "Time (s)", f"Distance from\n{origin}")
    band = Patch(color="#000000", alpha=0.15, linewidth=0, label="10th to 90th percentile")
    figure.legend(handles=[*panels[0].lines[:2], band], loc="outside upper right", ncols=3)
    return figure


def _origin(comparison: Comparison) -> str:
    proved = all(reference.status != "bound" for reference in comparison.references.values())
    return "optimum" if proved else "optimum or best bound"


def _times_shown(curves: Mapping[str, Curves]) -> slice:
    """From just before the first roster or bound to just after the end, over two ticks."""
    last = max(solver.last_end for solver in curves.values()) or 1.0
    last_but_one_tick = 10.0 ** (math.floor(math.log10(last * 1.4)) - 1)
    first = min(last_but_one_tick, *(solver.first_event for solver in curves.values()))
    start, stop = np.searchsorted(TIMES, [first / 1.5, last * 1.5])
    return slice(start, max(stop, start + STEPS_A_DECADE) + 1)


def _time_axis(axes: Axes, shown: slice) -> None:
    axes.set_xscale("log")
    axes.set_xlim(TIMES[shown][0], TIMES[shown][-1])
    axes.xaxis.set_major_formatter(
        FuncFormatter(lambda seconds, _: np.format_float_positional(seconds, 6, trim="-"))
    )
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid()


def _figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout="constrained")


def _panels(solvers: Sequence[str], columns: int, height: float) -> tuple[Figure, list[Axes]]:
    rows = math.ceil(len(solvers) / columns)
    figure = _figure(0.7 + height * rows)
    panels = [figure.add_subplot(rows, columns, place + 1) for place in range(len(solvers))]
    for solver, axes in zip(solvers, panels, strict=True):
        axes.set_title(_name(solver, 72 // columns))
    return figure, panels


def _label(panels: Sequence[Axes], columns: int, below: str, beside: str) -> None:
    for axes in panels[-columns:]:
        axes.set_xlabel(below)
    for axes in panels[::columns]:
        axes.set_ylabel(beside)


def _name(solver: str, width: int) -> str:
    return textwrap.fill(printable(solver), width, max_lines=3, placeholder="...")


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(
        text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    return text.getvalue()
