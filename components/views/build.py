"""Cleveland's way of working: pick lags, fit them as a factor, and read what is left."""

from dash import html

from analytics.advice.interpretation.iacf import read_inverse
from analytics.advice.interpretation.wording import describe_interactions
from analytics.analysis import Analysis
from analytics.arima.building import Steps
from analytics.arima.equation import equation
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, name_lags, number
from analytics.correlation.subsets import interactions, subset_autoregression
from analytics.settings import stages
from components.figures.correlograms import correlogram_figure, sample_rows
from components.figures.lag_axis import LagAxis
from components.kit import (
    Panel,
    View,
    button,
    card,
    columns,
    facts,
    findings,
    graph,
    maths,
    note,
    row,
    term,
    text_box,
)
from components.kit.layout import Children
from components.views.fit import KEEP_BUILT


def _next_factor(analysis: Analysis, steps: Steps, picked: list[int]) -> Children:
    sample = analysis.diagnostics.correlograms
    correlated = analysis.diagnostics.verdict[0].tone != "good"
    said = [Finding(item.text, item.tone) for item in read_inverse(sample, correlated=correlated)]
    if not picked:
        if lags := subset_autoregression(sample).lags:
            text = f"An autoregression on {name_lags(lags)} would account for most of this."
            said.append(Finding(text, action=Action("Pick these", {"pick": list(map(str, lags))})))
        return [findings(said), note("Click lags in any correlogram to pick them.")]
    shown = [lag for lag in picked if lag <= sample.lags]
    if found := interactions(sample.iacf, shown, sample.band, subset_autoregression(sample).lags):
        drop = Action("Unpick", {"-pick": [str(one.lag) for one in found]})
        said = [Finding(describe_interactions(found, "IACF"), "caution", drop)]
    return [
        findings(said),
        row(
            button(Action("Add as an AR factor", steps.adding("ar", picked)), primary=True),
            button(Action("Add as an MA factor", steps.adding("ma", picked))),
            button(Action("Clear the picks", {"pick": None})),
        ),
    ]


def _so_far(analysis: Analysis, steps: Steps) -> Children:
    fit = analysis.fit
    if not steps.factors:
        return card(
            "The model so far",
            note("No factor yet. Start with the lags that stand out most, often the season."),
        )
    return card(
        "The model so far",
        html.P(maths(equation(fit)), className="equation"),
        facts(("Variance", number(fit.sigma2)), (term("BIC"), decimal(fit.bic))),
        findings([*analysis.diagnostics.verdict[:1], *fit.warnings]),
        row(
            button(Action(f"Undo {steps.factors[-1]}", steps.undoing())),
            button(Action("Start again", steps.clearing())),
            KEEP_BUILT.layout(),
        ),
    )


def _render(analysis: Analysis) -> Children:
    steps = Steps.of(analysis.model, analysis.settings.model.model)
    picked = sorted({int(lag) for lag in analysis.settings.selection.pick})
    sample = analysis.diagnostics.correlograms
    title: Children = "The working series"
    if steps.factors:
        title = ["The ", term("residuals"), f" of {analysis.model}"]
    plots = graph(
        correlogram_figure(sample_rows(sample), LagAxis.of(sample, picked), marked=picked),
        "Correlograms to pick from",
        height="clamp(340px, var(--room) - 140px, 800px)",
        on_click={"~pick": "{x}"},
    )
    heading = f"Next factor: {name_lags(picked)}" if picked else "Next factor"
    side = [card(heading, _next_factor(analysis, steps, picked)), _so_far(analysis, steps)]
    return columns(card(title, plots), side, split="aside")


PANEL = Panel("build", (*stages.DIAGNOSTICS, "pick"), _render)


def _layout() -> Children:
    controls = row(
        text_box("model", "none yet", at="build"),
        text_box("pick", "click, or type 1, 6", at="build", label="Picked lags"),
    )
    return [controls, PANEL.layout()]


VIEW = View("build", "Build by lags", _layout, [PANEL, KEEP_BUILT])
