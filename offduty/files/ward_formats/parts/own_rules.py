"""The tables for a ward's own rules: its limits, sequences, pairs, cycles and shares."""

from offduty.files.ward_formats.parts.field import WHO, Field, Part
from offduty.files.ward_formats.words import names_of, spellings
from ward_model.shifts import WEEKDAYS
from ward_model.ward.codes import OFF_WORD, REST_WORD, WORK_WORD
from ward_model.ward.model import Ward
from ward_model.ward.rows import (
    HOLIDAY,
    HOURS,
    SPANS,
    WEEKENDS,
    Cycle,
    FairShare,
    PairRule,
    SequenceRule,
    Who,
    WorkLimit,
)

_GRADE, _GROUP, _NURSE, _STRENGTH = WHO
_NARROWING = "A grade, a group, a nurse and a strength work as they do for limits."
_ON = Field(
    "on", "days", "on, on days", width=16, grows=True, choices=(*WEEKDAYS, HOLIDAY), strict=False
)
_FROM = Field("from", "date", "from, first day, start, starts", attribute="first")
_TO = Field(
    "to", "date", "to, last day, until, end, ends", "Optional: its last date.", attribute="last"
)


def _counted(ward: Ward) -> tuple[str, ...]:
    return *ward.code_table.shifts, WORK_WORD, OFF_WORD, REST_WORD


LIMITS = Part(
    "limits",
    "Limits",
    "limit",
    WorkLimit,
    [
        Field(
            "count",
            "rule words",
            "count, counts, counting",
            "Codes, as in N or E, L. Or work, off, rest, hours or weekends.",
            doc="Words, `hours`, or `weekends`: those with a shift that starts on the Saturday or "
            "the Sunday.",
            width=14,
            choices=lambda ward: (*_counted(ward), HOURS, WEEKENDS),
            strict=False,
        ),
        Field(
            "pattern",
            "steps",
            "pattern",
            "In place of Count: dates in a row, as in rest, rest. Each start counts once.",
            spare=("",),
            width=14,
            grows=True,
            late=True,
        ),
        Field(
            "minus",
            "rule words",
            "minus",
            "Optional: codes to take off the count. A least and a most of 0 make the two equal.",
            width=10,
            late=True,
        ),
        Field(
            "per",
            "span",
            "per",
            "period, week, month (of the calendar), or a number of days.",
            width=10,
            choices=(*SPANS, "7", "14", "21", "28"),
            strict=False,
            meanings=spellings(
                period="the period, per period, roster",
                week="a week, per week, weekly",
                month="a month, per month, monthly, calendar month",
            ),
        ),
        _FROM.but(
            spelt="from, counted from",
            hint="Optional: a date on which a block of so many days starts. Blank is the ward's.",
            late=True,
        ),
        Field(
            "rolling",
            "yes or no",
            "rolling",
            "Optional: yes for any so many days in a row, in place of blocks.",
            width=10,
            choices=("yes", "no"),
            late=True,
        ),
        _ON.but(hint="Optional: only these count, as in Sat, Sun, holiday, 24 Dec.", late=True),
        Field(
            "least",
            "number",
            "least, at least, min, minimum",
            "It shrinks with leave, and where the roster cuts a window.",
        ),
        Field("most", "number", "most, at most, max, maximum", doc="For each nurse, as is Least."),
        *WHO,
    ],
    required="count or pattern, least or most",
    layout="count pattern per rolling least most on minus from grade group nurse strength",
    guide="How much each nurse has in the period, in each week or calendar month, or in so many "
    "days: of some codes, or of work, off, rest, hours or weekends. Rest is a day off that is not "
    'leave. A grade, a group or a nurse narrows a row. A "must" is always kept, and a strength of '
    "1 to 5 counts as much as such a request. For 60 hours in any seven days, count hours per 7, "
    "rolling.",
    version=2,
)

SEQUENCES = Part(
    "sequences",
    "Sequences",
    "sequence",
    SequenceRule,
    [
        Field(
            "avoid",
            "steps",
            "avoid, sequence, sequences",
            "Dates in a row, as in N, off, E/L. Each is a code, work, off, rest or leave.",
            needed="the sequence, such as N, off, N",
            width=26,
            grows=True,
        ),
        _ON.but(hint="Optional: only where it starts on one of these, as in Fri.", late=True),
        *WHO,
    ],
    required="avoid",
    layout="avoid grade group nurse strength on",
    guide='Dates in a row to avoid, such as "N, off, N" or "work, off, work". E/L means either, '
    f'and "no N" anything but N. {_NARROWING}',
    version=2,
)

_OTHERS = Field(
    "with",
    "others",
    "with, works with, only with",
    "A nurse, a group or a grade. One of them has the same shift whenever she works.",
    spare=Who(),
    attribute="together",
    width=22,
    grows=True,
    choices=lambda ward: (*ward.lowest_grades, *names_of(ward).values()),
    strict=False,
)
PAIRS = Part(
    "pairs",
    "Pairs",
    "pair",
    PairRule,
    [
        _GRADE,
        _GROUP,
        _NURSE,
        _OTHERS,
        _OTHERS.but(
            name="apart",
            spelt="apart from, apart, never with",
            hint="In place of With: none of them ever has the same shift as she does.",
            attribute="",
        ),
        _FROM.but(hint="Optional: its first date."),
        _TO,
        _STRENGTH,
    ],
    required="with or apart",
    layout="nurse group grade with apart from to strength",
    guide="Who works only with whom, as a novice with a preceptor, and who are kept apart. Name a "
    "nurse or a group, and fill in With or Apart from. Bank staff count on neither side.",
    version=2,
)

CYCLES = Part(
    "cycles",
    "Cycles",
    "cycle, fixed rotas",
    Cycle,
    [
        _GRADE,
        _GROUP,
        _NURSE,
        _FROM.but(hint="The date of the line's first word.", needed="the date on which it starts"),
        _TO,
        Field(
            "line",
            "steps",
            "line, cycle, rota",
            "A code for each date, as in D, D, N, off, off. It repeats.",
            needed="the line, such as D, D, N, off, off",
            width=40,
            grows=True,
        ),
        _STRENGTH,
    ],
    required="line, from",
    layout="nurse from line to group grade strength",
    guide="A fixed rota: a line of codes that repeats from its date. Leave, and a must request for "
    "the very date, come before it. A later row for the same nurse takes over from its date.",
    version=2,
)

SHARES = Part(
    "shares",
    "Shares",
    "share, fair shares",
    FairShare,
    [
        Field(
            "count",
            "rule words",
            "count, counts, counting",
            "The codes to share fairly, as in OC. Or work, off or rest.",
            needed="the codes to share",
            width=14,
            choices=_counted,
            strict=False,
        ),
        _ON.but(hint="Optional: only these days are shared, as in Fri, holiday."),
        _GRADE,
        _GROUP,
        _NURSE,
        _STRENGTH.but(hint="1 (slight) to 5 (strong). Blank is 3, and must counts as 5.", doc=""),
    ],
    required="count",
    guide="Shifts to share fairly among those who can work them, such as on-call, or Friday lates. "
    "Nights, weekends and public holidays are shared already.",
    version=2,
)

# A part that is listed here is read, written, shown and documented by its table alone.
OWN_RULES = (LIMITS, SEQUENCES, PAIRS, CYCLES, SHARES)
