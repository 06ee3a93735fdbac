"""The checks on how a manager's own sheet is to be read."""

from ward_model.messages.readings import Answers
from ward_model.validation.values import Flaws, date_flaws, text_flaws
from ward_model.ward.areas import areas_in
from ward_model.ward.reading import LAYOUTS, Reading


def reading_flaws(reading: Reading) -> Flaws:
    if reading.sheet is not None:
        yield from text_flaws("sheet", reading.sheet)
    for field in ("names", "cells"):
        if (text := getattr(reading, field)) is not None and not areas_in(str(text)):
            yield field, Answers.NOT_A_RANGE(value=str(text)[:60])
    for field in ("first", "month", "misdated"):
        if (day := getattr(reading, field)) is not None:
            yield from date_flaws(field, day)
    if reading.layout not in (None, *LAYOUTS):
        yield "layout", Answers.NOT_A_LAYOUT(value=str(reading.layout)[:60])
