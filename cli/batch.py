"""`lagscope batch`."""

import sys
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import click

from analytics.core.formatting import decimal, number
from analytics.settings import Settings
from cli.files import content_of
from cli.forecast import OPTIONS
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json, table
from cli.stopping import unwinding_on_signals


@click.command()
@file_options("by", *OPTIONS)
@json_option
def batch(file: str, settings: Settings, as_json: bool) -> None:
    """Model and forecast every series in a file."""
    from services.batch import run_batch
    from services.config import Config

    records = run_batch(Config(), content_of(file), settings, _show_progress)
    with unwinding_on_signals(), closing(records):
        if as_json:
            for record in _with_cautions(records):
                print_json(record)
        else:
            print_blocks(*_summary(list(_with_cautions(records))))


def _with_cautions(records: Iterator[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """The reader's cautions go to standard error, each under the first series that it concerns."""
    said: set[str] = set()
    for record in records:
        for text in record.get("cautions", ()):
            if text not in said:
                said.add(text)
                click.echo(f"Note: {record['name']}: {text}", err=True)
        yield record


def _show_progress(done: int, total: int) -> None:
    if total and sys.stderr.isatty():
        click.echo(f"{done:,} of {total:,} series\r", nl=False, err=True)


def _summary(records: list[dict[str, Any]]) -> list[str]:
    rows = [
        [
            one["name"],
            one["model"],
            "pass" if one["residuals_pass"] else "fail",
            decimal(one["mase"]),
            number(one["mean"][0]),
        ]
        for one in records
        if "error" not in one
    ]
    return [
        table(["Series", "Model", "Residuals", "MASE", "Next value"], rows, text_columns=(0, 1, 2)),
        bullets(
            f"{one['name']}: {remark}"
            for one in records
            if (remark := one.get("error") or one["fallback"])
        ),
    ]
