"""The page in headless Chromium, against a real `offduty serve`."""

import subprocess
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from playwright.sync_api import expect

import offduty
from tests.support.browser import Tab, chromium
from tests.support.web import COMMAND, serving
from ward_model.summary import row_name
from ward_model.ward import Demand, Leave, Nurse, Request, Ward

MONDAY = date(2027, 1, 4)
NAMES = ['<img src=x onerror="document.title=1">', "</td><b>=1+1", "__proto__", "a;b,c &amp; نور"]
SMALL = Ward(
    "<i>Ward</i> 7",
    MONDAY,
    ("<u>Senior</u>",),
    tuple(Nurse(name, name, "<u>Senior</u>", 4, 0) for name in NAMES),
    (Demand("early", "<u>Senior</u>", (2,) * 7),),
    requests=(Request(NAMES[0], MONDAY, "night", 5),),
)


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def server(browser, scratch):
    with serving(**dict.fromkeys(("TMPDIR", "TEMP"), str(scratch))) as running:
        yield running


@pytest.fixture
def new_tab(browser, server):
    """Opens tabs that share one profile, as hers do."""
    context, tabs = browser.new_context(has_touch=True), []

    def opened(address=server.address):
        tabs.append(Tab(context, address))
        return tabs[-1]

    yield opened
    context.close()
    assert [mishap for tab in tabs for mishap in tab.mishaps] == []


def with_roster(tab, ward, folder, weeks=1):
    offduty.write_ward(ward, folder / "ward.xlsx")
    tab.choose("Choose a file", folder / "ward.xlsx")
    tab.make_roster(weeks)
    return tab


