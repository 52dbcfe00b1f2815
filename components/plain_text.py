"""Results laid out as plain text, for a terminal or a notebook."""

import shutil
import textwrap
from collections.abc import Collection, Iterable, Sequence

from analytics.core.blocks import (
    Block,
    Equation,
    Facts,
    Findings,
    Sentence,
    Steps,
    Table,
    as_phrase,
)
from analytics.core.findings import Finding


def paragraphs(*blocks: Block | str | None) -> str:
    """Join blocks and ready texts, with control characters from users' text made harmless."""
    text = "\n\n".join(filter(None, map(_as_text, blocks))).replace("−", "-")
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def table(
    head: Sequence[str], rows: Iterable[Sequence[str]], text_columns: Collection[int] = (0,)
) -> str:
    """Align rows in columns: `text_columns` to the left, and numbers to the right."""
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


def _as_text(block: Block | str | None) -> str | None:
    match block:
        case Sentence(text, lead=lead):
            return f"{lead} {text}".strip()
        case Equation(text):
            return text
        case Facts(lines):
            return "\n".join(map(as_phrase, lines))
        case Table():
            rows = [[field.shown for field in row] for row in block.cells]
            return table(block.head, rows, block.text_columns) if rows else None
        case Findings(items, lesser):
            return bullets([*items, *lesser])
        case Steps(steps):
            return bullets((f"{step.lead} {step.text}" for step in steps), numbered=True)
    return block
