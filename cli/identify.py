"""`lagscope identify`."""

from __future__ import annotations

import textwrap
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import click

from analytics.core.formatting import decimal
from analytics.settings import Settings
from analytics.settings.advice import AdviceOptions
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.preparation import Differencing
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json, table

if TYPE_CHECKING:
    from analytics.analysis import Analysis

OPTIONS = (
    Differencing,
    CorrelogramOptions,
    PatternOptions,
    InputOptions,
    AdviceOptions,
    "correlate",
)


@click.command()
@file_options(*OPTIONS)
@json_option
def identify(file: str, settings: Settings, as_json: bool) -> None:
    """Print the ACF, PACF, inverse ACF and partial pattern."""
    analysis = analysis_of(file, settings)
    if as_json:
        print_json(_record(analysis))
    else:
        print_blocks(*_summary(analysis))


def _interpretation(analysis: Analysis) -> list[str]:
    from analytics.advice.interpretation import interpret

    return [item.text for item in (*interpret(analysis).findings, *analysis.correlograms.notes)]


def _first_model(analysis: Analysis) -> dict[str, Any] | None:
    from analytics.advice.interpretation import interpret

    first = interpret(analysis).first
    return {"model": str(first.model), "constant": first.constant} if first else None


def _record(analysis: Analysis) -> dict[str, Any]:
    sample, pattern = analysis.correlograms, analysis.pattern
    return {
        "n": sample.n,
        "period": sample.period,
        "second_period": sample.second_period,
        "acf": sample.acf,
        "pacf": sample.pacf,
        "iacf": sample.iacf,
        "iacf_se": sample.iacf_se,
        "iacf_order": sample.iacf_order,
        "band": sample.band,
        "acf_band": sample.acf_band,
        "pattern": pattern
        and {
            "regular": pattern.regular,
            "seasonal_partials": pattern.seasonal_partials,
            "second_partials": pattern.second_partials,
            "values": pattern.values,
        },
        "reading": _interpretation(analysis),
        "first_model": _first_model(analysis),
    }


def _in_windows(rows: list[tuple[str, ...]], shown: list[int]) -> list[tuple[str, ...]]:
    """The rows of the lags shown, with dots where some are left out."""
    kept: list[tuple[str, ...]] = []
    for before, lag in pairwise([0, *shown]):
        if lag > before + 1:
            kept.append(("...",) * len(rows[0]))
        kept.append(rows[lag - 1])
    return kept


def _summary(analysis: Analysis) -> list[str]:
    from analytics.arima.equation import difference_operator
    from analytics.correlation.correlograms import explain_iacf_end

    sample, pattern = analysis.correlograms, analysis.pattern
    columns = {"Lag": [str(lag) for lag in range(1, sample.lags + 1)]}
    for kind in ("acf", "pacf", "iacf"):
        outside = set(sample.significant(kind))
        columns[f"{kind.upper()} "] = [
            decimal(value, 3) + ("*" if lag in outside else " ")
            for lag, value in enumerate(getattr(sample, kind), 1)
        ]
    if pattern:
        columns["Pattern"] = [decimal(value, 3) for value in pattern.values]
    rows = _in_windows(list(zip(*columns.values(), strict=True)), sample.shown)
    left_out = sample.lags - len(sample.shown)
    periods = " and ".join(map(str, sample.periods))
    noun = "periods" if sample.second_period else "period"
    operator = difference_operator(analysis.differences)
    return [
        f"{operator} {analysis.working_name}: {sample.n:,} points, ".lstrip()
        + (f"{noun} {periods}" if periods else "no period"),
        table(list(columns), rows, text_columns=()),
        f"{left_out:,} lags outside these windows are left out: see --lag-view."
        if left_out
        else "",
        f"* is outside the 95% band. The IACF comes from order a = {sample.iacf_order}.",
        textwrap.fill(explain_iacf_end(sample), 80),
        bullets(_interpretation(analysis)),
    ]
