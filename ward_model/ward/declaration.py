"""How a setting declares itself, so that files, forms and docs need no list of their own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, Literal, get_args

from ward_model.ranges import check_choice, check_ranges
from ward_model.ward.kind import WardKind

LATEST_VERSION = 2  # of the ward's file format


@dataclass(frozen=True)
class Setting:
    """All that is said about one field of `Rules`, `Weights` or `ShiftTimes`.

    Args:
        hint: what it means, beside its value in the workbook and on the page.
        within: the least and the most, for a number.
        choices: the words that it may be or, for a list, may hold.
        kind: the only kind of ward on which it acts.
        strict: whether changing it on the other kind is a fault, and not just idle.
        method: the only method that heeds it.
        bans: for a hard rule, the sequences of codes that a value of it bans, given the code table.
        beyond_stages: whether a ward that sets it needs the period method.
        version: the first file format that has it.
        doc: its entry in the reference tables, where that says more than the hint.
    """

    name: str
    default: Any
    types: tuple[Any, ...]  # those of its annotation
    hint: str
    within: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    kind: WardKind | None = None
    strict: bool = False
    method: Literal["stages", "period"] | None = None
    bans: Callable[[Any, Any], Iterable[Any]] | None = None
    beyond_stages: bool = False
    version: int = LATEST_VERSION
    doc: str = ""


def setting(default: Any, hint: str, **traits: Any) -> Any:
    """A dataclass field, with any of the traits of `Setting`."""
    return field(default=default, metadata={"setting": {"hint": hint, **traits}})


def settings_of(group: Any) -> tuple[Setting, ...]:
    """Those of `Rules`, `Weights` or `ShiftTimes`, given the class or one of its instances."""
    return _declared(group if isinstance(group, type) else type(group))


@cache
def _declared(group: type) -> tuple[Setting, ...]:
    return tuple(
        Setting(one.name, one.default, get_args(one.type) or (one.type,), **one.metadata["setting"])
        for one in fields(group)
    )


def changed_settings(*groups: object) -> list[Setting]:
    """Those that are not at their defaults."""
    return [
        declared
        for group in groups
        for declared in settings_of(group)
        if getattr(group, declared.name) != declared.default
    ]


def check_settings(group: object) -> None:
    """Raise `InputError` for a value outside its choices or its range."""
    ranges = {}
    for declared in settings_of(group):
        value = getattr(group, declared.name)
        if value is None and declared.default is None:
            continue
        if declared.choices:
            words: Iterable[object] = value if isinstance(declared.default, tuple) else [value]
            for word in words:
                check_choice(declared.name, word, declared.choices)
        if declared.within:
            ranges[declared.name] = declared.within
    check_ranges(group, **ranges)
