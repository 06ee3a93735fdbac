import pytest

from offduty.research.results.references import RunRecord
from offduty.research.study import (
    CLAIMS,
    EXPERIMENTS,
    VARIANTS,
    PaperClaim,
    findings,
    study_problems,
)
from pipeline.solvers import solver_parameters


def rows(solver, cost, seconds=1.0, fault=""):
    """One run on each of ten problems."""
    return [
        RunRecord(f"p{n}", solver, 0, "feasible", cost, None, 0, cost, seconds, fault)
        for n in range(10)
    ]


@pytest.mark.parametrize(
    ("measure", "first", "second", "verdict"),
    [
        ("cost", (3,), (5,), "holds"),
        ("cost", (5,), (3,), "reversed"),
        ("cost", (None,), (99,), "reversed"),
        ("feasibility", (3,), (5,), "not shown"),
        ("feasibility", (99,), (None,), "holds"),
        ("time", (5, 1.0), (3, 2.0), "holds"),
        ("time", (3, 2.0), (5, 1.0), "reversed"),
    ],
)
def test_a_verdict_follows_the_runs(measure, first, second, verdict):
    runs = {"ward": rows("b", *second) + rows("a", *first)}
    (finding,) = findings(runs, [PaperClaim("ward", measure, "a", "b")])
    assert finding.verdict == verdict


def test_the_correction_is_over_the_claims():
    runs = {"ward": rows("a", 1) + rows("b", 2) + rows("c", 3)}
    found = findings(runs, [PaperClaim("ward", "cost", *pair) for pair in ("ab", "ac", "bc")])
    # Ten wins out of ten, on either side, by chance.
    assert [finding.test.adjusted_p for finding in found] == pytest.approx([3 * 2 / 2**10] * 3)


def test_failed_runs_give_no_finding_about_time():
    runs = {"ward": rows("a", None, fault="It raised") + rows("b", 2)}
    assert findings(runs, [PaperClaim("ward", "time", "a", "b")]) == []


def test_every_claim_is_about_variants_that_are_run():
    assert all({claim.first, claim.second} <= set(EXPERIMENTS[claim.costs]) for claim in CLAIMS)


def test_table_2s_columns_are_single_runs_with_their_own_parts():
    parts = {}
    for name, variant in VARIANTS.items():
        changes = dict(variant)
        if changes.pop("solver") == "ga-paper":
            given = solver_parameters("ga-paper", changes)
            assert not given.severity_rise
            parts[name] = (
                given.cooperation,
                given.incentive,
                given.disincentive,
                given.hill_climber,
            )
    assert list(parts.values()) == [
        (False, False, False, False),
        (True, False, False, False),
        (True, True, False, False),
        (True, True, False, True),
        (True, False, True, False),
        (True, True, True, True),
    ]


def test_the_problems_have_20_to_30_nurses():
    sizes = [problem.num_nurses for problem in study_problems("random", 12).values()]
    assert sizes == [*range(20, 31), 20]
