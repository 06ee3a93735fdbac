"""Strict JSON: whatever would be lost or misread in silence is a fault with a place."""

import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping

from offduty.files.disk import AnyPath, read_bytes
from offduty.files.text import decode
from ward_model.errors import Fault, InputError, distinct
from ward_model.messages.files import Files, Json
from ward_model.messages.message import Message

MAX_DEPTH = 20
MAX_DIGITS = 20

_HUGE = Json.HUGE_NUMBER(most=MAX_DIGITS)


def read_json(path: AnyPath) -> object:
    return parse_json(read_bytes(path), str(path))


def looks_like_json(content: bytes) -> bool:
    return content.lstrip().startswith(b"{")


def parse_json(content: bytes, source: str) -> object:
    """The document in these bytes. `source` names them in faults."""
    text = decode(content, source)
    if not text.strip():
        raise InputError(Files.EMPTY(), source)
    try:
        # The hooks know no places, so each leaves a message in its value's stead for `_faults`.
        document = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=lambda digits: _HUGE if len(digits) > MAX_DIGITS else int(digits),
            parse_float=_decimal,
            parse_constant=lambda word: Json.NOT_A_NUMBER(word=word),
        )
    except json.JSONDecodeError as error:
        raise InputError([_syntax_fault(text, error)], source) from None
    except RecursionError:
        raise InputError(Json.TOO_DEEP(most=MAX_DEPTH), source) from None
    if faults := distinct(_faults(document, "", 0)):
        raise InputError(faults, source)
    return document


def _decimal(digits: str) -> float | Message:
    number = float(digits)
    return number if math.fabs(number) < 10**MAX_DIGITS else _HUGE


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for key, times in Counter(key for key, _ in pairs).items():
            if times > 1:
                fields[key] = Json.REPEATED_KEY(times=times)
    return fields


def _syntax_fault(text: str, error: json.JSONDecodeError) -> Fault:
    before, after = text[: error.pos].rstrip(), text[error.pos :].strip()
    if not after:
        cure = Json.ENDS_TOO_SOON()
    elif (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        cure = Json.REMOVE_COMMA()
    elif after.startswith(("//", "/*", "#")):
        cure = Json.REMOVE_COMMENT()
    elif after[0] in "'\u2018\u2019\u201c\u201d":
        cure = Json.USE_PLAIN_QUOTES()
    else:
        cure = Json.CHECK_PUNCTUATION()
    reason = error.msg.removesuffix(" at").removesuffix(" starting")
    # The parser counts only line feeds, and old Mac files have none.
    lines = text[: error.pos].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
    return Fault(place, Json.INVALID(reason=reason, cure=cure))


def _faults(value: object, place: str, depth: int) -> Iterator[Fault]:
    if depth > MAX_DEPTH:
        yield Fault(place, Json.TOO_DEEP(most=MAX_DEPTH))
    elif isinstance(value, Message):
        yield Fault(place, value)
    elif isinstance(value, str) and _is_broken(value):
        yield Fault(place, Json.HALF_AN_ESCAPE())
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if not _is_plain(item):
                yield from _faults(item, f"{place}[{index}]", depth + 1)
    elif isinstance(value, dict):
        for key, item in value.items():
            if _is_broken(key):
                yield Fault(place, Json.HALF_AN_ESCAPE())
            elif not _is_plain(item):
                yield from _faults(item, f"{place}.{key[:40]}".removeprefix("."), depth + 1)


def _is_plain(value: object) -> bool:
    return type(value) is int or (type(value) is str and value.isascii())


def _is_broken(text: str) -> bool:
    """Half a surrogate pair is legal JSON, but cannot be written to any file or terminal."""
    return not text.isascii() and any("\ud800" <= letter <= "\udfff" for letter in text)


def json_lines(document: Mapping[str, object]) -> str:
    """Each entry of each list has a line of its own, so that the file reads as a table."""
    fields = []
    for name, value in document.items():
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, list) and value:
            items = ",\n".join(f"    {json.dumps(item, ensure_ascii=False)}" for item in value)
            text = f"[\n{items}\n  ]"
        fields.append(f'  "{name}": {text}')
    return "{\n" + ",\n".join(fields) + "\n}\n"
