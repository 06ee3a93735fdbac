"""The printable page as a tree, from which the browser builds it with no text taken for markup."""

from html.parser import HTMLParser
from typing import Any

from offduty.web.documents import Document

_EMPTY_TAGS = ("meta", "link")


def paper_of(page: bytes) -> Document:
    """Its `css`, and its `main` as [tag, attributes, children]."""
    parser = _Tree()
    parser.feed(page.decode())
    return {"css": "".join(parser.found["style"][2]), "main": parser.found["main"]}


class _Tree(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: dict[str, list[Any]] = {}
        self._open: list[list[Any]] = [["", {}, []]]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _EMPTY_TAGS:
            self._open[-1][2].append(node := [tag, dict(attrs), []])
            self._open.append(node)
            self.found.setdefault(tag, node)

    def handle_endtag(self, tag: str) -> None:
        self._open.pop()

    def handle_data(self, data: str) -> None:
        self._open[-1][2].append(data)
