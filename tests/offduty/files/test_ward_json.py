import json
import subprocess
import sys
from datetime import date, time

import pytest

from offduty.files.wards import read_ward, ward_bytes
from tests.support.ward_files import SAMPLES, faults_of, sample_document
from ward_model.errors import InputError
from ward_model.ward.model import DatedDemand, Leave, Nurse, Request
from ward_model.ward.rules import Rules


@pytest.fixture
def save(tmp_path):
    def save(document, encoding="utf-8"):
        path = tmp_path / "ward.json"
        path.write_bytes(json.dumps(document, ensure_ascii=False).encode(encoding))
        return path

    return save


def test_the_sample_means_what_it_says():
    ward = read_ward(SAMPLES / "ward.json")
    assert ward.nurses[0] == Nurse("007", "Nurse 01", "Senior", 5, 4, "days")
    assert ward.nurses[1].mixed == ((2, 2), (3, 1))
    assert (ward.nurses[2].starts, ward.nurses[3].ends) == (date(2027, 1, 6), date(2027, 3, 31))
    assert ward.demand[1] == DatedDemand("late", "Senior", date(2027, 1, 9), 1)
    assert ward.leave[1] == Leave("n04", date(2027, 1, 8), date(2027, 1, 8), "study")
    assert ward.requests[1] == Request("n04", 2, "off", "must")
    assert ward.rules == Rules("forbid", 6, 4, 2)
    assert (ward.weights.lone_shift, ward.times.early_start) == (5, time(7, 30))
    assert json.loads(ward_bytes(ward, ".json")) == sample_document()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(save, encoding):
    ward = read_ward(save(sample_document(), encoding))
    assert ward == read_ward(SAMPLES / "ward.json")
    assert len(ward.remarks) == (encoding == "cp1252")


def test_every_fault_comes_at_once_with_its_place_and_no_echoes(save):
    ward = sample_document()
    ward["nurses"][0] |= {"grade": "Senoir", "days": -1}
    ward["nurses"][2]["nigths"] = ward["nurses"][2].pop("nights")
    ward["nurses"] += [{"id": "n04", "grade": "Senior", "days": "five", "nights": True}, "n05"]
    ward["demand"][0]["counts"][3] = -2
    ward["demand"][2]["counts"].pop()
    ward["leave"][0] |= {"nurse": "n002", "to": "2027-01-01"}
    ward["requests"][0] |= {"date": "2027-02-30", "want": "of", "strength": 6}
    ward["rules"] |= {"quick_returns": "forbidden", "days_off_after_nights": 9}
    ward["times"]["time_zone"] = "Europe/Dubln"
    ward["request"] = []
    expected = {
        "nurses[0].grade": 'Did you mean "Senior"?',
        "nurses[0].days": "Use 0 to 7",
        "nurses[2].nigths": 'Did you mean "nights"?',
        "nurses[4].id": "duplicate of nurses[3]",
        "nurses[4].days": "not a whole number",
        "nurses[4].nights": "true or false",
        "nurses[5]": "not an object",
        "demand[0].counts[3]": "-2",
        "demand[2].counts": "Give 7",
        "leave[0].nurse": 'Did you mean "n02"?',
        "leave[0].to": "before it starts",
        "requests[0].date": "not a date",
        "requests[0].want": 'Did you mean "off"?',
        "requests[0].strength": "1 (slight) to 5",
        "rules.quick_returns": 'Did you mean "forbid"?',
        "rules.days_off_after_nights": "from 0 to 6",
        "times.time_zone": 'Did you mean "Europe/Dublin"?',
        "request": 'Did you mean "requests"?',
    }
    faults = faults_of(save(ward))
    assert faults.keys() == expected.keys()
    assert all(words in faults[place] for place, words in expected.items())


def test_a_nurse_with_no_legal_week_is_listed_with_the_other_faults(save):
    ward = sample_document()
    ward["requests"].append(
        {"nurse": "n04", "date": "2027-01-04", "want": "night", "strength": "must"}
    )
    assert len(read_ward(save(ward)).requests) == 4  # on its own, it is for `schedule` to report
    ward["nurses"][0]["grade"] = "Matron"
    faults = faults_of(save(ward))
    assert list(faults) == ["nurses[0].grade", "requests[3]"]
    assert "no legal week" in faults["requests[3]"]


def test_another_kind_of_file_gets_one_fault(save):
    assert list(faults_of(save({"format": "offduty-roster/1", "rows": []}))) == ["format"]
    assert "not a ward" in faults_of(save([]))[""]


def test_too_many_nurses_are_refused_unread(save):
    faults = faults_of(save(sample_document() | {"nurses": [{}] * 1001}))
    assert "limit is 1,000" in faults.pop("nurses")
    assert not faults


def spots(value):
    for name in range(len(value)) if isinstance(value, list) else list(value):
        yield value, name
        if isinstance(value[name], list | dict):
            yield from spots(value[name])


@pytest.mark.parametrize("wrong", [[[]], {"x": 1}, True, -1.5, 10**19, "\x00" * 300])
def test_a_wrong_type_anywhere_is_a_fault_or_is_text(save, wrong):
    ward = sample_document()
    for owner, name in list(spots(ward)):
        is_text = name in ("name", "id") or owner is ward["grades"]
        if not (is_text and type(wrong) in (int, float)):
            right, owner[name] = owner[name], wrong
            with pytest.raises(InputError):
                read_ward(save(ward))
            owner[name] = right
    assert read_ward(save(ward)) == read_ward(SAMPLES / "ward.json")


def test_reading_json_imports_nothing_heavy():
    code = (
        "import sys; from offduty.files.wards import read_ward; read_ward(sys.argv[1]);"
        "print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code, SAMPLES / "ward.json"], capture_output=True)
    modules = set(run.stdout.decode().split())
    assert "offduty.files.wards" in modules
    assert not modules & {
        "openpyxl",
        "xlsxwriter",
        "python_calamine",
        "numpy",
        "jinja2",
        "dateutil",
    }
