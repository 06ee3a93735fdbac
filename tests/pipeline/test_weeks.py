from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import pytest

import offduty
from tests.support.tiny_wards import need, nurse, on, roster, ward
from ward_model.roster import summary
from ward_model.roster.model import Past
from ward_model.ward.model import Request

WARDS = Path(__file__).parents[2] / "benchmarks" / "wards"
ROTA = ward(
    *(nurse(id, 3, 3) for id in "abcd"), demand=[need("night", "1110000"), need("early", "0000011")]
)


@pytest.mark.parametrize("name", ["plain-1", "plain-2", "plain-3"])
def test_twelve_weeks_share_out_nights_and_weekends(name):
    one = offduty.read_ward(WARDS / f"{name}.json")
    made = offduty.schedule(one, weeks=12)
    assert offduty.check(one, made) == []
    peers = defaultdict(list)
    for share in summary.fairness(one, made):
        peers[share.nurse.grade, share.nurse.days, share.nurse.nights].append(share)
    for shares in peers.values():
        nights, weekends = [x.night_weeks for x in shares], [x.weekends_off for x in shares]
        assert max(nights) - min(nights) <= 2
        assert max(weekends) - min(weekends) <= 3


def test_four_nurses_take_nights_in_turn():
    shares = summary.fairness(ROTA, offduty.schedule(ROTA, weeks=4))
    assert [share.night_weeks for share in shares] == [1, 1, 1, 1]


def test_week_by_week_equals_all_at_once():
    weeks = [offduty.schedule(ROTA)]
    for _ in range(3):
        weeks.append(offduty.schedule(ROTA, after=weeks[-1]))
    at_once = offduty.schedule(ROTA, weeks=4)
    for index, row in enumerate(at_once.rows):
        assert row.shifts == sum((week.rows[index].shifts for week in weeks), ())


def test_the_nurse_who_lost_out_wins_next_time():
    wishes = [Request(id, 0, "off", 2) for id in "ab"]
    one = ward(
        nurse("a", 1, 0), nurse("b", 1, 0), demand=[need("early", "1000000")], requests=wishes
    )
    assert [x.requests_met for x in summary.fairness(one, offduty.schedule(one, weeks=4))] == [2, 2]


def test_a_roster_edited_by_hand_binds_the_next():
    one = ward(nurse("a", 5, 0), demand=[need("early", "1000000")])
    earlier = roster(one, a="EEEE--N")
    made = offduty.schedule(one, after=earlier)
    assert (made.week_start, made.rows[0].shifts[0], made.bank_shifts) == (on(7), "-", 1)
    rushed = replace(roster(one, a="EEEEE--"), week_start=on(7))
    assert [x.rule for x in offduty.check(one, rushed, after=earlier)] == ["day_after_night"]


def test_bank_rows_keep_the_rules_at_a_join():
    empty = ward(demand=[need("early", "1110111")], max_consecutive_days=4)
    made = offduty.schedule(empty, weeks=3)
    assert (made.bank_shifts, len(made.rows)) == (18, 2)


def test_starters_and_leavers_just_work():
    earlier = offduty.schedule(ROTA, weeks=2)
    changed = replace(ROTA, nurses=(*ROTA.nurses[1:], nurse("e", 3, 3)))
    made = offduty.schedule(changed, after=earlier)
    assert [row.nurse for row in made.rows] == list("bcde")
    assert [note.rpartition(": ")[2] for note in made.notes[:2]] == ["a.", "e."]
    assert offduty.check(changed, made, after=earlier) == []


@pytest.mark.parametrize(
    ("other", "clash"),
    [
        (replace(ROTA, week_start=on(21)), "ward's weeks start on Mon 25 Jan 2027"),
        (replace(ROTA, week_start=on(2)), "ward's weeks start on Wed 6 Jan 2027"),
        (replace(ROTA, nurses=(nurse("x"), nurse("y"))), "other staff"),
    ],
)
def test_a_history_for_other_dates_or_staff_is_refused(other, clash):
    with pytest.raises(offduty.InputError, match=clash):
        offduty.schedule(other, after=offduty.schedule(ROTA))


