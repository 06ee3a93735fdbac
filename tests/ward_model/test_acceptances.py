"""An accepted breach is known by its facts, in files of every release and under any wording.

In tests/samples/accepted, release 8165ebb accepted a breach of every rule. The files named
"-facts" hold the same with their facts, so that renaming a field is seen to break them.
"""

import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import offduty
from offduty import Absence
from tests.support.homes import Page
from tests.support.reworded import reword_everything
from ward_model.checker import breaches
from ward_model.checker.acceptance import accepted_among

SAMPLES = Path(__file__).parents[1] / "samples" / "accepted"
OLD = ["weekly.csv", "weekly.json", "period.xlsx", "period.json"]
WITH_FACTS = ["weekly-facts.csv", "period-facts.json"]


def sample(name):
    ward = offduty.read_ward(SAMPLES / f"{name[:6]}-ward.json")
    return ward, offduty.read_roster(SAMPLES / name, ward)


def with_cells_changed(ward, roster, seed):
    rng, rows = random.Random(seed), list(roster.rows)
    for _ in range(3):
        index, date = rng.randrange(len(rows)), rng.randrange(roster.days)
        codes = list(rows[index].shifts)
        codes[date] = rng.choice(["-", *ward.code_table.worked])
        rows[index] = replace(rows[index], shifts=tuple(codes))
    return replace(roster, rows=tuple(rows))


def test_the_samples_accept_a_breach_of_each_rule_that_their_release_had():
    assert len({saved.rule for name in OLD for saved in sample(name)[1].accepted}) == 19


@pytest.mark.parametrize("name", OLD + WITH_FACTS)
def test_saved_acceptances_outlast_a_copy_edit_and_another_save(name, monkeypatch, tmp_path):
    reword_everything(monkeypatch)
    ward, roster = sample(name)
    assert all(bool(saved.facts) == (name in WITH_FACTS) for saved in roster.accepted)
    assert len(offduty.check(ward, replace(roster, accepted=()))) == len(roster.accepted) >= 16
    assert offduty.check(ward, roster) == []
    for suffix in (".json", ".csv", ".xlsx"):
        offduty.write_roster(ward, roster, path := tmp_path / f"again{suffix}")
        assert offduty.check(ward, offduty.read_roster(path, ward)) == []


@pytest.mark.parametrize("name", OLD + WITH_FACTS)
def test_an_acceptance_holds_exactly_while_its_breach_is_the_same(name):
    ward, roster = sample(name)
    agreed, lapsed = {str(breach.message) for breach in breaches(ward, roster)}, 0
    for seed in range(150):
        edited = with_cells_changed(ward, roster, seed)
        found = breaches(ward, edited)
        accepted = accepted_among(ward, edited, found)
        assert set(accepted) == {breach for breach in found if breach.message in agreed}, seed
        lapsed += len(accepted) < len(agreed)
    assert lapsed > 50


def test_of_two_rows_short_on_one_shift_only_the_accepted_one_stands():
    ward, roster = sample("weekly.json")
    for saved in (saved for saved in roster.accepted if saved.rule == "cover"):
        alone = replace(roster, accepted=(saved,))
        (breach,) = accepted_among(ward, alone, breaches(ward, alone))
        assert breach.message == saved.message


def test_an_old_store_keeps_its_acceptances_under_a_copy_edit(monkeypatch, tmp_path):
    reword_everything(monkeypatch)
    page = Page(Path(shutil.copy(SAMPLES / "store.sqlite", tmp_path)))
    view = page.client.get("/api/home/wards/26673d6f47171f7a").json["roster"]
    assert (view["breaches"], len(view["accepted"])) == ([], 16)


def decisions(kind):
    """All that is decided about a roster with edits, an accepted breach and an absence."""
    ward, roster = sample(f"{kind}.json")
    roster = replace(roster, accepted=())
    for breach in offduty.check(ward, roster)[::2]:
        roster = offduty.accept(roster, breach, "Agreed")
    day = roster.dates[3]
    repairs = [
        offduty.repair(ward, roster, [Absence("a", day)], mend=mend) for mend in (False, True)
    ]
    ranked = offduty.candidates(ward, roster, day, "N")
    return (
        offduty.check(ward, roster),
        [(made.roster.rows, [saved.facts for saved in made.roster.accepted]) for made in repairs],
        [[note.message.id for note in made.roster.notes] for made in repairs],
        [(one.nurse, one.can, one.as_overtime, len(one.reasons)) for one in ranked],
    )


@pytest.mark.parametrize("kind", ["weekly", "period"])
def test_checks_repairs_and_candidates_are_the_same_under_a_copy_edit(kind, monkeypatch):
    before = decisions(kind)
    assert before[0] and before[1][0] != before[1][1]
    reword_everything(monkeypatch)
    assert decisions(kind) == before


def test_a_conflict_has_the_same_rules_under_a_copy_edit(monkeypatch):
    ward, _ = sample("period.json")
    musts = [offduty.Request("a", day, ["N"], "must") for day in (0, 2, 4)]

    def conflicts():
        with pytest.raises(offduty.InputError) as refusal:
            offduty.schedule(replace(ward, requests=tuple(musts)))
        return [fault.what for fault in refusal.value.faults]

    before = conflicts()
    reword_everything(monkeypatch)
    assert conflicts() == before and len(before[0]["why"]["conflict"]["rules"]) > 1


def test_a_shortfall_of_any_grade_stays_accepted_when_the_lowest_grade_is_respelt(tmp_path):
    for name in ("weekly-ward.json", "weekly-facts.csv"):
        text = (SAMPLES / name).read_text(encoding="utf-8")
        respelt = text.replace('"Junior"', '"Assistant"').replace(",Junior,", ",Assistant,")
        (tmp_path / name).write_text(respelt, encoding="utf-8")
    ward = offduty.read_ward(tmp_path / "weekly-ward.json")
    assert ward.grades[-1] == "Assistant"
    assert offduty.check(ward, offduty.read_roster(tmp_path / "weekly-facts.csv", ward)) == []
