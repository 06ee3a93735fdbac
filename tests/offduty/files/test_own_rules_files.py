"""A ward's own rules in every format, their faults, and posts in every output."""

import json
from dataclasses import replace
from datetime import date

import icalendar
import openpyxl
import pytest

import offduty
from offduty import InputError, PairRule, PostHolder, SequenceRule, ShiftDemand, Who, WorkLimit
from offduty.files.wards import parse_ward
from tests.offduty.files.test_period_files import folder_with
from tests.support.commands import run
from tests.support.own_rules import mixed_ward
from tests.support.period_wards import nurse, ward
from tests.support.ward_files import SAMPLES

FOLDER = SAMPLES / "own-rules"
SAMPLE = offduty.read_ward(FOLDER / "ward.json")
MADE = offduty.read_roster(FOLDER / "roster.json", SAMPLE)
FORMATS = ("ward.json", "ward.xlsx", "ward.ods", "ward-csv")


def through(one, path):
    offduty.write_ward(one, path)
    return offduty.read_ward(path)


@pytest.mark.parametrize("name", FORMATS)
def test_every_field_survives(tmp_path, name):
    read = through(SAMPLE, tmp_path / name)
    assert (read, read.remarks) == (SAMPLE, ())


def test_the_saved_samples_open():
    assert offduty.read_ward(FOLDER / "ward.xlsx") == SAMPLE
    assert len(MADE.posts) == 14 and all(past.shares for past in MADE.history)
    for name in ("roster.xlsx", "roster.csv"):
        read = offduty.read_roster(FOLDER / name, SAMPLE)
        assert (read.rows, read.posts, read.remarks) == (MADE.rows, MADE.posts, ())
        assert {x.nurse: x.shares for x in read.history} == {
            x.nurse: x.shares for x in MADE.history
        }


@pytest.mark.parametrize("seed", range(25))
def test_so_does_any_mixture(tmp_path, seed):
    one, _ = mixed_ward(seed, nurses=3, days=9)
    for name in ("ward.json", "ward-csv"):
        read = through(one, tmp_path / name)
        for part in (
            "shifts",
            "limits",
            "sequences",
            "pairs",
            "cycles",
            "shares",
            "requests",
            "demand",
        ):
            assert meanings(read, part) == meanings(one, part), (name, part)


def meanings(one, part):
    """A count of "D/rest" is read as the same two words."""
    resolve = one.code_table.resolve
    return [
        (replace(row, count=()), resolve(*row.count)) if hasattr(row, "count") else row
        for row in getattr(one, part)
    ]


@pytest.mark.parametrize(
    "others",
    [
        Who(group="Junior"),
        Who(grade="Junior"),
        Who(nurse="Junior"),
        Who(group="Year 2"),
        Who(grade="Senior", group="Junior"),
    ],
)
def test_a_name_that_is_of_several_things_or_of_nobody_yet_survives(tmp_path, others):
    one = ward(
        nurse("a", groups=["Junior"]), nurse("Junior"), pairs=[PairRule(nurse="a", apart=others)]
    )
    assert through(one, tmp_path / "ward-csv").pairs == one.pairs


def test_rows_are_read_as_people_type_them(tmp_path):
    sheets = {
        "limits": "Count,Pattern,Per,Rolling,On,Most\n"
        'Rest days,,a fortnight,,"weekends and bank holidays",3\n'
        "hours,,2 weeks,Y,,80\n"
        ',rest > not rest,Month,,"Fri-Sat; 8-9 Feb 2027",2\n',
        "sequences": 'Avoid,On\n"Night, anything but N or off",fridays\nN no N leave,\n',
        "pairs": "Nurse,Works with,Never with\nNurse 04,senior,\nn02,,NURSE 03\n",
    }
    read = offduty.read_ward(folder_with(tmp_path, SAMPLE, **sheets))
    days = ["Friday", "Saturday", date(2027, 2, 8), date(2027, 2, 9)]
    assert read.limits == (
        WorkLimit("rest", 14, most=3, on=["Saturday", "Sunday", "holiday"]),
        WorkLimit("hours", 14, most=80, rolling=True),
        WorkLimit(pattern=["rest", "no rest"], per="month", most=2, on=days),
    )
    assert read.sequences == (
        SequenceRule(["N", "no N/off"], on="Friday"),
        SequenceRule(["N", "no N", "leave"]),
    )
    assert [(x.together, x.apart) for x in read.pairs] == [
        (Who(grade="Senior"), None),
        (None, Who(nurse="n03")),
    ]


def test_sheets_and_columns_of_her_own_with_like_names_are_still_hers(tmp_path):
    plain = ward(nurse())
    sheets = {
        "pairs": "Shoes,Size\nClogs,6\n",
        "shares": "Bought,Price\nBiscuits,2\n",
        "requests": "Nurse,Date,Want,From\na,5 Jan 2027,off,email of 2 Dec\n",
    }
    read = offduty.read_ward(folder_with(tmp_path, plain, **sheets))
    assert replace(read, requests=()) == plain and len(read.remarks) == 3
    assert read.requests[0].first is None


