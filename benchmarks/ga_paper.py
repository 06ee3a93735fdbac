"""The paper's GA: its time against CBC's, what each reading changes, and how well the fit holds.

    python benchmarks/ga_paper.py [FOLDER] [--runs N] [--tables defaults,readings,fresh,weights]

FOLDER holds problem files. Without it, the study's 52 problems with paper costs are generated. All
the tables take about eight minutes.
"""

from pathlib import Path
from statistics import median

from support.script import Options, show

from offduty.files.problems import read_problem
from offduty.research.generate import generate_problem
from offduty.research.machine import hardware
from offduty.research.results.references import RunRecord
from offduty.research.results.summary import summarise
from offduty.research.study import SIZES, study_problems
from pipeline.solvers import solve

SINGLE = {"severity_rise": False}  # the full GA, as the paper runs it
FIRST_FRESH_SEED, FRESH_SETS = 5_000, 8  # the generator was fitted on seeds from 1,000 to 1,207
READINGS = {
    "Ours": {},
    "Only the main population's improvements count": {"any_improvement": False},
    "The elite and equals are climbed too": {"climb_new_only": False},
    "The climber makes one cycle": {"climb_cycles": 1},
    "All three of those": {"any_improvement": False, "climb_new_only": False, "climb_cycles": 1},
    "No bonus for feasible solutions": {"reward_feasible": False},
    "The weight follows the fittest to the end": {"weight_settles": False},
    "Mutation of 2% a child (0.08% a gene)": {"mutation_rate": 0.0008},
    "Even masks in uniform crossover": {"first_parent_share": 0.5},
    "Twice the selection pressure": {"selection_pressure": 4},
    "Migration in every generation": {"migration_interval": 1},
}
COLUMNS = ["Feasible", "Optimal", "Within 3", "Mean gap", "Median gap"]


def run(label, parameters, cases, runs):
    rows = []
    for name, (problem, best) in cases.items():
        for seed in range(runs):
            found = solve(problem, "ga-paper", seed, parameters=parameters)
            gap = None if found.cost is None else found.cost - best.cost
            outcome = (found.status, found.cost, None, best.cost, gap, found.seconds)
            rows.append(RunRecord(name, label, seed, *outcome, ""))
    return rows


def figures(rows):
    total = summarise(rows)
    counts = (total.runs - total.no_roster, total.optimal, total.within_3)
    gaps = (total.mean_gap, total.median_gap)
    shares = [f"{count / total.runs:.0%}" for count in counts]
    return shares + ["-" if gap is None else f"{gap:.1f}" for gap in gaps]


def defaults_table(cases, runs):
    """CBC runs between the GA's runs, so that both meet the same load."""
    settings = {"One run": SINGLE, "The defaults, which restart": {}}
    rows, exact = {label: [] for label in settings}, []
    for name, case in cases.items():
        for label, parameters in settings.items():
            rows[label] += run(label, parameters, {name: case}, runs)
        exact.append(solve(case[0], "cbc").seconds)
    yield "Setting", *COLUMNS, "Median time over CBC's"
    for label, own in rows.items():
        yield label, *figures(own), f"{summarise(own).median_seconds / median(exact):.2f}"


def readings_table(cases, runs):
    yield "Reading", *COLUMNS
    for label, changes in READINGS.items():
        yield label, *figures(run(label, SINGLE | changes, cases, runs))


def fresh_table(cases, runs):
    """How much the fit depends on the problems drawn. These are always generated."""
    yield "Nurses", "Seeds", *COLUMNS
    for number in range(FRESH_SETS):
        label, sizes = ("26", [26]) if number % 2 else ("20 to 30", SIZES)
        first = FIRST_FRESH_SEED + number * len(cases)
        seeds = range(first, first + len(cases))
        fresh = solved(
            {
                n: generate_problem(nurses=sizes[n % len(sizes)], costs="paper", seed=n)
                for n in seeds
            }
        )
        assert all(best.status == "optimal" for _, best in fresh.values())
        yield label, f"{first} to {seeds[-1]}", *figures(run(label, SINGLE, fresh, runs))


def weights_table(cases, runs):
    """The paper's weights were set for costs that lean low. These problems are always generated."""
    dear = solved(study_problems("random", len(cases)))
    yield "Random costs, with severity and feasible weight", *COLUMNS
    for times in (1, 2, 4, 8):
        weights = {"severity": 8 * times, "feasible_weight": 5 * times}
        label = " and ".join(map(str, weights.values()))
        yield label, *figures(run(label, SINGLE | weights, dear, runs))


def solved(problems):
    """By CP-SAT: CBC can take over ten minutes on a problem with paper costs."""
    return {name: (problem, solve(problem, "cpsat")) for name, problem in problems.items()}


def main():
    tables = {
        "defaults": defaults_table,
        "readings": readings_table,
        "fresh": fresh_table,
        "weights": weights_table,
    }
    parser = Options(__doc__, problems=52)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_names("--tables", tables)
    options = parser.read(problems=1, runs=1)
    if options.folder:
        problems = {path.name: read_problem(path) for path in sorted(options.folder.glob("*.json"))}
    else:
        problems = study_problems("paper", options.problems)
    cases = solved(problems)
    if not cases or any(best.status != "optimal" for _, best in cases.values()):
        parser.error("Give a folder of problem files that each have a roster.")
    print(f"{len(cases)} problems, {options.runs} runs on each. {hardware()}\n")
    for name in options.tables:
        rows = tables[name](cases, options.runs)
        show(next(rows), rows)


if __name__ == "__main__":
    main()
