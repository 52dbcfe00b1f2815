"""`lagscope read`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from analytics.core.formatting import number
from analytics.settings import Settings
from cli.files import analysis_of
from cli.options import file_options, json_option, with_flag
from cli.output import bullets, print_blocks, print_json, table

if TYPE_CHECKING:
    from analytics.analysis import Analysis

_SHOWN = 4  # Values printed from each end of the series.


@click.command()
@file_options()
@json_option
def read(file: str, settings: Settings, as_json: bool) -> None:
    """Show the series that is read from a file, and how."""
    analysis = analysis_of(file, settings)
    if as_json:
        print_json(_record(analysis))
    else:
        print_blocks(*_summary(analysis))


def _record(analysis: Analysis) -> dict[str, Any]:
    series = analysis.prepared.series
    return {
        "name": series.name,
        "frequency": series.frequency,
        "period": analysis.prepared.period,
        "times": series.iso_times(),
        "timezone": series.timezone,
        "values": series.values,
        "notes": [str(note) for note in analysis.reading.notes],
    }


def _summary(analysis: Analysis) -> list[str]:
    series, period = analysis.prepared.series, analysis.prepared.period
    ends = sorted({*range(len(series))[:_SHOWN], *range(len(series))[-_SHOWN:]})
    rows = [[series.label(at), number(series.values[at], 7)] for at in ends]
    if len(series) > 2 * _SHOWN:
        rows.insert(_SHOWN, ["…", ""])
    season = f"period {period}" if period else "no period"
    return [
        f"{analysis.prepared.name}: {series.extent}, {season}",
        table(["Time", "Value"], rows),
        bullets(with_flag(str(note), note.setting) for note in analysis.reading.notes),
    ]
