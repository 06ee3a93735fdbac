"""The kinds of week that fulfil a contract in shifts."""

from dataclasses import replace

from ward_model.ward.model import Nurse

Load = tuple[int, int]  # the days and the nights worked in a week


def shifts_owed(nurse: Nurse, away: int) -> tuple[Load, ...]:
    """Her contract's kinds of week, as (days, nights), less so many days away."""
    days = max(nurse.days - away, 0)
    if nurse.days and nurse.nights and days:
        nights = max((2 * nurse.nights * days + nurse.days) // (2 * nurse.days), 1)
    else:
        nights = 0 if nurse.days else max(nurse.nights - away, 0)
    sides = (((days, 0), nurse.days), ((0, nights), nurse.nights))
    owed = [load for load, contracted in sides if contracted]
    owed += [(max(d - away, 0), max(n - max(away - d, 0), 0)) for d, n in nurse.mixed]
    return tuple(dict.fromkeys(owed)) if owed and away < 7 else ((0, 0),)


def extra_shifts(nurse: Nurse, away: int) -> dict[Load, int]:
    """Her mixed weeks that are longer than her usual one, and by how many shifts."""
    if not nurse.mixed:
        return {}
    owed = shifts_owed(nurse, away)
    if nurse.days or nurse.nights:
        usual = max(map(sum, shifts_owed(replace(nurse, mixed=()), away)))
    else:
        usual = min(map(sum, owed))
    return {load: sum(load) - usual for load in owed if sum(load) > usual}
