"""A ward drafted from a roster alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from offduty.files.disk import AnyPath, read_bytes, refuse_overwrite, write_bytes
from offduty.files.drafting.guesses import Drafted
from offduty.files.drafting.marking import FIRST_STEP, marked_forms, marked_json
from offduty.files.drafting.observed import observe
from offduty.files.drafting.ward import drafted_ward
from offduty.files.faults import remark_texts
from offduty.files.reading.context import Context
from offduty.files.reading.meanings import SHIFT, SheetCodes
from offduty.files.reading.questions import Question
from offduty.files.reading.reader import parse_sheet
from offduty.files.ward_sheets.guidance import how_to
from offduty.files.wards import write_forms
from ward_model.errors import Fault, InputError, distinct
from ward_model.messages.drafting import Drafting
from ward_model.shifts import OFF
from ward_model.validation.ward import ward_faults
from ward_model.ward.codes import OFF_WORD
from ward_model.ward.reading import Reading


@dataclass(frozen=True)
class WardDraft:
    """What was found. The file can be used once the shifts that are `untimed` have their times.

    `meanings` has each code of the roster as "shift", "off", "annual", "study" or "sick". Those
    with `questions` have only their likeliest. `left_out` names students, bank staff and leavers,
    and `remarks` are what the reader assumed.
    """

    nurses: int
    first: date
    last: date
    meanings: Mapping[str, str]
    untimed: tuple[str, ...]
    left_out: tuple[str, ...]
    guesses: int
    remarks: tuple[str, ...]
    questions: tuple[Question, ...] = ()


def draft_ward(
    roster: AnyPath,
    path: AnyPath,
    *,
    times: Mapping[str, str] | None = None,
    ask: Callable[[str], str] | None = None,
    reading: Reading | None = None,
    codes: Mapping[str, str] | None = None,
) -> WardDraft:
    """Write a period ward that is guessed from one roster, and starts on the day after it.

    Each guess is marked in the file. A shift's times are left blank unless they are known.

    Args:
        roster: a .xlsx, .xls, .ods or .csv file, in any layout of docs/own-sheets.md.
        path: as for `write_ward`.
        times: such as `{"LD": "07:30-20:00"}`. A code that is given here is a shift.
        ask: called with each other code that may be a shift, for its meaning. It may answer "".
        reading, codes: as for `read_sheet`.

    Raises:
        InputError: if the roster is unreadable or in doubt, or an answer makes no sense.
    """
    refuse_overwrite([Path(path)], [Path(roster)])
    sheet = parse_sheet(read_bytes(roster), Context(str(roster), reading or Reading()))
    sheet.refuse_if_in_doubt()
    answers = {**(times or {}), **(codes or {})}
    found = SheetCodes(sheet, answers)
    found.refuse_unknown(answers)
    if ask:
        asked = {
            question.code: ask(question.code)
            for question in found.questions()
            if question.meaning == SHIFT
        }
        found = SheetCodes(
            sheet, answers | {code: answer for code, answer in asked.items() if answer}
        )
    drafted, summary = guess_ward(found)
    if Path(path).suffix.lower() == ".json":
        write_bytes(path, marked_json(drafted))
    else:
        forms = list(marked_forms(drafted))
        guide = how_to(drafted.ward, [form.name for form in forms]) | {"Start": FIRST_STEP}
        write_forms(drafted.ward, forms, guide, path)
    return summary


def guess_ward(found: SheetCodes) -> tuple[Drafted, WardDraft]:
    """The same from a sheet that has been read, with nothing written."""
    sheet, seen, source = found.sheet, observe(found), found.sheet.context.source
    worked = {text for person in seen.staff for text in person.row} - {OFF}
    if not worked:
        raise InputError(Drafting.NOT_FILLED_IN(), source)
    if all(seen.codes[seen.codes[text].same_as or text].kind != SHIFT for text in worked):
        raise InputError(Drafting.NO_SHIFTS(), source)
    drafted = drafted_ward(Path(source).stem, seen, sheet.dates, sheet.reading)
    if faults := ward_faults(drafted.ward):
        raise InputError([Fault("", Drafting.FAULTY()), *distinct(faults)], source)
    meanings = {text: seen.codes[code.same_as or text].kind for text, code in seen.codes.items()}
    return drafted, WardDraft(
        len(seen.staff),
        sheet.dates[0],
        sheet.dates[-1],
        meanings | {OFF: OFF_WORD},
        tuple(drafted.untimed),
        tuple(
            dict.fromkeys(person.line.shown_name for person in seen.people if not person.is_staff)
        ),
        len(drafted.guesses),
        remark_texts(sheet.remarks),
        tuple(found.questions()),
    )
