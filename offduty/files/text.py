"""Bytes to text, however they were saved."""

import codecs
from contextlib import suppress

from ward_model.errors import InputError
from ward_model.messages.files import Files
from ward_model.messages.message import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes, source: str) -> str:
    """The text of a file that is in some form of Unicode, with a byte-order mark or without."""
    text = unicode_text(content)
    if text is None:
        raise InputError(unreadable(content), source)
    return text


def unicode_text(content: bytes) -> str | None:
    """None if the bytes are not UTF-8, UTF-16 or UTF-32."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    with suppress(UnicodeDecodeError):
        text = content.decode(marked or _unmarked(content[:4096])).lstrip("\ufeff")
        if "\0" not in text:
            return text
    return None


def unreadable(content: bytes) -> Message:
    """Why the bytes are not text, with the line where that first shows."""
    where = None
    if b"\0" not in content:
        try:
            content.decode()
        except UnicodeDecodeError as error:
            where = Files.SEE_LINE(line=len(content[: error.start + 1].splitlines()))
    return Files.NOT_TEXT(where=where)


def _unmarked(start: bytes) -> str:
    """Digits and punctuation have zero bytes in the wide encodings, and UTF-8 text has none."""
    if b"\0" not in start:
        return "utf-8"
    if not any(start[3::4]) and not any(start[2::4]):
        return "utf-32-le"
    if not any(start[0::4]) and not any(start[1::4]):
        return "utf-32-be"
    return "utf-16-le" if start[1::2].count(0) > start[0::2].count(0) else "utf-16-be"
