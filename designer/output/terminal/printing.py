"""What all terminal output shares. Users' text is never markup, and its control characters are shown, not sent."""

import os
import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

NO_CERTIFICATE = "These predictions rank designs; they do not certify a part."

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def plain(text: object, style: str = "") -> Text:
    return Text(_CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text)), style=style)


def console(*, stderr: bool = False) -> Console:
    """A console that wraps to the terminal, or to a generous width in a pipe or a file."""
    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not made.is_terminal and "COLUMNS" not in os.environ:
        made.width = max(made.width, 120)
    return made


def table(headers: Sequence[str], rows: Iterable[Sequence[object]], *, left: Iterable[int] = (0,)) -> Table:
    """A table whose columns are right-aligned, apart from those numbered in `left`. Cells fold, and are never cut."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    words = set(left)
    for index, header in enumerate(headers):
        made.add_column(plain(header), justify="left" if index in words else "right", overflow="fold")
    for row in rows:
        made.add_row(*(cell if isinstance(cell, Text) else plain(cell) for cell in row))
    return made


def warn(messages: Iterable[str], *, wrap: bool = False) -> None:
    """Print warnings on standard error, each on one line unless `wrap` breaks them at the terminal's width."""
    errors = console(stderr=True)
    for message in messages:
        errors.print(plain("warning: ", "yellow") + plain(message), soft_wrap=not wrap)


def print_written(names: Iterable[str], folder: object) -> None:
    console(stderr=True).print(plain(f"Wrote {', '.join(names)} in {folder}"), soft_wrap=True)
