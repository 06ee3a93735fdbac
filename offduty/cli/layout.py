"""Headings, lists and tables in the terminal."""

from collections.abc import Iterable

from rich import box
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from offduty.cli.console import out, plain


def heading(text: str) -> None:
    out.print()
    out.print(plain(text), style="bold")


def items(lines: Iterable[str], indent: int = 2, style: str = "") -> None:
    for line in lines:
        out.print(Padding(Text(plain(line), style), (0, 0, 0, indent), expand=False))


def table(first: str, *others: str) -> Table:
    made = Table(
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
        padding=(0, 0, 0, 1),
    )
    made.add_column(first, max_width=30, overflow="fold")
    for name in others:
        made.add_column(name, justify="right", no_wrap=True)
    return made
