"""Finds the instances among the paths given, and reads each as a stage-2 problem."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from offduty.files import wards
from offduty.files.disk import AnyPath, is_folder
from offduty.files.json_document import read_json
from offduty.files.problems import is_curtois_qu, is_period_file, read_problem
from offduty.files.problems.json_format import problem_from_document
from ward_model.errors import InputError
from ward_model.messages.research import Comparing
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.run import AnyProblem
from ward_model.ward.model import Ward

Source = AnyPath | AnyProblem | Ward
Instances = AnyPath | Iterable[AnyPath] | Mapping[str, Source]

WORKBOOKS = (".xlsx", ".xlsm", ".ods")
SUFFIXES = (".json", ".nsp", *WORKBOOKS)


def find_instances(given: Instances, passed_over: Iterable[Path]) -> dict[str, Source]:
    """By name, in the order given. A path keeps its spelling, and counts once however spelt."""
    if isinstance(given, Mapping):
        return {str(name): source for name, source in given.items()}
    paths = [given] if isinstance(given, str | os.PathLike | AnyProblem | Ward) else list(given)
    ours = {os.path.realpath(path) for path in passed_over}
    found: dict[str, str] = {}
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise InputError(Comparing.UNNAMED_INSTANCE())
        name = os.fspath(path)
        inside = [file for file in _search(name) if os.path.realpath(file) not in ours]
        for instance in inside or [name]:  # an empty folder is reported when it is read
            found.setdefault(os.path.realpath(instance), instance)
    return {name: name for name in found.values()}


def is_period(source: Source, case: AnyPath | None) -> bool:
    """Whether it is a problem of a whole period, as far as that shows without reading all of it."""
    if isinstance(source, str | os.PathLike):
        return is_period_file(source, case)
    return isinstance(source, PeriodProblem)


def _search(folder: str) -> Iterator[str]:
    closed: list[OSError] = []
    visited: set[str] = set()
    for place, folders, files in os.walk(folder, onerror=closed.append, followlinks=True):
        if os.path.realpath(place) in visited:  # a link may lead back up
            folders.clear()
            continue
        visited.add(os.path.realpath(place))
        if wards.is_ward_folder(place):
            folders.clear()
            yield place
            continue
        folders[:] = sorted(filter(_is_shown, folders), key=_natural)
        for name in sorted(filter(_is_shown, files), key=_natural):
            path = os.path.join(place, name)  # noqa: PTH118 (a Path would change the spelling)
            if name.lower().endswith(SUFFIXES) or _is_benchmark_text(path):
                yield path
    yield from (error.filename for error in closed)  # to be reported, not passed over


def _is_benchmark_text(path: str) -> bool:
    """Other text files, such as a README.txt, are passed over. One that cannot be read is not."""
    try:
        return path.lower().endswith(".txt") and is_curtois_qu(path)
    except InputError:
        return True


def _is_shown(name: str) -> bool:
    return not name.startswith((".", "~$"))


def _natural(name: str) -> tuple[list[str], str]:
    """2.nsp comes before 10.nsp."""
    return [part.zfill(20) for part in re.split("([0-9]+)", name.casefold())], name


def problem_of(source: Source, case: AnyPath | None) -> AnyProblem:
    if isinstance(source, AnyProblem):
        return source
    if isinstance(source, Ward):
        from pipeline.stages.week import stage2_problem

        return stage2_problem(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(Comparing.NOT_AN_INSTANCE())
    return problem_of(_read(os.fspath(source), case), None)


def _read(name: str, case: AnyPath | None) -> AnyProblem | Ward:
    suffix = Path(name).suffix.lower()
    if is_folder(name) and not wards.is_ward_folder(name):
        raise InputError(Comparing.EMPTY_FOLDER(suffixes=SUFFIXES))
    if is_folder(name) or suffix in WORKBOOKS:
        return wards.read_ward(name)
    if suffix != ".json":
        return read_problem(name, None if _is_benchmark_text(name) else case)
    document = read_json(name)
    return wards.read_ward(name) if _is_ward(document) else problem_from_document(document, name)


def _is_ward(document: object) -> bool:
    return isinstance(document, dict) and (
        str(document.get("format")).startswith("offduty-ward/") or "week_start" in document
    )
