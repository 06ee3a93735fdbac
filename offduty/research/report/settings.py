"""What a comparison was made with: all that is needed to make it again."""

import dataclasses
import os
import platform
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from offduty.files.json_document import read_json
from offduty.research.experiment import Experiment
from offduty.research.machine import SOLVING_LIBRARIES, code_version, version_of
from offduty.research.running.batches import Entrant
from offduty.version import VERSION
from pipeline.solvers import solver_parameters
from ward_model.errors import InputError

SETTINGS, FORMAT = "settings.json", "offduty-comparison/1"


def settings_of(experiment: Experiment) -> dict[str, Any]:
    """The content of settings.json."""
    design = experiment.design
    libraries = (*SOLVING_LIBRARIES, "scipy", "matplotlib")
    return {
        "format": FORMAT,
        "written": datetime.now(UTC).isoformat(timespec="seconds"),
        "seeds": {"first": design.seeds[0], "last": design.seeds[-1]},
        "solvers": {entrant.name: _described(entrant) for entrant in design.entrants},
        "proof": _described(design.prover),
        "case": None if design.case is None else os.fspath(design.case),
        "hardware": dict(experiment.machines()),
        "versions": {
            "offduty": VERSION,
            "python": platform.python_version(),
            **{name: version_of(name) for name in libraries},
        },
        "instances": experiment.fingerprints,
        "unreadable": experiment.unreadable,
    }


def earlier_settings(folder: Path) -> list[Path]:
    """The settings.json of an earlier comparison in this folder, which is no instance."""
    with suppress(InputError):
        document = read_json(folder / SETTINGS)
        if isinstance(document, dict) and document.get("format") == FORMAT:
            return [folder / SETTINGS]
    return []


def _described(entrant: Entrant) -> dict[str, object]:
    usual: Any = entrant.solver and solver_parameters(entrant.solver)
    defaults = dataclasses.asdict(usual) if usual else {}
    return {
        "solver": entrant.solver,
        "code": entrant.function_version or code_version(entrant.solver),
        "time_limit": entrant.time_limit,
        "parameters": dict(entrant.parameters),
        "changed": [key for key, value in entrant.parameters.items() if value != defaults.get(key)],
    }
