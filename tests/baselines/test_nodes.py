"""The exact solvers' counts of nodes, against what each says of itself in another place."""

import re

from ortools.sat.python import cp_model

from baselines import cbc, cpsat
from offduty.research.generate import generate_problem
from tests.support.spies import spy
from ward_model.solving.exact import cbc as back_end
from ward_model.solving.run import Limits


def test_cbc_counts_the_nodes_of_its_search(monkeypatch):
    logs, counts = [], []
    spy(monkeypatch, back_end, "run_cbc", lambda outcome, *_: logs.append(outcome.log))
    for seed in range(3):
        counts.append(
            cbc.solve(generate_problem(nurses=20 + seed, seed=seed), Limits()).statistics.nodes
        )
    # A search that restarts on a smaller model reports that one first.
    assert counts == [int(re.findall(r"Search completed.* (\d+) nodes", x)[-1]) for x in logs]
    assert any(counts)


def test_cpsat_counts_its_branches(monkeypatch):
    reports = []
    spy(
        monkeypatch,
        cp_model.CpSolver,
        "solve",
        lambda _, x, *__: reports.append(x.response_stats()),
    )
    nodes = cpsat.solve(generate_problem(nurses=20), Limits()).statistics.nodes
    assert nodes == int(re.search(r"branches: (\d+)", reports[0])[1]) > 0
