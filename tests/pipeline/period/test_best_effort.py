"""Wards whose rules clash: what is said of them, and the best effort."""

import json
from dataclasses import replace
from itertools import product

import pytest

import offduty
from offduty import InputError, Leave, Request, Rules, SequenceRule, ShiftDemand, WorkLimit
from tests.support import tiny_wards
from tests.support.commands import run
from tests.support.fault_wards import FOLDER, path_of, read, scheduled
from tests.support.period_wards import DAY, lead_in, nurse, random_ward, roster, ward
from tests.support.tiny_wards import on
from ward_model.roster.model import Past, Row, roster_for


def refusal(one, **choices):
    with pytest.raises(InputError) as raised:
        offduty.schedule(one, **choices)
    return str(raised.value)


def test_a_surplus_is_refused_with_its_figure_and_the_offer():
    # 21 weekdays of 12.25 hours, against at least 14 and 9 such shifts.
    assert "24.5 hours too many" in refusal(read("surplus-stops-the-ward"))
    result = run("schedule", path_of("surplus-stops-the-ward"))
    assert result.exit_code == 2 and "--best-effort" in result.stderr


def test_the_best_effort_is_saved_lists_its_breaches_and_exits_1(tmp_path):
    ward_file, saved = path_of("surplus-stops-the-ward"), tmp_path / "roster.xlsx"
    result = run("schedule", ward_file, "--best-effort", "-o", saved, "--gap")
    assert result.exit_code == 1 and "1 broken rule" in result.stdout and saved.exists()
    document = json.loads(run("schedule", ward_file, "--best-effort", "--json").stdout)
    assert [x["rule"] for x in document["breaches"]] == ["hours"]
    assert (document["status"], document["cost"], document["bank_shifts"]) == ("feasible", None, 0)


def test_where_nothing_clashes_it_changes_nothing():
    assert scheduled("holidays-uneven", best_effort=True) == scheduled("holidays-uneven")
    assert run("schedule", path_of("holidays-uneven"), "--best-effort").exit_code == 0


def test_leave_comes_before_a_must_and_a_must_before_any_number_of_other_rules():
    musts = [Request("a", on(day), ["D"], "must") for day in (0, 1, 2, 5)]
    one = ward(
        nurse(),
        requests=musts,
        leave=[Leave("a", on(5), on(5))],
        sequences=[SequenceRule(["D", "D"])],
        limits=[WorkLimit("D", most=1)],
    )
    made = offduty.schedule(one, best_effort=True)
    assert made.rows[0].shifts == tiny_wards.codes("D D D - - AL -")
    assert sorted(x.rule for x in offduty.check(one, made)) == [
        "limit",
        "must",
        "sequence",
        "sequence",
    ]


def test_a_rule_that_must_break_is_not_then_used_to_save_bank_hours():
    musts = [Request("a", on(day), ["D"], "must") for day in range(3)]
    one = ward(nurse(hours=23), shifts=[DAY], requests=musts, demand=[ShiftDemand("D", 1)])
    assert offduty.schedule(one, best_effort=True).bank_shifts == 4


def test_a_weekly_ward_has_a_best_effort_too():
    musts = [Request("a", on(day), "off", "must") for day in range(4)]
    one = tiny_wards.ward(tiny_wards.nurse("a", 5, 0), requests=musts)
    assert "best_effort=True" in refusal(one)
    made = offduty.schedule(one, best_effort=True)
    assert [x.rule for x in offduty.check(one, made)] == ["contract"]
    assert made.rows[0].shifts.count("-") == 4


def breaches_by_rank(one, made):
    rules = [breach.rule for breach in offduty.check(one, made)]
    return rules.count("must"), len(rules) - rules.count("must")


def test_no_roster_breaks_fewer_rules():
    clashing = 0
    for seed in range(60):
        one, _ = random_ward(seed, nurses=2, days=3)
        # The checker counts a run once, however long, so runs are left out of the comparison.
        rules = replace(one.rules, max_consecutive_days=6, max_consecutive_nights=None)
        rules = replace(rules, days_off_after_nights=0, rest_hours_after_nights=None)
        staff = tuple(replace(x, owes=0, changes=()) for x in one.nurses)
        most = ShiftDemand(one.book.worked, most=[1, 0, 1, 1, 0, 1, 0])
        one = replace(one, nurses=staff, rules=rules, demand=(most,), leave=())
        made = offduty.schedule(one, best_effort=True)
        if not offduty.check(one, made):
            continue
        open_codes = [
            list(product(*(["-", *one.book.worked * x.employed_on(day)] for day in made.dates)))
            for x in staff
        ]
        rosters = (
            roster_for(
                one, one.start, 3, map(Row, [x.id for x in staff], [x.grade for x in staff], lines)
            )
            for lines in product(*open_codes)
        )
        assert breaches_by_rank(one, made) == min(breaches_by_rank(one, x) for x in rosters), seed
        clashing += 1
        if clashing == 12:
            return
    pytest.fail("too few of the wards clash")


def test_history_is_named_only_in_a_clash_that_it_has_a_part_in():
    one = read("clash-names-history")
    earlier = offduty.read_roster(FOLDER / "clash-names-history-before.csv", one)
    assert "roster before" not in refusal(one, after=earlier)
    one = ward(nurse(), requests=[Request("a", on(0), ["D"], "must")])
    assert "before ends N" in refusal(one, after=lead_in(one, (Past("a", last_shifts=("N",)),)))


def test_a_bank_row_keeps_a_sequence_that_may_also_end_in_a_day_off():
    one, made = scheduled("bank-breaks-sequence")
    assert sum(row.bank for row in made.rows) == 2
    by_one = [*made.rows[:1], Row("bank-1", "RN", tiny_wards.codes("LD-----"), True)]
    assert [x.rule for x in offduty.check(one, replace(made, rows=tuple(by_one)))] == ["sequence"]


def test_a_bank_nurse_is_asked_for_no_shift_before_or_after_her_own():
    one = ward(nurse(), sequences=[SequenceRule(["off", "N"]), SequenceRule(["N", "off"])])
    assert offduty.check(one, roster(one, a="-------", x="--N----")) == []


def test_a_ward_that_is_too_large_is_refused_in_its_own_words_before_any_solving(monkeypatch):
    monkeypatch.setattr("pipeline.methods.load_solver", lambda *_, **__: pytest.fail("solving"))
    limits = [WorkLimit("work", "week", most=3, strength=2, place="row 2")] * 60
    message = refusal(ward(nurse(), days=365, limits=limits, rules=Rules()))
    assert message.startswith("row 2: a has too many limits") and "terms" not in message
