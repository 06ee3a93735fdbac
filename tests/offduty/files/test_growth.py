"""Work grows in step with the ward. Calls are counted, since a clock would be unsteady."""

import cProfile
import pstats
from functools import cache

import pytest

import offduty
from offduty.files.rosters import ROSTER_SUFFIXES, nurse_calendars, roster_bytes
from offduty.views.roster import RosterView
from offduty.web.documents import pack_roster, pack_ward
from offduty.web.review import review
from ward_model.roster.model import Roster, Row

OUTPUTS = {
    **{x: lambda *both, suffix=x: roster_bytes(*both, suffix) for x in ROSTER_SUFFIXES},
    "calendars": nurse_calendars,
    "page": lambda *both: (pack_ward(both[0]), pack_roster(*both), review(RosterView(*both))),
}


@cache
def rostered(nurses):
    ward = offduty.generate_ward(nurses=nurses)
    rows = tuple(Row(x.id, x.grade, tuple("ELEN--E")) for x in ward.nurses)
    return ward, Roster(ward.week_start, rows)


@pytest.mark.parametrize("name", OUTPUTS)
def test_ten_times_the_nurses_is_about_ten_times_the_work(name):
    def calls(nurses):
        profile = cProfile.Profile()
        profile.runcall(OUTPUTS[name], *rostered(nurses))
        return pstats.Stats(profile).total_calls

    calls(30)  # imports
    assert calls(300) < 13 * calls(30)
