"""How dates, numbers and lists are written for people."""

import re
import shlex
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from ward_model.shifts import WEEKDAYS

# Spelt out, because strftime would follow the machine's language.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day_name(day: date) -> str:
    """Such as "Sat 9 Jan"."""
    return f"{WEEKDAYS[day.weekday()][:3]} {day.day} {MONTHS[day.month - 1]}"


def date_name(day: date) -> str:
    """Such as "Sat 9 Jan 2027"."""
    return f"{day_name(day)} {day.year}"


def counted(number: int, noun: str) -> str:
    """Such as "1 night" or "3 nights"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def figure(number: float | Fraction) -> str:
    """To two places at most."""
    return f"{round(float(number), 2) + 0:,.2f}".rstrip("0").rstrip(".")


def hours_text(hours: float | Fraction) -> str:
    return f"{figure(hours)} hour{'s' * (figure(hours) != '1')}"


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def with_article(noun: str) -> str:
    return f"{'an' if noun[:1].lower() in 'aeiou' else 'a'} {noun}"


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def as_argument(value: object) -> str:
    """As it would be typed in a command. A shell expands nothing between single quotes."""
    text = str(value)
    if re.fullmatch(r"[\w:=.,/\\+-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`!]', text) else f'"{text}"'
