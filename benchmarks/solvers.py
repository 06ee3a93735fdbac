"""The stage-2 solvers beside CP-SAT, CBC and HiGHS, and beside an earlier release.

    python benchmarks/solvers.py [--data FOLDER] [--sets ward,large] [--parts table,ablation]

FOLDER has problems/ and nsplib/, each with its optima.csv. Without it the problems are generated,
and the peers prove their optima. It needs highspy, git, Linux or macOS, one idle core and about a
quarter of an hour.

    table      `ga`'s quality, and its speed against the fastest peer
    rivals     every solver on the ward set
    ablation   what crossover and parents add
    release    `ga` today and at an earlier commit
    commands   whole `offduty solve` commands, each in a fresh process
    memory     the peak of a process that runs `ga`

Except in `commands`, a time is that of a whole warm call on one thread, with model building. The
exact solvers run once an instance, and the others once a seed. No solver is told an optimum.
"""

import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from itertools import islice
from multiprocessing import get_context

from support import solver_tables as tables
from support.highs_peer import solve_on_highs
from support.instance_sets import SETS, Instance, instances, title
from support.measuring import megabytes, timed
from support.release import RELEASE, process_of, release_tree, timed_solve
from support.script import ROOT, Options
from support.solve_commands import show_commands
from support.solver_tables import PEERS, Outcome

from offduty import Result, solve
from offduty.research.machine import hardware, version_of
from ward_model.problems.patterns import Problem

PARTS = ("table", "rivals", "ablation", "release", "commands", "memory")
RIVALS = ("tabu", "ga-paper")
# Where a peer does better on a set than with its defaults. docs/baselines.md has what was tried.
BEST_SETTINGS = {
    ("random", "cpsat"): {"linearization_level": 1},
    ("large", "cpsat"): {"weekly_totals": False},
    ("large", "cbc"): {"weekly_totals": True},
    ("large", "highs"): {"weekly_totals": True},
    ("nsplib", "cbc"): {"heuristics": False},
    ("nsplib", "highs"): {
        f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")
    },
}
VARIANTS = {
    "`ga`": {},
    "Crossover off": {"crossover": False},
    "No parents: every child starts blank": {"mutation": 1.0},
}
EQUAL_SECONDS = {"ward": 0.01, "random": 0.04}
PROBLEM_FIELDS = ("demand", "grades", "starts", "masks", "costs", "shortfall_price")
TINY = Problem.from_patterns([[1]], [(1, {"1": 1, "0": 0})])


def own_process():
    return ProcessPoolExecutor(1, get_context("spawn"))


class Bench:
    """Runs the sets. It holds HiGHS's process and, for `release`, one for each tree's `ga`."""

    def __init__(self, options, stack):
        self.options = options
        self.highs = stack.enter_context(own_process())
        self.trees = {}
        if "release" in options.parts:
            earlier = stack.enter_context(release_tree(options.release))
            for label, tree in (("today", ROOT), ("release", earlier)):
                self.trees[label] = stack.enter_context(process_of(tree))
        self.run_instance("ward", Instance("warm-up", TINY, None))

    def run_peer(self, name, peer, problem):
        settings, cap = BEST_SETTINGS.get((name, peer), {}), self.options.cap
        if peer == "highs":
            return self.highs.submit(timed, solve_on_highs, problem, cap, **settings).result()
        return timed(solve, problem, peer, 0, cap, parameters=settings)

    def run_instance(self, name, instance):
        """Each label's results and times. Labels take turns, so that a slow spell hits them all."""
        problem, parts, runs = instance.problem, self.options.parts, defaultdict(list)
        rivals = "rivals" in parts and name == "ward"
        table = "table" in parts or rivals
        for peer in PEERS if table or instance.optimum is None else ():
            runs[peer].append(self.run_peer(name, peer, problem))
        for seed in range(self.options.seeds):
            for solver in ("ga",) * table + RIVALS * rivals:
                runs[solver].append(timed(solve, problem, solver, seed))
            if "ablation" in parts and name in EQUAL_SECONDS:
                for label, changes in VARIANTS.items():
                    limit, changed = EQUAL_SECONDS[name], {**changes, "use_all_time": True}
                    runs[label].append(timed(solve, problem, "ga", seed, limit, parameters=changed))
        fields = [getattr(problem, name) for name in PROBLEM_FIELDS]
        for seed in range(self.options.release_seeds):
            for label in sorted(self.trees, reverse=seed % 2):  # neither always goes first
                *outcome, seconds = self.trees[label](timed_solve, fields, seed)
                runs[label].append((Result(*outcome, seconds, None), seconds))
        return runs

    def run_set(self, name):
        outcomes = defaultdict(list)
        for instance in islice(instances(name, self.options.data), self.options.first):
            runs = self.run_instance(name, instance)
            exact = (result for peer in PEERS for result, _ in runs.get(peer, ()))
            proofs = (result.cost for result in exact if result.status == "optimal")
            optimum = next(proofs, None) if instance.optimum is None else instance.optimum
            if optimum is None:
                print(f"{instance.name} is left out, as no peer proved it within the cap.\n")
                continue
            for label, results in runs.items():
                outcomes[label] += [judged(label, instance.name, optimum, *run) for run in results]
        return outcomes


