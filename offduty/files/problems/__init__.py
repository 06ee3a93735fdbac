"""Stage-2 problem files: our own JSON format, NSPLib's, and Curtois and Qu's."""

import os
from pathlib import Path

from offduty.files.disk import WORKBOOK_SUFFIXES, AnyPath, read_bytes, write_bytes
from offduty.files.json_document import parse_json
from offduty.files.problems.curtois_qu import has_sections, parse_curtois_qu
from offduty.files.problems.json_format import problem_from_document, problem_json
from offduty.files.problems.nsplib import is_period_case, read_nsplib
from offduty.files.text import unicode_text
from ward_model.errors import InputError
from ward_model.messages.problem_files import ProblemFiles
from ward_model.problems.patterns import Problem
from ward_model.problems.period.problem import PeriodProblem


def read_problem(path: AnyPath, case: AnyPath | None = None) -> Problem | PeriodProblem:
    """Read a stage-2 problem.

    Args:
        path: a JSON problem, a text file of Curtois and Qu's, or an NSPLib .nsp file.
        case: the .gen file of rules that a .nsp file needs.

    Returns:
        A `PeriodProblem` for Curtois and Qu's files, and for NSPLib's of over a week. Otherwise a
        `Problem`.

    Raises:
        InputError: with the place and the cure of each fault.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".gen":
        raise InputError(ProblemFiles.ONLY_RULES(), str(path))
    if case is not None and (suffix == ".json" or (suffix != ".nsp" and is_curtois_qu(path))):
        raise InputError(ProblemFiles.NEEDLESS_CASE(), str(path))
    if case is not None:
        return read_nsplib(path, case)
    if suffix == ".nsp":
        read_bytes(path)  # a missing file is the better complaint
        raise InputError(ProblemFiles.NEEDS_CASE(), str(path))
    content = read_bytes(path)  # only once, since it may be a pipe
    if suffix != ".json":
        text = _text_of(content)
        if has_sections(text) or (suffix == ".txt" and not text.lstrip().startswith("{")):
            return parse_curtois_qu(content, str(path))
    return problem_from_document(parse_json(content, str(path)), str(path))


def is_period_file(path: AnyPath, case: AnyPath | None) -> bool:
    """Whether `read_problem` would give a `PeriodProblem`, by a quick look."""
    suffix = Path(path).suffix.lower()
    try:
        if suffix == ".nsp":
            return case is not None and is_period_case(case)
        return suffix not in (".json", *WORKBOOK_SUFFIXES) and is_curtois_qu(path)
    except InputError:
        return False


def is_curtois_qu(path: AnyPath) -> bool:
    """Whether a file has their first heading. A pipe is not looked at, as that would empty it."""
    if os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113 (as in is_folder)
        return False
    return has_sections(_text_of(read_bytes(path)))


def _text_of(content: bytes) -> str:
    return unicode_text(content) or content.decode(errors="replace")


def write_problem(problem: Problem, path: AnyPath) -> None:
    """Write a problem as JSON, one nurse a line. An NSPLib problem is written as its patterns."""
    if isinstance(problem, PeriodProblem):
        raise InputError(ProblemFiles.NOT_WEEKLY())
    write_bytes(path, problem_json(problem))
