"""A copy edit of everything, under which any logic that reads words gives other answers."""

from ward_model import wording
from ward_model.messages.message import Voice

PHRASES = ("who_text", "wanted", "request_text", "amount_text", "limit_text", "shift_counts")


def reword_everything(monkeypatch):
    """Every sentence becomes the same one, and every phrase is written backwards."""
    monkeypatch.setattr(Voice, "say", lambda voice, message: "Reworded.")
    for name in PHRASES:
        phrase = getattr(wording, name)
        monkeypatch.setattr(wording, name, lambda *given, phrase=phrase: phrase(*given)[::-1])
