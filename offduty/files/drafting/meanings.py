"""What each code on a roster is likely to mean: a shift, a kind of leave, or a day off."""

from collections import Counter
from itertools import groupby
from statistics import fmean

from offduty.files.cells import fold
from offduty.files.drafting.observed import Observed
from offduty.files.ward_formats.words import spellings
from ward_model.names import name_words
from ward_model.shifts import OFF
from ward_model.ward.codes import OFF_WORD

SHIFT = "shift"
LONGEST_RUN = 6.5  # dates, on average, of a shift. Only leave runs longer

_USUAL = spellings(
    shift="d, e, l, n, ld, ln, early, late, night, day, long day",
    off="/, ., .., ---, 0, r, rd, rh, frei, repos, riposo, libre, folga, vrij, ledig, fri, wolne",
    annual="mat, toil, bh, ph, hol, vac, pto, u, urlaub, ca, cp, conge, rtt, ferie, vacaciones, "
    "vakantie, verlof, semester, loma, urlop",
    study="trn, edu, course, fb, fortbildung, formation, formazione, corso, curso, kurs",
    sick="k, krank, sl, mal, maladie, malattia, baja, ziek, sjuk, syg, syk",
)


def meanings(seen: Observed) -> dict[str, str]:
    """By code, commonest first: "shift", "off", "annual", "study" or "sick"."""
    rows = list(map(seen.row, seen.staff))
    counts = Counter(code for row in rows for code in row)
    found = {code: _meaning(seen, rows, code) for code, _ in counts.most_common()}
    shifts = [code for code, meaning in found.items() if meaning == SHIFT]
    if OFF_WORD not in found.values() and len(shifts) > 1:
        # Nobody works every day, so the commonest code that is no usual shift must be the day off.
        unusual = [code for code in shifts if _USUAL.get(fold(code)) != SHIFT]
        found |= dict.fromkeys(unusual[:1], OFF_WORD)
    return found


def _meaning(seen: Observed, rows: list[list[str]], code: str) -> str:
    days = len(seen.dates)
    runs = [len(list(run)) for row in rows for typed, run in groupby(row) if typed == code]
    on_dates = sum(any(row[day] == code for row in rows) for day in range(days))
    is_everyday = on_dates >= 0.6 * days and sum(code in row for row in rows) >= len(rows) / 3
    is_everyday &= fmean(runs) < LONGEST_RUN
    words = seen.built_in
    if (built_in := words.code(code)) == OFF:
        return OFF_WORD
    usual = words.code_table.kinds.get(built_in or "") or _USUAL.get(fold(code))
    usual = usual or _USUAL.get(" ".join(name_words(code)))
    # An S is sickness in one country, and a late in the next.
    if usual and not (fold(code) == "s" and is_everyday):
        return usual
    is_rare = sum(runs) < max(3, days / 7) and not seen.times.get(code)
    return "annual" if is_rare or fmean(runs) >= LONGEST_RUN else SHIFT
