from dataclasses import replace

import numpy as np
import pytest

from offduty.research.results.references import Reference, judged, reference_from
from offduty.research.running.batches import Entrant, pack
from offduty.research.running.runs import TRACE_POINTS, CheckedRun, timed_run
from tests.support.comparisons import BEST, SECOND, two_nurses
from ward_model.solving.result import Result
from ward_model.solving.run import Limits
from ward_model.solving.statistics import Statistics

OURS, HERS = Entrant("cbc", "cbc"), Entrant("hers", None)


def outcome_of(result):
    return timed_run(lambda *_: result, two_nurses(), two_nurses(), Limits())


def run(status, cost=None, bound=None):
    return CheckedRun(0, status, cost, bound, 0.1)


@pytest.mark.parametrize(
    ("result", "why"),
    [
        (Result("feasible", 1, None, 0, SECOND), "cost of 1, but its roster costs 5"),
        (Result("feasible", 1, None, 0, None), "it gave no roster"),
        (Result("feasible", 1, None, 0, ["10", "10"]), "uncovered"),
        (Result("feasible", 1, None, 0, ["11", "00"]), "not on offer"),
        (Result("feasible", 1, 2, 0, BEST), "above its own cost"),
        (Result("optimal", 1, None, 0, BEST), "does not fit"),
        (Result("optimal", 5, 1, 0, SECOND), "does not fit"),
        (Result("optimal", None, None, 0, None), "does not fit"),
        (Result("infeasible", 1, None, 0, BEST), "does not fit"),
        (Result("feasible", 1, float("nan"), 0, BEST), "malformed"),
        (Result("feasible", 1, None, 0, [1, 2]), "malformed"),
        (Result("feasible", 1, None, 0, BEST, trace=[3]), "malformed"),
        (Result("feasible", 1, None, 0, BEST, statistics={"steps": 3}), "malformed"),
        (Result("feasible", 1, None, 0, BEST, statistics=Statistics(steps=-1)), "count of steps"),
        (Result("feasible", 1, None, 0, BEST, statistics=Statistics(nodes=0.5)), "count of nodes"),
        (BEST, "returned list"),
    ],
)
def test_a_false_claim_makes_a_run_invalid(result, why):
    outcome = outcome_of(result)
    assert (outcome.status, outcome.cost, outcome.bound) == ("invalid", None, None)
    assert why in outcome.fault


def test_numpy_values_become_plain_numbers_and_the_clock_is_ours():
    outcome = outcome_of(Result("feasible", np.int64(5), np.float64(1.5), -9, np.array(SECOND)))
    assert outcome[1:4] == ("feasible", 5, 1)
    assert type(outcome.cost) is type(outcome.bound) is int
    assert outcome.seconds >= 0


def test_an_interrupted_run_is_not_an_outcome():
    with pytest.raises(KeyboardInterrupt):
        outcome_of(Result("feasible", 1, None, 0, BEST, interrupted=True))


def test_a_trace_is_thinned_and_claims_no_more_than_the_result():
    trace = [(0, cost, None) for cost in range(9_000, -1, -1)]
    costs = [x.cost for x in outcome_of(Result("feasible", 5, None, 0, SECOND, trace)).trace]
    assert len(costs) <= TRACE_POINTS
    assert (costs[0], costs[-4:]) == (9_000, [8, 7, 6, 5])


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        ([(OURS, run("optimal", 4, 4))], ("optimal", 4)),
        ([(OURS, run("feasible", 6, 4)), (HERS, run("feasible", 4))], ("optimal", 4)),
        ([(OURS, run("feasible", 6, 3)), (HERS, run("optimal", 5, 5))], ("bound", 3)),
        ([(OURS, run("optimal", 6, 6)), (HERS, run("feasible", 5))], ("bound", 0)),
        ([(HERS, run("feasible", 0))], ("optimal", 0)),
        ([(HERS, run("infeasible"))], ("bound", 0)),
        ([(OURS, run("infeasible"))], ("infeasible", None)),
        ([(OURS, run("infeasible")), (HERS, run("feasible", 5))], ("bound", 0)),
    ],
)
def test_a_reference_rests_on_checked_rosters_and_built_in_proofs(evidence, expected):
    assert reference_from(evidence)[:2] == expected


def test_without_a_proof_no_run_is_optimal_and_the_gap_is_from_the_bound():
    row = judged("a", "hers", run("optimal", 5, 5), Reference("bound", 3, 5, "cbc"))
    assert row[3:8] == ("feasible", 5, None, None, 2)


@pytest.mark.parametrize(("cost", "optimum", "share"), [(0, 0, 0), (7, 0, 1), (10, 8, 0.2)])
def test_the_relative_gap_makes_sense_at_an_optimum_of_0(cost, optimum, share):
    reference = Reference("optimal", optimum, optimum, "cbc")
    assert judged("a", "ga", run("feasible", cost), reference).relative_gap == share


def test_fingerprints_follow_content_and_settings_but_not_names(monkeypatch):
    problems = [two_nurses(), two_nurses(1), replace(two_nurses(), shortfall_price=9)]
    assert len({pack(problem).fingerprint for problem in [*problems, two_nurses()]}) == 3
    changes = [{"solver": "cpsat"}, {"parameters": {"compact": False}}, {"time_limit": 1}]
    prints = {replace(OURS, **change).fingerprint for change in [{}, {"name": "ip"}, *changes]}
    assert len(prints) == 4
    monkeypatch.setattr("offduty.research.running.batches.code_version", lambda _: "newer")
    assert replace(OURS).fingerprint not in prints