def test_a_shift_that_is_called_rest_keeps_its_name(tmp_path):
    shifts = [replace(SAMPLE.shifts[0], code="REST")]
    one = ward(nurse(), shifts=shifts, limits=[WorkLimit("REST", most=1)])
    assert through(one, tmp_path / "ward-csv") == one


HOURS = {"count": "hours", "most": 60}
NONSENSE = [
    ("limits", HOURS | {"per": 0}, "per", "1 to 371 days"),
    ("limits", HOURS | {"per": 372}, "per", "1 to 371 days"),
    ("limits", HOURS | {"per": 7.5}, "per", "1 to 371 days"),
    ("limits", HOURS | {"per": "week", "rolling": True}, "rolling", "such as 7"),
    ("limits", HOURS | {"per": 7, "rolling": "sometimes"}, "rolling", "yes or no"),
    ("limits", HOURS | {"per": 7, "rolling": True, "from": "2027-02-01"}, "from", "Clear this"),
    ("limits", HOURS | {"per": "month", "from": "2027-02-01"}, "from", "such as 14"),
    ("limits", HOURS | {"on": ["Fryday"]}, "on", 'Did you mean "Friday"?'),
    ("limits", HOURS | {"on": ["2027-02-30"]}, "on", "date"),
    ("limits", HOURS | {"pattern": ["rest"]}, "pattern", "its own row"),
    ("limits", HOURS | {"minus": ["N"]}, "minus", "Count codes"),
    ("limits", {"most": 1}, "count", "Or give a pattern"),
    ("limits", {"pattern": ["rest"] * 11, "most": 1}, "pattern", "1 to 10 dates"),
    ("limits", {"pattern": ["rest", "no Q"], "most": 1}, "pattern", '"Q" is not a shift'),
    ("limits", {"count": "N", "minus": "N", "most": 1}, "minus", "always 0"),
    ("limits", {"count": "N", "least": -1}, "least", "Use 0 to"),
    ("limits", {"count": "N", "per": 7, "least": 8}, "least", "Lower this"),
    ("sequences", {"avoid": ["N", "no"]}, "avoid", "not a shift"),
    ("pairs", {"nurse": "n01"}, "with", "Say whom"),
    ("pairs", {"nurse": "n01", "with": {}}, "with", "Give a nurse, a group or a grade"),
    ("pairs", {"nurse": "n01", "with": {"nurse": "n01"}}, "with", "somebody else"),
    ("pairs", {"nurse": "n01", "apart": {"nurse": "n99"}}, "apart", "Unknown nurse"),
    ("pairs", {"nurse": "n01", "with": {"group": "Preceptr"}}, "with", '"Preceptor"?'),
    ("pairs", {"nurse": "n01", "with": "Preceptr"}, "with", '"Preceptor"?'),
    ("pairs", {"nurse": "n01", "with": {"grup": "Preceptor"}}, "with.grup", '"group"?'),
    ("pairs", {"nurse": "n01", "with": {"nurse": ["n02"]}}, "with", "list"),
    ("pairs", {"with": {"nurse": "n01"}, "apart": {"nurse": "n02"}}, "apart", "its own row"),
    (
        "pairs",
        {"apart": {"nurse": "n01"}, "from": "2027-03-01", "to": "2027-02-01"},
        "to",
        "before it starts",
    ),
    ("cycles", {"nurse": "n01", "line": ["D"]}, "from", "the date on which it starts"),
    ("cycles", {"nurse": "n01", "from": "2027-02-01", "line": []}, "line", "such as"),
    ("cycles", {"nurse": "n01", "from": "2027-02-01", "line": ["off"] * 372}, "line", "1 to 371"),
    ("cycles", {"nurse": "n01", "from": "2027-02-01", "line": ["D", "leave"]}, "line", "Use off"),
    ("cycles", {"nurse": "n05", "from": "2027-02-01", "line": ["N"]}, "line", "She does not work"),
    ("cycles", {"nurse": "n05", "from": "2027-01-04", "line": ["D"]}, "from", "Remove one"),
    ("shares", {"count": "weekends"}, "count", "shared already"),
    ("shares", {"count": ["QQ"]}, "count", "not a shift"),
    ("demand", {"shifts": ["D"], "post": "Triage", "most": 1}, "post", "needs a count"),
    ("demand", {"shifts": ["PD"], "counts": 1}, "shifts", "only a most"),
    (
        "requests",
        {"nurse": "n01", "date": "2027-02-02", "want": "off", "strength": 1, "to": "2027-02-09"},
        "to",
        "by weekday",
    ),
    ("shifts", {"code": "X", "work": False}, "hours", "Give the hours"),
    (
        "shifts",
        {"code": "X", "work": False, "hours": 8, "rest_after": 0},
        "rest_after",
        "Clear this",
    ),
    (
        "shifts",
        {"code": "X", "start": "08:00", "end": "09:00", "rest_after": -1},
        "rest_after",
        "0 to 168",
    ),
]


