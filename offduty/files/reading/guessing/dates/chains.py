"""Which of a row's headings follow one another, day by day."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import pairwise

from offduty.files.cells import Cell
from offduty.files.dates.forms import ORDERS, Parts
from offduty.files.reading.guessing.dates.runs import FEWEST_DATES, Heading
from offduty.files.reading.guessing.dates.stamps import Stamp

_LONGEST_STEP = 4  # in days, from one heading to the next: a long weekend may be left out


def longest_chains(
    stamps: dict[int, Stamp], cells: dict[int, Cell], fewest: int
) -> list[list[Heading]]:
    """Of at least so many headings, in the way of reading them that joins most."""
    ways = (_chains(way, fewest) for way in _ways(stamps, cells))
    return max(ways, key=lambda chains: sum(map(_worth, chains)))


def _ways(stamps: dict[int, Stamp], cells: dict[int, Cell]) -> Iterator[list[Heading]]:
    """The headings in each way that they may be meant, the likeliest first."""

    def swapped(column: int, parts: Parts) -> Parts:
        """A spreadsheet in another country takes the first twelve dates for the wrong months."""
        if isinstance(cells[column].value, date) and parts.month and parts.day <= 12:
            return parts._replace(month=parts.day, day=parts.month)
        return parts

    for order in ORDERS:
        way = [Heading(at, 0, stamp.parts[order], stamp.word) for at, stamp in stamps.items()]
        if 2 * sum(bool(heading.parts and heading.parts.month) for heading in way) < len(way):
            # Among day numbers, "mar 3" is a Tuesday.
            yield [replace(one, parts=Parts(None, None, one.parts.day)) for one in way if one.parts]
        yield way
        if any(heading.parts and heading.parts.month for heading in way):
            yield way[::-1]
            yield [replace(one, parts=swapped(one.column, one.parts)) for one in way if one.parts]


def _worth(chain: Sequence[Heading]) -> int:
    return sum(bool(heading.parts) for heading in chain) ** 2


def _chains(headings: Sequence[Heading], fewest: int) -> list[list[Heading]]:
    chains: list[list[Heading]] = []
    for before, heading, after in zip(
        [None, *headings], headings, [*headings[1:], None], strict=False
    ):
        if not (before and _extend(chains[-1], before, heading, after)):
            chains.append([heading])
    whole = chains[:1]
    for chain in chains[1:]:
        if _is_next_month(whole[-1], chain):
            later = whole[-1][-1].offset + 1
            whole[-1] += [replace(heading, offset=heading.offset + later) for heading in chain]
        else:
            whole.append(chain)
    return [chain for chain in whole if len(chain) >= fewest and _is_daily(chain)]


def _extend(chain: list[Heading], before: Heading, heading: Heading, after: Heading | None) -> bool:
    """Whether the heading belongs to the chain, to which it is then added.

    One that is mistyped or missing, between two that agree, gets the day between theirs.
    """
    days, is_started = days_to(chain, heading), len(chain) > 1
    is_in_place = is_started and heading.column == _column_after(chain)
    if days != 1 and is_in_place and after and _is_next_but_one(chain, after):
        chain.append(Heading(heading.column, chain[-1].offset + 1))
        return True
    if days == 0 and not is_started and abs(heading.column - before.column) > 1:
        # Unless each date has several headings, the one before is a title with the first date.
        return after is not None and days_to([heading], after) == 0
    if days == 2 and is_started and _is_next_but_one(chain, heading):
        chain.append(Heading(_column_after(chain), chain[-1].offset + 1))
        days = 1
    if days:
        chain.append(replace(heading, offset=chain[-1].offset + days))
    return days is not None


def _is_next_month(chain: Sequence[Heading], following: Sequence[Heading]) -> bool:
    """Whether day numbers go on from 1 after a gap. A few such may only head the weeks' totals."""
    last, first = chain[-1].parts, following[0].parts
    if not (last and first and 28 <= last.day <= 31 and first.day == 1) or first.month:
        return False
    gaps, later_gaps = (
        [two.column - one.column for one, two in pairwise(some)] for some in (chain, following)
    )
    gap = following[0].column - chain[-1].column
    is_as_wide = not (gaps and later_gaps) or min(gaps) == min(later_gaps)
    return is_as_wide and (
        gap in gaps or (len(following) >= FEWEST_DATES and gap <= 4 * min(later_gaps))
    )


def _column_after(chain: Sequence[Heading]) -> int:
    return 2 * chain[-1].column - chain[-2].column


def _is_next_but_one(chain: Sequence[Heading], heading: Heading) -> bool:
    """Whether its column and its date both leave room for just one heading before it."""
    column = 2 * _column_after(chain) - chain[-1].column
    return heading.column == column and days_to(chain, heading) == 2


def _is_daily(chain: Sequence[Heading]) -> bool:
    """Weekends may be left out. A few bare numbers must just count up, as hours seldom do."""
    is_bare = not any(heading.word or (heading.parts and heading.parts.month) for heading in chain)
    return chain[-1].offset < (1 if is_bare and len(chain) < 9 else 1.6) * len(chain)


def days_to(chain: Sequence[Heading], heading: Heading) -> int | None:
    """The days from the chain's last heading to this one, or None if it does not follow."""
    last = next(one for one in reversed(chain) if one.parts)
    before, after = last.parts, heading.parts
    assert before and after
    days = after.day - before.day
    if before.month and after.month:
        days = days_between(before, after)
    elif days < 0 and 26 <= before.day <= 31:
        # Beyond the month's last day, a 1 after a gap is likelier to head the first week's total.
        is_next = len(chain) < 2 or heading.column == _column_after(chain)
        has_gaps = chain[-1].offset >= len(chain)
        is_new_month = (after.day == 1 and before.day >= 28) or (has_gaps and after.day <= 3)
        days = (3 if _ends_week(chain) else 1) if is_next and is_new_month else -1
    elif bool(before.month) != bool(after.month) and days != 1:
        return None
    days -= chain[-1].offset - last.offset
    return days if 0 <= days <= _LONGEST_STEP else None


def _ends_week(chain: Sequence[Heading]) -> bool:
    """Whether a weekend is left out next, as one was five headings ago."""
    return (
        len(chain) > FEWEST_DATES
        and chain[-1].offset - chain[-6].offset == 7
        and (chain[-1].offset - chain[-5].offset == 4)
    )


def days_between(before: Parts, after: Parts) -> int:
    """Without years, the fewer of a common and a leap year. Below 0 if neither has both."""
    spans = []
    for year in [before.year] if before.year and after.year else [2027, 2028]:
        turn = (
            after.year - year
            if before.year and after.year
            else (before.month, after.month) == (12, 1)
        )
        with suppress(ValueError):
            later = date(year + turn, after.month or 0, after.day)
            spans.append((later - date(year, before.month or 0, before.day)).days)
    return min(spans, default=-1)
