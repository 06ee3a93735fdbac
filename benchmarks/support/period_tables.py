"""The tables of benchmarks/periods.py."""

import math
from collections import Counter
from statistics import fmean, median
from typing import NamedTuple

from support.script import show
from support.solver_tables import PEERS, share

# What the authors' ejection chain reached in an hour, by Curtois and Qu (2014).
EJECTION_CHAIN = {20: 9_750, 21: 36_688, 22: 516_686, 23: 54_384, 24: 156_858}


class Instance(NamedTuple):
    file: str
    case: int | None
    best_known: int
    bound: int | None

    @property
    def number(self):
        return int(self.file.removesuffix(".txt").rpartition("Instance")[2])


class Outcome(NamedTuple):
    """`trace` has (seconds, cost, bound). A run without a roster costs infinity."""

    status: str
    seconds: float
    trace: list
    megabytes: int
    statistics: dict
    rows: list | None

    @classmethod
    def of(cls, entry):
        optional = {"megabytes": 0, "statistics": {}, "rows": None}
        return cls(**{name: (optional | entry)[name] for name in cls._fields})

    def within(self, job):
        """Nothing counts that came over a tenth past the limit."""
        return self._replace(trace=[x for x in self.trace if x[0] <= 1.1 * job.limit])

    @property
    def cost(self):
        return min((cost for _, cost, _ in self.trace if cost is not None), default=math.inf)

    @property
    def bound(self):
        return max((bound or 0 for *_, bound in self.trace), default=0)

    def time_to(self, cost):
        found = (at for at, own, _ in self.trace if own is not None and own <= cost)
        return min(found, default=math.inf)

    def merit(self):
        return self.cost, self.time_to(self.cost)


class Measured(NamedTuple):
    instance: Instance
    ours: list[Outcome]
    peers: dict[str, Outcome]
    dealt: bool

    @property
    def reference(self):
        """Dealt afresh, it has no published value: then the best of any run, or `ga`'s bound."""
        if not self.dealt:
            return self.instance.best_known
        if self.peers:
            return min(run.cost for run in (*self.ours, *self.peers.values()))
        return max(run.bound for run in self.ours)

    def lead(self, peer):
        """How many times sooner `ga` reaches that run's final cost, for each seed."""
        return [peer.time_to(peer.cost) / run.time_to(peer.cost) for run in self.ours]


def show_curtois_qu(measured):
    first, rows, leads = measured[0], [], []
    for one in measured:
        costs, better = [run.cost for run in one.ours], _better_peer(one)
        lead = median(one.lead(better)) if better and better.cost < math.inf else None
        leads += [lead] if lead is not None else []
        rows.append(
            [
                one.instance.number,
                _cost(one.reference),
                " to ".join(dict.fromkeys(map(_cost, (min(costs), max(costs))))),
                _figure(median(run.time_to(run.cost) for run in one.ours)),
                _cost(max(run.bound for run in one.ours)),
                "-" if one.dealt else _cost(one.instance.bound or math.inf),
                sum(run.status == "optimal" for run in one.ours),
                *(_cost(run.cost) + "*" * (run.status == "optimal") for run in one.peers.values()),
                "-" if lead is None else _figure(lead),
            ]
        )
    reference = ("Best of all" if first.peers else "Bound") if first.dealt else "Best known"
    heads = ["No.", reference, "`ga`", "Seconds to it", "Its bound", "Published bound", "Proofs"]
    show([*heads, *(PEERS[name] for name in first.peers), "Times sooner"], rows)
    above = [[run.cost - one.reference for run in one.ours] for one in measured]
    gaps = [x / one.reference for one, own in zip(measured, above, strict=True) for x in own]
    by_seed = [sum(x <= 0 for x in seed) for seed in zip(*above, strict=True)]
    print(f"Instances at or below the reference, by seed: {by_seed} of {len(measured)}")
    print(f"Gap: mean {fmean(gaps):.3%}, worst {max(gaps):.3%}, and at most {max(map(max, above))}")
    if leads:
        print(f"Times sooner than the better peer: median {median(leads):,.1f} of {len(leads)}")
    for one in measured:
        if chain := EJECTION_CHAIN.get(one.instance.number):
            print(f"{one.instance.number}: {one.ours[0].cost / chain:.2f} of the ejection chain's")


