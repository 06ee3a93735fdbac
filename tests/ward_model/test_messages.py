"""The catalogues, held against the source that uses them."""

import ast
import copy
import pickle
import pkgutil
from importlib import import_module
from pathlib import Path
from string import Formatter

import ward_model.messages
from offduty.name_clashes import PACKAGES
from ward_model.messages.cures import Cures
from ward_model.messages.message import Named, Sentence, Voice

ROOT = Path(__file__).parents[2]
for module in pkgutil.walk_packages(ward_model.messages.__path__, "ward_model.messages."):
    import_module(module.name)
CATALOGUES = [one for one in Sentence.__subclasses__() if one.__module__.startswith("ward_model")]
BY_NAME = {catalogue.__name__: catalogue for catalogue in CATALOGUES}
NODES = [
    (path, node)
    for package in ("offduty", *PACKAGES)
    for path in sorted((ROOT / package).rglob("*.py"))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
]


def sentences_in(node):
    """Those that an expression names, such as both of `A.X if flag else A.Y`."""
    if isinstance(node, ast.IfExp):
        return sentences_in(node.body) + sentences_in(node.orelse)
    if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in BY_NAME:
        return [getattr(BY_NAME[node.value.id], node.attr)] if node.attr.isupper() else []
    return []


def fields_of(sentence):
    parts = Formatter().parse(sentence.template + sentence.page_template)
    return {name for _, name, _, _ in parts if name and name[0] != "$"}


def test_no_two_catalogues_share_a_name():
    assert sorted(catalogue.__name__ for catalogue in CATALOGUES) == sorted(BY_NAME)


def test_each_call_gives_every_field_of_its_sentence():
    calls = [
        (f"{path.name}:{node.lineno}", fields_of(sentence) - {given.arg for given in node.keywords})
        for path, node in NODES
        if isinstance(node, ast.Call) and all(given.arg for given in node.keywords)
        for sentence in sentences_in(node.func)
    ]
    assert len(calls) > 200
    assert [call for call in calls if call[1]] == []


def test_each_sentence_is_used():
    used = {sentence for _, node in NODES for sentence in sentences_in(node)}
    declared = [one for catalogue in CATALOGUES for one in vars(catalogue).values()]
    assert [one for one in declared if isinstance(one, Sentence) and one not in used] == []


def test_no_fault_or_error_for_users_is_written_outside_the_catalogues():
    errors = ("Fault", "InputError", "NoRosterError", "CellError")
    written = [
        f"{path.name}:{node.lineno}"
        for path, node in NODES
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in errors
        for text in node.args[node.func.id == "Fault" :][:1]
        if isinstance(text, ast.JoinedStr | ast.Constant)
    ]
    assert written == []


def test_users_text_is_never_read_as_a_template():
    class Trial(Sentence):
        ALL = "{name}, {names:and}, {names:join(; )}, {names:# name(s)}, {shift}"

    text = "{name:#|} {$rest_hours} (s)"
    said = Voice().say(Trial.ALL(name=text, names=[text], shift=Named("E", text)))
    assert said == f"{text}, {text}, {text}, 1 name, {text}"


def test_a_message_keeps_its_id_across_processes():
    text = Cures.DID_YOU_MEAN(nearest="Senior").text
    for copied in (pickle.loads(pickle.dumps(text)), copy.deepcopy(text)):
        assert copied == text and copied.message.id is Cures.DID_YOU_MEAN
