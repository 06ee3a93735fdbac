"""The page in headless Chromium, against a real `offduty serve`."""

import re
from dataclasses import replace
from datetime import timedelta

import pytest
from playwright.sync_api import expect

import offduty
from offduty.files.rosters import roster_bytes
from tests.support.browser import Tab, chromium
from tests.support.own_sheets import as_workbook
from tests.support.ward_files import SAMPLES
from tests.support.web import TODAY, serving
from ward_model.ward.model import Demand, Nurse, Request, Ward

MONDAY = TODAY + timedelta(14 - TODAY.weekday())
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
NAMES = ['<img src=x onerror="document.title=1">', "<b>", "=1+1", "'; drop table wards; -- نور"]
SMALL = Ward(
    "<i>Ward</i> 7",
    MONDAY,
    ("<u>Senior</u>",),
    tuple(Nurse(f"n{n}", name, "<u>Senior</u>", 4, 0) for n, name in enumerate(NAMES)),
    (Demand("early", "<u>Senior</u>", (2,) * 7),),
    requests=(Request("n0", MONDAY, "night", 5),),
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
    folders = dict.fromkeys(("TMPDIR", "TEMP", "XDG_DATA_HOME"), str(scratch))
    with serving(fixed_date=True, **folders) as running:
        yield running


@pytest.fixture
def new_tab(browser, server):
    """Opens tabs that share one profile, as hers do."""
    context, tabs = browser.new_context(viewport=LAPTOP), []

    def opened(address=server.address):
        tabs.append(Tab(context, address))
        tabs[-1].settle()
        return tabs[-1]

    yield opened
    context.close()
    assert [mishap for tab in tabs for mishap in tab.mishaps] == []


def with_roster(tab, ward, folder, length="1 week"):
    offduty.write_ward(ward, folder / "ward.xlsx")
    tab.choose("Choose a workbook", folder / "ward.xlsx")
    tab.press("Make a roster")
    tab.page.get_by_label("Length").select_option(label=length)
    return made(tab)


def made(tab):
    tab.press("Make the roster")
    expect(tab.page.locator("#rosters option:checked")).to_contain_text("draft")
    tab.settle()
    return tab


def this_months_sheet(folder):
    """Thirty nurses on a rota of four days in seven, as a ward might keep it."""
    first = TODAY.replace(day=1)
    days = ((first + timedelta(32)).replace(day=1) - first).days
    turns = ["E", "E", "L", "L", None, None, None, "N", "N", None, None, None, "E", "L", None]
    rows = [[f"Nurse {n + 1:02}", *((turns * 5)[n % 15 :][:days])] for n in range(30)]
    title = f"Ward 7, {first:%m/%Y}"
    (folder / "rota.xlsx").write_bytes(
        as_workbook(Rota=[[title], ["Name", *range(1, days + 1)], *rows])
    )
    return folder / "rota.xlsx"


def test_from_her_own_sheet_through_sickness_and_a_swap_to_the_next_month(
    new_tab, tmp_path, scratch
):
    tab = new_tab()
    tab.look("start")
    tab.choose("Choose your roster", this_months_sheet(tmp_path))
    for code, times in {
        "E": ("7:00", "15:00"),
        "L": ("13:30", "21:30"),
        "N": ("21:00", "7:30"),
    }.items():
        tab.fill(f"{code} starts", times[0])
        tab.fill(f"{code} ends", times[1])
    expect(tab.page.locator("#understood")).to_contain_text(re.compile(r"30 nurses, from \w"))
    tab.look("own-sheet")
    tab.press("Draft my ward")
    expect(tab.page.locator("#lines .guess").first).to_be_visible()
    tab.look("staff")
    tab.press("The rest are right")
    tab.press("Roster")
    assert "No rule is broken" in tab.text("#status") and "hanged" not in tab.text("#findings")

    tab.press("Next roster")
    expect(tab.page.get_by_label("Length")).to_have_value("month")
    tab.look("next")
    made(tab).enter("Nurse 03", 9, "al")
    tab.enter("Nurse 04", 11, "SD")
    assert (tab.codes()["Nurse 03"][9], tab.codes()["Nurse 04"][11]) == ("AL", "SD")
    draft = tab.codes()
    tab.press("Solve again")
    expect(tab.page.locator("dialog")).to_contain_text("what would change")
    tab.look("solve-again")
    assert tab.codes() == draft
    tab.press("Make these changes")
    tab.press("Publish")
    tab.press("Publish it")
    published = tab.codes()
    assert published["Nurse 03"][9] == "AL" and "No rule is broken" in tab.text("#status")

    sick = next(name for name, row in published.items() if "N" in row[:7])
    day = published[sick].index("N")
    tab.cell(sick, day).click()
    tab.type("Shift+ArrowRight", "Shift+ArrowRight")
    tab.press("Off sick")
    tab.look("off-sick")
    tab.press("See the options")
    expect(tab.page.locator("dialog")).to_contain_text("Bank staff alone")
    tab.look("options")
    tab.page.get_by_role("radio", name="Bank staff alone").check()
    tab.press("Make these changes")
    day = tab.codes()["Bank 1"].index("N", day)  # a night with a nurse to spare needs no bank
    tab.cell("Bank 1", day).click()
    tab.press("Name her")
    tab.fill("Her name", "Agency 12")
    tab.look("name-her")
    tab.press("Name her")
    assert (tab.codes()[sick][day], tab.codes()["Agency 12"][day]) == ("S", "N")

    day = 20
    one = next(name for name, row in published.items() if row[day] == "E")
    other = next(name for name, row in published.items() if row[day] == "L")
    tab.cell(one, day).click()
    tab.press("Swap")
    tab.page.get_by_label("With").select_option(label=f"{other}: L")
    tab.look("swap")
    tab.press("Swap them")
    now = tab.codes()
    assert (now[one][day], now[other][day]) == ("L", "E")
    before = (zip(published.get(name, "-" * 31), row, strict=False) for name, row in now.items())
    changed = sum(x != y and bool({x, y} & {*"ELN"}) for pairs in before for x, y in pairs)
    assert (
        tab.page.locator("#changes .finding").count()
        == tab.page.locator("td.changed").count()
        == changed
    )
    tab.look("roster")
    assert not re.search(r"cost \d|[a-z]_[a-z]|--", tab.text("#app"))
    tab.press("Publish changes")
    tab.look("publish")
    tab.press("Publish it")

    tab.press("Hours and fairness")
    owed = tab.page.locator("#fairness tbody tr").first.locator("td").nth(3).text_content()
    tab.look("fairness")
    tab.press("Close")
    tab.press("Next roster")
    made(tab).press("Download")
    tab.look("download")
    saved = tab.download("JSON", tmp_path)
    tab.type("Escape")
    tab.press("Ward")
    ward = offduty.read_ward(tab.download("Download workbook", tmp_path))
    following = offduty.read_roster(saved, ward)
    assert offduty.check(ward, following) == [] and len(ward.leave) == 2
    assert following.start == ((TODAY.replace(day=1) + timedelta(63)).replace(day=1))
    assert following.owed_before(ward.nurses[0]) == float(owed)
    assert list(following.codes_before(one)) == now[one][-14:]
    assert [path for path in scratch.rglob("*") if path.is_file()] == []


def test_a_laptop_shows_24_nurses_by_28_days_and_a_phone_a_day_or_a_month(new_tab):
    tab = new_tab()
    tab.page.get_by_label("With synthetic staff").check()
    tab.press("Start this ward")
    tab.press("Make a roster")
    expect(tab.page.get_by_label("Length")).to_have_value("28")
    made(tab).look("long-days")
    in_view = """() => {
        const edge = (part) => document.querySelector(part).getBoundingClientRect();
        const [bottom, right] = [edge("tfoot").top + 1, edge("#scroller").right];
        return [...document.querySelectorAll("#grid tr:has(.shift)")]
            .map((row) => row.querySelectorAll(".shift")[27].getBoundingClientRect())
            .filter((cell) => cell.bottom <= bottom && cell.right <= right).length }"""
    for height in (768, 650):  # the second is what a browser's own bars leave of the first
        tab.page.set_viewport_size(LAPTOP | {"height": height})
        assert tab.page.evaluate(in_view) >= 24
    tab.page.set_viewport_size({"width": 800, "height": 400})
    tab.cell("Nurse 01", 0).click()
    tab.type("Control+End")
    expect(tab.page.get_by_role("columnheader").nth(28)).to_be_in_viewport()
    expect(tab.page.locator("#grid tr:has(td:focus) th")).to_be_in_viewport()
    tab.type("Control+Home")

    tab.page.set_viewport_size(PHONE)
    expect(tab.page.locator("#phone .names").first).to_be_visible()
    tab.look("phone-day")
    tab.press("One nurse")
    tab.press(re.compile("^AL"))
    assert tab.page.locator(".month button").count() == 28 and "Annual leave" in tab.text(
        "#cell-text"
    )
    tab.look("phone-month")
    tab.press("Ward")
    tab.look("phone-staff")
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_the_ward_is_edited_with_each_fault_beside_its_field(new_tab, tmp_path):
    tab = with_roster(new_tab(), SMALL, tmp_path)
    roster = tab.codes()
    tab.press("Ward")
    tab.press("Add a nurse")
    expect(tab.page.get_by_label("Name, row 5")).to_be_focused()
    tab.page.keyboard.type("Starter")
    tab.type("Tab")
    tab.fill("Days, Starter", "nine")
    expect(tab.page.get_by_label("Days, Starter")).to_have_accessible_description(
        re.compile("not a whole number")
    )
    tab.look("fault")
    tab.fill("Days, Starter", "2")
    tab.fill("Name, row 1", "Renamed")
    tab.press("Leave")
    tab.press("Add leave")
    tab.fill("Nurse, row 1", "Starter")
    tab.fill("From, Starter", f"{MONDAY.day} {MONDAY:%b}")
    tab.press("Rules and settings")
    tab.fill("Max consecutive days", "5")
    tab.look("settings")
    tab.press("Demand")
    tab.look("demand")
    tab.press("Roster")
    assert tab.codes()["Renamed"] == roster[NAMES[0]] and tab.codes()["Starter"] == [
        "AL",
        *"------",
    ]
    tab.press("Mend")
    expect(tab.page.locator("dialog")).to_contain_text("1 change for 1 nurse")
    tab.press("Make these changes")
    assert "No rule is broken" in tab.text("#status")


def test_names_stay_text_on_the_screen_and_in_print(new_tab, tmp_path):
    tab = with_roster(new_tab(), SMALL, tmp_path)
    tab.press("Why are strong requests unmet?")
    expect(tab.page.locator("#requests")).to_contain_text("cannot be granted")
    tab.press("Publish")
    tab.press("Publish it")
    tab.enter(NAMES[0], tab.codes()[NAMES[0]].index("-"), "l")
    tab.press("Accept")
    tab.fill("Reason", NAMES[1])
    tab.look("accept")
    tab.press("Accept it")
    tab.cell(NAMES[1], tab.codes()[NAMES[1]].index("E")).click()
    for dialog in ("Who could take it?", "Versions", "Fairness"):
        tab.press(dialog)
        expect(tab.page.locator("dialog")).to_contain_text(NAMES[0])
        assert tab.page.locator("#app :is(main, dialog, h1) :is(img, u, h1 i)").count() == 0
        tab.look(dialog.split()[0].lower())
        tab.type("Escape")
    assert (
        all(NAMES[0] in tab.text(x) for x in ("#accepted", "#changes"))
        and list(tab.codes()) == NAMES
    )
    assert tab.page.title().startswith(SMALL.name)

    tab.press("Download")
    downloaded = tab.page.context.new_page()
    downloaded.set_content(tab.download("Printable page", tmp_path).read_text())
    tab.type("Escape")
    tab.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    sizes = (
        "cells => cells.map(x => [x.textContent, x.offsetHeight, "
        "getComputedStyle(x).backgroundColor])"
    )
    for page in (tab.page, downloaded):
        page.emulate_media(media="print")
    printed = tab.page.locator("#paper").locator("th, td, p").evaluate_all(sizes)
    assert printed == downloaded.locator("th, td, p").evaluate_all(sizes) and len(printed) > 50
    expect(tab.page.locator("#app")).to_be_hidden()


def test_the_keyboard_alone_types_codes_gives_a_shift_away_and_undoes(new_tab, tmp_path):
    tab = with_roster(new_tab(), SMALL, tmp_path)
    first = tab.codes()
    expect(tab.cell(NAMES[0], 0)).to_be_focused()
    tab.type("ArrowDown", "End", "Shift+ArrowLeft", *"late", "Enter", "Home", "q", "Enter")
    tab.settle()
    assert tab.codes() == first | {NAMES[1]: [*first[NAMES[1]][:5], "L", "L"]}
    assert '"q" is not one of' in tab.text("#problem")
    tab.type("Control+z")
    tab.settle()
    assert tab.codes() == first and "publish it. Proved best" in tab.text("#status")

    tab.type(*["ArrowRight"] * first[NAMES[1]].index("E"), "Shift+Tab", "Shift+Tab")
    expect(tab.button("Who could take it?")).to_be_focused()
    tab.type("Enter")
    tab.press("Book bank staff for it")
    expect(tab.button("Who could take it?")).to_be_focused()
    assert tab.codes()["Bank 1"].index("E") == first[NAMES[1]].index("E")


def test_two_tabs_never_overwrite_each_other_and_a_ward_can_be_erased(new_tab, tmp_path):
    one = with_roster(new_tab(), SMALL, tmp_path)
    two = new_tab(one.page.url)
    one.enter(NAMES[0], 0, "n")
    two.enter(NAMES[0], 0, "l")
    assert "changed in another tab" in two.text("#problem") and two.codes() == one.codes()
    one.press("Ward")
    one.press("Erase this ward")
    one.fill("Type “erase” to confirm", "erase")
    one.look("erase")
    one.press("Erase it")
    two.enter(NAMES[1], 0, "l")
    assert "erased" in two.text("#problem")


def test_a_killed_server_loses_nothing_and_needs_its_new_address(new_tab, tmp_path):
    store = ("--store", tmp_path / "wards.sqlite")
    offduty.write_ward(SMALL, tmp_path / "ward.json")
    (tmp_path / "saved.csv").write_bytes(roster_bytes(SMALL, offduty.schedule(SMALL), ".csv"))
    with serving(options=store, fixed_date=True) as first:
        tab = new_tab(first.address)
        tab.choose("Choose a workbook", tmp_path / "ward.json")
        tab.press("Open a roster that you have")
        tab.page.get_by_label("Its file").set_input_files(tmp_path / "saved.csv")
        tab.look("open-roster")
        tab.press("Open it")
        tab.enter(NAMES[0], 0, "n")
        edited = tab.codes()
    tab.enter(NAMES[1], 0, "n")
    assert "not saved" in tab.text("#problem") and tab.codes() == edited
    with serving(first.port, store, fixed_date=True) as second:
        tab.page.reload()
        expect(tab.page.locator("#problem")).to_contain_text("the whole address")
        tab = new_tab(second.address)
        tab.look("wards")
        tab.press(re.compile("Ward.* 7"))
        assert tab.codes() == edited
        tab.press("Undo")
        assert tab.codes()[NAMES[0]][0] != "N"


def test_a_long_solve_can_be_stopped_and_a_dropped_file_shows_its_faults(new_tab, tmp_path):
    tab = new_tab()
    dropped = tab.page.evaluate_handle(
        """() => { const dropped = new DataTransfer();
                   dropped.items.add(new File(["{\\n 'name'}"], "<b>ward.json"));
                   return dropped; }"""
    )
    tab.page.dispatch_event("#workbook", "drop", {"dataTransfer": dropped})
    expect(tab.page.get_by_role("alert")).to_contain_text("<b>ward.json")
    assert "line 2, column 2" in tab.text("#problem")

    offduty.write_ward(offduty.generate_ward(nurses=400), tmp_path / "large.json")
    tab.choose("Choose a workbook", tmp_path / "large.json")
    tab.press("Make a roster")
    tab.page.get_by_label("Length").select_option(label="13 weeks")
    tab.button("Make the roster").click()
    tab.press("Stop")
    assert "no roster yet" in tab.text("main")


def test_posts_are_shown_and_a_pair_is_typed_into_its_sheet(new_tab, tmp_path):
    ward = replace(offduty.read_ward(SAMPLES / "own-rules" / "ward.json"), week_start=MONDAY)
    tab = with_roster(new_tab(), ward, tmp_path)
    assert "In charge, day:" in tab.text("#posts")
    expect(tab.page.locator("#grid td.post")).to_have_count(14)
    tab.look("posts")
    tab.press("Ward")
    for sheet in ("Limits", "Cycles", "Shares", "Demand", "Pairs"):
        tab.press(sheet)
        tab.look(f"sheet-{sheet.lower()}")
    tab.fill("Apart from, Nurse 06", "Nurse 7")
    assert 'is no nurse, group or grade. Did you mean "Nurse 07"?' in tab.text(".fault")
    expect(tab.page.locator(".fault")).to_have_count(1)
    tab.look("pair-fault")


def test_she_corrects_her_sheet_by_pointing_and_next_months_needs_no_answer(new_tab, tmp_path):
    def undated(name, code):
        rows = [[name, *["D", "D", code, None] * 7] for name in (*NAMES[:2], "Nurse Oak")]
        table = [["Our rota"], *rows, [], ["Porter Ann", *["P"] * 28]]
        (tmp_path / name).write_bytes(as_workbook(Rota=table))
        return tmp_path / name

    tab = new_tab()
    tab.choose("Choose your roster", undated("this.xlsx", "WO"))
    rows = tab.page.locator("#picture tbody tr")
    expect(tab.page.locator("#questions")).to_contain_text("No dates were found")
    tab.look("sheet-in-doubt")
    rows.nth(1).locator("td").first.drag_to(rows.nth(3).locator("td").first)
    tab.press("These are the names")
    expect(tab.page.get_by_label("Names", exact=True)).to_have_value("A2:A4")
    rows.nth(1).locator("td").nth(1).click()
    tab.type(*["Shift+ArrowDown"] * 2, *["Shift+ArrowRight"] * 27)
    tab.press("These are the shifts")
    expect(tab.page.locator("#questions")).to_contain_text("Is the first date")
    tab.fill("First date", str(MONDAY))
    tab.page.get_by_label("WO is").select_option("off")
    tab.fill("D starts", "8:00")
    tab.fill("D ends", "20:00")
    expect(tab.page.locator("#understood")).to_contain_text("They work 37.5 hours")
    assert tab.page.locator("#picture .as-name").all_inner_texts() == [*NAMES[:2], "Nurse Oak"]
    tab.look("sheet-read")
    tab.press("Draft my ward")
    tab.press("Roster")
    assert tab.codes()["Nurse Oak"][:4] == ["D", "D", "-", "-"]

    tab.press("Open a roster")
    tab.page.get_by_label("Its file").set_input_files(undated("next.xlsx", "WO"))
    tab.press("Open it")
    expect(tab.page.locator("#rosters option")).to_have_count(2)
