"""The ward's formats. A weekly ward is written in the first unless only the second can hold it."""

from ward_model.ward.declaration import changed_settings
from ward_model.ward.model import Ward
from ward_model.ward.rows import ShiftDemand

FIRST_FORMAT, SECOND_FORMAT = "offduty-ward/1", "offduty-ward/2"
FIRST_WANTS = ("off", "early", "late", "day", "night")


def format_of(ward: Ward) -> str:
    later = (
        any((ward.shifts, ward.days, ward.limits, ward.sequences, ward.holidays, ward.codes))
        or any(x.groups or x.works or x.working_days or x.changes for x in ward.nurses)
        or any(isinstance(row, ShiftDemand) for row in ward.demand)
        or any(request.want not in FIRST_WANTS for request in ward.requests)
        or any(changed.version > 1 for changed in changed_settings(ward.rules, ward.weights))
    )
    return SECOND_FORMAT if later else FIRST_FORMAT