def faults_with(**added):
    document = json.loads((FOLDER / "ward.json").read_text())
    document |= {part: document[part] + rows for part, rows in added.items()}
    with pytest.raises(InputError) as raised:
        parse_ward(json.dumps(document).encode(), "ward.json")
    return raised.value.faults


@pytest.mark.parametrize(("part", "row", "field", "cure"), NONSENSE)
def test_a_row_that_makes_no_sense_has_its_place_and_its_cure(part, row, field, cure):
    (fault,) = faults_with(**{part: [row]})
    assert fault.place == f"{part}[{len(getattr(SAMPLE, part))}].{field}" and cure in fault.message


def test_too_many_couples_or_kinds_of_post_are_refused_at_their_rows():
    staff = [{"id": f"x{n}", "grade": "Nurse", "groups": [f"G{n % 11}"]} for n in range(120)]
    (fault,) = faults_with(nurses=staff, pairs=[{"grade": "Nurse", "with": {"group": "G1"}}])
    assert fault.place == "pairs[2]" and "100 for one nurse" in fault.message
    posts = [{"shifts": ["N"], "counts": 1, "group": f"G{n}", "post": f"P{n}"} for n in range(11)]
    (fault,) = faults_with(nurses=staff, demand=posts)
    assert fault.place.startswith("demand[") and "the limit is 8" in fault.message


def test_too_many_windows_exit_2_before_any_solving(tmp_path):
    limits = [WorkLimit("work", days, most=5, rolling=True) for days in range(7, 30)]
    offduty.write_ward(ward(nurse(), days=371, limits=limits), path := tmp_path / "ward.json")
    done = run("schedule", path)
    assert done.exit_code == 2 and "limits[0]" in done.stderr and "remove some" in done.stderr


def charge_on(roster, day):
    (holder,) = (x for x in roster.posts if (x.date, x.post) == (day, "In charge"))
    return holder.nurse


def test_a_holder_who_is_typed_into_the_workbook_stays_and_one_who_is_taken_off_goes(tmp_path):
    posts = [ShiftDemand("D", 1, post="In charge"), ShiftDemand("D", 3)]
    one = ward(*map(nurse, "abc"), days=3, demand=posts)
    made = offduty.schedule(one)
    offduty.write_roster(one, made, path := tmp_path / "roster.xlsx")
    book = openpyxl.load_workbook(path)
    assert [cell.value for cell in book["Posts"]["B"][3:]] == [
        "In charge (day)",
        *(x.nurse for x in made.posts),
    ]
    first, second, third = (holder.nurse for holder in made.posts)
    book["Posts"]["B5"] = second.upper()
    name = next(cell for cell in book["Roster"]["A"] if cell.value == third)
    next(cell for cell in reversed(book["Roster"][name.row]) if cell.value == "D").value = "S"
    book.save(path)
    read = offduty.read_roster(path, one)
    assert [charge_on(read, day) for day in read.dates] == [second, second, first]
    assert len(read.remarks) == 2 and "can no longer hold her post" in read.remarks[-1]


def test_calendars_and_the_printable_page_show_posts_as_text(tmp_path):
    post = "<b>Lead: (A; B)"
    one = ward(nurse(), days=2, demand=[ShiftDemand("D", 1, post=post)])
    made = offduty.schedule(one)
    assert made.posts[0] == PostHolder(one.start, "D", post, "a")
    whole, hers = offduty.write_roster(one, made, tmp_path / "roster.ics")

    def titles(path):
        return [str(x["SUMMARY"]) for x in icalendar.Calendar.from_ical(path.read_bytes()).events]

    assert (titles(whole)[0], titles(hers)[0]) == (f"Day: a ({post})", f"Day shift ({post})")
    edited = replace(made, rows=(made.rows[0].with_code(1, "-"),))
    offduty.write_roster(one, edited, whole)
    assert titles(hers) == [f"Day shift ({post})", "Cancelled: Day shift"]
    (page,) = offduty.write_roster(one, edited, tmp_path / "roster.html")
    assert "&lt;b&gt;Lead" in page.read_text() and "<td data-heading" in page.read_text()
    assert ">Nobody<" in page.read_text() and post not in page.read_text()


def test_a_sheet_of_cycles_without_its_dates_is_a_fault(tmp_path):
    with pytest.raises(InputError, match="From"):
        offduty.read_ward(folder_with(tmp_path, SAMPLE, cycles="Nurse,Line\nn05,D off\n"))