def test_a_must_that_is_weeks_ahead_shapes_the_first_week():
    # With six days a week and six in a row at most, her day off can only come earlier each week.
    wishes = [Request("a", on(0), "off", 5), Request("a", on(27), "off", "must")]
    made = offduty.schedule(ward(nurse("a", 6, 0), requests=wishes), weeks=4)
    assert made.rows[0].shifts[6::7] == ("-",) * 4


def test_a_join_that_breaks_a_must_is_named():
    one = ward(nurse("a"), requests=[Request("a", on(7), "early", "must")])
    with pytest.raises(offduty.InputError, match=r"an early on Mon 11 Jan.*ends - - - N N N N"):
        offduty.schedule(one, after=roster(one, a="---NNNN"))


NIGHTS = ward(
    nurse("a", 0, 4), nurse("b", 0, 4), demand=[need("night", "1111111")], days_off_after_nights=2
)
WEEKEND_OFF = (Request("a", on(12), "off", 5), Request("a", on(13), "off", 5))


def test_a_slight_request_does_not_cost_a_strong_one_next_week():
    one = replace(NIGHTS, requests=(Request("b", on(6), "off", 1), *WEEKEND_OFF))
    (unmet,) = summary.unmet_requests(one, offduty.schedule(one, weeks=2))
    assert unmet.request.strength == 1


def test_a_late_does_not_cost_her_the_early_that_she_wants_next_week():
    wishes = [Request("a", on(6), "late", 1), Request("a", on(7), "early", 5)]
    demand = [need("early", "1000001"), need("late", "1000001")]
    one = ward(nurse("a", 2, 0), nurse("b", 2, 0), demand=demand, requests=wishes)
    assert offduty.schedule(one, weeks=2).rows[0].shifts[6:8] == ("E", "E")


def test_explain_goes_back_as_far_as_a_must_would():
    one = replace(NIGHTS, requests=WEEKEND_OFF)
    made = roster(one, a="---NNNN--NNNN-", b="NNNN---NNN---N")
    (reason,) = offduty.explain(one, made).requests
    assert reason.message.startswith("It could be granted")
    assert "changing the roster from Mon 4 Jan" in reason.message


def test_a_request_just_after_the_roster_is_not_called_skipped():
    one = ward(nurse("a"), requests=[Request("a", on(7), "early", "must")])
    (note,) = offduty.schedule(one).notes
    assert "skipped" not in note and note.endswith("leaves room for it in the next roster.")


@pytest.mark.parametrize("nurses", [11, 12, 13])
def test_mixed_weeks_share_out_nights_one_by_one(nurses):
    staff = [nurse(f"n{n}", 5, 0, mixed=((4, 1), (3, 2), (2, 3))) for n in range(nurses)]
    demand = [need("early", "3333333"), need("late", "2222222"), need("night", "2222222")]
    one = ward(*staff, demand=demand)
    nights = [share.nights for share in summary.fairness(one, offduty.schedule(one, weeks=12))]
    assert sum(nights) == 12 * 14 and max(nights) - min(nights) <= 2


def test_a_history_that_counts_only_weeks_of_nights_still_shares_them_out():
    history = tuple(Past(id, weeks=4, night_weeks=0 if id == "c" else 2) for id in "abcd")
    earlier = replace(roster(ROTA, **dict.fromkeys("abcd", "--EEE--")), history=history)
    assert [x.nurse for x in offduty.schedule(ROTA, after=earlier).rows if "N" in x.shifts] == ["c"]


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_saved_roster_keeps_the_nights_in_its_history(suffix, tmp_path):
    made = offduty.schedule(ROTA, after=offduty.schedule(ROTA, weeks=2))
    offduty.write_roster(ROTA, made, path := tmp_path / f"roster{suffix}")
    assert sorted(past.nights for past in offduty.read_roster(path, ROTA).history) == [0, 0, 3, 3]


def test_a_course_before_a_starters_first_day_counts_in_her_run():
    one = ward(nurse("a", 5, 0, starts=on(8)), leave=[offduty.Leave("a", on(0), on(7), "study")])
    made = offduty.schedule(one, weeks=2)
    assert offduty.check(one, made) == [] and made.rows[0].shifts[7:9] == ("SD", "-")
