"""`ga` on the public benchmarks of whole periods, beside CP-SAT and HiGHS.

    python benchmarks/periods.py --data FOLDER [--parts small,nsplib] [--jobs 2] [--again ga]

FOLDER has curtois-qu/ and nsplib/, each with its published.csv. It needs highspy, Linux, and about
eight hours of one idle core. Each run is kept in results/periods.jsonl, so the same command goes on
after any interruption.

    small, middle, large   Curtois and Qu's instances 1 to 12, 13 to 19, and 20 to 24
    nsplib                 NSPLib's pairs of 28 days
    dealt                  the same four, with the requests dealt out afresh
    crossover              `ga` with and without crossover, at equal time

`--dealt` names the sets to deal afresh, `--solvers` those to run, and `--again` those whose code
has changed.

Every run has one core, and is timed warm from reading the file. No solver is told a best value.
"""

import csv
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import period_tables as tables
from support.period_run import Job
from support.period_tables import Instance, Outcome
from support.script import ROOT, SMALLEST_DATA, Options

from offduty.research.machine import code_version, hardware, version_of

SETS = ("small", "middle", "large", "nsplib")
PARTS = (*SETS, "dealt", "crossover")
NUMBERS = {"small": range(1, 13), "middle": range(13, 20), "large": range(20, 25)}
LIMITS = {"small": 60, "middle": 120, "large": 600, "nsplib": 10}
DEALT_LIMITS = LIMITS | {"middle": 30, "large": 120}  # where `ga` is held to its own bound
SOLVERS = ("ga", "cpsat", "highs")
DEAL = 1
LEAN_HIGHS = {"presolve": "off"} | {
    f"mip_heuristic_run_{name}": False
    for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}
USUAL_PEERS = [("cpsat", {}), ("highs", {})]
# Where no one set-up of a peer wins, it has two, and the better run counts. See docs/baselines.md.
PEERS = {
    "small": [*USUAL_PEERS, ("cpsat", {"period_search": "plain"}), ("highs", {"presolve": "off"})],
    "middle": USUAL_PEERS,
    "large": USUAL_PEERS,
    "nsplib": [("cpsat", {"period_search": "direct"}), ("highs", {}), ("highs", LEAN_HIGHS)],
}
# Those that neither a start settles at once, nor are too large to breed on within the limit.
CROSSOVER_NUMBERS, CROSSOVER_LIMIT = (8, 15, 18, 19, 20, 21), 30
VARIANTS = {
    "`ga`": {},
    "No crossover": {"crossover": False},
    "One member": {"population": 1},
}


class Runs:
    """Makes each run that the journal lacks, in a process of its own."""

    def __init__(self, options):
        self._options, self._path = options, options.results / "periods.jsonl"
        self._lock, self._cores = threading.Lock(), queue.SimpleQueue()
        for core in sorted(os.sched_getaffinity(0))[: options.jobs]:
            self._cores.put(core)
        options.results.mkdir(parents=True, exist_ok=True)
        lines = self._path.read_text().splitlines() if self._path.exists() else []
        self._done = {entry["job"]: entry for entry in map(json.loads, lines)}

    def outcomes(self, jobs):
        """By job's key. A run of a solver that was not asked for may be missing."""
        wanted = [job for job in jobs if job.solver in self._options.solvers and self._lacks(job)]
        with ThreadPoolExecutor(self._options.jobs) as threads:
            list(threads.map(self._run, sorted(wanted, key=lambda job: -job.limit)))
        return {x.key: Outcome.of(self._done[x.key]) for x in jobs if x.key in self._done}

    def _lacks(self, job):
        entry = self._done.get(job.key)
        return not entry or (job.solver in self._options.again and entry["code"] != _code(job))

    def _run(self, job):
        core = self._cores.get()
        arguments = json.dumps(job), self._options.data, str(core)
        command, here = (
            [sys.executable, "-m", "support.period_run", *arguments],
            Path(__file__).parent,
        )
        with subprocess.Popen(command, cwd=here, stdout=subprocess.PIPE, text=True) as process:
            try:
                output = process.communicate(timeout=1.2 * job.limit + 60)[0]
            except subprocess.TimeoutExpired:
                process.kill()
                output = process.communicate()[0]
        self._cores.put(core)
        lines = [json.loads(line) for line in output.split("\n")[:-1]]
        if process.returncode and (job.solver == "ga" or self._options.smallest):
            sys.exit(f"This run failed: {job}")
        # A peer that ran out of memory, or far past its limit, keeps what it had found.
        end = {"status": "killed", "seconds": job.limit} if process.returncode else lines.pop()
        entry = {"job": job.key, "code": _code(job), "trace": lines, **end}
        with self._lock, self._path.open("a") as journal:
            journal.write(json.dumps(entry) + "\n")
            self._done[job.key] = entry
        print(".", end="", file=sys.stderr, flush=True)


