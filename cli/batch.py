"""`lagscope batch`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

import click

from analytics.core.blocks import Table
from analytics.core.errors import InputError
from analytics.settings import Settings
from cli.destination import Destination
from cli.files import content_of
from cli.forecast import OPTIONS
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json
from cli.stopping import unwinding_on_signals

if TYPE_CHECKING:
    from analytics.forecasting.batch_row import AnyRow
    from analytics.forecasting.triage import Triage


@click.command()
@click.option("--output", "-o", metavar="FILE.csv", help="Also write every forecast to this file.")
@file_options("by", *OPTIONS)
@json_option
def batch(file: str, output: str | None, settings: Settings, as_json: bool) -> None:
    """Model and forecast every series in a file."""
    destination = None if output is None else Destination.checked(output, file)
    content = content_of(file)

    from analytics.forecasting.batch_row import FailedRow
    from analytics.forecasting.triage import losses_among, triage
    from services.batch import forecasts_csv, run_batch
    from services.config import Config

    running = run_batch(Config(), content, settings, _show_progress)
    with unwinding_on_signals(), closing(running):
        kept = bool(destination) or not as_json
        rows = [
            row
            for row in (_printed(running) if as_json else running)
            if kept or isinstance(row, FailedRow)
        ]
        errors = [row.error for row in rows if isinstance(row, FailedRow)]
        if destination:
            if len(errors) == len(rows):
                why = errors[0]
                raise InputError(f"No series has a forecast, so '{output}' was not written. {why}")
            destination.write(forecasts_csv(rows))
    if not as_json:
        _summarise(triage(rows))
        if destination:
            empty = ". A series with no forecast has one empty row there." if errors else ""
            print_blocks(f"\nWrote {output}{empty}")
    if losses := losses_among(rows):
        raise InputError(losses)


def _printed(rows: Iterable[AnyRow]) -> Iterator[AnyRow]:
    """Print each row as JSON. The reader's cautions go to standard error, each of them once."""
    from analytics.forecasting.batch_row import BatchRow

    said: set[str] = set()
    for row in rows:
        for text in row.cautions if isinstance(row, BatchRow) else ():
            if text not in said:
                said.add(text)
                click.echo(f"Note: {row.name}: {text}", err=True)
        print_json(row.record())
        yield row


def _show_progress(done: int, total: int) -> None:
    if total and sys.stderr.isatty():
        click.echo(f"{done:,} of {total:,} series\r", nl=False, err=True)


def _summarise(found: Triage) -> None:
    from analytics.forecasting.batch_row import BatchRow

    for common in found.common:
        click.echo(f"Note: {common.text}", err=True)
    ranked = found.gravest_first
    reasons = (
        f"{one.series.name}: {' '.join(why.text for why in one.concerns)}"
        for one in ranked
        if one.concerns
    )
    rows = [one.series.fields("terminal") for one in ranked if isinstance(one.series, BatchRow)]
    print_blocks(found.headline, bullets(reasons), Table("Series", rows, text_columns=(0, 1, 6, 7)))
