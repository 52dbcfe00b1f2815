"""Results laid out as plain text, for a terminal or a notebook."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from analytics.core.findings import Finding

if TYPE_CHECKING:
    from analytics.advice.path import Advice


def paragraphs(*blocks: str | None) -> str:
    """Paragraphs and tables, with control characters from users' text made harmless."""
    text = "\n\n".join(filter(None, blocks)).replace("−", "-")
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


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


def advice_blocks(advice: Advice) -> list[str]:
    """The steps, and where they end."""
    steps = [f"{step.action.label}. {step.text}" for step in advice.steps]
    return [
        bullets(steps, numbered=True) or "No step is left to take.",
        bullets([advice.conclusion, *advice.remaining]),
    ]
