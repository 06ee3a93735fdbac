"""Knowing a copied sheet or file by its name."""

import re

_MARK = (
    r"(?:copy|old|older|backup|back-up|bak|archived?|previous|draft|kopie|copie|copia|do not use)"
)
_COPY_MARKS = re.compile(
    rf"^{_MARK}(?: ?\(\d+\))?(?: (?:of|von|de|di|van))?[-_ ]+"  # Copy of Leave
    rf"|[-_ (]+{_MARK}(?![^\W_]).*"  # Leave - old, leave copy 2
    r"| ?\(\d\d?\)$|(?<!\d)_\d$",  # Excel's and a browser's Leave (2), LibreOffice's Leave_2
    re.IGNORECASE,
)


def original_name(name: str) -> str | None:
    """The "Leave" of "Leave (2)", "Copy of Leave" or "Leave - old". None if it is no copy."""
    original, marks = _COPY_MARKS.subn("", name.strip())
    return (original_name(original) or original) if marks and original else None
