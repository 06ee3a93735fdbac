"""Strict JSON: whatever would be lost or misread in silence is a fault with a place."""

import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from offduty.files.disk import AnyPath, read_bytes
from offduty.files.text import decode
from ward_model.errors import Fault, InputError, distinct

MAX_DEPTH = 20
MAX_DIGITS = 20

_TOO_DEEP = f"Lists and objects are nested more than {MAX_DEPTH} deep. Check the brackets."
_BROKEN_TEXT = "This text has half of a \\u escape pair. Type the character itself."


@dataclass(frozen=True)
class _Unusable:
    """Stands in for a value until the walk over the document finds its place."""

    message: str


_HUGE = _Unusable(f"This number is too large. Use at most {MAX_DIGITS} digits.")


def read_json(path: AnyPath) -> object:
    return parse_json(read_bytes(path), str(path))


def parse_json(content: bytes, source: str) -> object:
    """The document in these bytes. `source` names them in faults."""
    text = decode(content, source)
    if not text.strip():
        raise InputError("The file is empty. Check that it was saved.", source)
    try:
        document = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=lambda digits: _HUGE if len(digits) > MAX_DIGITS else int(digits),
            parse_float=_decimal,
            parse_constant=lambda word: _Unusable(f"{word} is not a number. Give a real one."),
        )
    except json.JSONDecodeError as error:
        raise InputError([_syntax_fault(text, error)], source) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, source) from None
    if faults := distinct(_faults(document, "", 0)):
        raise InputError(faults, source)
    return document


def _decimal(digits: str) -> float | _Unusable:
    number = float(digits)
    return number if math.fabs(number) < 10**MAX_DIGITS else _HUGE


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for key, times in Counter(key for key, _ in pairs).items():
            if times > 1:
                fields[key] = _Unusable(f"This key is given {times} times. Keep one.")
    return fields


def _syntax_fault(text: str, error: json.JSONDecodeError) -> Fault:
    before, after = text[: error.pos].rstrip(), text[error.pos :].strip()
    if not after:
        cure = "The file ends too soon: close every bracket, or save it again."
    elif (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        cure = "Remove the comma before the closing bracket."
    elif after.startswith(("//", "/*", "#")):
        cure = "Remove the comment."
    elif after[0] in "'\u2018\u2019\u201c\u201d":
        cure = 'Use plain double quotes (").'
    else:
        cure = "Check the commas, quotes and brackets here."
    reason = error.msg.removesuffix(" at").removesuffix(" starting")
    # The parser counts only line feeds, and old Mac files have none.
    lines = text[: error.pos].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
    return Fault(place, f"This is not valid JSON ({reason}). {cure}")


def _faults(value: object, place: str, depth: int) -> Iterator[Fault]:
    if depth > MAX_DEPTH:
        yield Fault(place, _TOO_DEEP)
    elif isinstance(value, _Unusable):
        yield Fault(place, value.message)
    elif isinstance(value, str) and _is_broken(value):
        yield Fault(place, _BROKEN_TEXT)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if not _is_plain(item):
                yield from _faults(item, f"{place}[{index}]", depth + 1)
    elif isinstance(value, dict):
        for key, item in value.items():
            if _is_broken(key):
                yield Fault(place, _BROKEN_TEXT)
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
