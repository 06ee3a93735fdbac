"""Telling which of a ward's parts a sheet holds, by its name."""

import re

from offduty.files.ward_formats.parts import LISTS
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.parts.settings import SETTINGS
from offduty.files.ward_formats.parts.staff import LEAVE, REQUESTS
from offduty.files.ward_formats.words import key

GUIDE, REQUEST_GRID = "How to", "Request grid"
TO_CONFIRM = "To confirm"  # the column in which a drafted ward has its guesses
PARTS = (SETTINGS, *LISTS)


def part_named(name: str, is_file: bool) -> Part | None:
    """Leave and requests may add to their names, as in "Leave 2027"."""
    for words in _readings(name, is_file):
        for part in PARTS:
            title = part.title.lower()
            adds_to_it = part in (LEAVE, REQUESTS) and words.startswith(f"{title} ")
            if adds_to_it or words in (title, *part.aliases.split(", ")):
                return part
    return None


def is_guide(name: str, is_file: bool) -> bool:
    return key(GUIDE) in _readings(name, is_file)


def _readings(name: str, is_file: bool) -> list[str]:
    """Spreadsheets export each sheet under the workbook's name, as in "ward-Staff.csv"."""
    starts = [0, *(mark.end() for mark in re.finditer("-", name) if is_file)]
    return [key(name[start:].replace("(", " ")) for start in starts]  # "Staff (old)" is not Staff
