"""A roster for a period problem, as JSON: a list of codes for each nurse."""

from offduty.files.disk import AnyPath
from offduty.files.faults import MOST_FAULTS, FaultCollector
from offduty.files.json_document import read_json
from ward_model.errors import suggestion
from ward_model.messages.problem_files import ProblemFiles, ProblemJson
from ward_model.problems.period.problem import PeriodProblem


def read_rows(path: AnyPath, problem: PeriodProblem) -> list[list[str]]:
    """The rows alone, or under "rows". A row may also be one string, with spaces between codes."""
    document, reader = read_json(path), FaultCollector(str(path))
    given = document.get("rows") if isinstance(document, dict) else document
    if not isinstance(given, list) or len(given) != problem.num_nurses:
        reader.refuse("rows", ProblemJson.GIVE_ROWS(nurses=problem.num_nurses))
    rows = []
    for nurse, entry in enumerate(given):
        row = entry.split() if isinstance(entry, str) else entry
        if not isinstance(row, list) or len(row) != problem.days:
            reader.fault(f"rows[{nurse}]", ProblemJson.GIVE_CODES(days=problem.days))
            continue
        rows.append([str(code) for code in row])
        for day, code in enumerate(rows[-1]):
            if code not in problem.codes and len(reader.faults) < MOST_FAULTS:
                cure = suggestion(code, problem.codes)
                message = ProblemFiles.UNKNOWN(kind="code", name=code, cure=cure)
                reader.fault(f"rows[{nurse}][{day}]", message)
    reader.stop_at_faults()
    return rows
