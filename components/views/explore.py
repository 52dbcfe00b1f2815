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
from analytics.core.formatting import decimal
from analytics.core.significance import TestResult
from analytics.preparation.periodogram import periodogram
from analytics.preparation.spread import spread_by_level
from analytics.preparation.stl import NO_PERIOD, decomposition_of
from analytics.settings import stages
from components.figures.seasons import (
    decomposition_figure,
    periodogram_figure,
    season_figure,
    spread_figure,
)
from components.kit import (
    Panel,
    View,
    card,
    columns,
    empty,
    expert,
    facts,
    findings,
    graph,
    note,
    table,
    term,
)
from components.kit.layout import Children

_ADJUSTED = (
    "The series less its season is STL's estimate, not an official seasonal adjustment: it knows "
    "no holidays, and new data will revise it. It is in the Series table under Export."
)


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
    text = f"Blocks of {spread.block:,} values."
    if test := spread.test:
        slope = "rises" if spread.grows else "falls" if test.rejects else "could well be flat"
        text += f" The line {slope} ({test.p_phrase})."
    return [graph(spread_figure(spread), "Spread against level", height=220), note(text)]


def _outcome(test: TestResult) -> Children:
    return html.Span([html.Small(decimal(test.statistic)), f"p {test.p_text}"])


def _differences(analysis: Analysis) -> Children:
    decision, said = read_differences(analysis)
    strengths = (
        expert("The season's strength", findings([said.pop()])) if decision.strengths else None
    )
    if not decision.tests:
        return [findings(said), strengths]
    shown = decision.tests[: decision.diff + 1]
    rows = [
        [str(pair.diff), _outcome(pair.adf), _outcome(pair.kpss), read_unit_root_tests(pair)]
        for pair in shown
    ]
    head = ["Regular differences", term("ADF"), term("KPSS"), "Together"]
    seasonal = len(decision.lags) > decision.diff
    return [
        findings(said),
        table("Tests of stationarity", head, rows, text_columns=(0, 3)),
        note("Tested after the seasonal difference.") if seasonal else None,
        strengths,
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
        graph(periodogram_figure(estimate), "Periodogram", height=280),
        note(estimate.note) if estimate.note else None,
    ]


def _seasons(analysis: Analysis) -> Children:
    series, periods = analysis.prepared.series, analysis.prepared.periods
    if not periods:
        return empty(NO_PERIOD)
    if len(periods) == 1:
        return graph(season_figure(series, periods[0]), "Season plot", height=380)
    return [
        [html.H3(f"Period {period}"), graph(season_figure(series, period), title, height=300)]
        for period, title in zip(periods, ("Season plot", "Second season plot"), strict=True)
    ]


def _decomposition(analysis: Analysis) -> Children:
    series, periods = analysis.prepared.series, analysis.prepared.periods
    parts, second = decomposition_of(analysis.prepared), analysis.prepared.second_period
    separable = parts.second is not None
    strengths = {"Season": parts.seasonal_strength}
    if parts.second_strength is not None:
        strengths = {
            f"Season {periods[0]}": parts.seasonal_strength,
            f"Season {second}": parts.second_strength,
        }
    height = 580 if separable else 500
    return [
        facts(
            (term("Strength of trend"), decimal(parts.trend_strength)),
            *((name, decimal(value)) for name, value in strengths.items()),
        ),
        graph(decomposition_figure(series, parts, periods), "STL decomposition", height=height),
        note(_ADJUSTED),
        note(f"The series is too short to separate a season of {second} as well.")
        if second and not separable
        else None,
        note(parts.stretch.note) if parts.stretch.shortened else None,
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
            card(term("Transform", "spread against level"), TRANSFORM.layout(), SPREAD.layout()),
            card("Differences", DIFFERENCES.layout()),
        ),
        columns(
            card(term("Periodogram"), CYCLES.layout(), PERIODOGRAM.layout()),
            card(term("Season plot"), SEASONS.layout()),
        ),
        card([term("STL"), " decomposition"], STL.layout()),
    ]


PARTS = (TRANSFORM, SPREAD, DIFFERENCES, CYCLES, PERIODOGRAM, SEASONS, STL)
VIEW = View("explore", "Trend and season", _layout, PARTS)
