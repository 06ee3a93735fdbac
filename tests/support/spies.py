"""Watches calls from outside, to check the counts that a solver keeps itself."""


def spy(monkeypatch, owner, name, watch):
    """After each call of that function, call `watch` with its result and then its arguments."""
    real = getattr(owner, name)

    def watched(*arguments):
        result = real(*arguments)
        watch(result, *arguments)
        return result

    monkeypatch.setattr(owner, name, watched)
