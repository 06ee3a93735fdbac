"""Messages as the page shows them: no settings' names, costs, flags or needless ids."""

import re
from collections import Counter
from collections.abc import Callable

from offduty.files.ward_formats.settings import SETTING_NAMES
from ward_model.ward.model import Ward
from ward_model.wording import nurse_name

_SETTING = re.compile(
    "|".join(
        rf"\b{name}\b"
        for names in (*SETTING_NAMES.values(), ["week_start"])
        for name in names
        if "_" in name
    )
)
_NOT_HERS = re.compile(r" The cost would [^.]*\.| \(--\w+\)|: see \"offduty [^\"]*\"")
_OF_SOLVERS = re.compile(
    r"\b(?:ga|CP-SAT|SCIP|[Ss]tage \d|three stages|exact solver|exact model)\b"
)


def speaker(ward: Ward | None) -> Callable[[str], str]:
    nurses = ward.nurses if ward else ()
    uses = Counter(nurse.name for nurse in nurses)
    short = {nurse_name(x): x.name for x in nurses if x.name and uses[x.name] == 1}
    names = re.compile("|".join(map(re.escape, sorted(short, key=len, reverse=True))) or "$^")

    def said(message: str) -> str:
        message = names.sub(lambda found: short.get(found[0], ""), _NOT_HERS.sub("", message))
        message = _SETTING.sub(
            lambda found: f'"{found[0].replace("_", " ").capitalize()}"', message
        )
        return re.sub(r'The rules have (".+?") = ', r"The ward's rule \1 is ", message)

    return said


def is_for_her(note: str) -> bool:
    """Not one on which solver did the work."""
    return not _OF_SOLVERS.search(note)
