"""A drafted ward as forms or JSON, with its guesses marked and what it lacks left blank."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from offduty.files.drafting.guesses import Drafted
from offduty.files.json_document import json_lines
from offduty.files.spreadsheets.form import Column, Form
from offduty.files.ward_formats.to_json import ward_json
from offduty.files.ward_formats.words import key
from offduty.files.ward_sheets.headings import TO_CONFIRM
from offduty.files.ward_sheets.to_sheets import ward_forms

FIRST_STEP = (
    "This ward was drafted from a roster. Each yellow cell is a guess, or is blank for you to fill "
    f'in, and the column "{TO_CONFIRM}" says why. Check each, and then clear that column. Add the '
    "next roster's leave and requests, and any roles such as In charge, which no roster shows."
)


def marked_forms(drafted: Drafted) -> Iterator[Form]:
    for form in ward_forms(drafted.ward, in_full=True):
        headings = [column.heading for column in form.columns]
        rows, words, flagged = [list(row) for row in form.rows], defaultdict(list), set()
        for guess in (guess for guess in drafted.guesses if guess.sheet == form.name):
            row = guess.entry
            if isinstance(row, str):
                row = [key(cells[0]) for cells in rows].index(key(row))
            words[row].append(str(guess.basis))
            flagged |= {(row, headings.index(heading)) for heading in guess.headings}
            for heading in ("Start", "End") if "Start" in guess.headings else ():
                rows[row][headings.index(heading)] = None
        if words:
            columns = [*form.columns, Column(TO_CONFIRM, 62, "note", "Clear each once you agree.")]
            rows = [[*row, " ".join(words[number]) or None] for number, row in enumerate(rows)]
            form = replace(form, columns=columns, rows=rows, flagged=frozenset(flagged))
        yield form


def marked_json(drafted: Drafted) -> bytes:
    ward, document = drafted.ward, json.loads(ward_json(drafted.ward))
    for shift in document["shifts"]:
        if shift["code"] in drafted.untimed:
            shift["start"] = shift["end"] = None
    labels: dict[str, Sequence[str]] = {
        "Shifts": ward.code_table.worked,
        "Staff": [nurse.name for nurse in ward.nurses],
        "Grades": ward.grades,
        "Demand": [f"row {number + 1}" for number in range(len(ward.demand))],
        "Sequences": [", ".join(rule.avoid) for rule in ward.sequences],
        "Limits": [f"{limit.nurse}, {limit.count[0]}" for limit in ward.limits],
        "Codes": [entry.code for entry in ward.codes],
    }
    document[key(TO_CONFIRM).replace(" ", "_")] = [
        f"{sheet}, {entry if isinstance(entry, str) else labels[sheet][entry]}: {basis}"
        for sheet, entry, basis, _ in drafted.guesses
    ]
    return json_lines(document).encode()
