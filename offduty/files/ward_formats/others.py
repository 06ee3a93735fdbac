"""The other side of a pair: in JSON an object, in a sheet a name or such as "group: Novice"."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from offduty.files.cells import CellError, clean, fold, quoted
from offduty.files.ward_formats.words import StaffList, names_of
from ward_model.errors import suggestion
from ward_model.messages.ward_files import Entries
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import Who

KINDS = ("grade", "group", "nurse")
_LABEL = re.compile(rf"(?:^|; ?)({'|'.join(KINDS)}) ?: ?", re.IGNORECASE)


class OthersReader:
    """`converters` read a grade, a group and a nurse, as the row's own columns are read."""

    def __init__(
        self,
        grades: Sequence[str],
        nurses: Sequence[Nurse],
        converters: Mapping[str, Callable[[object], str]],
    ) -> None:
        groups = (group for nurse in nurses for one in nurse.contracts for group in one.groups)
        self._converters = converters
        self._known = {
            "grade": set(grades),
            "group": set(groups),
            "nurse": {nurse.id for nurse in nurses},
        }
        self._names = [nurse.name for nurse in nurses]

    def read(self, value: object) -> Who:
        if not isinstance(value, tuple):
            before, *labelled = _LABEL.split(clean(value))
            if before:
                return self._unlabelled(value)
            value = tuple(zip(map(str.lower, labelled[::2]), labelled[1::2], strict=True))
        return Who(**{kind: self._converters[kind](name) for kind, name in value if clean(name)})

    def _unlabelled(self, value: object) -> Who:
        spelt = {fold(name): name for name in self._known["group"]}
        names = {kind: self._converters[kind](value) for kind in ("grade", "nurse")}
        names["group"] = spelt.get(fold(value), "")
        found = {kind: name for kind, name in names.items() if name in self._known[kind]}
        if len(found) > 1:
            raise CellError(
                Entries.NAME_OF_TWO(value=quoted(value), kinds=list(found), name=clean(value))
            )
        if not found:
            known = sorted(set(self._names).union(*self._known.values()))
            cure = suggestion(clean(value), known)
            raise CellError(
                Entries.NAME_OF_NOBODY(value=quoted(value), cure=cure, name=clean(value))
            )
        return Who(**found)


def others_cells(ward: Ward, others: Sequence[Who | None]) -> list[str | None]:
    """Each as its bare name, wherever that would be read back as the same."""
    if not any(others):
        return [None] * len(others)
    names, grades = names_of(ward), {fold(grade): grade for grade in ward.grades}
    converters: dict[str, Callable[[object], str]] = {
        "grade": lambda value: grades.get(fold(value), clean(value)),
        "group": clean,
        "nurse": StaffList(ward.nurses).find,
    }
    reader = OthersReader(ward.grades, ward.nurses, converters)

    def cell(who: Who) -> str:
        parts = {"grade": who.grade, "group": who.group, "nurse": who.nurse and names[who.nurse]}
        bare = next(filter(None, parts.values()))
        with suppress(CellError):
            if reader.read(bare) == who:
                return bare
        return "; ".join(f"{kind}: {name}" for kind, name in parts.items() if name)

    return [cell(who) if who else None for who in others]
