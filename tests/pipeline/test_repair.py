import random
from collections import Counter
from dataclasses import fields, replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import offduty
from offduty import Absence
from tests.support.any_ward import any_ward
from tests.support.tiny_wards import (
    bank_needed,
    breaks_no_rule,
    need,
    nurse,
    on,
    over_all_choices,
    roster,
    short_rows,
    ward,
    workable_wards,
)

PAIR = ward(nurse("a", 2, 0), nurse("b", 2, 0), demand=[need("early", "0110000")])
ROSTERED = roster(PAIR, a="-EE----", b="---EE--")


def thrifty(one):
    """With the setting at which the fewest bank shifts come first."""
    return replace(one, weights=replace(one.weights, bank_shift_changes=100))


def shifts(repaired):
    return {row.nurse: "".join(row.shifts) for row in repaired.roster.rows}


def worked(codes):
    return tuple(code if code in ("E", "L", "N") else "-" for code in codes)


def load(codes):
    return codes.count("E") + codes.count("L"), codes.count("N")


def test_repairs_match_brute_force():
    compared = moved = 0
    for seed, (tiny, legal) in enumerate(workable_wards(25, busyness=0.5)):
        if bank_needed(tiny, legal)[0].min():
            continue
        made, rng = offduty.schedule(tiny), random.Random(seed)
        duties = [
            (n, d)
            for n, row in enumerate(made.rows)
            for d, x in enumerate(worked(row.shifts))
            if x != "-"
        ]
        for absent, day in rng.sample(duties, min(len(duties), 3)):
            first, old = rng.randint(0, day), [worked(row.shifts) for row in made.rows]
            old[absent] = (*old[absent][:day], "-", *old[absent][day + 1 :])
            hers = [
                row
                for row in short_rows()
                if row[day] == "-"
                and load(row) == load(old[absent])
                and breaks_no_rule(tiny, tiny.nurses[absent], (*row[:day], "S", *row[day + 1 :]))
            ]
            choices = [
                [row for row in (hers if n == absent else rows) if row[:first] == old[n][:first]]
                for n, rows in enumerate(legal)
            ]
            changes = over_all_choices(
                [
                    [sum(map(str.__ne__, row, was)) for row in rows]
                    for rows, was in zip(choices, old, strict=True)
                ]
            )
            bank, _ = bank_needed(tiny, choices, first_day=first)
            repaired = offduty.repair(
                thrifty(tiny), made, [Absence(f"n{absent}", on(day))], from_date=on(first)
            )
            own = sum(not change.nurse.startswith("bank") for change in repaired.changes)
            assert (repaired.roster.bank_shifts, own) == min(
                zip(bank.tolist(), changes.tolist(), strict=True)
            )
            assert offduty.check(tiny, repaired.roster) == []
            compared, moved = compared + 1, moved + bool(own)
    assert compared >= 15 and moved >= 3


def test_own_staff_move_to_save_a_bank_shift():
    repaired = offduty.repair(PAIR, ROSTERED, [Absence("a", on(2))])
    assert shifts(repaired) in ({"a": "-ES----", "b": x} for x in ("--EE---", "--E-E--"))
    assert [(x.nurse, x.date, x.before) for x in repaired.lost] == [("a", on(2), "E")]
    assert len(repaired.changes) == 2
    assert (repaired.roster.status, repaired.roster.cost) == ("feasible", None)


def test_booking_bank_disturbs_nobody():
    repaired = offduty.repair(PAIR, ROSTERED, [Absence("a", on(1), on(3))], book_bank=True)
    assert shifts(repaired) == {"a": "-SSS---", "b": "---EE--", "bank-1": "-EE----"}


def test_days_before_the_start_are_left_alone():
    made = roster(PAIR, a="-EE----", b="EE-----")
    sick = [Absence("a", on(2))]
    assert shifts(offduty.repair(PAIR, made, sick))["b"] == "EE-----"
    assert offduty.repair(PAIR, made, sick, from_date=on(0)).roster.bank_shifts == 0


def test_a_rule_broken_in_the_past_does_not_stop_a_repair():
    repaired = offduty.repair(PAIR, roster(PAIR, a="L-E----", b="---EE--"), [Absence("a", on(2))])
    assert [breach.date for breach in offduty.check(PAIR, repaired.roster)] == [on(1)]
    assert repaired.roster.notes[0].startswith(
        "Still broken, as before the repair: The early on Tue"
    )


def test_a_repair_fits_the_week_after():
    one = ward(nurse("a", 1, 1), nurse("b", 1, 1), demand=[need("night", "0000001")])
    made = roster(one, a="------N------N", b="---E---E------")
    repaired = offduty.repair(one, made, [Absence("a", on(6))], from_date=on(0))
    assert offduty.check(one, repaired.roster) == []
    assert shifts(repaired)["a"] == "------S------N"


def test_a_repaired_roster_can_be_repaired_again():
    one = offduty.example_ward()
    made = offduty.schedule(one, weeks=2)
    for absence in (
        Absence("n08", on(1), on(9)),
        Absence("bank-1", on(5)),
        Absence("n17", on(6), on(7)),
    ):
        made = offduty.repair(one, made, [absence]).roster
        assert offduty.check(one, made) == []


def test_every_fault_in_the_absences_is_listed():
    with pytest.raises(offduty.InputError) as raised:
        offduty.repair(PAIR, ROSTERED, [Absence("aa", on(30)), Absence("b", on(3), on(2))])
    assert len(raised.value.faults) == 3


