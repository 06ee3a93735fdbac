"""The experiments of Aickelin and Dowsland (2000), and the paper's findings as paired tests."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from offduty.research.generate import generate_problem
from offduty.research.results.paired_tests import LEVEL, PairedTest, holm, paired_tests
from offduty.research.results.references import RunRecord
from ward_model.problems.patterns import Problem

SIZES = range(20, 31)  # nurses
Measure = Literal["feasibility", "cost", "time"]


def _ga(*parts: str) -> dict[str, object]:
    """One run of the paper's GA, with only these parts added to the canonical one."""
    optional = ("cooperation", "incentive", "disincentive", "hill_climber")
    switches = {part: part in parts for part in optional}
    return {"solver": "ga-paper", "severity_rise": False, **switches}


VARIANTS: dict[str, dict[str, object]] = {
    "canonical": _ga(),
    "co-operating": _ga("cooperation"),
    "incentive": _ga("cooperation", "incentive"),
    "incentive, repair": _ga("cooperation", "incentive", "hill_climber"),
    "disincentive": _ga("cooperation", "disincentive"),
    "full GA": _ga("cooperation", "incentive", "disincentive", "hill_climber"),
    "tabu": {"solver": "tabu"},
    "tabu, no chains": {"solver": "tabu", "shift_chains": False, "nurse_chains": False},
}
# The variants that are run on each kind of cost.
EXPERIMENTS = {
    "paper": tuple(VARIANTS),
    "ward": tuple(VARIANTS),
    "random": ("full GA", "tabu", "tabu, no chains"),
}


class PaperClaim(NamedTuple):
    """The paper finds that `first` does better than `second`, by that measure on those costs."""

    costs: str
    measure: Measure
    first: str
    second: str


# What the paper finds on its hospital's weeks. Both paper and ward costs stand in for those.
_ON_HOSPITAL_DATA: tuple[tuple[Measure, str, str], ...] = (
    ("feasibility", "co-operating", "canonical"),
    ("cost", "co-operating", "canonical"),
    ("cost", "incentive", "co-operating"),
    ("cost", "incentive, repair", "incentive"),
    ("feasibility", "disincentive", "co-operating"),
    ("feasibility", "full GA", "co-operating"),
    ("cost", "full GA", "canonical"),
    ("cost", "full GA", "incentive, repair"),
    ("cost", "full GA", "disincentive"),
    ("time", "full GA", "co-operating"),
    ("cost", "tabu", "full GA"),
    ("time", "full GA", "tabu"),
    ("cost", "tabu", "tabu, no chains"),
    ("cost", "full GA", "tabu, no chains"),
)
CLAIMS = (
    *(PaperClaim(costs, *claim) for costs in ("paper", "ward") for claim in _ON_HOSPITAL_DATA),
    PaperClaim("random", "cost", "full GA", "tabu"),
    PaperClaim("random", "time", "full GA", "tabu"),
)


class Finding(NamedTuple):
    """A claim's test, whose `adjusted_p` has Holm's correction over all the claims."""

    claim: PaperClaim
    test: PairedTest

    @property
    def verdict(self) -> str:
        if self.test.adjusted_p >= LEVEL:
            return "not shown"
        effect = self.test.effect
        ahead = effect < 1 if self.claim.measure == "time" else effect > 0.5
        return "holds" if ahead else "reversed"


def study_problems(costs: str, count: int) -> dict[str, Problem]:
    """Those of `offduty generate problem FOLDER --nurses 20..30 --count COUNT --costs COSTS`."""
    return {
        f"problem-{seed:03}": generate_problem(
            nurses=SIZES[seed % len(SIZES)], costs=costs, seed=seed
        )
        for seed in range(count)
    }


def findings(
    runs: Mapping[str, Sequence[RunRecord]], claims: Sequence[PaperClaim] = CLAIMS
) -> list[Finding]:
    """`runs` is by kind of cost. A claim about time is left out if failed runs leave no times."""
    tests = {claim: test for claim in claims if (test := _test(claim, runs[claim.costs]))}
    adjusted = holm([test.p for test in tests.values()])
    return [
        Finding(claim, test._replace(adjusted_p=p))
        for (claim, test), p in zip(tests.items(), adjusted, strict=True)
    ]


def _test(claim: PaperClaim, runs: Sequence[RunRecord]) -> PairedTest | None:
    pair = [row for name in (claim.first, claim.second) for row in runs if row.solver == name]
    if claim.measure == "feasibility":  # any roster is then as good as any other
        pair = [row if row.cost is None else row._replace(cost=0) for row in pair]
    measure = "time" if claim.measure == "time" else "cost"
    return next((test for test in paired_tests(pair) if test.measure == measure), None)
