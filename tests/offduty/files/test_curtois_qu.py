import tracemalloc

import pytest

from offduty import InputError, read_problem, write_problem
from offduty.research.running.batches import pack
from tests.support.public_files import FORTNIGHT


def read(tmp_path, content, name="Instance.txt"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_problem(tmp_path / name)


def test_every_field_is_read(tmp_path):
    problem = read(tmp_path, FORTNIGHT)
    found = problem.scorer
    assert (problem.days, problem.codes) == (14, ("-", "E", "L"))
    assert [nurse.name for nurse in problem.nurses] == ["A", "B", "C"]
    assert found.shifts == {"E": (480, set()), "L": (600, {"E"})}
    assert found.staff["B"] == ({"E": 14, "L": 14}, 4800, 3360, 5, 2, 2, 2, {0, 13})
    assert (found.on_requests[1], found.off_requests[1]) == (("B", 5, "L", 3), ("C", 7, "L", 2))
    assert found.cover[1] == (0, "L", 1, 50, 2)


def as_a_sheet(text):
    rows = (line.split(",") for line in text.splitlines())
    return "".join(";".join(f'"{x}"' for x in row + [""] * (8 - len(row))) + "\r\n" for row in rows)


SAVED = {
    "windows": FORTNIGHT.replace("\n", "\r\n").encode("utf-8-sig") + b"\x1a",
    "old mac": FORTNIGHT.replace("\n", "\r"),
    "utf-16": FORTNIGHT.encode("utf-16"),
    "a comment in a code page": ("# Caf\xe9\n" + FORTNIGHT).encode("cp1252"),
    "spaces": FORTNIGHT.replace(",", " , ").replace("|", " | ").replace("=", " = "),
    "tabs": FORTNIGHT.replace(",", "\t"),
    "a spreadsheet": as_a_sheet(FORTNIGHT),
    "comments and case": FORTNIGHT.replace("SECTION_STAFF", "Section_Staff # who, and how much"),
    "minus zero": FORTNIGHT.replace("1,L,0,", "1,L,-0,"),
    "no comma after the minutes": FORTNIGHT.replace("E,480,", "E,480"),
    "days off on two lines": FORTNIGHT.replace("B,0,13", "B,0\nC\nB,13"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, way):
    clean = pack(read(tmp_path, FORTNIGHT)).fingerprint
    assert pack(read(tmp_path, SAVED[way], "saved.csv")).fingerprint == clean


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\n14\n", "\nfour weeks\n", 'line 3: The days, "four weeks", will not do'),
        ("\n14\n", "\n", "line 2: Put one number here"),
        ("\n14\n", "\n0\n", "line 3: A period has 1 to 371 days"),
        ("\n14\n", "\n999999999\n", "line 3: A period has 1 to 371 days"),
        ("# Synthetic", "Synthetic", "line 1: This is in no section"),
        ("SECTION_STAFF", "SECTION_STAF", 'line 9: There is no "SECTION_STAF". Did you mean'),
        ("SECTION_COVER", "SECTION_SHIFTS", "line 26: SECTION_SHIFTS is at line 5 too"),
        ("L,600,E", "L,600,X", 'line 7: There is no shift "X"'),
        ("L,600,E", "L,600,E\nE,1,", 'line 8: Line 6 has the shift "E" too'),
        ("L,600,E", "L,600,E\n-,1,", 'line 8: "-" is the day off'),
        ("L,600,E", "L,6.5,E", 'line 7: The minutes, "6.5", will not do'),
        ("L=3,4800,3360,4,", "L=3,4800,3360,", "line 10: A line of SECTION_STAFF has 8 fields"),
        ("L=3,4800,3360", "L=3,3360,4800", "line 10: 4800 minutes is above 3360"),
        ("L=3,", "L3,", 'line 10: "L3" will not do. Write it as in E=14|L=0'),
        ("L=3,", "E=3,", "line 10: Shift E has two limits"),
        ("L=3,", "L=-3,", 'line 10: The most of L, "-3", will not do'),
        ("C,E=0", "B,E=0", 'line 12: Line 11 has the employee "B" too'),
        (
            "A,4\n",
            "A,14\n",
            'line 15: The day, "14", will not do. Give a whole number from 0 to 13',
        ),
        ("A,0,E,2", "a,0,E,2", 'line 19: There is no employee "a". Did you mean "A"'),
        ("A,1,E,1", "A,1,E,1e99", "line 23: The weight"),
        ("\n1,E,1,", "\n0,E,1,", "line 29: Line 27 has this day and shift too"),
        ("\n1,E,1,100,1", "", "1 of its lines missing, the first for day 1, shift E"),
    ],
)
def test_a_fault_gets_its_line_and_its_cause(tmp_path, old, new, words):
    assert FORTNIGHT.count(old) == 1
    with pytest.raises(InputError) as error:
        read(tmp_path, FORTNIGHT.replace(old, new))
    assert words in str(error.value)
    assert error.value.source.endswith("Instance.txt")


def test_a_file_that_is_cut_anywhere_is_refused_with_a_line(tmp_path):
    for size in range(len(FORTNIGHT.rstrip())):
        with pytest.raises(InputError, match=r"line \d+: .*(whole|ends|section)"):
            read(tmp_path, FORTNIGHT[:size])


def test_every_fault_is_given_at_once(tmp_path):
    with pytest.raises(InputError) as error:
        read(tmp_path, FORTNIGHT.replace("L,600", "L,ten").replace("B,5,L", "B,55,L"))
    assert [fault.place for fault in error.value.faults] == ["line 7", "line 20"]


def test_a_problem_past_the_limits_is_refused_before_its_tables_are_made(tmp_path):
    shifts = "".join(f"s{number},480,\n" for number in range(60))
    staff = "".join(f"n{number},,9,0,5,1,1,9\n" for number in range(4_000))
    text = FORTNIGHT.replace("\n14\n", "\n364\n").replace("E,480,\n", "E,480,\n" + shifts)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="91,796,796 cells, and the limit is 10,000,000"):
            read(tmp_path, text.replace("SECTION_STAFF\n", "SECTION_STAFF\n" + staff))
        assert tracemalloc.get_traced_memory()[1] < 60 * 2**20
    finally:
        tracemalloc.stop()


def test_it_takes_no_case_and_is_not_written_as_json(tmp_path):
    problem = read(tmp_path, FORTNIGHT)
    with pytest.raises(InputError, match="Leave out --case"):
        read_problem(tmp_path / "Instance.txt", "9.gen")
    with pytest.raises(InputError, match="Only a weekly problem"):
        write_problem(problem, tmp_path / "x.json")
