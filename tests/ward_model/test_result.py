import pickle
from dataclasses import replace

from offduty import Result, Statistics

PLAIN = Result("feasible", 12, None, 0.25, ["10", "01"] * 500)


def test_a_result_without_statistics_prints_one_line():
    assert str(PLAIN) == "feasible: cost 12, bound none, 0.250 s"


def test_a_result_prints_only_the_counts_that_its_solver_has():
    did = Statistics("bred child", children=1, pricing_steps=1_200, probes=0)
    assert str(replace(PLAIN, interrupted=True, statistics=did)).splitlines()[1:] == [
        "Best found by: bred child",
        "Work: 1 child, 1,200 pricing steps, 0 probes",
        "Ctrl-C cut it short.",
    ]


def test_the_repr_leaves_out_the_patterns():
    assert repr(replace(PLAIN, statistics=Statistics(steps=3))) == (
        "Result(status='feasible', cost=12, bound=None, seconds=0.25, patterns=<1000 in all>, "
        "trace=(), interrupted=False, statistics=Statistics(steps=3))"
    )


def test_a_proof_before_breeding_needs_a_proof_and_a_count_of_no_children():
    proved = replace(PLAIN, status="optimal", bound=12)
    cases = [(proved, 0), (proved, 1), (proved, None), (PLAIN, 0)]
    found = [replace(x, statistics=Statistics(children=n)).proved_before_breeding for x, n in cases]
    assert found == [True, False, False, False]


def test_a_result_of_seven_fields_still_equals_a_solvers_own():
    counted = replace(PLAIN, statistics=Statistics(steps=3))
    assert Result("feasible", 12, None, 0.25, PLAIN.patterns, (), False) == counted
    assert pickle.loads(pickle.dumps(counted)).statistics.steps == 3
