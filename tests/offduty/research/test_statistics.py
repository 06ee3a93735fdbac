import math
import random

import numpy as np
import pytest
from scipy import stats

from offduty.research.results.curves import TIMES, Curves, Distribution
from offduty.research.results.paired_tests import holm, paired_tests
from offduty.research.results.references import RunRecord
from offduty.research.results.summary import summarise
from ward_model.solving.result import TracePoint


def rows(solver, costs_by_instance, seconds=lambda instance: 1.0):
    return [
        RunRecord(
            str(instance), solver, seed, "feasible", cost, None, 0, cost, seconds(instance), ""
        )
        for instance, costs in enumerate(costs_by_instance)
        for seed, cost in enumerate(costs)
    ]


def test_runs_without_a_roster_are_counted_and_not_averaged():
    summary = summarise(rows("a", [[0, 3, 9, None]]))
    assert summary[:5] == (4, 1, 0, 1, 2)
    assert (summary.mean_gap, summary.median_gap, summary.worst_gap) == (4, 3, 9)
    assert summarise(rows("a", [[None]])).mean_gap is None


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.9, 0.8]) == [1, 1]


def test_a_clean_sweep_has_the_p_of_as_many_tosses_of_a_coin():
    cost, time = paired_tests(rows("a", [[50, 60]] * 7) + rows("b", [[None, None]] * 7))
    assert cost[:7] == ("cost", "a", "b", 7, 0, 0, 1)
    assert (cost.p, cost.adjusted_p, cost.better) == (2 / 2**7, 4 / 2**7, "a")
    assert (time.ties, time.p, time.better) == (7, 1, None)


def test_a_difference_that_the_correction_takes_away_is_not_claimed():
    cost, _ = paired_tests(rows("a", [[9]] * 6) + rows("b", [[1]] * 6))
    assert cost.p < 0.05 < cost.adjusted_p
    assert (cost.losses, cost.better) == (6, None)


@pytest.mark.parametrize("instances", [2, 9, 30])
def test_tests_agree_with_scipy(instances):
    rng = random.Random(instances)
    ours, theirs = ([rng.choices(range(6), k=4) for _ in range(instances)] for _ in "ab")
    times = [rng.uniform(0.3, 2) for _ in range(instances)]
    cost, time = paired_tests(rows("a", ours, times.__getitem__) + rows("b", theirs))
    chances = stats.mannwhitneyu(theirs, ours, axis=1).statistic / 16
    assert cost.effect == pytest.approx(chances.mean())
    assert cost.p == pytest.approx(stats.wilcoxon(chances - 0.5).pvalue)
    assert time.effect == pytest.approx(stats.gmean(times))
    assert time.p == pytest.approx(stats.wilcoxon(np.log(times)).pvalue)


def test_a_spread_agrees_with_looking_at_every_run():
    rng, spread, values = random.Random(0), Distribution(math.inf), []
    for _ in range(37):
        count = rng.randrange(4)
        moments = sorted(10 ** rng.uniform(-4, 1) for _ in range(count))
        steps = list(zip(moments, sorted(rng.sample(range(20), count), reverse=True), strict=True))
        spread.add(steps)
        values.append([min((x for at, x in steps if at <= t), default=math.inf) for t in TIMES])
    assert spread.share_within(3) == pytest.approx((np.array(values) <= 3).mean(axis=0))
    for share in (0.1, 0.5, 0.9):
        assert (spread.quantile(share) == np.sort(values, axis=0)[math.ceil(share * 37) - 1]).all()


def test_curves_are_measured_from_the_reference_and_count_runs_that_found_nothing():
    curves = Curves()
    curves.add([TracePoint(0.5, 12, None), TracePoint(0.5, None, 7)], 10, 1)
    curves.add([], 10, 1)
    assert (curves.cost.share_within(0)[-1], curves.cost.share_within(3)[-1]) == (0, 0.5)
    assert curves.bound.quantile(0.9)[-1] == -3