def test_overtime_added_by_hand_does_not_block_a_repair():
    made = roster(PAIR, a="-EE----", b="---EEE-")
    repaired = offduty.repair(PAIR, made, [Absence("a", on(2))], book_bank=True)
    assert shifts(repaired) == {"a": "-ES----", "b": "---EEE-", "bank-1": "--E----"}
    assert "Still broken, as before the repair: b works 3 days" in repaired.roster.notes[0]
    moved = offduty.repair(PAIR, made, [Absence("a", on(2))])
    assert shifts(moved) == shifts(repaired)


def test_overtime_in_another_week_stays():
    made = roster(PAIR, a="-EE-----EE----", b="---EE-----EEE-")
    repaired = offduty.repair(PAIR, made, [Absence("a", on(2))])
    assert shifts(repaired)["b"][7:] == "---EEE-"
    assert offduty.check(PAIR, offduty.repair(PAIR, made, []).roster) == []


@pytest.mark.parametrize("leave", ["AL", "SD"])
@pytest.mark.parametrize("absences", [[], [Absence("b", on(4))]])
@pytest.mark.parametrize("row", ["- E {} - - - -", "E E {} - - - -"])
def test_leave_typed_into_the_roster_stays(leave, absences, row):
    made = roster(PAIR, a=row.format(leave), b="---EE--")
    repaired = offduty.repair(PAIR, made, absences, from_date=on(0), mend=True).roster
    assert repaired.rows[0].shifts == made.rows[0].shifts
    assert not any(breach.rule == "cover" for breach in offduty.check(PAIR, repaired))


def test_new_leave_in_the_ward_file_is_no_agreed_overtime():
    one = replace(PAIR, leave=(offduty.Leave("b", on(3), on(3)),))
    repaired = offduty.repair(one, ROSTERED, [Absence("a", on(2))], mend=True)
    assert offduty.check(one, repaired.roster) == []


def test_sickness_in_the_middle_of_nights_does_not_end_the_block():
    nights = [need("night", "1111111")]
    one = ward(nurse("a", 0, 4), nurse("b", 0, 3), demand=nights, days_off_after_nights=2)
    repaired = offduty.repair(one, roster(one, a="---NNNN", b="NNN----"), [Absence("a", on(4))])
    assert shifts(repaired) == {"a": "---NSNN", "b": "NNN----", "bank-1": "----N--"}


def test_a_quick_return_made_by_hand_does_not_block_bank_cover():
    one = replace(PAIR, rules=offduty.Rules("forbid"))
    made = roster(one, a="-EE----", b="---LE--")
    repaired = offduty.repair(one, made, [Absence("a", on(1))], book_bank=True)
    assert shifts(repaired)["bank-1"] == "-E-----"


def test_any_legal_roster_with_any_absences_is_repaired():
    repairs = Counter()

    @settings(max_examples=70, deadline=None, derandomize=True, database=None)
    @given(any_ward(contracts=[(4, 3), (3, 3), (2, 2), (0, 3)]), st.randoms(use_true_random=True))
    def repair_twice(one, rng):
        # Made under other weights and wishes, it is a legal roster that nobody chose for this ward.
        musts = tuple(x for x in one.requests if x.strength == "must")
        weights = offduty.Weights(*(rng.randrange(20) for _ in fields(offduty.Weights)))
        try:
            made = offduty.schedule(replace(one, requests=musts, weights=weights), weeks=2)
        except offduty.InputError:
            return
        for _ in range(2 if made.rows else 0):
            spells = (sorted(rng.choices(made.dates, k=rng.choice([1, 1, 2]))) for _ in range(3))
            absences = [Absence(rng.choice(made.rows).nurse, *dates) for dates in spells]
            repaired = offduty.repair(one, made, absences, book_bank=rng.random() < 0.3)
            made = repaired.roster
            assert offduty.check(one, made) == []
            for row, absence in product(made.rows, absences):
                days = zip(made.dates, worked(row.shifts), strict=True)
                sick = {code for day, code in days if absence.covers(day)}
                assert row.nurse != absence.nurse or sick == {"-"}
            repairs["lost shifts"] += bool(repaired.lost)

    repair_twice()
    assert repairs["lost shifts"] >= 35


def test_what_no_repair_can_mend_is_named():
    with pytest.raises(offduty.NoRosterError, match="b works 3 days"):
        offduty.repair(PAIR, roster(PAIR, a="-EE----", b="---EEE-"), [], book_bank=True)


def test_the_week_after_changes_too_where_that_saves_a_bank_shift():
    one = ward(nurse("a", 1, 1), nurse("b", 1, 1), demand=[need("night", "0000001")])
    made = roster(one, a="------N------N", b="---E---E------")
    repaired = offduty.repair(thrifty(one), made, [Absence("a", on(6))], from_date=on(0))
    assert (repaired.roster.bank_shifts, shifts(repaired)["b"][6]) == (0, "N")


def test_sickness_may_be_written_into_the_ward_file_before_or_after_a_repair():
    one = ward(nurse("a", 0, 3), nurse("b", 2, 2), demand=[need("night", "1100010")])
    made, sick = roster(one, a="NN---N-", b="----EE-"), [Absence("a", on(1), on(3))]
    on_file = replace(one, leave=(offduty.Leave("a", on(1), on(3), "sick"),))
    repaired = offduty.repair(one, made, sick)
    assert shifts(repaired)["a"] == "NSSS-N-"
    assert offduty.check(on_file, repaired.roster) == []
    assert shifts(offduty.repair(on_file, made, sick))["a"] == "NSSS-N-"


def test_sickness_past_the_rosters_end_is_not_dropped_in_silence():
    (note,) = offduty.repair(PAIR, ROSTERED, [Absence("a", on(2), on(9))]).roster.notes
    assert "Wed 13 Jan, past this roster's end" in note
