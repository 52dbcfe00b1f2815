"""Printing results, as JSON or for people."""

import sys
from typing import Any

import click
import orjson

from analytics.core.blocks import Block
from components.plain_text import bullets, paragraphs, table

__all__ = ["bullets", "print_blocks", "print_json", "table"]


def print_json(record: Any) -> None:
    """Print one line of JSON. NumPy values are allowed, and NaN and infinity become null."""
    options = orjson.OPT_SERIALIZE_NUMPY
    line = orjson.dumps(record, default=lambda array: array.tolist(), option=options)
    # Bytes stay UTF-8 in any terminal, but a caller's StringIO or a notebook takes only text.
    click.echo(line if hasattr(sys.stdout, "buffer") else line.decode())


def print_blocks(*blocks: Block | str | None) -> None:
    """Print a result's blocks, and any ready texts."""
    click.echo(paragraphs(*blocks))
