"""A ward drafted from a roster alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from offduty.files.cells import fold, quoted
from offduty.files.disk import AnyPath, read_bytes, refuse_overwrite, write_bytes
from offduty.files.drafting.guesses import Drafted, Guesser
from offduty.files.drafting.marking import FIRST_STEP, marked_forms, marked_json
from offduty.files.drafting.meanings import SHIFT, meanings
from offduty.files.drafting.observed import Times, observe
from offduty.files.roster_readers.cell_codes import times_in
from offduty.files.tables import parse_tables
from offduty.files.ward_sheets.guidance import how_to
from offduty.files.wards import write_forms
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.messages.drafting import Drafting
from ward_model.shifts import OFF
from ward_model.validation.ward import ward_faults


@dataclass(frozen=True)
class WardDraft:
    """What was found. The file can be used once the shifts that are `untimed` have their times.

    `meanings` has each code of the roster as "shift", "off", "annual", "study" or "sick".
    `left_out` names students and bank staff, and `remarks` are what the reader assumed.
    """

    nurses: int
    first: date
    last: date
    meanings: Mapping[str, str]
    untimed: tuple[str, ...]
    left_out: tuple[str, ...]
    guesses: int
    remarks: tuple[str, ...]


def draft_ward(
    roster: AnyPath,
    path: AnyPath,
    *,
    times: Mapping[str, str] | None = None,
    ask: Callable[[str], str] | None = None,
) -> WardDraft:
    """Write a period ward that is guessed from one roster, and starts on the day after it.

    Each guess is marked in the file. A shift's times are left blank unless they are known.

    Args:
        roster: a .xlsx, .ods or .csv file, in any layout of docs/own-sheets.md.
        path: as for `write_ward`.
        times: such as `{"LD": "07:30-20:00"}`. A code that is given here is a shift.
        ask: called with each other shift's code for its times. It may answer "".

    Raises:
        InputError: if the roster cannot be read, or the times make no sense.
    """
    refuse_overwrite([Path(path)], [Path(roster)])
    drafted, found = guess_ward(read_bytes(roster), str(roster), times or {}, ask)
    if Path(path).suffix.lower() == ".json":
        write_bytes(path, marked_json(drafted))
    else:
        forms = list(marked_forms(drafted))
        guide = how_to(drafted.ward, [form.name for form in forms]) | {"Start": FIRST_STEP}
        write_forms(drafted.ward, forms, guide, path)
    return found


def guess_ward(
    content: bytes, source: str, times: Mapping[str, str], ask: Callable[[str], str] | None = None
) -> tuple[Drafted, WardDraft]:
    """The same from one file's bytes, with nothing written."""
    if content.lstrip().startswith(b"{"):
        raise InputError(Drafting.NOT_A_SHEET(), source)
    seen = observe(parse_tables(content, source), source, date.today())
    found = meanings(seen)
    given = _given_times(times, found)
    found |= dict.fromkeys(given, SHIFT)
    known = {
        code: shown.most_common(1)[0][0] for code, shown in seen.times.items() if shown
    } | given
    if not (shifts := {code for code, meaning in found.items() if meaning == SHIFT}):
        raise InputError(Drafting.NO_SHIFTS(), source)
    for code in sorted(shifts - known.keys()):
        if ask and (answer := ask(code)):
            known |= _given_times({code: answer}, found)
    drafted = Guesser(seen, found, known).drafted(Path(source).stem)
    if faults := ward_faults(drafted.ward):
        raise InputError([Fault("", Drafting.FAULTY()), *distinct(faults)], source)
    return drafted, WardDraft(
        len(seen.staff),
        seen.dates[0],
        seen.dates[-1],
        found,
        tuple(drafted.untimed),
        tuple(dict.fromkeys(person.name for person in seen.people if person.is_visitor)),
        len(drafted.guesses),
        seen.remarks,
    )


def _given_times(times: Mapping[str, str], found: Mapping[str, str]) -> dict[str, Times]:
    """The times that the user gave, under each code as the roster spells it."""
    codes, given, faults = {fold(code): code for code in found if code != OFF}, {}, []
    for code, text in times.items():
        if fold(code) not in codes:
            faults.append(
                Fault(f"Shift {code}", Drafting.UNKNOWN_CODE(cure=suggestion(code, found)))
            )
        elif start_and_end := times_in(text):
            given[codes[fold(code)]] = start_and_end
        else:
            faults.append(Fault(f"Shift {code}", Drafting.NOT_TIMES(value=quoted(text))))
    if faults:
        raise InputError(faults)
    return given
