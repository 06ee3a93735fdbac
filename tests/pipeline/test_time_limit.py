"""No test here is timed: the limits are too short for any step that could be cut short."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

import offduty
from pipeline.explain import explain_until
from pipeline.gap import measure_gap
from pipeline.stages import weeks, whole_week
from tests.support.tiny_wards import need, nurse, on, ward
from ward_model.roster import summary
from ward_model.solving.deadline import Deadline

WARDS = Path(__file__).parents[2] / "benchmarks" / "wards"
FEWEST_BANK = list(csv.DictReader((WARDS / "bank.csv").read_text().splitlines()))
NO_TIME = 1e-9


@pytest.mark.parametrize("rule", ["avoid", "forbid"])
@pytest.mark.parametrize("known", FEWEST_BANK, ids=lambda known: known["file"])
def test_with_no_time_the_roster_is_legal_and_claims_no_more_than_is_true(known, rule):
    one = replace(offduty.read_ward(WARDS / known["file"]), rules=offduty.Rules(rule))
    made = offduty.schedule(one, time_limit=NO_TIME)
    assert offduty.check(one, made) == []
    notes = " ".join(made.notes)
    fewest = known["with_quick_returns_forbidden" if rule == "forbid" else "fewest_bank_shifts"]
    if "before the bank shifts were proved" in notes:
        assert (made.status, made.bound) == ("feasible", None)
    else:
        assert made.bank_shifts == int(fewest)
    assert not summary.quick_returns(made) or "before the quick returns were proved" in notes


@pytest.mark.parametrize("solver", ["ga", "cbc", "cpsat", "tabu", "ga-paper"])
def test_every_solver_leaves_a_roster_when_it_has_no_time(solver):
    one = offduty.example_ward()
    made = offduty.schedule(one, solver, time_limit=NO_TIME)
    assert (offduty.check(one, made), made.status) == ([], "feasible")


def test_the_fewest_bank_shifts_so_far_stand_if_time_ends_after_them(monkeypatch):
    answers = iter([None])

    def allocatable_days(*_):
        if (answer := next(answers, TimeoutError)) is TimeoutError:
            raise TimeoutError
        return answer

    monkeypatch.setattr(whole_week, "allocatable_days", allocatable_days)
    demand = [need("late", "1000000"), need("early", "0100000")]
    one = ward(nurse("a", 2, 0), demand=demand, quick_returns="forbid")
    made = offduty.schedule(one, time_limit=600)
    assert (offduty.check(one, made), made.bank_shifts, made.status) == ([], 1, "feasible")


def test_no_week_is_begun_long_after_the_limit(monkeypatch):
    monkeypatch.setattr(weeks, "GRACE", 0)
    made = offduty.schedule(offduty.example_ward(), time_limit=NO_TIME, weeks=3)
    assert made.weeks == 1 and "for 1 of 3 weeks" in made.notes[-1]


def test_gaps_and_reasons_keep_to_the_limit_and_prove_nothing():
    wish = offduty.Request("a", on(0), "off", 5)
    one = ward(nurse("a", 2, 0), demand=[need("early", "1010000")], requests=[wish])
    planned, over = weeks.plan_weeks(one, "ga", offduty.Limits()), Deadline.after(0)
    gap = measure_gap(planned.weeks[0], over)
    assert gap.stage2.optimum is None and gap.whole_week.optimum is None
    (reason,) = explain_until(over, one, planned.roster).requests
    assert reason.message == "The time limit ended before it could be tried."
