"""The ward's formats. A weekly ward is written in the first unless only the second can hold it."""

from offduty.files.ward_formats.parts import LISTS, entries_of, uses_later_fields
from ward_model.ward.declaration import changed_settings
from ward_model.ward.model import Ward

FIRST_FORMAT, SECOND_FORMAT = "offduty-ward/1", "offduty-ward/2"
FIRST_WANTS = ("off", "early", "late", "day", "night")


def format_of(ward: Ward) -> str:
    later = (
        ward.days
        or any(any(entries_of(ward, part)) for part in LISTS if part.version > 1)
        or any(uses_later_fields(ward, part) for part in LISTS)
        or any(request.want not in FIRST_WANTS for request in ward.requests)
        or any(changed.version > 1 for changed in changed_settings(ward.rules, ward.weights))
    )
    return SECOND_FORMAT if later else FIRST_FORMAT