def _code(job):
    return version_of("highspy") if job.solver == "highs" else code_version(job.solver)


def published(folder):
    with (folder / "published.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def instances(name, options):
    data = options.data
    if name == "nsplib":
        return [
            Instance(f"nsplib/{row['file']}", int(row["case"]), int(row["published"]), None)
            for row in published(data / "nsplib")
        ]
    rows = {row["file"]: row for row in published(data / "curtois-qu")}
    return [
        Instance(f"curtois-qu/{x['file']}", None, int(x["best_known"]), int(x["lower_bound"] or 0))
        for x in (rows[f"Instance{number}.txt"] for number in options.numbers[name])
    ]


def measure(name, deal, limit, runs, options):
    """For each instance: itself, `ga`'s outcomes, and each peer's best outcome."""
    peers = [] if deal and name in ("middle", "large") else options.peers[name]
    seeds = range(1 if name == "large" else options.seeds)
    entrants = [("ga", {}, seed) for seed in seeds] + [(*peer, 0) for peer in peers]
    jobs = {
        instance: [Job(*instance[:2], deal, *entrant, limit) for entrant in entrants]
        for instance in instances(name, options)
    }
    found = runs.outcomes([job for own in jobs.values() for job in own])
    if any(job.key not in found for own in jobs.values() for job in own):
        return None
    measured = []
    for instance, own in jobs.items():
        by_solver = {}
        for job in own:
            by_solver.setdefault(job.solver, []).append(found[job.key].within(job))
        ours = by_solver.pop("ga")
        best = {solver: min(x, key=Outcome.merit) for solver, x in by_solver.items()}
        measured.append(tables.Measured(instance, ours, best, dealt=bool(deal)))
    return measured


def crossover(runs, options):
    every = [instance for name in options.numbers for instance in instances(name, options)]
    jobs = {
        (every[number - 1], label): [
            Job(every[number - 1].file, None, 0, "ga", parameters, seed, CROSSOVER_LIMIT)
            for seed in range(options.seeds)
        ]
        for number in options.crossover_numbers
        for label, parameters in VARIANTS.items()
    }
    found = runs.outcomes([job for own in jobs.values() for job in own])
    if all(job.key in found for own in jobs.values() for job in own):
        tables.show_variants({key: [found[x.key] for x in own] for key, own in jobs.items()})


def save_records(measured, folder):
    """Each roster below a best known value, as `offduty score` reads it."""
    for one in measured:
        best = min(one.ours, key=Outcome.merit)
        if not one.dealt and not one.instance.case and best.cost < one.instance.best_known:
            document = {"instance": Path(one.instance.file).name, "cost": best.cost}
            path = folder / Path(one.instance.file).with_suffix(".json").name
            path.write_text(json.dumps(document | {"rows": best.rows}, indent=0) + "\n")
            print(f"Below the best known: {path.name}, at {best.cost:,}")


def read_options(scratch):
    parser = Options(
        __doc__, numbers=NUMBERS, peers=PEERS, seeds=5, crossover_numbers=CROSSOVER_NUMBERS
    )
    parser.add_data(required=True)
    parser.add_argument("--results", type=Path, default=ROOT / "results")
    parser.add_names("--parts", PARTS)
    parser.add_names("--dealt", SETS)
    parser.add_names("--solvers", SOLVERS)
    parser.add_names("--again", SOLVERS, default=())
    parser.add_argument("--jobs", type=int, default=1, help="runs at once, each on its own core")
    return parser.read(
        data=SMALLEST_DATA,
        results=scratch,
        parts=["small", "nsplib", "dealt", "crossover"],
        dealt=["small"],
        numbers={"small": [1]},
        peers=dict.fromkeys(SETS, USUAL_PEERS),
        seeds=1,
        crossover_numbers=[1],
    )


def main(options):
    runs = Runs(options)
    print(hardware(), *(f"{x} {version_of(x)}" for x in ("numba", "ortools", "highspy")), sep="; ")
    chosen = [(name, 0) for name in SETS if name in options.parts]
    chosen += [(name, DEAL) for name in SETS if name in options.dealt and "dealt" in options.parts]
    for name, deal in chosen:
        limit = (DEALT_LIMITS if deal else LIMITS)[name]
        if measured := measure(name, deal, limit, runs, options):
            print(f"\n## {name}, {limit} s{', dealt afresh' * bool(deal)}\n")
            (tables.show_nsplib if name == "nsplib" else tables.show_curtois_qu)(measured)
            tables.show_limits(measured, limit)
            save_records(measured, options.results)
    if "crossover" in options.parts:
        print(f"\n## crossover, {CROSSOVER_LIMIT} s\n")
        crossover(runs, options)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(read_options(Path(folder)))
