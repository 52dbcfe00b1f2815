"""Opening the FILE that a command is given."""

from __future__ import annotations

import sys
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from analytics.core.errors import InputError
from analytics.settings import Settings
from cli.loading import load_analytics
from cli.options import with_flag
from services.project_mark import is_project

if TYPE_CHECKING:
    from analytics.analysis import Analysis


def content_of(file: str, limit: int | None = None) -> bytes:
    """Read a file's bytes, or standard input's for "-". Without a `limit`, refuse a project."""
    load_analytics()
    from analytics.reading.limits import MAX_BYTES, check_size

    is_data, limit = limit is None, limit or MAX_BYTES
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as stream:
            content = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"Cannot open '{file}': {error.strerror}. Check the path.") from None
    check_size(len(content), limit)
    if is_data and is_project(content):
        raise InputError(
            f"'{file}' is a project file. Open it with `lagscope serve`, or name a data file here "
            "and give the project with --settings."
        )
    return content


def analysis_of(file: str | bytes, settings: Settings) -> Analysis:
    """Open a file or its bytes as an analysis. The reader's cautions go to standard error."""
    load_analytics()
    from analytics.analysis import Analysis
    from analytics.heading import unused_names
    from analytics.reading import read

    content = content_of(file) if isinstance(file, str) else file
    read_columns = cache(partial(read, content, settings.reading))
    reading = read_columns(settings.inputs.columns)
    for note in reading.cautions:
        click.echo(f"Note: {with_flag(str(note), note.setting)}", err=True)
    for key in unused_names(settings, reading.series):
        text = f"'{key[:60]}' is not among the events and spans given, so its name may go unused."
        click.echo(f"Note: {text} Write it as --event or --leave-out has it.", err=True)
    return Analysis(reading, settings, read_columns)
