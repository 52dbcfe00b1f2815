"""Printing results, as JSON or for people."""

import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import click
import orjson

from analytics.core.findings import Finding


def print_json(record: Any) -> None:
    """One line of JSON. NumPy values are allowed, and NaN and infinity become null."""
    options = orjson.OPT_SERIALIZE_NUMPY
    line = orjson.dumps(record, default=lambda array: array.tolist(), option=options)
    # Bytes stay UTF-8 in any terminal, but a caller's StringIO or a notebook takes only text.
    click.echo(line if hasattr(sys.stdout, "buffer") else line.decode())


def print_blocks(*blocks: str | None) -> None:
    """Paragraphs and tables, with control characters from users' text made harmless."""
    text = "\n\n".join(filter(None, blocks)).replace("−", "-")
    click.echo("".join(c if c.isprintable() or c == "\n" else " " for c in text))


def table(
    head: Sequence[str], rows: Iterable[Sequence[str]], text_columns: Collection[int] = (0,)
) -> str:
    """Aligned columns: `text_columns` to the left, and numbers to the right."""
    lines = [head, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if at in text_columns else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(line, widths, strict=True))
        ).rstrip()
        for line in lines
    )


def bullets(items: Iterable[Finding | str], numbered: bool = False) -> str:
    """A list of sentences, wrapped to the terminal."""
    width = min(shutil.get_terminal_size().columns, 100)
    return "\n".join(
        textwrap.fill(
            item if isinstance(item, str) else item.text,
            width,
            initial_indent=f"{at}. " if numbered else "- ",
            subsequent_indent="   " if numbered else "  ",
        )
        for at, item in enumerate(items, 1)
    )
