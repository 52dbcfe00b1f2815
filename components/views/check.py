"""The checks of a fit's residuals."""

from dataclasses import replace

from dash import html

from analytics.advice.steps import PREPARING, next_step
from analytics.analysis import Analysis
from analytics.arima.diagnostics import Diagnostics
from analytics.core.series import Series
from analytics.fit_result import FitResult
from analytics.settings import stages
from analytics.verdict.fit_checks import SEARCH
from components.figures.correlograms import correlogram_figure, sample_rows
from components.figures.lag_axis import LagAxis
from components.figures.names import with_names
from components.figures.residuals import (
    histogram_figure,
    ljung_box_figure,
    quantile_figure,
    residual_figure,
    squares_figure,
)
from components.figures.roots import roots_figure
from components.kit import (
    Panel,
    View,
    button,
    card,
    columns,
    draw,
    empty,
    expert,
    explained,
    graph,
    row,
    term,
)
from components.kit.layout import Children
from components.views.identify import SERIES_HEIGHT

_CORRELOGRAMS_HEIGHT = "clamp(240px, (var(--room) - 84px) * 0.64, 620px)"
_READING = {
    "Ljung-Box by lag": "A p-value under the dotted line means correlation is left up to that lag.",
    "Q-Q plot": "Normal residuals lie along the line. Ends that bend away are heavy tails.",
    "Histogram": "The curve is the normal distribution, on which forecast intervals rest.",
    "Inverse roots": "Inside the circle, the model is stationary and invertible.",
}


def _standardised(analysis: Analysis) -> Series:
    series = analysis.prepared.series.with_values(analysis.diagnostics.standardised)
    return replace(series, name="Standardised residual")


def _changing_variance(diagnostics: Diagnostics) -> Children:
    if not (diagnostics.arch and diagnostics.arch.rejects):
        return None
    return card(
        explained(
            "ACF of the squared residuals",
            "Bars above the band mean that large errors come in spells, which takes a model of "
            "the variance, such as GARCH.",
        ),
        graph(squares_figure(diagnostics), "ACF of the squared residuals", height=150),
    )


def _small_plots(analysis: Analysis) -> html.Div:
    fit, diagnostics = analysis.fit, analysis.diagnostics
    ljung_box = (
        graph(ljung_box_figure(diagnostics.ljung_box), "Ljung-Box p-values", height=240)
        if diagnostics.ljung_box
        else empty("The test needs more lags than the model has coefficients. Show more lags.")
    )
    plots = {
        "Ljung-Box by lag": ljung_box,
        "Q-Q plot": graph(quantile_figure(diagnostics.standardised), "Normal Q-Q plot", height=240),
        "Histogram": graph(
            histogram_figure(diagnostics.standardised), "Residual histogram", height=240
        ),
        "Inverse roots": graph(
            roots_figure(fit.model, fit.coefficients), "Inverse roots", height=240
        ),
    }
    return columns(*(card(explained(x, _READING[x]), plot) for x, plot in plots.items()))


def _inverse(analysis: Analysis) -> Children:
    sample = analysis.diagnostics.correlograms
    figure = correlogram_figure(sample_rows(sample)[2:], LagAxis.of(sample))
    return graph(figure, "Residual inverse ACF", height=210)


def _remedy(analysis: Analysis) -> Children:
    """Offer a remedy for residual correlation: a preparing step if one is open, else the search."""
    step = next_step(analysis, PREPARING)
    return row(button(step.action if step else SEARCH))


def _render(analysis: Analysis) -> Children:
    fit, diagnostics = analysis.fit, analysis.diagnostics
    sample = diagnostics.correlograms
    residuals = with_names(residual_figure(_standardised(analysis)), analysis)
    plots = card(
        ["Standardised ", term("residuals"), f" of {fit.model}"],
        graph(residuals, "Residuals", height=SERIES_HEIGHT, zoom=True),
        graph(
            correlogram_figure(sample_rows(sample)[:2], LagAxis.of(sample)),
            "Residual correlograms",
            height=_CORRELOGRAMS_HEIGHT,
        ),
        expert("Inverse ACF", INVERSE.layout()),
    )
    checks = FitResult(analysis).checks("page")
    said = draw(checks, remedy=lambda one: REMEDY.layout() if one.action == SEARCH else None)
    verdict = card("Verdict", said)
    evidence = [plots, _changing_variance(diagnostics)]
    return [columns(evidence, verdict, split="aside"), _small_plots(analysis)]


REMEDY = Panel("remedy", stages.ADVICE, _remedy, patient=True)
INVERSE = Panel("residual-iacf", stages.DIAGNOSTICS, _inverse)
PANEL = Panel("check", (*stages.DIAGNOSTICS, "label"), _render, zoom=_standardised)
VIEW = View("check", "Residual checks", PANEL.layout, [PANEL, INVERSE, REMEDY])
