"""The tables of benchmarks/solvers.py. `sets` maps a set's name to each label's outcomes."""

from statistics import fmean, median
from typing import NamedTuple

from support.script import show

PEERS = {"cpsat": "CP-SAT", "cbc": "CBC", "highs": "HiGHS"}
QUALITY = ("Feasible", "Optimal", "Own proof", "Within 3", "Mean gap", "Worst gap")


class Outcome(NamedTuple):
    instance: str
    gap: int | None  # None without a roster
    optimum: int
    proved: bool
    proved_before_breeding: bool
    seconds: float


def share(outcomes, test):
    """Never rounded up."""
    return f"{sum(map(test, outcomes)) * 1000 // len(outcomes) / 10:g}%"


def quality(outcomes):
    """The gaps are those of the runs with a roster."""
    shares = [
        share(outcomes, lambda x: x.gap is not None),
        share(outcomes, lambda x: x.gap == 0),
        share(outcomes, lambda x: x.proved),
        share(outcomes, lambda x: x.gap is not None and x.gap <= 3),
    ]
    gaps = [outcome.gap for outcome in outcomes if outcome.gap is not None]
    if not gaps:
        return [*shares, "-", "-"]
    relative = fmean(o.gap / max(o.optimum, 1) for o in outcomes if o.gap is not None)
    return [*shares, f"{fmean(gaps):.3f} ({relative:.3%})", max(gaps)]


def median_of(outcomes):
    return median(outcome.seconds for outcome in outcomes)


def by_instance(outcomes):
    """The mean seconds of a run on each instance."""
    times = {}
    for outcome in outcomes:
        times.setdefault(outcome.instance, []).append(outcome.seconds)
    return {instance: fmean(seconds) for instance, seconds in times.items()}


def total_of(outcomes):
    """The seconds of one run on each instance."""
    return sum(by_instance(outcomes).values())


def show_quality(sets):
    rows = []
    for name, found in sets.items():
        early = share(found["ga"], lambda x: x.proved_before_breeding)
        rows.append((name, len(found["ga"]), *quality(found["ga"]), early))
    show(("Set", "`ga` runs", *QUALITY, "Proved before breeding"), rows)


def show_speed(sets):
    def cells(found, measure, scale, digits):
        times = {solver: measure(found[solver]) for solver in ("ga", *PEERS)}
        fastest = min(PEERS, key=times.get)
        listed = " / ".join(f"{seconds * scale:.{digits}f}" for seconds in times.values())
        return listed, f"{times[fastest] / times['ga']:.1f} ({PEERS[fastest]})"

    peers, lead = " / ".join(PEERS.values()), "Times faster than the fastest peer"
    show(
        ("Set", f"Median ms: `ga` / {peers}", lead, f"Total s: `ga` / {peers}", lead),
        [
            (name, *cells(found, median_of, 1000, 1), *cells(found, total_of, 1, 2))
            for name, found in sets.items()
        ],
    )
    rows = []
    for name, found in sets.items():
        ours, theirs = by_instance(found["ga"]), [by_instance(found[peer]) for peer in PEERS]
        ratios = [min(times[key] for times in theirs) / ours[key] for key in ours]
        lost = f"{sum(ratio < 1 for ratio in ratios)} of {len(ratios)}"
        capped = " / ".join(str(sum(not x.proved for x in found[peer])) for peer in PEERS)
        rows.append((name, f"{median(ratios):.1f}", f"{min(ratios):.2f}", lost, capped))
    each = "Times faster than each problem's fastest peer: median"
    show(("Set", each, "Least", "Problems where a peer is faster", f"Capped: {peers}"), rows)


def show_rivals(found, solvers):
    fastest = min(PEERS, key=lambda peer: median_of(found[peer]))
    rows = []
    for solver in ("ga", *solvers, *PEERS):
        seconds = median_of(found[solver])
        ratio = seconds / median_of(found[fastest])
        rows.append((solver, *quality(found[solver]), f"{seconds * 1000:.1f}", f"{ratio:.2f}"))
    show(("Solver on ward", *QUALITY, "Median ms", f"Of {PEERS[fastest]}'s"), rows)


def show_ablation(sets, limits, labels):
    rows = [
        (name, f"{seconds * 1000:g}", label, *quality(sets[name][label]))
        for name, seconds in limits.items()
        if name in sets
        for label in labels
    ]
    show(("Set", "Limit, ms", "Search", *QUALITY), rows)


def show_release(sets, commit):
    rows = []
    for name, found in sets.items():
        now, then = both = found["today"], found["release"]
        rows.append(
            (
                name,
                len(now),
                " / ".join(f"{median_of(runs) * 1000:.1f}" for runs in both),
                f"{median_of(now) / median_of(then):.2f}",
                f"{total_of(now) / total_of(then):.2f}",
                " / ".join(share(runs, lambda x: x.gap == 0) for runs in both),
            )
        )
    pair = f"today / {commit}"
    ratios = ("Ratio of medians", "Ratio of totals")
    show(("Set", "`ga` runs of each", f"Median ms: {pair}", *ratios, f"Optimal: {pair}"), rows)
