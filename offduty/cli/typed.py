"""Dates and absences as they are typed on the command line, read beside their roster."""

import re
from collections.abc import Sequence
from datetime import date

from offduty.files.cells import CellError, fold
from offduty.files.dates import read_date, read_span, read_weekday, settle_order
from pipeline.repair import Absence
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.commands import Commands
from ward_model.roster.model import Roster
from ward_model.roster.summary import row_name
from ward_model.ward.model import Ward


def read_days(text: str, roster: Roster) -> Sequence[date]:
    """The first and the last."""
    ends = re.split(r"\.\.|[-\u2013]| to ", text)
    if len(ends) > 2 and ".." in text:
        ends = text.split("..", 1)
    if len(ends) <= 2 and any(read_weekday(end) is not None for end in ends):
        return [read_day(end, roster) for end in ends]
    return read_span(text, settle_order([text], roster.start, roster.days), roster.start)


def read_day(text: str, roster: Roster) -> date:
    named = [day for day in roster.dates if day.weekday() == read_weekday(text)]
    if len(named) == 1:
        return named[0]
    return read_date(text, settle_order([text], roster.start, roster.days), roster.start)


def read_absences(
    ward: Ward, roster: Roster, absent: Sequence[str], from_date: str | None
) -> tuple[list[Absence], date | None]:
    absences, first, faults = [], None, []
    for text in absent:
        who, colon, when = text.rpartition(":")
        try:
            if not colon:
                raise CellError(Commands.ABSENCE_FORM())
            dates = read_days(when, roster)
            absences.append(Absence(_nurse_id(who, ward, roster), *dates))
        except CellError as error:
            faults.append(Fault(f"--absent {text}", error.what))
    try:
        first = None if from_date is None else read_day(from_date, roster)
    except CellError as error:
        faults.append(Fault("--from", error.what))
    if faults:
        raise InputError(faults)
    return absences, first


def _nurse_id(who: str, ward: Ward, roster: Roster) -> str:
    names = {row.nurse: row_name(ward, row) for row in roster.rows}
    if who in names:
        return who
    matches = [nurse for nurse, name in names.items() if fold(who) in (fold(nurse), fold(name))]
    if len(matches) > 1:
        raise CellError(Commands.NAMESAKES(ids=matches))
    if not matches:
        raise CellError(Commands.NO_SUCH_NURSE(cure=suggestion(who, [*names, *names.values()])))
    return matches[0]
