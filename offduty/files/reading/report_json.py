"""How a sheet was read, as `offduty read --json` and the page give it."""

from offduty.files.reading.questions import Question, flags, given_fields
from offduty.files.reading.report import SheetReport
from ward_model.messages.formats import as_argument


def report_document(report: SheetReport) -> dict[str, object]:
    first = given_fields(report.blocks[0]) if report.blocks else {}
    return {
        **{name: first.get(name) for name in ("sheet", "names", "cells", "layout")},
        "first": str(report.dates[0]) if report.dates else None,
        "days": len(report.dates),
        "staff": [line._asdict() for line in report.staff],
        "codes": {code.text: code.meaning for code in report.codes},
        "evidence": {code.text: str(code.evidence) for code in report.codes if code.evidence},
        "questions": list(map(_question_document, report.questions)),
        "blocks": list(map(given_fields, report.blocks)),
        "passed_over": [cells._asdict() | {"reason": str(cells.reason)} for cells in report.unread],
        "notes": list(report.remarks),
    }


def _question_document(question: Question) -> dict[str, object]:
    document = {"about": question.about, "place": question.place, "question": str(question.what)}
    if question.about != "code":
        return {
            **document,
            "likeliest": given_fields(question.likeliest),
            "flags": flags(question.likeliest),
        }
    answer = as_argument(f"{question.code}={question.meaning}")
    return {
        **document,
        "code": question.code,
        "likeliest": question.meaning,
        "flags": f"--code {answer}",
    }
