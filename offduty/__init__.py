"""Nurse rostering. The public API is `__all__`, and nothing else is kept from release to release.

Each name is imported on first use, so that a program which only checks a roster loads no solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from offduty.name_clashes import guard_against_clashes
from offduty.version import VERSION

if TYPE_CHECKING:
    from offduty.example import example_ward
    from offduty.files.drafting import draft_ward
    from offduty.files.problems import read_problem, write_problem
    from offduty.files.reading.report import read_sheet
    from offduty.files.rosters import read_roster, write_roster
    from offduty.files.wards import read_ward, write_ward
    from offduty.research.comparison import compare
    from offduty.research.generate import generate_problem, generate_ward
    from pipeline.checks import accept, check
    from pipeline.explain import explain
    from pipeline.methods import schedule
    from pipeline.posts import with_holders
    from pipeline.repair import Absence, repair, repair_options
    from pipeline.repair.candidates import candidates
    from pipeline.solvers import solve
    from pipeline.stages.week import stage2_problem
    from ward_model.errors import InputError, NoRosterError
    from ward_model.problems.patterns import Problem
    from ward_model.problems.period.problem import PeriodProblem
    from ward_model.problems.period.terms import Cover, Mix, Sequence, Terms, Total
    from ward_model.roster.additions import PostHolder
    from ward_model.roster.model import Roster
    from ward_model.roster.quality import Quality, quality
    from ward_model.solving.result import Result
    from ward_model.solving.run import Limits
    from ward_model.solving.statistics import Statistics
    from ward_model.ward.codes import OwnCode, ShiftType
    from ward_model.ward.model import (
        ContractChange,
        DatedDemand,
        Demand,
        Leave,
        Nurse,
        Request,
        Ward,
    )
    from ward_model.ward.reading import Reading
    from ward_model.ward.rows import (
        Cycle,
        FairShare,
        PairRule,
        SequenceRule,
        ShiftDemand,
        Who,
        WorkLimit,
    )
    from ward_model.ward.rules import Rules
    from ward_model.ward.settings import ShiftTimes, Weights

__version__ = VERSION

__all__ = [
    "Absence",
    "ContractChange",
    "Cover",
    "Cycle",
    "DatedDemand",
    "Demand",
    "FairShare",
    "InputError",
    "Leave",
    "Limits",
    "Mix",
    "NoRosterError",
    "Nurse",
    "OwnCode",
    "PairRule",
    "PeriodProblem",
    "PostHolder",
    "Problem",
    "Quality",
    "Reading",
    "Request",
    "Result",
    "Roster",
    "Rules",
    "Sequence",
    "SequenceRule",
    "ShiftDemand",
    "ShiftTimes",
    "ShiftType",
    "Statistics",
    "Terms",
    "Total",
    "Ward",
    "Weights",
    "Who",
    "WorkLimit",
    "accept",
    "candidates",
    "check",
    "compare",
    "draft_ward",
    "example_ward",
    "explain",
    "generate_problem",
    "generate_ward",
    "quality",
    "read_problem",
    "read_roster",
    "read_sheet",
    "read_ward",
    "repair",
    "repair_options",
    "schedule",
    "solve",
    "stage2_problem",
    "with_holders",
    "write_problem",
    "write_roster",
    "write_ward",
]

_HOMES = {
    "offduty.research.comparison": ("compare",),
    "offduty.example": ("example_ward",),
    "offduty.files.drafting": ("draft_ward",),
    "offduty.files.reading.report": ("read_sheet",),
    "ward_model.ward.reading": ("Reading",),
    "offduty.files.problems": ("read_problem", "write_problem"),
    "offduty.files.rosters": ("read_roster", "write_roster"),
    "offduty.files.wards": ("read_ward", "write_ward"),
    "pipeline.checks": ("accept", "check"),
    "pipeline.explain": ("explain",),
    "offduty.research.generate": ("generate_problem", "generate_ward"),
    "pipeline.repair": ("Absence", "repair", "repair_options"),
    "pipeline.repair.candidates": ("candidates",),
    "pipeline.solvers": ("solve",),
    "pipeline.stages.week": ("stage2_problem",),
    "pipeline.methods": ("schedule",),
    "ward_model.ward.codes": ("OwnCode", "ShiftType"),
    "ward_model.ward.rows": (
        "Cycle",
        "FairShare",
        "PairRule",
        "SequenceRule",
        "ShiftDemand",
        "Who",
        "WorkLimit",
    ),
    "pipeline.posts": ("with_holders",),
    "ward_model.roster.additions": ("PostHolder",),
    "ward_model.errors": ("InputError", "NoRosterError"),
    "ward_model.problems.period.problem": ("PeriodProblem",),
    "ward_model.problems.period.terms": ("Cover", "Mix", "Sequence", "Terms", "Total"),
    "ward_model.problems.patterns": ("Problem",),
    "ward_model.solving.result": ("Result",),
    "ward_model.roster.model": ("Roster",),
    "ward_model.solving.run": ("Limits",),
    "ward_model.solving.statistics": ("Statistics",),
    "ward_model.ward.rules": ("Rules",),
    "ward_model.ward.settings": ("ShiftTimes", "Weights"),
    "ward_model.roster.quality": ("Quality", "quality"),
    "ward_model.ward.model": (
        "ContractChange",
        "DatedDemand",
        "Demand",
        "Leave",
        "Nurse",
        "Request",
        "Ward",
    ),
}

guard_against_clashes()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                from ward_model.solving.native_libraries import explaining_dll_failures

                with explaining_dll_failures():
                    return getattr(import_module(module), name)
        raise AttributeError(f"module 'offduty' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