def test_upload_solve_edit_pin_repair_download_and_check(new_tab, tmp_path, scratch):
    tab, ward_file = new_tab(), tmp_path / "ward.xlsx"
    with tab.page.expect_download() as template:
        tab.press("Download the template")
    template.value.save_as(ward_file)
    tab.choose("Choose a file", ward_file)
    tab.make_roster(weeks=2)
    assert "No rule is broken" in tab.text("#status")
    expect(tab.page.locator("#bank")).to_contain_text("Saturday needs")

    day = tab.codes()["Nurse 16"].index("-")
    tab.cell("Nurse 16", day).click()
    tab.type("l")
    tab.settle()
    assert "Nurse 16 (n16) works 6 days" in tab.text("#breaches")
    assert "Breaks a rule" in tab.cell("Nurse 16", day).get_attribute("aria-label")
    assert "was changed" in tab.text("#status")

    tab.type("p")
    tab.press("Solve again")
    tab.settle()
    solved = tab.codes()
    assert solved["Nurse 16"][day] == "L"
    assert "No rule is broken" in tab.text("#status") and "1 pinned cell" in tab.text("#status")

    lost = next(index for index, code in enumerate(solved["Nurse 01"]) if code in ("E", "L", "N"))
    tab.cell("Nurse 01", lost).click()
    tab.type("s")
    tab.press("Repair the roster")
    tab.settle()
    repaired = tab.codes()
    assert (repaired["Nurse 01"][lost], repaired["Nurse 16"][day]) == ("S", "L")
    changed = sum(
        old != new
        for name, row in repaired.items()
        for old, new in zip(solved.get(name, "-" * 14), row, strict=True)
    )
    assert tab.page.locator("td.changed").count() == changed
    assert tab.page.locator("#changes li").count() == changed
    tab.press("Undo")
    assert tab.codes() == solved
    tab.press("Redo")

    saved, ward = tab.download("Excel workbook", tmp_path), offduty.read_ward(ward_file)
    rows = offduty.read_roster(saved, ward).rows
    assert {row_name(ward, row): list(row.shifts) for row in rows} == repaired
    done = subprocess.run([*COMMAND, "check", ward_file, saved], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert [path for path in scratch.rglob("*") if path.is_file()] == []


def test_the_keyboard_does_it_all_and_a_reload_loses_nothing(new_tab, tmp_path):
    tab = with_roster(new_tab(), SMALL, tmp_path)
    made = tab.codes()
    tab.type("ArrowDown", "End", "Shift+ArrowLeft", "n", "p")
    edited = made | {NAMES[1]: [*made[NAMES[1]][:5], "N", "N"]}
    expect(tab.page.locator("#announcer")).to_contain_text("broken rule")

    tab.page.reload()
    tab.settle()
    assert tab.codes() == edited and tab.page.locator("td.pinned").count() == 2
    tab.page.locator("#again").focus()
    tab.type("Enter")
    expect(tab.page.locator("#problem")).to_contain_text("Pinned cell")
    tab.type("Tab")
    expect(tab.cell(NAMES[0], 0)).to_be_focused()
    tab.type("Control+z", "Control+z")
    tab.settle()
    assert tab.codes() == made and "Proved best" in tab.text("#status")
    tab.type("Control+y")
    assert tab.codes() == edited


def test_names_stay_text_and_two_tabs_do_not_mix(new_tab, tmp_path):
    small, example = with_roster(new_tab(), SMALL, tmp_path), new_tab()
    example.press("Try the example ward")
    example.make_roster()
    small.press("Why are strong requests unmet?")
    expect(small.page.locator("#requests")).to_contain_text("cannot be granted")
    small.cell(NAMES[0], 0).click()
    small.type("n")
    small.settle()
    for key in ("s", "Escape"):
        small.type(key)
    small.press("Fairness")
    for part in ("#breaches", "#changes", "#cell-text", "#sick-nurse", "#fairness"):
        assert NAMES[0] in small.text(part)
    assert small.page.locator("main img, dialog img, u, h1 i").count() == 0

    for tab, title in ((small, SMALL.name), (example, "Example ward")):
        tab.page.reload()
        tab.settle()
        assert tab.page.title().startswith(title)
    assert small.text("#grid tbody bdi") == " ".join([*SMALL.grades, *NAMES])
    assert "Nurse 01" in example.codes() and example.page.locator("td.changed").count() == 0

    small.press("Close ward")
    with small.page.expect_navigation():
        small.press("Close and forget")
    assert "onerror" not in small.page.evaluate("JSON.stringify(sessionStorage)")


def test_a_long_solve_outlasts_a_reload_holds_up_no_check_and_stops(new_tab, tmp_path):
    editor, solver = with_roster(new_tab(), SMALL, tmp_path), new_tab()
    offduty.write_ward(offduty.generate_ward(nurses=100), tmp_path / "large.json")
    solver.choose("Choose a file", tmp_path / "large.json")
    solver.page.locator("#weeks").fill("53")
    solver.press("Make the roster")
    solver.page.reload()
    expect(solver.page.locator("#job")).to_contain_text("of 53 weeks done")
    editor.type("n")
    editor.settle()
    assert "broken rule" in editor.text("#status")
    solver.press("Stop")
    expect(solver.page.locator("#job")).to_be_hidden()
    expect(solver.page.get_by_role("button", name="Make the roster")).to_be_enabled()


def test_edits_and_a_job_outlast_a_restart_of_the_server(new_tab, tmp_path):
    offduty.write_ward(SMALL, tmp_path / "ward.json")
    offduty.write_roster(SMALL, offduty.schedule(SMALL), tmp_path / "saved.xlsx")
    with serving() as first:
        tab = new_tab(first.address)
        tab.choose("Choose a file", tmp_path / "ward.json")
        tab.choose("Open a saved roster…", tmp_path / "saved.xlsx")
        tab.settle()
        tab.type("l", "p")
        tab.page.locator("#again-weeks").fill("2")
        # Held at its start, so that the job is sure to be unfinished when the server goes.
        tab.page.route("**/api/jobs/*", lambda route: route.fulfill(json={"state": "starting"}))
        tab.press("Solve again")
        expect(tab.page.locator("#job")).to_contain_text("compiles")
    tab.page.unroute("**/api/jobs/*")
    expect(tab.page.locator("#job")).to_contain_text("not answering")
    with serving(first.port):
        tab.settle()
        first_row = tab.codes()[NAMES[0]]
        assert (first_row[0], len(first_row)) == ("L", 14)


def test_she_mends_an_edit_updates_the_ward_and_goes_on(new_tab, tmp_path):
    tab = with_roster(new_tab(), SMALL, tmp_path)
    day = tab.codes()[NAMES[1]].index("-")
    tab.cell(NAMES[1], day).click()
    tab.press("Early")
    tab.press("Mend, keeping my edits")
    tab.settle()
    assert tab.codes()[NAMES[1]][day] == "E" and "No rule is broken" in tab.text("#status")

    away = date(2027, 1, 4 + day)
    offduty.write_ward(replace(SMALL, leave=(Leave(NAMES[1], away, away),)), tmp_path / "new.ods")
    tab.choose("Update ward…", tmp_path / "new.ods")
    expect(tab.page.locator("#breaches")).to_contain_text("a day of leave")
    tab.press("Off")
    assert tab.codes()[NAMES[1]][day] == "AL"

    saved = tab.download("CSV", tmp_path)
    tab.press("New roster")
    tab.choose("Go on from an earlier roster…", saved)
    expect(tab.page.get_by_role("radio", name=saved.name)).to_be_checked()
    tab.make_roster()
    assert tab.text("#subtitle") == "Mon 11 Jan 2027 to Sun 17 Jan 2027"


def test_a_tap_on_a_heading_selects_its_cells(new_tab, tmp_path):
    tab = with_roster(new_tab(), SMALL, tmp_path, weeks=2)
    for heading, pinned in ((NAMES[2], 14), ("Tue 5 Jan", 17), ("Week of Mon 11 Jan", 38)):
        role = "rowheader" if heading in NAMES else "columnheader"
        tab.page.get_by_role(role, name=heading).tap()
        tab.page.locator("#pin").tap()
        assert tab.page.locator("td.pinned").count() == pinned


def test_a_dropped_file_shows_its_faults(new_tab):
    tab = new_tab()
    dropped = tab.page.evaluate_handle(
        """() => { const dropped = new DataTransfer();
                   dropped.items.add(new File(["{\\n 'name'}"], "<b>ward.json"));
                   return dropped; }"""
    )
    tab.page.dispatch_event("#drop", "drop", {"dataTransfer": dropped})
    expect(tab.page.get_by_role("alert")).to_contain_text("<b>ward.json")
    assert "line 2, column 2" in tab.text("#problem")


def test_an_opened_roster_shows_its_notes_and_later_calendars_withdraw_shifts(new_tab, tmp_path):
    nurse = Nurse("n01", "Nurse 01", "RN", 4, 0)
    ward = Ward("Ward", MONDAY, ("RN",), (nurse,), (), (), (Request("n01", 0, "no early", 2),))
    offduty.write_ward(ward, tmp_path / "ward.xlsx")
    dates = ",".join(f"2027-01-{day:02}" for day in range(4, 11))
    (tmp_path / "old.csv").write_text(f"Nurse,{dates}\nNurse 01,E,E,E,S")
    tab = new_tab()
    tab.choose("Choose a file", tmp_path / "ward.xlsx")
    tab.choose("Go on from an earlier roster…", tmp_path / "old.csv")
    expect(tab.page.locator("#remarks")).to_contain_text("old.csv: cell E2")
    tab.choose("Open a saved roster…", tmp_path / "old.csv")
    tab.settle()
    assert '"S" was taken to mean sickness' in tab.text("#notes")
    assert "asked for no early on Mon 4 Jan" in tab.text("#requests")

    def withdrawn_after(day, key):
        tab.cell("Nurse 01", day).click()
        tab.type(key)
        tab.settle()
        return tab.download("Ward calendar", tmp_path).read_text().count("STATUS:CANCELLED")

    assert [withdrawn_after(0, "o"), withdrawn_after(6, "l")] == [1, 1]
    tab.page.reload()
    tab.settle()
    assert [withdrawn_after(6, "o"), withdrawn_after(0, "e")] == [2, 1]


def test_a_period_ward_is_made_edited_repaired_and_gone_on_from(new_tab, tmp_path):
    tab, ward_file = new_tab(), Path(__file__).parents[2] / "samples" / "second" / "ward.xlsx"
    tab.choose("Choose a file", ward_file)
    expect(tab.page.get_by_label("Days", exact=True).first).to_have_value("10")
    tab.press("Make the roster")
    tab.settle()
    assert "No rule is broken" in tab.text("#status") and "hours)" in tab.text("#bank summary")
    assert tab.codes()["Nurse B"][-2:] == ["MAT", "MAT"]

    tab.cell("Nurse B", 0).click()
    tab.type("n")
    expect(tab.page.locator("#breaches")).to_contain_text("works only the long day and short day")
    tab.press("Undo")
    tab.cell("Nurse C", 1).click()
    tab.press("Long day")
    tab.type("p")
    tab.press("Solve again")
    tab.settle()
    assert tab.codes()["Nurse C"][1] == "LD"

    day = tab.codes()["Nurse A"].index("N")
    tab.cell("Nurse A", day).click()
    tab.type("s")
    tab.press("Repair the roster")
    tab.settle()
    assert tab.codes()["Nurse A"][day] == "SICK" and "No rule is broken" in tab.text("#status")
    tab.press("Solve again")
    tab.settle()
    assert tab.codes()["Nurse A"][day] == "SICK" and "No rule is broken" in tab.text("#status")
    tab.press("Hours and fairness")
    assert "Hours owed" in tab.text("#fairness")
    tab.press("Close")
    ward = offduty.read_ward(ward_file)
    assert offduty.check(ward, offduty.read_roster(tab.download("Excel", tmp_path), ward)) == []

    tab.page.keyboard.press("Escape")
    tab.press("New roster")
    tab.press("Make the roster")
    tab.settle()
    assert "Sat 3 Apr 2027 to Mon 12 Apr 2027" in tab.text("#subtitle")
