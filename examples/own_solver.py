"""Compare a solver of your own with two of offduty's: python examples/own_solver.py [FOLDER]"""

import sys
import time

import numpy as np

import offduty


def weighted_descent(problem, limits, steps=3000):
    """Give one nurse at a time her best pattern, and weigh a short slot more each time."""
    started = time.perf_counter()
    random = np.random.default_rng(limits.seed)
    menus = [problem.patterns_of(nurse) for nurse in range(problem.num_nurses)]
    patterns = [list(menu) for menu in menus]
    costs = [np.array(list(menu.values())) for menu in menus]
    shifts = [np.array([[int(digit) for digit in x] for x in menu]) for menu in menus]
    rows = [slice(grade - 1, None) for grade in problem.grades]  # the demand that she counts for

    chosen = [random.integers(len(menu)) for menu in menus]
    missing, weights = problem.demand.copy(), np.ones(problem.demand.shape)
    for nurse, choice in enumerate(chosen):
        missing[rows[nurse]] -= shifts[nurse][choice]

    best_cost, best, trace = None, None, []
    taken = 0
    for nurse in random.integers(problem.num_nurses, size=steps):
        taken += 1
        missing[rows[nurse]] += shifts[nurse][chosen[nurse]]
        worth = (weights * (missing > 0))[rows[nurse]].sum(axis=0)
        chosen[nurse] = np.argmin(costs[nurse] - shifts[nurse] @ worth)
        missing[rows[nurse]] -= shifts[nurse][chosen[nurse]]
        weights += 0.2 * (missing > 0)
        seconds = time.perf_counter() - started
        if (missing <= 0).all():
            weights *= 0.9
            roster = [own[choice] for own, choice in zip(patterns, chosen, strict=True)]
            cost = problem.cost_of(roster)
            if best is None or cost < best_cost:
                best_cost, best = cost, roster
                trace.append((seconds, cost, None))
        if limits.time_limit and seconds > limits.time_limit:
            break

    status = "unknown" if best is None else "feasible"
    did = offduty.Statistics(found_by=None if best is None else "descent", steps=taken)
    seconds = time.perf_counter() - started
    return offduty.Result(status, best_cost, None, seconds, best, trace, statistics=did)


if __name__ == "__main__":
    folder = sys.argv[1] if len(sys.argv) > 1 else "results/own-solver"
    problems = {f"week {seed}": offduty.generate_problem(seed=seed) for seed in range(8)}
    solvers = {"ga": "ga", "ga-paper": "ga-paper", "weighted descent": weighted_descent}
    comparison = offduty.compare(problems, solvers, runs=5, out=folder)
    for name, summary in comparison.summary.items():
        print(f"{name}: {summary.optimal} of {summary.runs} runs optimal")
    print(f"Report: {folder}/report.html")
