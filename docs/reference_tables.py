"""Rewrites the reference tables of a ward's fields and settings, from their declarations.

Run `python docs/reference_tables.py`. Each table stands between two markers in its page.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from offduty.files.ward_formats.parts import IN_SHEET_ORDER
from offduty.files.ward_formats.parts.field import WHO, Field, Part
from offduty.files.ward_formats.parts.own_rules import OWN_RULES
from offduty.files.ward_formats.parts.settings import GROUP_FIELDS
from ward_model.messages.formats import capitalised
from ward_model.ward.declaration import Setting, settings_of
from ward_model.ward.kind import PERIOD, WEEKLY, WardKind
from ward_model.ward.rules import Rules
from ward_model.ward.settings import Weights

_NAMES = ("ward-files", "period-wards", "own-rules", "rules")
PAGES = [Path(__file__).with_name(f"{name}.md") for name in _NAMES]
_MARKED = re.compile(r"(<!-- generated: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)

Row = Sequence[str]


def with_tables(page: str) -> str:
    tables = {
        "weekly columns": _column_rows(WEEKLY, IN_SHEET_ORDER),
        "period columns": _column_rows(
            PERIOD, [one for one in IN_SHEET_ORDER if one not in OWN_RULES]
        ),
        "own rules": _column_rows(PERIOD, OWN_RULES),
        "shared columns": [("Column", "In JSON", "Holds"), *map(_column_row, WHO)],
        "groups": _group_rows(),
        "first rules": _setting_rows(Rules, "Setting", "Rule", later=False),
        "later rules": _setting_rows(Rules, "Setting", "Rule", later=True),
        "first weights": _setting_rows(Weights, "Weight", "Charged for", later=False),
        "later weights": _setting_rows(Weights, "Weight", "Charged for", later=True),
    }
    return _MARKED.sub(lambda found: f"{found[1]}{_markdown(tables[found[2]])}{found[3]}", page)


def _markdown(rows: Iterable[Row]) -> str:
    header, *lines = (f"| {' | '.join(row)} |\n" for row in rows)
    return header + "|---" * (header.count("|") - 1) + "|\n" + "".join(lines)


def _column_rows(kind: WardKind, parts: Iterable[Part]) -> Iterator[Row]:
    """Those of the first format or, for a period ward, what it adds to them or changes."""
    yield "Sheet", "Column", "In JSON", "Holds"
    for part in parts:
        rows = first = [
            _column_row(field) for field in part.on(WEEKLY).columns if _is_first(part, field)
        ]
        if kind is PERIOD:
            shared = {field.hint for field in WHO}
            fields = (field for field in part.on(PERIOD).columns if field.hint not in shared)
            rows = [row for row in map(_column_row, fields) if row not in first]
        for number, (heading, name, text) in enumerate(rows):
            yield "" if number else part.title, heading, name if part.make else "", text


def _is_first(part: Part, field: Field) -> bool:
    return part.version == field.version == 1


def _column_row(field: Field) -> Row:
    heading = "Mon to Sun" if field.holds == "week" else field.heading
    name = "shifts" if heading == "Shifts" else field.name
    return heading, f"`{name}`", (field.doc or field.hint).removesuffix(".")


def _group_rows() -> Iterator[Row]:
    yield "Group", "Fields"
    for group, fields in GROUP_FIELDS.items():
        yield f"`{group}`", ", ".join(f"`{field.name}`" for field in fields)


def _setting_rows(group: type, noun: str, meaning: str, later: bool) -> Iterator[Row]:
    yield noun, "Default", "Range", "Only for", meaning
    for declared in settings_of(group):
        if (declared.version > 1) == later:
            text = capitalised(declared.doc or declared.hint).removesuffix(".")
            within = "{:,} to {:,}".format(*declared.within) if declared.within else ""
            yield f"`{declared.name}`", _default(declared), within, _scope(declared), text


def _default(declared: Setting) -> str:
    if isinstance(declared.default, bool):
        return "yes" if declared.default else "no"
    if isinstance(declared.default, str):
        return f"`{declared.default}`"
    return "blank" if declared.default in (None, ()) else str(declared.default)


def _scope(declared: Setting) -> str:
    kind = declared.kind and f"{declared.kind.name} wards"
    method = declared.method and f"the `{declared.method}` method"
    return ", ".join(filter(None, (kind, method)))


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(with_tables(path.read_text("utf-8")), "utf-8")
