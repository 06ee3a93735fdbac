"""Bytes to text. No file says which old code page it uses, so a choice of one is reported."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from itertools import groupby, pairwise

from ward_model.errors import InputError
from ward_model.messages.files import Files
from ward_model.messages.message import Message

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
    "mac_roman": "Macintosh",
    "cp850": "DOS",
}
_MARKS = "\xa0\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u2022\u3000\u30fb\u30fc\xb4\xb7"
_SIGNS = "\xa3\u20ac\xb0\xbd\xd7\xab\xbb\xa9\xae\xa7"  # plausible, except against a letter
_WORD = re.compile(rb"[^\x00-\x2f\x3a-\x3f]+")


def decode(content: bytes, source: str) -> str:
    """The text of a file that is in some form of Unicode, with a byte-order mark or without."""
    text = unicode_text(content)
    if text is None:
        raise InputError(unreadable(content), source)
    return text


def unicode_text(content: bytes) -> str | None:
    """None if the bytes are not UTF-8, UTF-16 or UTF-32."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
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


def code_page(contents: Iterable[bytes]) -> str | None:
    """The code page in which the words of all these files look like words, if there is one."""
    content = b"\n".join(contents)
    if b"\0" in content or _is_mostly_utf8(content):
        return None
    words = dict.fromkeys(word for word in _WORD.findall(content[: 2**20]) if not word.isascii())
    sample = b" ".join(list(words)[:500])
    plausible = [page for page in CODE_PAGES if _looks_right(content, sample, page)]
    if len(plausible) > 1 and plausible[0] != "cp1252":
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=plausible).best():
            plausible.sort(key=lambda page: sample.decode(page) != str(best))
    return plausible[0] if plausible else None


def assumption(page: str, text: str) -> Message:
    """The remark that names the code page, with a few words by which the user can check it."""
    words = dict.fromkeys(re.findall(r"[^\s,;|\"]+", text[: 2**20]))
    shown = [f'"{word[:30]}"' for word in words if not word.isascii()][:3]
    examples = Files.WHICH_GIVES(words=shown) if shown else None
    return Files.OLD_ENCODING(script=CODE_PAGES[page], code_page=page, examples=examples)


def _is_mostly_utf8(content: bytes) -> bool:
    """UTF-8 with a few stray bytes would be garbled by any code page."""
    text = content.decode(errors="replace")
    return len(re.findall("[\xa0-\u024f\u2010-\u2026\ufeff]", text)) >= text.count("\ufffd")


def _looks_right(content: bytes, sample: bytes, page: str) -> bool:
    try:
        content.decode(page)
        return all(map(_is_word, sample.decode(page).split()))
    except UnicodeDecodeError:
        return False


def _is_word(word: str) -> bool:
    """In the wrong code page, words have symbols inside, mixed scripts or runs of accents."""
    for is_letters, characters in groupby(word, _is_letter):
        run = "".join(characters)
        if not is_letters:
            allowed = _MARKS if any(map(_is_letter, word)) else _MARKS + _SIGNS
            if not all(sign.isascii() or sign in allowed for sign in run):
                return False
        elif not run.isascii():
            latin = {unicodedata.name(letter, "").startswith("LATIN") for letter in run}
            if len(latin) > 1 or (True in latin and re.search("[^A-Za-z]{4}|^[^A-Za-z]{2,}$", run)):
                return False
            after_lower = (letter for before, letter in pairwise(run) if before.islower())
            if any(letter.isupper() and not letter.isascii() for letter in after_lower):
                return False
    return True


def _is_letter(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM"
