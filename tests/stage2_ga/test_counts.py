"""What each genetic algorithm says that it did, against calls that are counted from outside."""

from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from offduty.research.generate import generate_problem
from pipeline.solvers import load_solver, solve
from stage2_ga import paper
from stage2_ga.paper import evolution, operators
from stage2_ga.paper.encoding import decode
from stage2_ga.paper.state import ORIGINS
from stage2_ga.weekly import ascent, bounding, relaxation, search
from stage2_ga.weekly.choices import UNIT
from stage2_ga.weekly.climber import Climber
from tests.support.problems import hard_problem
from tests.support.spies import spy
from ward_model.problems.patterns import Problem, pattern_text
from ward_model.solving.run import Limits

SMALL = paper.Parameters(main_population=40, sub_population=10, patience=10, migration_interval=1)


@pytest.fixture
def seen(monkeypatch):
    """The calls of `ga`, and the cost of each roster that it climbs to, with its origin."""
    load_solver("ga")
    found = SimpleNamespace(calls=Counter(), rosters=[], origin=None)

    def note(name):
        def watch(*_):
            found.calls[name] += 1
            found.origin = {"blank": "priced start", "cross": "bred child"}.get(name, found.origin)

        return watch

    def climbed(member, *_):
        if not member.missing:
            found.rosters.append((member.cost // UNIT, found.origin))

    monkeypatch.setattr(relaxation, "ascend", ascent.ascend.py_func)
    for name in ("blank", "cross", "Population"):
        spy(monkeypatch, search, name, note(name))
    spy(monkeypatch, ascent, "bound_at", note("bound_at"))
    spy(monkeypatch, bounding, "_branches", lambda two, *_: found.calls.update(probes=bool(two)))
    spy(monkeypatch, Climber, "climb", climbed)
    return found


def test_ga_counts_what_it_does(seen):
    kinds = set()
    for seed in range(8):
        seen.calls.clear()
        seen.rosters.clear()
        result = solve(generate_problem(seed=seed), parameters={"population": 3})
        did, calls = result.statistics, seen.calls
        assert (did.starts, did.children, did.restarts) == (calls["blank"], calls["cross"], 0)
        assert (did.pricing_steps, did.probes) == (calls["bound_at"], calls["probes"])
        assert did.generations == len(range(0, calls["cross"], 3))
        assert (result.cost, did.found_by) == min(seen.rosters, key=lambda roster: roster[0])
        assert result.proved_before_breeding == (result.cost == result.bound and not calls["cross"])
        kinds.add((did.found_by, result.proved_before_breeding))
    assert kinds == {("priced start", True), ("priced start", False), ("bred child", False)}


def test_ga_counts_its_restarts_and_keeps_its_counts_after_ctrl_c(seen, monkeypatch):
    def stop_in_the_third_population(*_):
        if seen.calls["Population"] == 3:
            raise KeyboardInterrupt

    spy(monkeypatch, search, "rebalance", stop_in_the_third_population)
    parameters = {"use_all_time": True, "patience": 3, "population": 2, "probing": False}
    result = solve(hard_problem(50), time_limit=600, parameters=parameters)
    assert result.interrupted
    did = result.statistics
    assert (did.restarts, did.starts, did.children) == (2, seen.calls["blank"], seen.calls["cross"])


def watched_paper_run(monkeypatch, problem, seed, parameters):
    """The result, the rows that each operator made, and the first to make each whole roster."""
    paper.prepare()
    rows, makers, making = Counter(), {}, {}

    def made(name, place):
        def watch(_, *arguments):
            individuals = arguments[place].reshape(-1, problem.num_nurses)
            rows[name] += len(individuals)
            making.update({individual.ctypes.data: name for individual in individuals})

        return watch

    def scored(_, encoding, hierarchy, population, individuals):
        if population == len(hierarchy.first_place) - 2:
            rows["main"] += len(individuals) > 1
            for individual in individuals:
                roster = tuple(
                    pattern_text(x, problem.num_slots) for x in decode(individual, problem)
                )
                makers.setdefault(roster, making.get(individual.ctypes.data))

    record = paper.Parameters.for_kernels
    with monkeypatch.context() as patch:
        # The loop runs uncompiled, where only this kind of record has attributes.
        patch.setattr(
            paper.Parameters, "for_kernels", lambda x: np.array([record(x)]).view(np.recarray)[0]
        )
        patch.setattr(paper.search, "evolve", evolution.evolve.py_func)
        for name in ("breed", "_start", "_reproduce", "_admit_migrant", "_climb_each"):
            patch.setattr(evolution, name, getattr(evolution, name).py_func)
        spy(patch, evolution, "randomise", made("random start", 1))
        spy(patch, operators, "cross_by_grade", made("grade crossover", 4))
        spy(patch, operators, "cross_uniformly", made("uniform crossover", 1))
        spy(patch, evolution, "migrate", made("migration", 3))
        spy(patch, evolution, "climb", made("hill-climber", 1))
        spy(patch, evolution, "score", scored)
        return paper.solve(problem, Limits(seed), parameters), rows, makers


def test_ga_paper_counts_what_it_does(monkeypatch):
    finders = set()
    for seed in range(40):
        problem = generate_problem(nurses=1 + seed % 9, tightness=0.7, costs="random", seed=seed)
        parameters = replace(SMALL, hill_climber=seed % 4 == 0)
        result, rows, makers = watched_paper_run(monkeypatch, problem, seed, parameters)
        did = result.statistics
        assert did == paper.solve(problem, Limits(seed), parameters).statistics
        assert did.starts == rows["random start"]
        assert did.children == rows["grade crossover"] + rows["uniform crossover"]
        assert did.generations == rows["main"] - 1 - did.restarts
        assert did.found_by == makers[tuple(result.patterns)]
        finders.add(did.found_by)
    assert finders == set(ORIGINS) - {"mutation"}


def test_without_crossover_only_mutation_makes_anything_new():
    alone = replace(SMALL, cooperation=False, uniform_crossover=False, hill_climber=False)
    problem = generate_problem(nurses=6, tightness=0, costs="random")
    assert paper.solve(problem, Limits(), alone).statistics.found_by == "mutation"


def test_ga_paper_adds_up_the_runs_that_fail():
    hopeless = Problem.from_patterns([[2]], [(1, {"1": 0})])
    did = paper.solve(hopeless, Limits(), paper.Parameters(max_runs=3)).statistics
    # Each run has 1,000 starts, and then 30 generations of 900 children beside the elite.
    assert did.given() == {"starts": 3_000, "generations": 90, "children": 81_000, "restarts": 2}
