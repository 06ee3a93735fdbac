"""Tables as CSV, Markdown and LaTeX. Users' text stays text in each."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from offduty.files.cells import csv_text
from offduty.research.report.tables import ReportTable

_MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#]")
_LATEX = str.maketrans(
    {
        **{special: f"\\{special}" for special in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",  # these three would be read as part of the \\ before them
        "]": "{]}",
        "*": "{*}",
    }
)


def as_csv(heads: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(heads)
    writer.writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue()


def as_markdown(tables: Sequence[ReportTable], notes: Sequence[str]) -> str:
    """The notes follow the first table."""
    parts = []
    for table in tables:
        rule = ["---" if column in table.words else "---:" for column in range(len(table.heads))]
        heads, *rows = ([*map(_markdown, row)] for row in (table.heads, *table.rows))
        parts.append("\n".join(f"| {' | '.join(row)} |" for row in (heads, rule, *rows)))
        parts.append(_markdown(" ".join([table.caption, *notes])))
        notes = ()
    return "\n\n".join(parts) + "\n"


def as_latex(tables: Sequence[ReportTable], notes: Sequence[str]) -> str:
    """The notes join the first table's caption."""
    lines = [r"% Needs \usepackage{booktabs,graphicx}"]
    for table in tables:
        columns = "".join(
            "l" if column in table.words else "r" for column in range(len(table.heads))
        )
        lines += [
            r"\begin{table}",
            r"\centering\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\belowcaptionskip}{6pt}",
            rf"\caption{{{' '.join([table.caption, *notes]).translate(_LATEX)}}}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",  # long names
            rf"\begin{{tabular}}{{{columns}}}",
            r"\toprule",
            *_latex_heads(table.heads),
            r"\midrule",
            *map(_latex_row, table.rows),
            r"\bottomrule",
            r"\end{tabular}}",
            r"\end{table}",
        ]
        notes = ()
    return "\n".join(lines) + "\n"


def _csv_cell(value: object) -> str:
    return f"{value:.8g}" if isinstance(value, float) else csv_text(value)


def _markdown(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", text)


def _latex_heads(heads: Sequence[str]) -> list[str]:
    """On two lines, so that the table fits a page's width."""
    halves = [head.split(" ", 1) if " " in head else ["", head] for head in heads]
    return [_latex_row(line) for line in zip(*halves, strict=True)]


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(cell.translate(_LATEX) for cell in cells) + r" \\"
