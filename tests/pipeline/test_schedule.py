import csv
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import offduty
from pipeline.solvers import SOLVERS, load_solver
from pipeline.stages import week as week_module
from pipeline.stages.weeks import plan_weeks
from pipeline.stages.whole_week import objectives
from pipeline.stages.whole_week.model import WeekModel
from tests.support.any_ward import any_ward, can_be_rostered
from tests.support.tiny_wards import MONDAY, bank_needed, need, nurse, on, ward, workable_wards
from ward_model.roster import summary
from ward_model.solving.result import Result
from ward_model.ward.model import Leave, Request
from ward_model.weekly.patterns import pattern_of

WARDS = Path(__file__).parents[2] / "benchmarks" / "wards"
FEWEST_BANK = list(csv.DictReader((WARDS / "bank.csv").read_text().splitlines()))


@pytest.mark.parametrize("known", FEWEST_BANK, ids=lambda known: known["file"])
def test_each_sample_ward_gets_its_fewest_bank_shifts(known):
    one = offduty.read_ward(WARDS / known["file"])
    assert offduty.schedule(one).bank_shifts == int(known["fewest_bank_shifts"])
    strict = offduty.schedule(replace(one, rules=offduty.Rules("forbid")))
    assert strict.bank_shifts == int(known["with_quick_returns_forbidden"])
    assert summary.quick_returns(strict) == []


@pytest.mark.parametrize("known", FEWEST_BANK, ids=lambda known: known["file"])
def test_no_quick_return_is_left_that_an_exact_model_can_avoid(known):
    planned = plan_weeks(offduty.read_ward(WARDS / known["file"]), "ga", offduty.Limits())
    (solved,) = planned.weeks
    exact = WeekModel(solved.staffing.week)
    for chosen, codes in zip(exact.chosen, solved.rows, strict=True):
        exact.program.add(chosen[pattern_of(codes)] == 1)
    fewest = exact.solver.minimise(objectives.quick_returns(exact))
    assert fewest.found
    assert len(summary.quick_returns(planned.roster)) == fewest.bound


def test_bank_shifts_and_grades_match_brute_force():
    for tiny, rows in workable_wards(25):
        bookings = summary.bookings(tiny, offduty.schedule(tiny))
        seniors = sum(booking.grade == "Senior" for booking in bookings)
        assert (len(bookings), seniors) == min(
            zip(*map(list, bank_needed(tiny, rows)), strict=True)
        )


@pytest.mark.parametrize("known", FEWEST_BANK, ids=lambda known: known["file"])
def test_the_flows_answer_stands_unless_a_quick_return_is_needed(known):
    planned = plan_weeks(offduty.read_ward(WARDS / known["file"]), "ga", offduty.Limits())
    needed = bool(summary.quick_returns(planned.roster))
    assert planned.weeks[0].split_by == ("exact" if needed else "flow")
    assert any("exact solver" in note for note in planned.roster.notes) == needed


def test_a_plain_ward_imports_no_exact_solver():
    code = (
        "import sys, offduty; offduty.schedule(offduty.read_ward(sys.argv[1])); print(*sys.modules)"
    )
    command = [sys.executable, "-c", code, WARDS / "short-1.json"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "networkx" in imported and "ortools" not in imported


def test_a_ward_is_refused_exactly_when_brute_force_finds_no_roster():
    outcomes = Counter()

    @settings(max_examples=120, deadline=None, derandomize=True, database=None)
    @given(any_ward(), st.integers(1, 2))
    def compare(one, weeks):
        try:
            roster = offduty.schedule(one, weeks=weeks)
        except offduty.InputError as error:
            assert all(fault.message.endswith((".", "?")) for fault in error.faults)
            assert not can_be_rostered(one, weeks)
            outcomes["refused"] += 1
        else:
            assert offduty.check(one, roster) == []
            assert all(offduty.explain(one, roster, strength=6).bank.values())
            outcomes["rostered"] += len(one.nurses) > 1

    compare()
    assert min(outcomes["refused"], outcomes["rostered"]) >= 10


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("one", "bank"),
    [
        (ward(), 0),
        (ward(nurse("a")), 0),
        (ward(nurse("a"), demand=[need("early", "1111111")]), 2),
        (ward(nurse("a"), demand=[need("night", "1100000", "Senior")]), 2),
        (ward(nurse("a"), leave=[Leave("a", MONDAY, on(6))]), 0),
    ],
)
def test_bare_wards_work_with_every_solver(one, bank, solver):
    assert offduty.schedule(one, solver).bank_shifts == bank


def test_a_heuristic_that_finds_no_cover_is_replaced_and_books_no_bank(monkeypatch):
    def loader(name):
        return (
            (lambda *_: Result("unknown", None, None, 0, None))
            if name == "ga"
            else load_solver(name)
        )

    monkeypatch.setattr(week_module, "load_solver", loader)
    roster = offduty.schedule(ward(nurse("a"), demand=[need("late", "1111100")]))
    assert (roster.rows[0].shifts, roster.status) == (tuple("LLLLL--"), "optimal")
    assert "exact solver" in roster.notes[0]


def test_a_request_outside_the_period_is_reported_and_skipped():
    one = ward(nurse("a"), requests=[Request("a", on(40), "off", 5, place="requests[0]")])
    roster = offduty.schedule(one)
    assert roster == offduty.schedule(ward(nurse("a")))
    (note,) = roster.notes
    assert note.startswith("requests[0]") and "13 Feb 2027" in note


def test_one_seed_gives_one_roster():
    one = offduty.example_ward()
    assert offduty.schedule(one, seed=3) == offduty.schedule(one, seed=3)
