"""The checks of ranges and choices that parameters and settings run on themselves."""

from collections.abc import Collection

from ward_model.errors import Fault, InputError, suggestion


def check_ranges(owner: object, **ranges: tuple[float, float]) -> None:
    """Raise one error that lists each named field of `owner` outside its (least, most)."""
    faults = [
        Fault(name, f"{value} is out of range. Use a value from {least:,} to {most:,}.")
        for name, (least, most) in ranges.items()
        if not least <= (value := getattr(owner, name)) <= most
    ]
    if faults:
        raise InputError(faults)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        cure = suggestion(str(value), choices)
        raise InputError([Fault(name, f"This is not a choice. {cure}")])