def judged(label, instance, optimum, result, seconds):
    gap = None if result.cost is None else result.cost - optimum
    if result.status == "infeasible" or (result.bound or 0) > optimum or (gap or 0) < 0:
        sys.exit(f"{label} contradicts the optimum of {instance}: {result}")
    proved = result.status == "optimal"
    return Outcome(instance, gap, optimum, proved, result.proved_before_breeding, seconds)


def peak_megabytes(problems):
    for problem in problems:
        solve(problem)
    return megabytes()


def read_options():
    parser = Options(__doc__)
    parser.add_data()
    parser.add_names("--sets", SETS)
    parser.add_names("--parts", PARTS)
    parser.add_argument("--first", type=int, metavar="N", help="only the first N of each set")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--cap", type=float, default=10, help="seconds for an exact solver's run")
    parser.add_argument("--release", default=RELEASE, metavar="COMMIT")
    parser.add_argument("--release-seeds", type=int, default=10, metavar="SEEDS")
    return parser.read(sets=["ward", "nsplib"], first=1, seeds=1, release=None, release_seeds=1)


def show_warm_parts(options):
    parts = options.parts
    wanted = {"table": SETS, "release": SETS, "rivals": ["ward"], "ablation": EQUAL_SECONDS}
    names = [name for name in options.sets if any(name in wanted.get(x, ()) for x in parts)]
    if not names:
        return
    with ExitStack() as stack:
        bench = Bench(options, stack)
        sets = {title(name, options.data): bench.run_set(name) for name in names}
    sets = {name: found for name, found in sets.items() if found}
    if "table" in parts:
        tables.show_quality(sets)
        tables.show_speed(sets)
    if "rivals" in parts and "ward" in sets:
        tables.show_rivals(sets["ward"], RIVALS)
    if "ablation" in parts:
        tables.show_ablation(sets, EQUAL_SECONDS, VARIANTS)
    if "release" in parts:
        tables.show_release(sets, options.release)


def main():
    options = read_options()
    libraries = ("numba", "ortools", "pulp", "highspy")
    versions = ", ".join(f"{name} {version_of(name)}" for name in libraries)
    data = "Problems from files" if options.data else "Generated problems"
    print(f"{data}, {options.seeds} seeds. An exact run is capped at {options.cap:g} s, and a")
    print(f"capped run counts for the time that it took. {hardware()}; {versions}.\n")
    if "memory" in options.parts:  # first, as a child process inherits its parent's peak
        with own_process() as fresh:
            fresh.submit(solve, TINY).result()  # compiling would raise the peak
        with own_process() as fresh:
            large = islice(instances("large", options.data), options.first)
            problems = [instance.problem for instance in large]
            peak = fresh.submit(peak_megabytes, problems).result()
        print(f"A process that runs `ga` on the large set peaks at {peak:.0f} MB.\n", flush=True)
    show_warm_parts(options)
    if "commands" in options.parts:
        show_commands(options)


if __name__ == "__main__":
    main()
