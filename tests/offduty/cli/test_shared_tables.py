"""The terminal and every file are drawn from one set of tables."""

from unittest.mock import Mock

import offduty
from offduty.files.rosters import ROSTER_SUFFIXES
from offduty.views import roster as views
from pipeline import reasons
from tests.support.commands import run
from tests.support.tiny_wards import need, nurse, ward


def test_each_table_is_worked_out_once_however_many_outputs_there_are(tmp_path, monkeypatch):
    spies = []
    for module, name in ((reasons, "bank_reasons"), (views, "quality"), (views, "distinct_labels")):
        spies.append(spy := Mock(wraps=getattr(module, name)))
        monkeypatch.setattr(module, name, spy)
    offduty.write_ward(ward(nurse("a"), demand=[need("early", "1111111")]), tmp_path / "ward.json")
    outputs = [f"--output={tmp_path / 'roster'}{suffix}" for suffix in ROSTER_SUFFIXES]
    assert "Bank shifts to book: 2" in run("schedule", tmp_path / "ward.json", *outputs).output
    assert [spy.call_count for spy in spies] == [1, 1, 1]
