"""A roster for a period problem, as JSON: a list of codes for each nurse."""

from offduty.files.disk import AnyPath
from offduty.files.json_document import read_json
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.problems.period.problem import PeriodProblem


def read_rows(path: AnyPath, problem: PeriodProblem) -> list[list[str]]:
    """The rows alone, or under "rows". A row may also be one string, with spaces between codes."""
    document = read_json(path)
    given = document.get("rows") if isinstance(document, dict) else document
    if not isinstance(given, list) or len(given) != problem.num_nurses:
        message = f"Give a list of {problem.num_nurses:,} rows, one for each nurse in order."
        raise InputError([Fault("rows", message)], str(path))
    rows, faults = [], []
    for nurse, row in enumerate(x.split() if isinstance(x, str) else x for x in given):
        if not isinstance(row, list) or len(row) != problem.days:
            faults.append(Fault(f"rows[{nurse}]", f"Give a list of {problem.days} codes."))
            continue
        rows.append([str(code) for code in row])
        faults += [
            Fault(f"rows[{nurse}][{date}]", _unknown(code, problem))
            for date, code in enumerate(rows[-1])
            if code not in problem.codes and len(faults) < 200
        ]
    if faults:
        raise InputError(distinct(faults), str(path))
    return rows


def _unknown(code: str, problem: PeriodProblem) -> str:
    return f'There is no code "{code[:20]}". {suggestion(code, problem.codes)}'
