import pytest

from offduty.files.json_document import parse_json
from ward_model.errors import InputError


def faults(text):
    with pytest.raises(InputError) as caught:
        parse_json(text.encode(), "file.json")
    assert caught.value.source == "file.json"
    return [str(fault) for fault in caught.value.faults]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_any_unicode_encoding_is_read(encoding):
    content = '{"a": ["Zoë", 1, 2.5, null]}'.encode(encoding)
    assert parse_json(content, "") == {"a": ["Zoë", 1, 2.5, None]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" \n", "empty"),
        ('{\n "a": 1\n "b": 2}', "line 3, column 2"),
        ('{\r "a": 1\r "b": 2}', "line 3, column 2"),
        ("[1, 2,]", "Remove the comma"),
        ("{'a': 1}", "double quotes"),
        ("{// note\n}", "Remove the comment"),
        ('{"a": [1', "ends too soon"),
        ("[" * 30 + "]" * 30, "nested"),
        ("[" * 200_000, "nested"),
        ('{"\\ud800": 1}', "escape pair"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_a_broken_document_gets_its_cure(text, words):
    [fault] = faults(text)
    assert words in fault


def test_all_unusable_values_come_at_once_with_their_places():
    text = '{"a": [NaN, {"b": 1, "b": 2}], "c": 1e999, "d": ' + "9" * 5_000 + ', "e": "\\udc00"}'
    assert [fault.split(":")[0] for fault in faults(text)] == ["a[0]", "a[1].b", "c", "e"]
    assert faults(text)[2].endswith("(2 times: also at d)")
