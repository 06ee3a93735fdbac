"""The checks of ranges and choices that parameters and settings run on themselves."""

from collections.abc import Collection

from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.wards import Values


def check_ranges(owner: object, **ranges: tuple[float, float]) -> None:
    """Raise one error that lists each named field of `owner` outside its (least, most)."""
    faults = [
        Fault(name, Values.OUT_OF_RANGE(value=str(value), least=least, most=most))
        for name, (least, most) in ranges.items()
        if not least <= (value := getattr(owner, name)) <= most
    ]
    if faults:
        raise InputError(faults)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        cure = suggestion(str(value), choices)
        raise InputError([Fault(name, Values.NOT_A_CHOICE(cure=cure))])
