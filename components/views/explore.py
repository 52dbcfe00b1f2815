"""Advice on the transform, the differences and the period, with the plots behind it."""

from collections.abc import Callable

from dash import html

from analytics.advice.differences import advise_differences, read_unit_root_tests
from analytics.advice.period import advise_period
from analytics.advice.transform import advise_transform
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.formatting import decimal
from analytics.core.significance import TestResult
from analytics.preparation.differences import choose_differences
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


def _aid(title: Children, draw: Callable[[Analysis], Children]) -> Callable[[Analysis], Children]:
    """An aid that the series is too short or too plain for says so, and leaves the others be."""

    def render(analysis: Analysis) -> Children:
        _ = analysis.prepared  # An error here is the settings', and is shown as one.
        try:
            return card(title, draw(analysis))
        except InputError as error:
            return card(title, empty(str(error)))

    return render


def _transform(analysis: Analysis) -> Children:
    prepared = analysis.prepared
    spread = spread_by_level(prepared.original.values, prepared.period)
    text = f"Each point is a block of {spread.block:,} untransformed values."
    if test := spread.test:
        text += f" {test.conclusion.removesuffix('.')} (p-value {test.p_text})."
    return [
        findings([advise_transform(spread, analysis.settings.preparation.transform)]),
        graph(spread_figure(spread), "Spread against level", height=190),
        note(text),
    ]


def _outcome(test: TestResult) -> Children:
    return html.Span([html.Small(decimal(test.statistic)), html.Br(), f"p {test.p_text}"])


def _differences(analysis: Analysis) -> Children:
    prepared, given = analysis.prepared, analysis.settings.differencing
    choice = choose_differences(prepared.series.values, prepared.period)
    advice = findings(advise_differences(choice, given.diff or 0, given.seasonal_diff or 0))
    if not choice.tests:
        return advice
    after = ", D = 1" if choice.seasonal_diff else ""
    rows = [
        [
            html.Span(f"d = {pair.diff}{after}", className="whole"),
            _outcome(pair.adf),
            _outcome(pair.kpss),
            read_unit_root_tests(pair),
        ]
        for pair in choice.tests
    ]
    head = ["After", term("ADF"), term("KPSS"), "Reading"]
    first = choice.tests[0]
    return [
        advice,
        table("Tests of stationarity", head, rows, text_columns=(0, 3)),
        note(
            f"ADF supposes that {first.adf.null}, and KPSS that {first.kpss.null}. "
            "A p-value under 0.05 speaks against what the test supposes."
        ),
    ]


def _periodogram(analysis: Analysis) -> Children:
    estimate = periodogram(analysis.prepared.series.values)
    return [
        findings(advise_period(estimate, analysis.prepared.period)),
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


TRANSFORM = Panel("spread", stages.PREPARED, _aid("Transform", _transform))
DIFFERENCES = Panel("differences", stages.WORKING, _aid("Differences", _differences))
PERIODOGRAM = Panel("periodogram", stages.PREPARED, _aid(term("Periodogram"), _periodogram))
SEASONS = Panel("seasons", stages.PREPARED, _aid("Season plot", _seasons))
STL = Panel("stl", stages.PREPARED, _aid([term("STL"), " decomposition"], _decomposition))


def _layout() -> Children:
    return [
        columns(TRANSFORM.layout(), DIFFERENCES.layout()),
        columns(PERIODOGRAM.layout(), SEASONS.layout()),
        STL.layout(),
    ]


VIEW = View(
    "explore", "Trend and season", _layout, [TRANSFORM, DIFFERENCES, PERIODOGRAM, SEASONS, STL]
)
