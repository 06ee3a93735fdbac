"""A copy edit of everything, under which any logic that reads words gives other answers."""

from ward_model import rule_wording, wording
from ward_model.messages.message import Voice

PHRASES = {
    wording: ("who_text", "wanted", "request_text", "shift_counts"),
    rule_wording: ("_nouns", "_span_text", "_on_text"),
}


def reword_everything(monkeypatch):
    """Every sentence becomes the same one, and every phrase is written backwards."""
    monkeypatch.setattr(Voice, "say", lambda voice, message: "Reworded.")
    for module, names in PHRASES.items():
        for name in names:
            monkeypatch.setattr(module, name, _backwards(getattr(module, name)))


def _backwards(phrase):
    return lambda *given, **options: phrase(*given, **options)[::-1]