def show_nsplib(measured):
    ours = [(one, run) for one in measured for run in one.ours]
    solvers = {"`ga`": ours} | {
        PEERS[name]: [(one, one.peers[name]) for one in measured] for name in measured[0].peers
    }
    rows = [
        [
            label,
            len(runs),
            "-" if measured[0].dealt else sum(x.cost > one.instance.best_known for one, x in runs),
            share(runs, lambda pair: pair[1].cost == _least(pair[0])),
            share(runs, lambda pair: pair[1].status == "optimal"),
            f"{median(run.time_to(_least(one)) for one, run in runs):.2g}",
        ]
        for label, runs in solvers.items()
    ]
    show(["Solver", "Runs", "Above published", "Best of all", "Own proof", "Seconds to it"], rows)
    proved = [one for one in measured if one.peers["highs"].status == "optimal"]
    hits = [run.cost == one.peers["highs"].cost for one in proved for run in one.ours]
    print(f"HiGHS proved {len(proved)} of {len(measured)}. `ga` had it in {share(hits, bool)}")
    for name in measured[0].peers:
        found = [one for one in measured if one.peers[name].cost < math.inf]
        leads = [median(one.lead(one.peers[name])) for one in found]
        slower = sum(lead < 1 for lead in leads)
        print(f"Times sooner than {PEERS[name]}: median {median(leads):.1f}, later on {slower}")
    if not measured[0].dealt:
        print(f"Against published: mean {fmean(x.cost / one.reference - 1 for one, x in ours):.2%}")


def show_limits(measured, limit):
    runs = [run for one in measured for run in one.ours]
    longest, memory = max(run.seconds for run in runs), max(run.megabytes for run in runs)
    finders = Counter(run.statistics.get("found_by") for run in runs)
    print(f"`ga`: at most {longest / limit:.3f} of the limit, and {memory:,} MB")
    print("Best found by:", ", ".join(f"{name} {count}" for name, count in finders.most_common()))
    for one in measured:
        every = (*one.ours, *one.peers.values())
        if max(run.bound for run in every) > _least(one):
            raise AssertionError(f"A bound is above a roster's cost on {one.instance}.")
        for name, run in one.peers.items():
            if run.status == "killed":
                print(
                    f"{PEERS[name]} ran out of memory or far past the limit on {one.instance.file}"
                )


def show_variants(found):
    """`found` has the outcomes by instance and label."""
    instances = list(dict.fromkeys(instance for instance, _ in found))
    labels = list(dict.fromkeys(label for _, label in found))

    def cell(instance, label):
        runs = found[instance, label]
        above = f"{fmean(run.cost for run in runs) - instance.best_known:.1f}"
        at = median(run.time_to(instance.best_known) for run in runs)
        return above if at == math.inf else f"{above} ({at:.2g} s)"

    show(["No.", *labels], [[x.number, *(cell(x, label) for label in labels)] for x in instances])
    from scipy import stats

    for label in labels[1:]:
        pairs = [
            ours.cost - theirs.cost
            for x in instances
            for ours, theirs in zip(found[x, labels[0]], found[x, label], strict=True)
        ]
        wins, losses = sum(x < 0 for x in pairs), sum(x > 0 for x in pairs)
        p = stats.binomtest(wins, wins + losses).pvalue if wins + losses else 1
        print(
            f"{labels[0]} against {label}: {wins} wins, {losses} losses of {len(pairs)}, p {p:.3f}"
        )


def _better_peer(one):
    return min(one.peers.values(), key=Outcome.merit, default=None)


def _least(one):
    return min(run.cost for run in (*one.ours, *one.peers.values()))


def _figure(number):
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"


def _cost(cost):
    return "-" if cost == math.inf else f"{cost:,}"
