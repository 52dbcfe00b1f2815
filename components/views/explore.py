"""The adviser's transform, differences and seasons, with the plots behind them."""

from collections.abc import Callable

from dash import html

from analytics.advice.interpretation.cycles import read_cycles
from analytics.advice.interpretation.stationarity import (
    read_differences,
    read_transform,
    read_unit_root_tests,
)
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.formatting import decimal
from analytics.core.significance import TestResult
from analytics.preparation.periodogram import periodogram
from analytics.preparation.spread import spread_by_level
from analytics.preparation.stl import decompose
from analytics.settings import stages
from components.figures.seasons import (
    decomposition_figure,
    periodogram_figure,
    season_figure,
    spread_figure,
)
from components.kit import Panel, View, card, columns, empty, findings, graph, note, table, term
from components.kit.layout import Children

_NO_PERIOD = "There is no period. Give one under Prepare, or take one from the periodogram."


def _aid(name: str, draw: Callable[[Analysis], Children], advice: bool = False) -> Panel:
    """Make a panel that says so, without an error, if the series is too short or too plain."""

    def render(analysis: Analysis) -> Children:
        _ = analysis.prepared  # An error here is the settings', and is shown as one.
        try:
            return draw(analysis)
        except InputError as error:
            return empty(str(error))

    return Panel(name, stages.SEARCH if advice else stages.PREPARED, render, patient=advice)


def _transform(analysis: Analysis) -> Children:
    return findings([read_transform(analysis)])


def _spread(analysis: Analysis) -> Children:
    spread = spread_by_level(analysis.prepared.original.values, analysis.prepared.period)
    text = f"Each point is a block of {spread.block:,} untransformed values."
    if test := spread.test:
        slope = "rises" if spread.grows else "falls" if test.rejects else "could well be flat"
        text += f" The line through them {slope} ({test.p_phrase})."
    return [graph(spread_figure(spread), "Spread against level", height=190), note(text)]


def _outcome(test: TestResult) -> Children:
    return html.Span([html.Small(decimal(test.statistic)), f"p {test.p_text}"])


def _differences(analysis: Analysis) -> Children:
    decision, said = read_differences(analysis)
    if not decision.tests:
        return findings(said)
    shown = decision.tests[: decision.diff + 1]
    rows = [
        [str(pair.diff), _outcome(pair.adf), _outcome(pair.kpss), read_unit_root_tests(pair)]
        for pair in shown
    ]
    head = ["Regular differences", term("ADF"), term("KPSS"), "Together"]
    seasonal = len(decision.lags) > decision.diff
    after = " Both come after the seasonal difference." if seasonal else ""
    return [
        findings(said),
        table("Tests of stationarity", head, rows, text_columns=(0, 3)),
        note(
            "A p-value under 0.05 means for ADF that the series is stationary, and for KPSS that "
            f"it wanders.{after}"
        ),
    ]


def _cycles(analysis: Analysis) -> Children:
    try:
        estimate = periodogram(analysis.prepared.series.values)
    except InputError:
        return None  # The plot's place says why.
    return findings(read_cycles(analysis, estimate))


def _periodogram(analysis: Analysis) -> Children:
    estimate = periodogram(analysis.prepared.series.values)
    return [
        graph(periodogram_figure(estimate), "Periodogram", height=250),
        note(f"A peak above the dotted line is a cycle too strong to be chance. {estimate.note}"),
    ]


def _seasons(analysis: Analysis) -> Children:
    series, period = analysis.prepared.series, analysis.prepared.period
    if period is None:
        return empty(_NO_PERIOD)
    return [
        graph(season_figure(series, period), "Season plot", height=300),
        note(
            "Each line is one of the latest seasons, paler if older; lines of one shape mean a "
            "steady season. The bars give each place's usual distance from the trend."
        ),
    ]


def _decomposition(analysis: Analysis) -> Children:
    series, period = analysis.prepared.series, analysis.prepared.period
    if period is None:
        return empty(_NO_PERIOD)
    parts = decompose(series.values, period)
    strengths = Finding(
        f"On a scale from 0 to 1, the trend's strength is {parts.trend_strength:.2f} "
        f"and the season's is {parts.seasonal_strength:.2f}."
    )
    return [
        findings([strengths]),
        graph(decomposition_figure(series, parts), "STL decomposition", height=400),
        note(f"The three parts add up to the series. Each has its own scale. {parts.stretch.note}"),
    ]


TRANSFORM = _aid("transform", _transform, advice=True)
SPREAD = _aid("spread", _spread)
DIFFERENCES = _aid("differences", _differences, advice=True)
CYCLES = _aid("cycles", _cycles, advice=True)
PERIODOGRAM = _aid("periodogram", _periodogram)
SEASONS = _aid("seasons", _seasons)
STL = _aid("stl", _decomposition)


def _layout() -> Children:
    return [
        columns(
            card("Transform", TRANSFORM.layout(), SPREAD.layout()),
            card("Differences", DIFFERENCES.layout()),
        ),
        columns(
            card(term("Periodogram"), CYCLES.layout(), PERIODOGRAM.layout()),
            card("Season plot", SEASONS.layout()),
        ),
        card([term("STL"), " decomposition"], STL.layout()),
    ]


PARTS = (TRANSFORM, SPREAD, DIFFERENCES, CYCLES, PERIODOGRAM, SEASONS, STL)
VIEW = View("explore", "Trend and season", _layout, PARTS)
