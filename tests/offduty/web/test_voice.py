"""The page's own words, and that nothing on the page depends on any sentence's words."""

import json
import pickle
from dataclasses import replace

import pytest

import offduty
from offduty import Leave, Request, Rules, ShiftDemand
from offduty.web.home.checking import findings_under
from offduty.web.home.sheets import ward_in
from offduty.web.voice import PageVoice
from tests.support import period_wards
from tests.support.homes import Page, cells
from tests.support.tiny_wards import need, nurse, on, roster, ward
from ward_model.messages.message import Voice
from ward_model.messages.scheduling import Notes, SolverNotes

ANN, BEA = (replace(nurse(id, 2, 2), name=name) for id, name in (("a", "Ann"), ("b", "Bea")))
WEEKLY = ward(
    ANN,
    BEA,
    demand=[need("early", "1111100")],
    leave=[Leave("b", on(6), on(6))],
    requests=[Request("a", on(0), "off", 3), Request("b", on(2), "off", "must")],
)
PERIOD = period_wards.ward(
    period_wards.nurse("a", 23),
    period_wards.nurse("b", 23),
    demand=[ShiftDemand("D", 1), ShiftDemand("N", most=0)],
    rules=Rules(max_consecutive_days=2),
)
BROKEN = [
    (WEEKLY, roster(WEEKLY, a="NE-E---", b="--E---E")),
    (PERIOD, period_wards.roster(PERIOD, a="DDDND--", b="-----D-")),
]


@pytest.fixture
def reword(monkeypatch):
    """Afterwards every sentence, in every voice, is the same few words."""

    def forget():
        ward_in.cache_clear()
        findings_under.cache_clear()

    def apply():
        monkeypatch.setattr(Voice, "template", lambda *_: "Other words.")
        monkeypatch.setattr(PageVoice, "template", lambda *_: "The page's other words.")
        forget()

    yield apply
    forget()


def markers(page):
    """All that the page is told, but for the sentences themselves."""
    view = page.client.get(page.path).json
    shown = view["roster"]
    lists = {"faults": view["faults"]} | {
        name: shown[name] for name in ("breaches", "accepted", "unmet")
    }
    sentences = {name: {entry.pop("message") for entry in lists[name]} for name in lists}
    for line in shown["cover"]:
        del line["who"]
    return lists | {name: shown[name] for name in ("pins", "cover", "changes")}, sentences


def edited(one, made):
    """With two accepted breaches, a pinned cell, and faults on the ward's sheets."""
    page = Page().begin(one, made, published=True)
    page.change("type", cells=cells("b", on(0)), text="N")
    for number in (-1, 0):
        number %= len(page.view["roster"]["breaches"])
        page.change("accept", number=number, reason="Agreed")
    for line, heading, text in (
        (0, "Starts", "soon"),
        (1, "Starts", "soon"),
        (1, "Grade", "Chief"),
    ):
        page.change("set", sheet="Staff", line=line, heading=heading, text=text)
    return page


@pytest.mark.parametrize(("one", "made"), BROKEN, ids=["weekly", "period"])
def test_rewording_every_sentence_moves_no_marker_and_ends_no_acceptance(one, made, reword):
    saved = edited(one, made)
    before, _ = markers(saved)
    assert len(before["accepted"]) == 2 and len(before["breaches"]) > 2
    assert any(breach["code"] for breach in before["breaches"])
    assert sorted((fault["line"], fault["heading"]) for fault in before["faults"]) == [
        (0, "Starts"),
        (1, "Grade"),
        (1, "Starts"),
    ]
    reword()
    for page in (saved, edited(one, made)):
        after, sentences = markers(page)
        assert after == before
        assert sentences["breaches"] == sentences["accepted"] == {"The page's other words."}
        assert "The page's other words." in sentences["faults"]


def test_a_pin_is_blamed_for_a_conflict_whatever_the_words(reword):
    page = Page().begin(WEEKLY, roster(WEEKLY, a="EE-----", b="---E---"))
    page.change("give", cells=[{"nurse": "b", "date": on(2), "code": "E"}])
    conflict, cure = page.solved("solve-again")["faults"]
    assert conflict["message"].startswith("Bea has no legal week") and "unpin" in cure["message"]
    reword()
    assert [fault["place"] for fault in page.solved("solve-again")["faults"]] == [
        conflict["place"],
        "",
    ]


def test_a_nurse_goes_by_her_name_alone_unless_another_has_it():
    voice = PageVoice(ward(ANN, BEA, replace(BEA, id="c")))
    assert voice.word(Notes.NURSE(nurse=ANN).text) == "Ann"
    assert pickle.loads(pickle.dumps(voice)).word(Notes.NURSE(nurse=BEA)) == "Bea (b)"


def test_notes_reach_the_store_in_the_pages_words_and_its_files_in_full(monkeypatch):
    notes = SolverNotes.EXACT_FIRST().text, Notes.STARTERS(nurses=[Notes.NURSE(nurse=ANN)]).text
    made = replace(roster(WEEKLY, a="EE-----", b="---EE--"), notes=notes)
    monkeypatch.setattr(offduty, "schedule", lambda *_, **__: made)
    monkeypatch.setattr(PageVoice, "_saved", None)
    page = Page().begin(WEEKLY)
    page.change("new-roster", proposal=page.solved("schedule", days=7)["roster"])
    (note,) = page.change("type", cells=cells("a", on(2)), text="E")["notes"]
    assert note.endswith(": Ann.") and page.get("/download/json").json["notes"] == list(notes)


def test_notes_that_an_earlier_release_stored_still_read_well():
    page = Page().begin(WEEKLY, roster(WEEKLY, a="EE-----", b="---EE--"))
    state, revision, *_ = page.store.load(page.view["id"])
    (entry,) = state["entries"]
    notes = [
        "ga found no cover, so an exact solver (cbc) took over.",
        "Earlier breaches stay unless you mend them (--mend) or accept them.",
        "Still broken, as before the repair: Ann (a) has no row.",
        "The setting single_night does nothing here, since the ward has no night shift.",
    ]
    del entry["notes"]
    entry["roster_text"] = json.dumps(json.loads(entry["roster_text"]) | {"notes": notes})
    page.store.save(page.view["id"], revision, "Test", "", state)
    assert page.client.get(page.path).json["roster"]["notes"] == [
        "Earlier breaches stay unless you mend them or accept them.",
        "Still broken, as before the repair: Ann has no row.",
        'The setting "Single night" does nothing here, since the ward has no night shift.',
    ]
