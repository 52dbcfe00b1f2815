"""`lagscope batch`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

import click

from analytics.core.errors import InputError
from analytics.core.formatting import decimal, number
from analytics.settings import Settings
from cli.destination import Destination
from cli.files import content_of
from cli.forecast import OPTIONS
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json, table
from cli.stopping import unwinding_on_signals

if TYPE_CHECKING:
    from analytics.forecasting.triage import Record, Triage


@click.command()
@click.option("--output", "-o", metavar="FILE.csv", help="Also write every forecast to this file.")
@file_options("by", *OPTIONS)
@json_option
def batch(file: str, output: str | None, settings: Settings, as_json: bool) -> None:
    """Model and forecast every series in a file."""
    destination = None if output is None else Destination.checked(output, file)
    content = content_of(file)

    from analytics.forecasting.triage import triage
    from services.batch import forecasts_csv, run_batch
    from services.config import Config

    running = run_batch(Config(), content, settings, _show_progress)
    with unwinding_on_signals(), closing(running):
        kept = bool(destination) or not as_json
        records = [record for record in (_printed(running) if as_json else running) if kept]
        if destination:
            if all("error" in record for record in records):
                why = records[0]["error"]
                raise InputError(f"No series has a forecast, so '{output}' was not written. {why}")
            destination.write(forecasts_csv(records))
    if not as_json:
        _summarise(triage(records))
        if destination:
            failed = any("error" in record for record in records)
            empty = ". A series with no forecast has one empty row there." * failed
            print_blocks(f"\nWrote {output}{empty}")


def _printed(records: Iterable[Record]) -> Iterator[Record]:
    """The reader's cautions go to standard error, each under the first series that it concerns."""
    said: set[str] = set()
    for record in records:
        for text in record.get("cautions", ()):
            if text not in said:
                said.add(text)
                click.echo(f"Note: {record['name']}: {text}", err=True)
        print_json({key: value for key, value in record.items() if key != "row"})
        yield record


def _show_progress(done: int, total: int) -> None:
    if total and sys.stderr.isatty():
        click.echo(f"{done:,} of {total:,} series\r", nl=False, err=True)


def _summarise(found: Triage) -> None:
    for common in found.common:
        click.echo(f"Note: {common.text}", err=True)
    rows = found.gravest_first
    reasons = (
        f"{row.record['name']}: {' '.join(one.text for one in row.concerns)}"
        for row in rows
        if row.concerns
    )
    forecast = [row.record for row in rows if "error" not in row.record]
    print_blocks(found.headline, bullets(reasons), _table(forecast) if forecast else None)


def _table(records: list[Record]) -> str:
    limits = [f"{side} {records[0]['level']:g}%" for side in ("Lower", "Upper")]
    rows = [
        [
            one["name"],
            one["row"]["first"],
            *(number(one[key][0]) for key in ("mean", "lower", "upper")),
            decimal(one["mase"]),
            "pass" if one["residuals_pass"] else "fail",
            one["title"],
        ]
        for one in records
    ]
    head = ["Series", "Next step", "Forecast", *limits, "MASE", "Residuals", "Model"]
    return table(head, rows, text_columns=(0, 1, 6, 7))
